//! APLASCII, Jim Weigang's scheme for mail and news: a keyword in braces for each glyph.

use super::format::Source;
use super::listing::{self, Line};
use super::refusal::Result;
use super::{Contents, Format, entry};

pub(super) static FORMAT: Format = Format {
    name: "aplascii",
    title: "APLASCII keywords",
    recognise: |source| {
        let text = source.head();
        let keywords = text
            .split('{')
            .skip(1)
            .filter_map(|rest| Some(rest.split_once('}')?.0));
        !text.contains('←')
            && keywords
                .filter(|word| word.len() > 1)
                .filter_map(glyph)
                .any(|glyph| "←→∇⍴⍳".contains(glyph))
    },
    read,
    ..Format::READ_ONLY
};

/// Each glyph, then its keywords.
const KEYWORDS: &str = "← <- is gets assign  → -> goto branch  ¯ neg  × times signum  ÷ divide reciprocal  \
    ⌈ max ceiling  ⌊ min floor  | abs residue  ⍟ log ln  ○ circle pitimes  ≠ /= ne  ≤ <= le  ≥ >= ge  ∧ and  ∨ or  \
    ⍲ nand  ⍱ nor  ~ not without  ⍳ iota indexof  ⍴ rho shape reshape  ∊ epsilon enlist memberof  ↑ take first mix  \
    ↓ drop split  ⌽ reverse rotate  ⊖ reversebar rotatebar  ⍉ transpose  ⍋ gradeup  ⍒ gradedown  ⊥ decode basevalue  \
    ⊤ encode represent  ⍎ execute  ⍕ format  ⌹ domino  ⍞ quotequad  ⌶ ibeam  ⌿ slashbar  ⍀ backslashbar  ⍪ commabar  \
    ∘ jot  ¨ each  ⊂ enclose  ⊃ disclose pick  ∩ intersection  ∪ union  ≡ match depth  ≢ notmatch  ⍷ find  \
    ⌷ squad index  ⍬ zilde  ⍺ alpha  ⍵ omega  ∇ del  ⍫ deltilde  ∆ delta  ⍙ delta_  { leftbrace  } rightbrace  \
    ⎕ quad  ⍝ lamp  ⋄ diamond  @ @  # #  & &  ^ ^";
/// No keyword is longer.
const LONGEST: usize = 24;

fn glyph(keyword: &str) -> Option<char> {
    let keyword = keyword.to_ascii_lowercase();
    if let Some(code) = keyword.strip_prefix("u+") {
        return char::from_u32(u32::from_str_radix(code, 16).ok()?);
    }
    let mut rows = KEYWORDS.split("  ");
    rows.find(|row| row.split(' ').skip(1).any(|own| own == keyword))?
        .chars()
        .next()
}

fn read(source: &Source) -> Result<Contents> {
    let mut lines: Vec<Line> = Vec::new();
    for (number, line) in listing::numbered(&source.text()?) {
        match (lines.last_mut(), line.trim_start().strip_prefix("+}")) {
            (Some((_, before)), Some(rest)) if before.trim_end().ends_with("{+") => {
                before.truncate(before.trim_end().len() - "{+".len());
                *before += rest;
            }
            _ => lines.push((number, line)),
        }
    }
    let mut warnings = Vec::new();
    for (number, line) in &mut lines {
        *line = translate(line, &mut |keyword| {
            warnings.push(format!(
                "line {number}: the keyword {{{keyword}}} is not known"
            ))
        });
    }
    let mut entry = listing::read_lines(source, entry::modern(), lines)?;
    entry.warnings.append(&mut warnings);
    listing::require_something(entry)
}

fn translate(mut rest: &str, unknown: &mut dyn FnMut(&str)) -> String {
    let mut text = String::new();
    while let Some(character) = rest.chars().next() {
        rest = &rest[character.len_utf8()..];
        let end = || rest.bytes().take(LONGEST).position(|byte| byte == b'}');
        text.push(match (character, (character == '{').then(end).flatten()) {
            (_, Some(end)) => match glyph(&rest[..end]) {
                Some(glyph) => {
                    rest = &rest[end + 1..];
                    glyph
                }
                None => {
                    unknown(&rest[..end]);
                    character
                }
            },
            ('@', _) => '⍝',
            ('#', _) => '⎕',
            ('&', _) => '⋄',
            ('^', _) => '∧',
            _ => character,
        });
    }
    text
}
