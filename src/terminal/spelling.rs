//! One dialect at one terminal: how the glyphs that the terminal lacks are written out.

use std::borrow::Cow;

use super::Device;
use crate::charset::{
    BAD, CONTINUATION, Case, Mnemonics, aplsf_signal, signal_of, without_underscore,
};
use crate::dialect::{self, Dialect};
use crate::machine::{Model, Prompt, Status};

#[derive(Clone, Copy, Debug)]
pub struct Spelling {
    pub device: &'static Device,
    pub dialect: &'static Dialect,
    /// `)MODE ESCAPE`.
    pub escapes: bool,
}

impl Spelling {
    pub fn new(device: &'static Device) -> Self {
        Self {
            device,
            dialect: dialect::ALL[0],
            escapes: false,
        }
    }

    pub fn follow(&mut self, status: &Status) {
        self.dialect = status.dialect;
        self.escapes = status.escapes;
    }

    /// The text as the terminal prints it.
    pub fn spell<'a>(&self, text: &'a str) -> Cow<'a, str> {
        let rules = &self.dialect.typing;
        let is_plain = self.device.model == Model::Unicode && !rules.mnemonics_everywhere;
        let is_code = |glyph| signal_of(glyph).or(aplsf_signal(glyph)).is_some();
        if is_plain && (text.is_ascii() || !text.chars().any(is_code)) {
            return Cow::Borrowed(text);
        }
        let lower_case =
            self.device.model == Model::Unicode && rules.folding.case == Case::Underscored;
        let mut spelled = String::with_capacity(text.len());
        for glyph in text.chars() {
            let glyph = match aplsf_signal(glyph) {
                // The console has already sent any control that it means to.
                Some(ascii @ ' '..='~') => {
                    spelled.push(ascii);
                    continue;
                }
                Some(_) => '⌷',
                None => glyph,
            };
            let glyph = match signal_of(glyph) {
                Some('\0') => continue,
                signal => signal.unwrap_or(glyph),
            };
            match (self.mnemonic(glyph), without_underscore(glyph)) {
                (Some(mnemonic), _) => spelled.push_str(mnemonic),
                (None, Some(letter)) if lower_case => spelled.push(letter.to_ascii_lowercase()),
                (None, _) => spelled.push(glyph),
            }
        }
        Cow::Owned(spelled)
    }

    pub fn columns(&self, text: &str) -> usize {
        self.spell(text).chars().count()
    }

    /// The column of the paper in which typing begins, once a prompt has been printed.
    pub fn carrier(&self, prompt: &Prompt) -> usize {
        if !self.device.is_teletype() {
            return prompt.carrier;
        }
        let before: String = prompt.row.chars().take(prompt.carrier).collect();
        self.columns(&before) + prompt.carrier - before.chars().count()
    }

    pub fn caret(&self) -> char {
        let spelled_as_ampersand = self.mnemonic('∧') == Some("&");
        if spelled_as_ampersand { '↑' } else { '∧' }
    }

    /// What is printed for a glyph, unless that is the glyph itself.
    pub fn mnemonic(&self, glyph: char) -> Option<&'static str> {
        let rules = &self.dialect.typing;
        let needs_one = match self.device.code() {
            // ASCII that is no APL character, as from `⎕ASCII`, goes out untranslated.
            _ if self.device.is_teletype() => {
                glyph != rules.mnemonics.lead()
                    && (!glyph.is_ascii() || rules.repertoire.has(glyph))
            }
            _ if !rules.mnemonics_everywhere => false,
            Some(code) => code.strikes(glyph).is_none(),
            None => matches!(glyph, BAD | CONTINUATION),
        };
        let mnemonic = needs_one.then(|| rules.mnemonics.of(glyph))??;
        let is_one_key = mnemonic.spelling.len() == 1;
        let escapes = match rules.mnemonics {
            Mnemonics::Dec => self.escapes && !is_one_key,
            Mnemonics::Cdc => !self.device.is_teletype(),
        };
        let escape = mnemonic.escape.filter(|_| escapes);
        Some(escape.unwrap_or(mnemonic.spelling))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn spelled(device: &str, dialect: &str, escapes: bool, text: &str) -> String {
        let spelling = Spelling {
            device: Device::named(device).unwrap(),
            dialect: Dialect::named(dialect).unwrap(),
            escapes,
        };
        spelling.spell(text).into_owned()
    }

    #[test]
    fn a_teletype_prints_keywords_or_escapes() {
        let text = "⍴⍋*↑←Ⓐ.#a";
        assert_eq!(spelled("tty", "aplsf", false, text), ".RO.GU*^_.ZA.#a");
        assert_eq!(spelled("tty", "aplsf", true, text), "@R.GU*^_.ZA.#a");
    }

    #[test]
    fn star_spells_only_what_the_terminal_lacks() {
        let text = format!("$: ⍴[Ⓐ#{BAD}");
        assert_eq!(spelled("tty", "star", false, &text), "$: $RO[$AA#$BC");
        assert_eq!(spelled("key", "star", false, &text), "$: ⍴[Ⓐ$NM$BC");
        assert_eq!(spelled("unicode", "star", false, &text), "$: ⍴[a#$BC");
    }
}
