//! `typeball completions` and `typeball man`: the command line, described to other programs.

use std::io::{self, Write};

use clap::Command;
use clap_complete::Shell;
use clap_mangen::Man;

/// The sections of the man page that `--help` does not have.
const CLOSING_SECTIONS: &str = r".SH ENVIRONMENT
.TP
TYPEBALL_LIBRARY
The folder of saved workspaces, unless \-\-library names another.
.SH EXIT STATUS
0 on success; 1 if a piped run reported an APL error; 2 for a wrong call or an unreadable file;
70 for an internal error, after the workspace has been saved as CONTINUE.
";

pub fn completions(shell: Shell, mut command: Command) -> Result<(), String> {
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut command, "typeball", &mut script);
    write_out(&script)
}

/// One page, with a section for each command.
pub fn man_page(command: Command) -> Result<(), String> {
    let mut command = command.disable_help_subcommand(true);
    command.build();
    let mut page = Vec::new();
    let man = Man::new(command.clone());
    let sections = [
        Man::render_title,
        Man::render_name_section,
        Man::render_synopsis_section,
        Man::render_description_section,
        Man::render_options_section,
        Man::render_extra_section,
    ];
    (sections.iter())
        .try_for_each(|render| render(&man, &mut page))
        .and_then(|()| describe_commands(&command, &mut page))
        .map_err(|error| error.to_string())?;
    let page = String::from_utf8_lossy(&page).replace(".SH EXTRA\n", "") + CLOSING_SECTIONS;
    write_out(page.as_bytes())
}

fn describe_commands(parent: &Command, page: &mut Vec<u8>) -> io::Result<()> {
    for command in parent.get_subcommands() {
        let (man, mut text) = (Man::new(command.clone()), Vec::new());
        man.render_synopsis_section(&mut text)?;
        man.render_description_section(&mut text)?;
        man.render_options_section(&mut text)?;
        let name = command.get_bin_name().unwrap_or_default();
        writeln!(page, ".SH \"{}\"", name.to_uppercase())?;
        for line in String::from_utf8_lossy(&text).lines() {
            let is_heading = line.starts_with(".SH");
            writeln!(page, "{}", if is_heading { ".PP" } else { line })?;
        }
        describe_commands(command, page)?;
    }
    Ok(())
}

/// A reader that has had enough, as `head` does, is no failure.
pub fn write_out(bytes: &[u8]) -> Result<(), String> {
    match io::stdout().write_all(bytes) {
        Err(error) if error.kind() != io::ErrorKind::BrokenPipe => {
            Err(format!("cannot write the output: {error}"))
        }
        _ => Ok(()),
    }
}
