//! `[n⎕m]`: editing within a line, on a terminal that cannot erase.
//!
//! The line is listed, and a control line is typed beneath it. The line is then printed again
//! with the deletions made and room opened up, and is typed over.

use super::draft::Number;
use crate::machine::PromptKind;
use crate::session::Session;

/// The columns of the 2741's writing line.
const CARRIAGE: usize = 130;

/// The row after its control line, and the column of the leftmost insertion.
fn opened_up(row: &str, control: &[char]) -> (Vec<char>, Option<usize>) {
    let mut opened = Vec::new();
    let mut insertion = None;
    for (column, character) in row.chars().enumerate() {
        let blanks = match control.get(column) {
            Some('/') => continue,
            Some(&digit @ '0'..='9') => Some(digit as usize - '0' as usize),
            Some(&letter @ 'A'..='Z') => Some(5 * (1 + letter as usize - 'A' as usize)),
            _ => None,
        };
        if let Some(blanks) = blanks {
            insertion.get_or_insert(opened.len());
            opened.resize(opened.len() + blanks, ' ');
        }
        opened.push(character);
    }
    (opened, insertion)
}

impl Session {
    pub(super) fn edit_characters(&mut self, number: Number, column: usize) {
        let rows = self.listed(number);
        let [row] = &rows[..] else {
            return rows.iter().for_each(|row| self.say(row));
        };
        let (opened, insertion) = if column == 0 && self.dialect().session.appends_to_line {
            (row.chars().collect(), None)
        } else {
            self.say(row);
            let carrier = column.clamp(1, CARRIAGE) - 1;
            let Some(control) = self.read_over("", carrier, PromptKind::Plain) else {
                return;
            };
            let (opened, insertion) = opened_up(row, &control.row);
            if opened.len() >= CARRIAGE.max(self.machine.width()) {
                return self.definition_error(
                    &control,
                    control.row.len(),
                    "the line would be too long",
                );
            }
            (opened, insertion)
        };
        let carrier = insertion.unwrap_or(opened.len());
        if let Some(line) = self.read_over(&String::from_iter(opened), carrier, PromptKind::Output)
        {
            self.edit(line, 0);
        }
    }
}
