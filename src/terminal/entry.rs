//! What a finished line means to a dialect: its mnemonics, its bad characters, and O-U-T.

use crate::charset::{self, BACKSPACE, BAD, Cell, OUT, Row, Spelled, overstrike};
use crate::dialect::vocabulary::{COMMANDS, Command};
use crate::dialect::{self, Dialect, TypingRules};
use crate::machine::{Entry, Reading};

pub struct Typed<'a> {
    pub row: &'a Row,
    /// At a Teletype: the prompt, the carrier's column in it, and that column in `row`.
    pub under: Option<(&'a Row, usize, usize)>,
    pub literal: bool,
    pub raw: bool,
    pub erased_from: Option<usize>,
}

impl Typed<'_> {
    /// The reading, and the reason if it has a bad character.
    pub fn read(&self, dialect: &Dialect) -> (Reading, Option<String>) {
        let rules = &dialect.typing;
        let mut unknown = None;
        let decoded;
        let row = match self.under {
            Some((prompt, carrier, start)) => {
                let cells = self.row.cells.get(start..).unwrap_or_default();
                decoded = lay_over(prompt, carrier, &decode(cells, rules, true, &mut unknown));
                &decoded.cells
            }
            None if rules.mnemonics_everywhere => {
                let cells = decode(&self.row.cells, rules, false, &mut unknown);
                decoded = Row { cells };
                &decoded.cells
            }
            None => &self.row.cells,
        };
        if self.literal && is_out(row, rules) {
            return (Reading::Out, None);
        }
        if self.raw {
            return (Reading::Entry(self.unedited()), None);
        }
        let mut entry = Entry {
            erased_from: self.erased_from,
            ..Entry::default()
        };
        let mut reason = None;
        let is_free = !self.literal && asks_teacher(row);
        for (column, cell) in row.iter().enumerate() {
            let mut glyph = substitute(cell.glyph, rules.synonyms);
            // What the computer printed in the prompt is not the typist's mistake.
            if cell.bad || glyph == OUT || (cell.typed && !is_free && !rules.repertoire.has(glyph))
            {
                reason.get_or_insert_with(|| match unknown.take() {
                    Some(unknown) if glyph == BAD => unknown,
                    _ => explain(cell, dialect),
                });
                if rules.bad_character_is_data {
                    glyph = BAD;
                } else {
                    entry.bad.get_or_insert(column);
                }
            }
            entry.row.push(glyph);
            entry.as_typed.push(as_typed(cell));
        }
        (Reading::Entry(entry), reason)
    }

    /// Every strike, with a backspace between those of one column.
    fn unedited(&self) -> Entry {
        let mut row = Vec::new();
        for cell in &self.row.cells {
            let parts = overstrike::strikes(cell.glyph)
                .filter(|_| self.under.is_none() && cell.glyph != '$');
            let strikes = match (cell.strikes(), &parts) {
                (struck @ [_, _, ..], _) => struck,
                (_, Some(parts)) => parts,
                _ => std::slice::from_ref(&cell.glyph),
            };
            row.extend(
                strikes
                    .iter()
                    .flat_map(|&strike| [BACKSPACE, strike])
                    .skip(1),
            );
        }
        if let Some((_, carrier, _)) = self.under {
            row.resize(row.len().max(carrier), ' ');
        }
        Entry {
            as_typed: row.clone(),
            row,
            ..Entry::default()
        }
    }
}

/// Whether a row starts with a command that may speak of any system's glyphs.
pub fn asks_teacher(cells: &[Cell]) -> bool {
    let text = cells.iter().map(as_typed).skip_while(|&glyph| glyph == ' ');
    let word: String = text
        .take_while(|&glyph| glyph == ')' || glyph.is_ascii_alphabetic())
        .collect();
    word.strip_prefix(')').is_some_and(|word| {
        let mut teaching = COMMANDS
            .iter()
            .filter(|own| matches!(own.meaning, Command::Teach(_)));
        teaching.any(|own| own.spelling.eq_ignore_ascii_case(word))
    })
}

/// The cell's character, with the case in which it was typed.
pub fn as_typed(cell: &Cell) -> char {
    if cell.lower_case && cell.strikes().len() == 1 {
        let letter = charset::without_underscore(cell.glyph).unwrap_or(cell.glyph);
        letter.to_ascii_lowercase()
    } else {
        cell.glyph
    }
}

fn substitute(glyph: char, pairs: &[(char, char)]) -> char {
    let pair = pairs.iter().find(|pair| pair.0 == glyph);
    pair.map_or(glyph, |pair| pair.1)
}

/// Replaces each mnemonic by one cell. `unknown` gets the reason for the first that is bad.
fn decode(
    cells: &[Cell],
    rules: &TypingRules,
    teletype: bool,
    unknown: &mut Option<String>,
) -> Vec<Cell> {
    let text: Vec<char> = cells.iter().map(Cell::character).collect();
    let mut decoded = Vec::with_capacity(cells.len());
    let mut column = 0;
    while let Some(cell) = cells.get(column) {
        let key = substitute(cell.glyph, if teletype { rules.teletype_keys } else { &[] });
        let (glyph, length) = match rules.mnemonics.read(&text[column..]) {
            Spelled::Glyph(glyph, length) if cell.typed => (glyph, length),
            Spelled::Unknown(length) if cell.typed && rules.unknown_mnemonic_is_bad => {
                (BAD, length)
            }
            _ => (key, 1),
        };
        if glyph == cell.glyph && length == 1 {
            decoded.push(cell.clone());
        } else {
            let mut spelled = Cell::BLANK;
            (spelled.glyph, spelled.typed) = (glyph, true);
            decoded.push(spelled);
            if glyph == BAD && unknown.is_none() {
                let spelling: String = cells[column..][..length].iter().map(as_typed).collect();
                *unknown = Some(format!("{spelling} spells no character"));
            }
        }
        column += length;
    }
    decoded
}

fn lay_over(prompt: &Row, carrier: usize, cells: &[Cell]) -> Row {
    let mut row = prompt.clone();
    for (cell, column) in cells.iter().zip(carrier..) {
        row.reach(column + 1);
        if row.cells[column].glyph == ' ' {
            row.cells[column] = cell.clone();
        } else {
            row.strike(column, cell.glyph).bad |= cell.bad;
        }
    }
    row
}

fn is_out(cells: &[Cell], rules: &TypingRules) -> bool {
    let mut typed = cells.iter().filter(|cell| cell.typed);
    let (Some(cell), None) = (typed.next(), typed.next()) else {
        return false;
    };
    let capital = |&c: &char| charset::without_underscore(c).unwrap_or(c.to_ascii_uppercase());
    let mut strikes: Vec<char> = cell.strikes().iter().map(capital).collect();
    if rules.escapes_in_any_order {
        strikes.sort_by_key(|&strike| "OUT".find(strike));
    }
    strikes == ['O', 'U', 'T'] || cell.glyph == OUT
}

/// Says why a cell is no character of the dialect, and where it would be one.
pub fn explain(cell: &Cell, dialect: &Dialect) -> String {
    if cell.glyph == OUT {
        return "O-U-T is an escape from ⍞ input, and no character".into();
    }
    if cell.bad {
        let strikes: Vec<_> = (cell.strikes().iter().copied().map(charset::describe)).collect();
        return format!("{} in one column make no character", strikes.join(" and "));
    }
    let glyph = cell.glyph;
    let lack = format!("{} has no {}", dialect.title, charset::describe(glyph));
    let has_it = |other: &&&Dialect| !glyph.is_control() && other.typing.repertoire.has(glyph);
    match dialect::ALL.iter().find(has_it) {
        Some(other) => format!("{lack}; {} has it: ⎕ML←{}", other.title, other.level),
        None => lack,
    }
}

#[cfg(test)]
mod tests {
    use super::super::{Device, line::Line, spelling::Spelling};
    use super::*;
    use crate::machine::{Prompt, PromptKind};

    fn read(device: &str, dialect: &str, text: &str) -> (Reading, Option<String>) {
        let mut spelling = Spelling::new(Device::named(device).unwrap());
        spelling.dialect = Dialect::named(dialect).unwrap();
        let prompt = Prompt {
            row: "",
            carrier: 0,
            kind: PromptKind::Plain,
            literal: true,
        };
        let mut line = Line::new(&prompt, spelling, Row::default());
        line.type_text(text);
        line.submit()
    }

    fn entry(device: &str, dialect: &str, text: &str) -> (String, Option<usize>) {
        match read(device, dialect, text).0 {
            Reading::Entry(entry) => (entry.row.iter().collect(), entry.bad),
            other => panic!("{other:?}"),
        }
    }

    #[test]
    fn each_dialect_has_its_own_repertoire() {
        for glyph in ["⍎", "⋄", "$", "\"", "⊥\u{8}∘"] {
            assert_eq!(entry("2741", "apl360", &format!("1{glyph}")).1, Some(1));
        }
        assert_eq!(entry("2741", "aplsv", "⊥\u{8}∘a"), ("⍎A".into(), None));
        assert_eq!(entry("2741", "dyalog", "é≢a"), ("é≢a".into(), None));
        let reason = read("2741", "apl360", "⍎").1.unwrap();
        assert_eq!(reason, "APL\\360 has no ⍎ (U+234E); APLSV has it: ⎕ML←1973");
    }

    #[test]
    fn a_teletype_mixes_keywords_escapes_and_substitutes() {
        let typed = "a_2 3.ro@I6^+.#.CE..FL1.E2";
        let meant = "A←2 3⍴⍳6↑+.×⌈.⌊1.E2";
        assert_eq!(entry("tty", "aplsf", typed), (meant.into(), None));
        assert_eq!(entry("tty", "aplsf", "1.QZ").1, Some(1));
    }

    #[test]
    fn star_reads_mnemonics_everywhere_and_keeps_bad_characters() {
        let meant = format!("⍳Ⓐ$1{BAD}{BAD}");
        assert_eq!(entry("unicode", "star", "$ioa$1$QZQ\u{8}Z"), (meant, None));
    }

    #[test]
    fn out_is_the_whole_entry() {
        assert_eq!(read("2741", "apl360", "O\u{8}U\u{8}T").0, Reading::Out);
        assert_eq!(read("2741", "star", "T\u{8}U\u{8}O").0, Reading::Out);
        assert_eq!(read("tty", "aplsf", ".OU").0, Reading::Out);
        assert_eq!(read("key", "star", "$G.").0, Reading::Out);
        assert_eq!(entry("2741", "apl360", "T\u{8}U\u{8}O").1, Some(0));
        assert_eq!(entry("2741", "apl360", "AO\u{8}U\u{8}T").1, Some(1));
    }
}
