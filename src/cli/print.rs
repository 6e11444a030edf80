//! `typeball print`: a log, or any other text, as fanfold pages.

use std::path::PathBuf;

use super::settings::Settings;
use crate::charset::{self, Row};
use crate::library::read_whole;
use crate::terminal::TerminalError;
use crate::terminal::printout::{self, Format, Style};

/// Some thousands of pages, all of which are laid out in memory.
const LARGEST_LOG: u64 = 16 << 20;

#[derive(Debug, clap::Args)]
pub struct Print {
    /// The text to print, such as a file from --log
    log: PathBuf,

    /// The file to write, whose name ends in .pdf or .svg
    #[arg(short, long, value_name = "OUT")]
    output: PathBuf,

    /// A TrueType or OpenType font to use in place of DejaVu Sans Mono
    #[arg(long, value_name = "FILE")]
    font: Option<PathBuf>,

    /// Print on green-bar paper
    #[arg(long)]
    green_bar: bool,
}

impl Print {
    pub fn run(&self) -> Result<(), TerminalError> {
        let extension = self
            .output
            .extension()
            .unwrap_or_default()
            .to_ascii_lowercase();
        let format = match extension.to_str() {
            Some("pdf") => Format::Pdf,
            Some("svg") => Format::Svg,
            _ => {
                return Err(TerminalError::about(self.output.display())(
                    "the name must end in .pdf or .svg",
                ));
            }
        };
        let bytes =
            read_whole(&self.log, LARGEST_LOG).map_err(TerminalError::about(self.log.display()))?;
        let text = charset::decode(&bytes).map_err(TerminalError::about(self.log.display()))?;
        let font = self.font.clone().or(Settings::load()?.preferences.font);
        let style = Style {
            format,
            font: font.as_deref(),
            green_bar: self.green_bar,
        };
        let rows: Vec<Row> = text.lines().map(row).collect();
        let printout = printout::print(&mut rows.iter(), style)?;
        std::fs::write(&self.output, printout.bytes)
            .map_err(TerminalError::about(self.output.display()))?;
        if !printout.missing.is_empty() {
            let missing: Vec<_> = printout
                .missing
                .into_iter()
                .map(charset::describe)
                .collect();
            eprintln!(
                "typeball: the font lacks {}, so boxes were printed",
                missing.join(", ")
            );
        }
        Ok(())
    }
}

/// A line as the paper had it. Nothing is folded, since a printout shows what was there.
fn row(line: &str) -> Row {
    let mut strikes = String::with_capacity(line.len());
    for (index, field) in charset::from_unicode(line).split('\t').enumerate() {
        if index > 0 {
            strikes += &" ".repeat(8 - Row::printed(&strikes).cells.len() % 8);
        }
        strikes += field;
    }
    Row::printed(&strikes.replace('\u{332}', "\u{8}_"))
}
