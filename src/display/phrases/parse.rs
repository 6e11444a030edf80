//! Reads a list of format phrases. Blanks between its parts mean nothing.

use super::grammar::{Action, Field, Form, Grammar, Phrase};
use crate::display::Style;
use crate::display::edit::{Precision, Symbols};
use crate::error::{Error, Result};

/// The greatest count, width or scale. Sums of a few such cannot overflow.
const LARGEST: usize = 1 << 30;
const QUALIFIERS: &str = "BCKLMNOPQRSZ";
/// The symbols that an `S` qualifier may replace.
const STANDARD_SYMBOLS: &str = "*.,0_9Z";

pub fn list(text: &[char], grammar: &Grammar, style: &Style) -> Result<Vec<Phrase>> {
    let mut reader = Reader {
        text,
        position: 0,
        grammar,
        symbols: Symbols::standard(style.rules(), style.minus),
    };
    let phrases = reader.phrases(0)?;
    match reader.peek() {
        None => Ok(phrases),
        Some(_) => Err(reader.fault("a comma is needed")),
    }
}

struct Reader<'a> {
    text: &'a [char],
    position: usize,
    grammar: &'a Grammar,
    symbols: Symbols,
}

impl Reader<'_> {
    fn phrases(&mut self, depth: usize) -> Result<Vec<Phrase>> {
        let mut phrases = Vec::new();
        loop {
            let repeat = self.digits()?.unwrap_or(1);
            let action = self.action(depth)?;
            phrases.push(Phrase { repeat, action });
            if !self.accept(",") {
                return Ok(phrases);
            }
        }
    }

    fn action(&mut self, depth: usize) -> Result<Action> {
        if self.accept("(") {
            if depth == self.grammar.most_depth {
                return Err(self.fault(&format!("groups nest at most {depth} deep")));
            }
            let phrases = self.phrases(depth + 1)?;
            self.expect(")")?;
            return Ok(Action::Group(phrases));
        }
        if self.closer().is_some() {
            return self.text().map(Action::Text);
        }
        let mut field = Field::plain(self.symbols);
        let mut qualifiers = Vec::new();
        while let Some(letter) = self.peek().filter(|&letter| QUALIFIERS.contains(letter)) {
            self.position += 1;
            self.qualify(&mut field, letter)?;
            qualifiers.push(letter);
        }
        let next = self.peek();
        let mut known = self.grammar.phrases.iter();
        let Some(&(letter, allowed)) = known.find(|phrase| Some(phrase.0) == next) else {
            return Err(self.fault("the letter of a phrase is needed"));
        };
        if let Some(extra) = qualifiers.iter().find(|&&used| !allowed.contains(used)) {
            return Err(self.fault(&format!("{letter} does not take the qualifier {extra}")));
        }
        self.position += 1;
        match letter {
            'X' => self.signed().map(Action::Skip),
            'T' => self.count().map(Action::Tab),
            _ => self.field(field, letter).map(Box::new).map(Action::Data),
        }
    }

    fn qualify(&mut self, field: &mut Field, letter: char) -> Result<()> {
        match letter {
            'B' => field.blank_zero = true,
            'C' => field.symbols.comma = Some(','),
            'K' => field.scale = self.signed()? as i32,
            'L' => field.left = true,
            'M' => field.negative.before = self.text()?,
            'N' => field.negative.after = self.text()?,
            'O' => field.replacements.push((self.value()?, self.text()?)),
            'P' => field.positive.before = self.text()?,
            'Q' => field.positive.after = self.text()?,
            'R' => field.background = self.text()?,
            'S' => {
                let pairs = self.text()?;
                let is_proper =
                    |pair: &[char]| pair.len() == 2 && STANDARD_SYMBOLS.contains(pair[0]);
                if !pairs.chunks(2).all(is_proper) {
                    return Err(self.fault("S needs pairs, each beginning with a standard symbol"));
                }
                field.substitutes.extend(pairs);
            }
            _ => field.zero_fill = true,
        }
        Ok(())
    }

    /// Reads what follows the letter of a data phrase.
    fn field(&mut self, mut field: Field, letter: char) -> Result<Field> {
        if letter == 'G' {
            let pattern = self.text()?;
            field.width = pattern.len();
            field.form = Form::Pattern(pattern);
        } else {
            field.width = self.count()?;
            field.form = match letter {
                'A' => Form::Character,
                'I' => Form::Number(Precision::Decimals(0)),
                _ => Form::Number(self.precision(letter, field.width)?),
            };
        }
        if field.width == 0 {
            return Err(self.fault("a field needs a width of at least 1"));
        }
        field.symbols = Symbols {
            point: field.symbol('.'),
            comma: field.symbols.comma.map(|comma| field.symbol(comma)),
            lost_digit: field.symbols.lost_digit.map(|lost| field.symbol(lost)),
            ..field.symbols
        };
        Ok(field)
    }

    fn precision(&mut self, letter: char, width: usize) -> Result<Precision> {
        self.expect(".")?;
        match (letter, self.count()?) {
            (_, digits) if self.grammar.checks_width && digits > 0 && digits + 2 > width => {
                Err(self.fault(&format!("{digits} digits do not fit in a width of {width}")))
            }
            ('F', places) => Ok(Precision::Decimals(places)),
            (_, 0) => Err(self.fault("E needs at least one digit")),
            (_, digits) => Ok(Precision::Digits(digits)),
        }
    }

    /// The delimiter that would close text, if the next character opens some.
    fn closer(&mut self) -> Option<char> {
        let next = self.peek()?;
        let mut pairs = self.grammar.delimiters.iter();
        pairs.find(|pair| pair.0 == next).map(|pair| pair.1)
    }

    fn text(&mut self) -> Result<Vec<char>> {
        let Some(closer) = self.closer() else {
            return Err(self.fault("delimited text is needed"));
        };
        let rest = &self.text[self.position + 1..];
        let Some(len) = rest.iter().position(|&character| character == closer) else {
            return Err(self.fault(&format!("no {closer} closes the text")));
        };
        self.position += len + 2;
        Ok(rest[..len].to_vec())
    }

    /// The number of an `O` qualifier, which is 0 if it is left out.
    fn value(&mut self) -> Result<f64> {
        let mut spelling = String::new();
        while let Some(next @ ('0'..='9' | '.' | 'E' | '¯' | '-')) = self.peek() {
            spelling.push(if next == '¯' { '-' } else { next });
            self.position += 1;
        }
        match spelling.parse::<f64>() {
            Ok(value) if value.is_finite() => Ok(value),
            _ if spelling.is_empty() => Ok(0.0),
            _ => Err(self.fault("O is followed by a malformed number")),
        }
    }

    fn signed(&mut self) -> Result<isize> {
        let sign = if self.accept("¯-") { -1 } else { 1 };
        Ok(sign * self.count()? as isize)
    }

    fn count(&mut self) -> Result<usize> {
        self.digits()?
            .ok_or_else(|| self.fault("a number is needed"))
    }

    fn digits(&mut self) -> Result<Option<usize>> {
        let mut number = None;
        while let Some(digit) = self.peek().and_then(|next| next.to_digit(10)) {
            number = Some(number.unwrap_or(0) * 10 + digit as usize);
            if number > Some(LARGEST) {
                return Err(self.fault("a number is too large"));
            }
            self.position += 1;
        }
        Ok(number)
    }

    fn peek(&mut self) -> Option<char> {
        while self.text.get(self.position) == Some(&' ') {
            self.position += 1;
        }
        self.text.get(self.position).copied()
    }

    /// Passes the next character if it is one of these.
    fn accept(&mut self, choices: &str) -> bool {
        let found = self.peek().is_some_and(|next| choices.contains(next));
        self.position += usize::from(found);
        found
    }

    fn expect(&mut self, wanted: &str) -> Result<()> {
        if self.accept(wanted) {
            Ok(())
        } else {
            Err(self.fault(&format!("'{wanted}' is needed")))
        }
    }

    fn fault(&self, what: &str) -> Error {
        let cause = format!("{what}, at character {} of the phrases", self.position + 1);
        self.grammar.malformed.because(cause)
    }
}
