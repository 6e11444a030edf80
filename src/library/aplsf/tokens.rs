//! The text of a line, from tokens that are stored from right to left.

use super::words::{self, decode, size_of};
use crate::array::Kind;
use crate::library::refusal::{Result, unreadable};
use crate::library::tape::{Spacing, join};
use crate::number::Format;

/// In the order of their symbol numbers, which count down from the greatest.
const SYSTEM_NAMES: &str = "IO AI LC PP PW TS CT RL LX AV TT UL WA SF AUS GAG ALPHA ALPHAU NUM CTRL \
    TIMEOUT TIMELIMIT ASCII ERROR TRAP CR FX EX NL NC DL ENQ DEQ ASS CLS DAS CHS FLS CIQ MTP \
    DVC FCM COQ VI FI QPC QCO QLD RENAME APPEND BREAK SIGNAL";
const FIRST_SYSTEM_NAME: usize = 0o777774;
const COMMENT: usize = 0o020000;

/// `name` gives the name of a symbol number.
pub fn spell(block: &[u64], name: &dyn Fn(usize) -> Result<String>) -> Result<String> {
    let damaged = || unreadable("a line's tokens are damaged");
    let all: Vec<u16> = words::bytes(&block[2..]).collect();
    let mut rest = all.get(..words::right(block[1])).ok_or_else(damaged)?;
    if words::left(block[1]) & COMMENT != 0 {
        return Ok(words::text(rest.iter().copied()).collect());
    }
    let mut tokens = Vec::new();
    while let Some(&first) = rest.split_off_first() {
        let mut next = || {
            rest.split_off_first()
                .map(|&byte| usize::from(byte))
                .ok_or_else(damaged)
        };
        let kind = match first {
            0o003 | 0o005 => break,
            0o007 => continue,
            0o021 => Kind::Bit,
            0o023 => Kind::Int,
            0o025 => Kind::Float(Format::Pdp),
            0o027 => Kind::Char,
            _ => {
                tokens.push(match first {
                    0o127 => (Spacing::Prefix, "T∆".into()),
                    0o131 => (Spacing::Prefix, "S∆".into()),
                    _ if first % 2 == 0 => {
                        let number = usize::from(first) + 512 * next()?;
                        (
                            Spacing::Name,
                            system_name(number).map_or_else(|| name(number), Ok)?,
                        )
                    }
                    _ => {
                        let glyph = words::text([first / 2].into_iter())
                            .next()
                            .ok_or_else(damaged)?;
                        (Spacing::Symbol(glyph), glyph.into())
                    }
                });
                continue;
            }
        };
        let count = next()? + 512 * next()?;
        let elements = rest.split_off(..size_of(kind, count)).ok_or_else(damaged)?;
        tokens.push(Spacing::of(&decode(kind, count, elements)));
    }
    Ok(join(tokens.into_iter().rev()))
}

fn system_name(number: usize) -> Option<String> {
    Some(format!(
        "⎕{}",
        SYSTEM_NAMES
            .split(' ')
            .nth(FIRST_SYSTEM_NAME.checked_sub(number)? / 2)?
    ))
}
