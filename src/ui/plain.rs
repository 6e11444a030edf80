//! The plain line editor, for screen readers and dumb terminals.
//!
//! It writes in the user's own scrollback, and moves the cursor with nothing but backspace and
//! carriage return. Only what has changed is written, so a screen reader says each thing once.

use std::io::{self, Write};
use std::time::Duration;

use unicode_width::UnicodeWidthStr;

use super::keys::Command;
use super::look::Look;
use super::menu::Chooser;
use super::{View, help, modes};
use crate::charset::Row;
use crate::terminal::{Console, Underscores};

#[derive(Default)]
pub struct Plain {
    chooser: Chooser,
    /// The number of the first row of the paper that has not been written in full.
    written: usize,
    /// What the cursor's line shows, and the cursor's place in that.
    shown: Vec<String>,
    cursor: usize,
    /// The emulator's own lines, which wait to be written.
    remarks: Vec<String>,
    greeted: bool,
}

/// A row as harmless plain text, a piece for each column.
pub fn symbols(row: &Row, console: &Console) -> Vec<String> {
    let underscores = match console.preferences().underscores {
        Underscores::Attribute => Underscores::Combining,
        underscores => underscores,
    };
    row.cells
        .iter()
        .map(|cell| Look::symbol(underscores, cell.glyph).0)
        .collect()
}

fn harmless(text: &str) -> String {
    text.chars()
        .map(|glyph| Look::symbol(Underscores::Combining, glyph).0)
        .collect()
}

pub fn warning(text: &str) -> String {
    format!("typeball: {}", harmless(text))
}

fn columns() -> usize {
    let columns = crossterm::terminal::size().map_or(0, |(columns, _)| columns.into());
    if columns == 0 { 80 } else { columns }
}

fn width(symbols: &[String]) -> usize {
    symbols.iter().map(|symbol| symbol.width()).sum()
}

impl Plain {
    /// Changes the cursor's line to these symbols, and leaves the cursor at one of them.
    fn show(&mut self, mut symbols: Vec<String>, cursor: usize, output: &mut String) {
        if symbols.len() < cursor {
            symbols.resize(cursor, " ".into());
        }
        let same = self
            .shown
            .iter()
            .zip(&symbols)
            .take_while(|(old, new)| old == new)
            .count();
        if same < self.shown.len().max(symbols.len()) {
            self.go_to(same, output);
            output.extend(symbols[same..].iter().map(String::as_str));
            let left_over = width(&self.shown).saturating_sub(width(&symbols));
            *output += &(" ".repeat(left_over) + &"\u{8}".repeat(left_over));
            self.cursor = symbols.len();
            self.shown = symbols;
        }
        self.go_to(cursor, output);
    }

    fn go_to(&mut self, cursor: usize, output: &mut String) {
        if cursor < self.cursor {
            *output += &"\u{8}".repeat(width(&self.shown[cursor..self.cursor]));
        } else {
            output.extend(self.shown[self.cursor..cursor].iter().map(String::as_str));
        }
        self.cursor = cursor;
    }

    fn finish_line(&mut self, symbols: Vec<String>, output: &mut String) {
        let end = symbols.len();
        self.show(symbols, end, output);
        *output += "\r\n";
        (self.shown, self.cursor) = (Vec::new(), 0);
    }
}

impl View for Plain {
    fn obey(&mut self, command: Command, console: &mut Console, now: Duration) {
        if command == Command::Help {
            let pages = (0..2).flat_map(|page| help::page(page, console, columns() - 1));
            self.remarks.extend(pages.map(|line| harmless(&line)));
        } else {
            self.chooser.obey(command, console, now);
        }
    }

    fn draw(&mut self, console: &mut Console, _: Duration) -> io::Result<Option<Duration>> {
        let mut output = String::new();
        for row in console.paper.rows_from(self.written) {
            self.finish_line(symbols(row, console), &mut output);
        }
        self.written = console.paper.end();
        if console.is_typists_turn() && !std::mem::replace(&mut self.greeted, true) {
            self.remarks.extend(help::welcome(console));
        }
        let note = console.note.take_if(|note| note.is_warning);
        self.remarks.extend(note.map(|note| warning(&note.text)));
        for remark in std::mem::take(&mut self.remarks) {
            self.show(Vec::new(), 0, &mut output);
            output += &(remark + "\r\n");
        }
        // A backspace cannot cross a line that has wrapped, so a long one is shown in part.
        let (row, carrier) = console.carrier_row();
        let room = columns().saturating_sub(1).max(2);
        let left = (carrier + 1)
            .saturating_sub(room)
            .next_multiple_of(room / 2)
            .min(carrier);
        let window = symbols(&row, console).into_iter().skip(left).take(room);
        self.show(window.collect(), carrier - left, &mut output);
        let mut terminal = io::stdout().lock();
        terminal.write_all(output.as_bytes())?;
        terminal.flush().map(|()| None)
    }

    fn close(&mut self, console: &mut Console) -> io::Result<()> {
        self.greeted = true;
        self.draw(console, Duration::ZERO)?;
        modes::restore();
        Ok(())
    }
}
