//! `[n⎕m]`: editing within a line, on a terminal that cannot erase.
//!
//! The line is listed, and a control line is typed beneath it. The line is then printed again
//! with the deletions made and room opened up, and is typed over.

use super::draft::Number;
use super::request::{self, Request};
use crate::charset::NEWLINE;
use crate::dialect::{CharacterRules, Complaint, TwoNumbers};
use crate::machine::PromptKind;
use crate::session::commands::Refused;
use crate::session::entry::Line;
use crate::session::{INDENT, Session};

/// What is done with a row, once its control line has been obeyed.
enum Then {
    /// It is typed over, from the leftmost insertion if there is one.
    Type(Option<usize>),
    /// It is listed for another control line.
    Again,
    Enter,
}

fn opened_up(row: &str, control: &[char], rules: CharacterRules) -> (String, Then) {
    let mark = control
        .iter()
        .position(|own| rules.inserts_text && matches!(own, '.' | ','));
    let (control, inserted) = control.split_at(mark.unwrap_or(control.len()));
    let (mut opened, mut insertion) = (Vec::new(), None);
    let mut row = row.chars();
    for symbol in control {
        let Some(character) = row.next() else { break };
        let blanks = match *symbol {
            '/' => continue,
            digit @ '0'..='9' => Some(digit as usize - '0' as usize),
            letter @ 'A'..='Z' => Some(5 * (1 + letter as usize - 'A' as usize)),
            _ => None,
        };
        if let Some(blanks) = blanks {
            insertion.get_or_insert(opened.len());
            opened.resize(opened.len() + blanks, ' ');
        }
        opened.push(character);
    }
    let then = match inserted.first() {
        Some('.') => Then::Enter,
        Some(_) => Then::Again,
        None => Then::Type(insertion),
    };
    (
        opened
            .into_iter()
            .chain(inserted.iter().skip(1).copied())
            .chain(row)
            .collect(),
        then,
    )
}

impl Session {
    fn character_rules(&self) -> Option<CharacterRules> {
        match self.editor_rules().two_numbers {
            TwoNumbers::Characters(rules) => Some(rules),
            TwoNumbers::Range => None,
        }
    }

    pub(super) fn edit_characters(&mut self, number: Number, column: usize, request: &Line) {
        let rows = self.listed(number);
        let too_long = Refused::new(
            Complaint::TooLongToEdit,
            "only a line that is listed in one row can be edited so",
        );
        match &rows[..] {
            [] => {}
            [row] if !row.contains(NEWLINE) => {
                if let Some(line) = self.edited(row.clone(), column) {
                    self.edit(line, 0);
                }
            }
            _ if self.words_for(&too_long).is_empty() => rows.iter().for_each(|row| self.say(row)),
            _ => self.refuse_entry(too_long, request, request.row.len()),
        }
    }

    /// The column of a line that asks for the last one typed to be edited.
    pub(in crate::session) fn column_to_edit(&self, line: &Line, start: usize) -> Option<usize> {
        self.character_rules()
            .filter(|rules| rules.edits_last_line)?;
        match request::parse(line, start, self.editor_rules()) {
            (Ok(Some(Request::Edit(_, column))), end)
                if line.skip_blanks(end) == line.row.len() =>
            {
                Some(column)
            }
            _ => None,
        }
    }

    pub(in crate::session) fn edit_last_line(
        &mut self,
        column: usize,
        request: &Line,
    ) -> Option<Line> {
        if self.last_line.contains(NEWLINE) {
            let refused = Refused::new(
                Complaint::TooLongToEdit,
                "the last entry was of several lines",
            );
            self.refuse_entry(refused, request, request.row.len());
            return None;
        }
        self.edited(format!("{INDENT}{}", self.last_line), column)
    }

    /// Holds the dialogue in which a row is changed.
    fn edited(&mut self, mut row: String, column: usize) -> Option<Line> {
        let rules = self.character_rules()?;
        let carriage = rules
            .carriage
            .max(self.machine.width() + 1 - rules.first_column);
        let mut then = if column == 0 && rules.appends {
            Then::Type(None)
        } else {
            Then::Again
        };
        loop {
            match then {
                Then::Enter => return Some(Line::of(&row)),
                Then::Type(insertion) => {
                    return self.read_over(
                        &row,
                        insertion.unwrap_or(row.chars().count()),
                        PromptKind::Output,
                    );
                }
                Then::Again => self.say(&row),
            }
            let carrier = column.min(carriage).saturating_sub(rules.first_column);
            let control = self.read_over("", carrier, PromptKind::Plain)?;
            (row, then) = opened_up(&row, &control.row, rules);
            if row.chars().count() >= carriage {
                self.definition_error(&control, control.row.len(), "the line would be too long");
                return None;
            }
        }
    }
}
