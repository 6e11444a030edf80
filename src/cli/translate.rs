//! `typeball convert` between two terminals' codes, which translates text and reads no workspace.

use std::io::{ErrorKind, Write};
use std::path::Path;

use crate::dialect::Dialect;
use crate::library::{self, Format};
use crate::library::{LARGEST_TEXT, read_whole};
use crate::terminal::{self, Device, TerminalError, UNICODE};

/// What `--from` or `--to` names.
#[derive(Clone, Copy, Debug)]
pub enum Form {
    Workspace(&'static Format),
    Code(&'static Device),
}

impl Form {
    pub fn named(name: &str) -> Option<Self> {
        let code = || Device::named(name).ok().map(Self::Code);
        Format::named(name).map(Self::Workspace).or_else(code)
    }

    pub fn format(self) -> Result<&'static Format, String> {
        match self {
            Self::Workspace(format) => Ok(format),
            Self::Code(device) => Err(format!(
                "{0} is a terminal's code, and no format of workspace; convert between {0} and \
                 unicode in a step of its own",
                device.name
            )),
        }
    }

    fn code(self) -> Option<&'static Device> {
        match self {
            Self::Code(device) => Some(device),
            Self::Workspace(_) => None,
        }
    }
}

pub struct Translation {
    from: &'static Device,
    to: &'static Device,
}

impl Translation {
    /// The translation that the options ask for, if they name codes and nothing else.
    pub fn between(from: Option<Form>, to: Option<Form>) -> Option<Self> {
        from.or(to)?;
        let [from, to] = [from, to].map(|form| form.map_or(Some(&UNICODE), Form::code));
        Some(Self {
            from: from?,
            to: to?,
        })
    }

    /// The output `-` is standard output.
    pub fn run(
        &self,
        input: &Path,
        output: &Path,
        dialect: &Dialect,
        force: bool,
    ) -> Result<(), TerminalError> {
        let bytes =
            read_whole(input, LARGEST_TEXT).map_err(TerminalError::about(input.display()))?;
        let translated = terminal::translate(&bytes, self.from, self.to, dialect)
            .map_err(TerminalError::about(input.display()))?;
        if output.as_os_str() == "-" {
            let mut stream = std::io::stdout();
            return match stream.write_all(&translated).and_then(|()| stream.flush()) {
                Err(error) if error.kind() == ErrorKind::BrokenPipe => Ok(()),
                written => written.map_err(TerminalError::about("cannot write the output")),
            };
        }
        if !force && output.symlink_metadata().is_ok() {
            return Err(TerminalError(format!(
                "{} exists; --force overwrites it",
                output.display()
            )));
        }
        library::replace(output, &mut |file| file.write_all(&translated))
            .map_err(|refusal| TerminalError(refusal.to_string()))
    }
}
