//! An ASCII sequential file: lines that end in CR LF, in DEC's mnemonics or in APL's characters.
//!
//! APL's characters were in the code of the user's terminal. Here they are UTF-8.

use std::io::{BufRead, Read, Seek, SeekFrom, Write};

use super::{Medium, Open, failure};
use crate::charset::{
    BACKSPACE, Folding, LINE_FEED, Mnemonics, aplsf_signal, fold_line, overstrike, to_unicode,
};
use crate::error::Result;

const LONGEST_LINE: u64 = 1 << 20;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Alphabet {
    Mnemonic,
    Apl,
}

impl Alphabet {
    /// A line as the file holds it.
    pub fn spell(self, line: &str) -> String {
        let spelled = match self {
            Self::Mnemonic => Mnemonics::Dec.encode(line),
            Self::Apl => to_unicode(line),
        };
        let plain = spelled.chars().map(|own| aplsf_signal(own).unwrap_or(own));
        plain
            .map(|own| if own == LINE_FEED { '\n' } else { own })
            .collect()
    }

    /// A line of the file as `⍞` would read it.
    pub fn edited(self, line: &str, folding: Folding) -> String {
        match self {
            Self::Mnemonic => fold_line(&Mnemonics::Dec.decode(line), folding),
            Self::Apl => fold_line(line, folding),
        }
    }

    /// The same for `⍔`, to which a mnemonic is its letters, and an overstrike its two strikes.
    pub fn unedited(self, line: &str, folding: Folding) -> String {
        if self == Self::Mnemonic {
            return line.to_owned();
        }
        let strikes = |glyph| {
            overstrike::strikes(glyph).map_or(vec![glyph], |[first, second]| {
                vec![first, BACKSPACE, second]
            })
        };
        let fields = line.split('\t').map(|field| {
            fold_line(field, folding)
                .chars()
                .flat_map(strikes)
                .collect()
        });
        fields.collect::<Vec<String>>().join("\t")
    }
}

impl Open {
    /// The next line, without its end, or the nulls that pad a file to a whole word.
    pub fn read_line(&mut self) -> Result<Option<String>> {
        let Medium::Text(reader) = &mut self.medium else {
            return Ok(None);
        };
        let mut line = Vec::new();
        let length = reader
            .take(LONGEST_LINE)
            .read_until(b'\n', &mut line)
            .map_err(failure::of)?;
        if length as u64 == LONGEST_LINE {
            return Err(failure::LINE_TOO_LONG
                .because(format!("a line has fewer than {LONGEST_LINE} bytes")));
        }
        line.retain(|&byte| byte != 0);
        let text = String::from_utf8_lossy(&line);
        Ok((!line.is_empty()).then(|| text.trim_end_matches(['\r', '\n']).to_owned()))
    }

    /// Adds text that has been [spelled](Alphabet::spell).
    pub fn write_text(&mut self, text: &str) -> Result<()> {
        let mut file = self.file();
        (self.keeper.allowance.spend(text.len() as u64))
            .and_then(|()| file.seek(SeekFrom::End(0)))
            .and_then(|_| file.write_all(text.as_bytes()))
            .map_err(failure::of)
    }
}
