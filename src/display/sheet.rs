//! The line buffer through which output is folded at the width.

use crate::error::Result;

/// Collects output, and hands each finished line to a sink. The sink fails to abandon the
/// display, as ATTN does.
pub struct Sheet<'a> {
    width: usize,
    line: String,
    column: usize,
    /// The columns of a character, where they are not always one.
    measure: Option<&'a dyn Fn(char) -> usize>,
    sink: &'a mut dyn FnMut(&str) -> Result<()>,
}

impl<'a> Sheet<'a> {
    pub fn new(width: usize, sink: &'a mut dyn FnMut(&str) -> Result<()>) -> Self {
        Self {
            width,
            line: String::new(),
            column: 0,
            measure: None,
            sink,
        }
    }

    /// Goes on in a line of which so many columns are already printed.
    pub fn continuing(self, column: usize) -> Self {
        Self { column, ..self }
    }

    pub fn measured(self, measure: Option<&'a dyn Fn(char) -> usize>) -> Self {
        Self { measure, ..self }
    }

    pub(super) fn columns(&self, text: &[char]) -> usize {
        self.measure.map_or(text.len(), |measure| {
            text.iter().copied().map(measure).sum()
        })
    }

    pub fn width(&self) -> usize {
        self.width
    }

    pub fn column(&self) -> usize {
        self.column
    }

    /// Appends text, on a new line if it would pass the width.
    pub fn put(&mut self, text: &str) -> Result<()> {
        let columns = text.chars().map(|own| self.columns(&[own])).sum::<usize>();
        if self.column > 0 && self.column + columns > self.width {
            self.newline()?;
        }
        self.line.push_str(text);
        self.column += columns;
        Ok(())
    }

    /// Whether so many more columns stay within the width.
    pub(super) fn fits(&self, columns: usize) -> bool {
        self.column + columns <= self.width
    }

    /// Appends text, whatever the width.
    pub(super) fn append(&mut self, text: &[char]) {
        self.line.extend(text);
        self.column += self.columns(text);
    }

    /// Sends the carrier to the margin without feeding the paper.
    pub(super) fn carriage_return(&mut self) {
        self.line.push('\r');
        self.column = 0;
    }

    /// Ends the line, without its trailing blanks.
    pub fn newline(&mut self) -> Result<()> {
        let sent = (self.sink)(self.line.trim_end_matches(' '));
        self.line.clear();
        self.column = 0;
        sent
    }

    /// Moves on by at least one blank to a multiple of eight, or to a new line at the width.
    pub fn tab(&mut self) -> Result<()> {
        loop {
            self.line.push(' ');
            self.column += 1;
            if self.column > self.width {
                return self.newline();
            }
            if self.column.is_multiple_of(8) {
                return Ok(());
            }
        }
    }

    /// The unfinished line, trailing blanks and all.
    pub fn into_rest(self) -> String {
        self.line
    }
}
