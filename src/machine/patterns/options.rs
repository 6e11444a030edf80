//! The options of `⎕R` and `⎕S`, as the variant operator gives them.

use super::encoding::Encoding;
use super::engine::Flags;
use crate::array::Value;
use crate::error::{Error, ErrorKind, Result};
use crate::machine::system::text;
use crate::primitive::{Context, numeric};

const LINE_ENDS: [(&str, &str); 8] = [
    ("CRLF", "\r\n"),
    ("CR", "\r"),
    ("LF", "\n"),
    ("VT", "\u{b}"),
    ("NEL", "\u{85}"),
    ("FF", "\u{c}"),
    ("LS", "\u{2028}"),
    ("PS", "\u{2029}"),
];

pub fn option_error(cause: impl Into<String>) -> Error {
    ErrorKind::Event(13).because(cause.into())
}

pub struct Options {
    pub replaces: bool,
    pub flags: Flags,
    pub by_lines: bool,
    /// What stands between the items of a nested document.
    pub line_end: &'static str,
    pub normalises: bool,
    /// The first so many matches of a block; if negative, only that one; if 0, all.
    pub limit: i64,
    pub overlaps: bool,
    pub input: Encoding,
    /// With whether it starts with a byte order mark. `None` follows the input.
    pub output: Option<(Encoding, bool)>,
    /// Whether `⎕R` gives a vector of lines. `None` follows the input.
    pub nested: Option<bool>,
}

/// A name and its value, if that is what an array is.
fn pair(value: &Value) -> Option<(String, Value)> {
    let name = (value.shape() == [2])
        .then(|| value.item(0))
        .filter(|name| name.rank() == 1)?;
    Some((name.chars()?.iter().collect(), value.item(1)))
}

impl Options {
    /// From the right operands of the variant operators, innermost first.
    pub fn new(replaces: bool, variants: &[Value], cx: &Context) -> Result<Self> {
        let mut options = Self {
            replaces,
            flags: Flags {
                ignores_case: false,
                multiline: false,
                dot_all: false,
                greedy: true,
            },
            by_lines: true,
            line_end: LINE_ENDS[0].1,
            normalises: false,
            limit: 0,
            overlaps: false,
            input: Encoding::Utf8,
            output: None,
            nested: None,
        };
        for variant in variants {
            let pairs = match pair(variant) {
                Some(only) => Some(vec![only]),
                None if variant.rank() > 1 => None,
                None => variant.items().map(|item| pair(&item)).collect(),
            };
            let principal =
                || (variant.rank() == 0).then(|| vec![("IC".to_owned(), variant.item(0))]);
            let pairs = pairs.or_else(principal).ok_or_else(|| {
                option_error("options are a scalar, a name and a value, or a vector of those pairs")
            })?;
            for (name, value) in pairs {
                options.set(&name, &value, cx)?;
            }
        }
        if options.flags.dot_all && options.by_lines {
            return Err(option_error(
                "DotAll needs Mode D or M, since a line has no line ends",
            ));
        }
        if replaces && options.overlaps {
            return Err(option_error("only ⎕S can have overlapping matches"));
        }
        Ok(options)
    }

    fn set(&mut self, name: &str, value: &Value, cx: &Context) -> Result<()> {
        let invalid = |valid: &str| option_error(format!("the option {name} is {valid}"));
        let number = || {
            numeric::integer(value, cx)
                .ok()
                .filter(|_| value.len() == 1)
        };
        let flag = || {
            number()
                .filter(|own| matches!(own, 0 | 1))
                .map(|own| own == 1)
                .ok_or_else(|| invalid("0 or 1"))
        };
        let word = text::vector(value).unwrap_or_default();
        let encoding = || {
            Encoding::named(&word).ok_or_else(|| {
                invalid("UTF8, UTF16LE or UTF16BE, each with or without -BOM, or ASCII or ANSI")
            })
        };
        match (name, word.as_str()) {
            ("IC", _) => self.flags.ignores_case = flag()?,
            ("DotAll", _) => self.flags.dot_all = flag()?,
            ("Greedy", _) => self.flags.greedy = flag()?,
            ("NEOL", _) => self.normalises = flag()?,
            ("OM", _) => self.overlaps = flag()?,
            ("ML", _) => self.limit = number().ok_or_else(|| invalid("a whole number"))?,
            ("Mode", "L" | "D" | "M") => {
                (self.by_lines, self.flags.multiline) = (word == "L", word == "M")
            }
            ("Mode", _) => return Err(invalid("L, D or M")),
            ("EOL", _) => {
                let known = LINE_ENDS.iter().find(|own| own.0 == word);
                self.line_end = known
                    .ok_or_else(|| invalid("CRLF, CR, LF, VT, NEL, FF, LS or PS"))?
                    .1;
            }
            ("InEnc", _) => self.input = encoding()?.0,
            ("OutEnc", "Implied") => self.output = None,
            ("OutEnc", _) => self.output = Some(encoding()?),
            ("Enc", _) => (self.input, self.output) = (encoding()?.0, Some(encoding()?)),
            ("ResultText", "Implied" | "Simple" | "Nested") if self.replaces => {
                self.nested = (word != "Implied").then_some(word == "Nested")
            }
            ("ResultText", _) => return Err(invalid("Implied, Simple or Nested, and only for ⎕R")),
            _ => return Err(option_error(format!("there is no option {name}"))),
        }
        Ok(())
    }
}
