//! The names of workspaces, as each system spelled them.
//!
//! Every form comes down to a library's number and a name. The library turns a name into a file's,
//! so a slash or a dot in one leads nowhere.

use super::{Refused, Words};
use crate::charset::without_underscore;
use crate::dialect::{Complaint, Naming};
use crate::library::Library;
use crate::machine::Model;
use crate::machine::file_names::{
    HALF_WORD, LONGEST_EXTENSION, LONGEST_FILE_NAME, directory, directory_of,
};
use crate::session::Session;
use crate::session::sign::CONTINUE;
use crate::workspace::WorkspaceId;

/// The extension that a file specification leaves out.
pub(super) const EXTENSION: &str = "APL";
const LONGEST_KEY: usize = 8;

pub struct Named {
    pub id: WorkspaceId,
    /// The name before it was cut. Another system may have saved a workspace under it.
    pub in_full: String,
    /// `None` if there was no sign of a key, and empty if there was only the sign.
    pub key: Option<String>,
}

impl From<WorkspaceId> for Named {
    fn from(id: WorkspaceId) -> Self {
        Self {
            in_full: id.name.clone(),
            id,
            key: None,
        }
    }
}

/// The parts of a file specification that were typed.
#[derive(Default)]
pub struct Specification {
    pub library: Option<u32>,
    pub name: Option<String>,
    pub extension: Option<String>,
    pub key: Option<String>,
}

fn cut(name: &str, length: usize) -> String {
    name.chars().take(length).collect()
}

impl Specification {
    /// The name of one of the account's own files, given the parts that may be left out.
    pub fn file_name(&self, name: &str, extension: &str) -> Result<String, Refused> {
        let (name, extension) = (
            self.name.as_deref().unwrap_or(name),
            self.extension.as_deref().unwrap_or(extension),
        );
        if self.library.is_some() || name == "*" || extension == "*" {
            return Err(Refused::incorrect("one file of your own must be named"));
        }
        Ok(format!("{}.{extension}", cut(name, LONGEST_FILE_NAME)))
    }
}

impl Words<'_> {
    /// A word, or the `*` that stands for any.
    fn part(&mut self) -> Option<String> {
        if self.take('*') {
            return Some("*".to_owned());
        }
        Some(self.word()).filter(|word| !word.is_empty())
    }

    /// What follows a hyphen.
    pub(super) fn password(&mut self) -> Result<Option<String>, Refused> {
        if !self.take('-') {
            return Ok(None);
        }
        let key = if self.is_at_blank() {
            String::new()
        } else {
            self.word()
        };
        if key.starts_with(|first: char| first.is_ascii_digit()) {
            return Err(Refused::incorrect("a password starts with a letter"));
        }
        Ok(Some(cut(&key, LONGEST_KEY)))
    }

    fn device(&mut self) -> Result<Option<u32>, Refused> {
        let mut ahead = *self;
        let device = ahead.word();
        if !ahead.take(':') {
            return Ok(None);
        }
        *self = ahead;
        match device.strip_prefix("LIB").map(str::parse) {
            Some(Ok(number @ 1..=999)) => Ok(Some(number)),
            _ if device == "DSK" => Ok(None),
            _ if device == "SYS" => Err(Refused::new(
                Complaint::NotFound,
                "there are no programs of TOPS-20 here",
            )
            .notable()),
            _ => Err(Refused::new(
                Complaint::NoDevice,
                "the devices are DSK: and LIB1: to LIB999:; )MOUNT reads a tape",
            )
            .notable()),
        }
    }

    fn directory(&mut self) -> Result<Option<u32>, Refused> {
        if !self.take('[') {
            return Ok(None);
        }
        let mut half = |end| {
            let number = u64::from_str_radix(&self.word(), 8).ok();
            number.filter(|&number| number < 1 << HALF_WORD && self.take(end))
        };
        let (project, programmer) = half(',')
            .zip(half(']'))
            .ok_or_else(|| Refused::incorrect("a directory is like [4,204], in octal"))?;
        let account = ((project << HALF_WORD) + programmer)
            .checked_sub(directory_of(0))
            .and_then(|own| u32::try_from(own).ok());
        account
            .map(Some)
            .ok_or_else(|| Refused::new(Complaint::Improper, "there is no such directory"))
    }
}

impl Session {
    pub(in crate::session) fn account(&self) -> u32 {
        self.machine.world.user().account
    }

    pub(super) fn library_number(&self, words: &mut Words) -> Option<u32> {
        words
            .optional_number()
            .filter(|&library| library != self.account())
    }

    /// A number before it was a position on a tape, and here is a library's.
    pub(in crate::session) fn specification(
        &self,
        words: &mut Words,
    ) -> Result<Specification, Refused> {
        let number = words.optional_number();
        let device = words.device()?;
        let name = words.part();
        let extension = (words.take('.') || words.take(','))
            .then(|| cut(&words.part().unwrap_or_default(), LONGEST_EXTENSION));
        if words.take('<') && !(words.word().parse::<u32>().is_ok() && words.take('>')) {
            return Err(Refused::incorrect("a protection is like <155>"));
        }
        let library = device.or(words.directory()?).or(number);
        Ok(Specification {
            library: library.filter(|&library| library != self.account()),
            name,
            extension,
            key: words.password()?,
        })
    }

    /// The parts that are left out are the present name, and the usual device and extension.
    fn specified(&self, words: &mut Words) -> Result<Named, Refused> {
        let Specification {
            library,
            name,
            extension,
            key,
        } = self.specification(words)?;
        let own = self
            .machine
            .workspace
            .id
            .as_ref()
            .and_then(|id| id.name.split('.').next());
        let name = name
            .as_deref()
            .or(own)
            .filter(|&name| name != "*" && extension.as_deref() != Some("*"));
        let name = name.ok_or_else(|| Refused::incorrect("the name of one workspace is needed"))?;
        let suffix = extension
            .filter(|own| own != EXTENSION)
            .map_or_else(String::new, |own| format!(".{own}"));
        let name_and = |name: &str| format!("{name}{suffix}");
        Ok(Named {
            id: WorkspaceId {
                library,
                name: name_and(&cut(name, self.workspace_rules().longest_name)),
            },
            in_full: name_and(name),
            key,
        })
    }

    pub(super) fn workspace_name(&self, words: &mut Words) -> Result<Named, Refused> {
        let rules = self.workspace_rules();
        let mut named = match rules.naming {
            Naming::FileSpecification => self.specified(words)?,
            Naming::Path => {
                let mut ahead = *words;
                let library = ahead.optional_number().filter(|_| !ahead.is_done());
                *words = if library.is_some() { ahead } else { *words };
                let id = WorkspaceId::of_path(words.field()?)
                    .ok_or_else(|| Refused::incorrect("the name of a workspace is needed"))?;
                WorkspaceId {
                    library: library.filter(|&own| own != self.account()),
                    ..id
                }
                .into()
            }
            Naming::Name | Naming::PlainName => {
                let (library, in_full) = (self.library_number(words), words.name()?);
                let name = if rules.naming == Naming::Name {
                    cut(&in_full, rules.longest_name)
                } else {
                    in_full.clone()
                };
                let key = words
                    .rest()
                    .starts_with(':')
                    .then(|| words.optional_key().unwrap_or_default());
                Named {
                    id: WorkspaceId { library, name },
                    in_full,
                    key,
                }
            }
        };
        if named.id.name == rules.continuation {
            named.id.name = CONTINUE.to_owned();
        }
        Ok(named)
    }

    /// A text that is the name of a workspace, and nothing more.
    pub(in crate::session) fn whole_name(&self, text: &str) -> Result<Named, Refused> {
        let mut words = Words::new(text);
        let named = self.workspace_name(&mut words)?;
        match words.end() {
            // A program's text needs no quotes to hold blanks.
            Err(refused) if self.workspace_rules().naming == Naming::Path => {
                WorkspaceId::of_path(text).map(Named::from).ok_or(refused)
            }
            ended => ended.map(|()| named),
        }
    }

    /// A name that the workspace is to take. One that it has already will always do.
    pub(super) fn new_name(&self, mut words: Words) -> Result<Named, Refused> {
        let (rules, mut named) = (self.workspace_rules(), self.workspace_name(&mut words)?);
        words.end()?;
        if let Some(own) = self
            .machine
            .workspace
            .id
            .as_ref()
            .filter(|own| own.name == named.in_full)
        {
            named.id.name.clone_from(&own.name);
            return Ok(named);
        }
        let name = &named.id.name;
        let is_plain =
            |letter: char| letter.is_ascii_alphanumeric() || without_underscore(letter).is_some();
        if rules.naming == Naming::PlainName
            && (name.chars().count() > rules.longest_name || !name.chars().all(is_plain))
        {
            return Err(Refused::incorrect(format!(
                "a workspace's name is up to {} letters and digits",
                rules.longest_name
            )));
        }
        Ok(named)
    }

    /// A name in a library, as this system shows it.
    pub(super) fn spelled_name(&self, name: &str) -> String {
        let rules = self.workspace_rules();
        // At a Teletype a dot would start a keyword.
        let is_keyword = rules.naming == Naming::FileSpecification
            && self.machine.console.terminal.model() == Model::Teletype;
        match name {
            CONTINUE => rules.continuation.to_owned(),
            _ if is_keyword => name.replace('.', ","),
            _ => name.to_owned(),
        }
    }

    pub(in crate::session) fn spelled(&self, id: &WorkspaceId) -> String {
        let name = self.spelled_name(&id.name);
        match id.library {
            _ if self.workspace_rules().naming != Naming::FileSpecification => {
                WorkspaceId { name, ..*id }.to_string()
            }
            Some(number) if !Library::is_account(number) => format!("LIB{number}:{name}"),
            owner => format!(
                "{name} {}",
                directory(directory_of(owner.unwrap_or(self.account())))
            ),
        }
    }
}
