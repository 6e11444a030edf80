//! Cuts a line into tokens. Nothing is refused here: what fits no rule is a symbol, and
//! fails when execution reaches it.

use super::token::{continues_name, is_letter};
use super::{Control, Name, Token, TokenKind};
use crate::array::{Data, Value};
use crate::dialect::Dialect;
use crate::number::{self, Format};

/// The rules under which text is read.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Reader {
    pub dialect: &'static Dialect,
    pub floats: Format,
}

#[derive(Debug)]
pub struct Tokens {
    pub tokens: Vec<Token>,
    /// The last token is a quoted constant that has not been closed.
    pub open_quote: bool,
}

impl Reader {
    /// Reads with the system's own floats.
    pub fn period(dialect: &'static Dialect) -> Self {
        Self {
            dialect,
            floats: dialect.arithmetic.floats,
        }
    }

    pub fn tokenize(self, text: &str) -> Tokens {
        let text: Vec<char> = text.chars().collect();
        let mut scanner = Scanner {
            reader: self,
            text: &text,
            at: 0,
            tokens: Vec::new(),
            open_quote: false,
        };
        scanner.scan();
        Tokens {
            tokens: scanner.tokens,
            open_quote: scanner.open_quote,
        }
    }
}

/// Where the number that starts at this position ends, if one does.
pub fn number_end(text: &[char], start: usize) -> Option<usize> {
    let after = |at: usize, wanted: char| (text.get(at) == Some(&wanted)).then_some(at + 1);
    let sign = |at: usize| after(at, '¯').unwrap_or(at);
    let digits = |at: usize| {
        at + text[at..]
            .iter()
            .take_while(|digit| digit.is_ascii_digit())
            .count()
    };
    let whole = sign(start);
    let mut end = digits(whole);
    let mut has_digits = end > whole;
    if let Some(fraction) = after(end, '.') {
        end = digits(fraction);
        has_digits |= end > fraction;
    }
    if let Some(exponent) = after(end, 'E')
        .map(sign)
        .filter(|&exponent| digits(exponent) > exponent)
    {
        end = digits(exponent);
    }
    has_digits.then_some(end)
}

struct Scanner<'a> {
    reader: Reader,
    text: &'a [char],
    at: usize,
    tokens: Vec<Token>,
    open_quote: bool,
}

impl Scanner<'_> {
    fn scan(&mut self) {
        loop {
            self.at = self.skip(self.at, |character| character == ' ');
            let start = self.at;
            let Some(first) = self.get(start) else { return };
            let kind = self.token(first);
            let end = self.at;
            self.tokens.push(Token { kind, start, end });
        }
    }

    fn token(&mut self, first: char) -> TokenKind {
        let touches_number = matches!(
            self.tokens.last(),
            Some(Token { kind: TokenKind::Numbers(_), end, .. }) if *end == self.at
        );
        match first {
            // XM6 leaves the remains of a malformed number as tokens of their own.
            '.' | '¯' | 'E' if touches_number => self.symbol(first),
            '\'' => self.quoted(),
            '⍝' if self.tokens.is_empty() => {
                let comment = self.text[self.at + 1..].iter().collect();
                self.at = self.text.len();
                TokenKind::Comment(comment)
            }
            '⎕' => self.system_name().unwrap_or_else(|| self.symbol(first)),
            'T' | 'S' if self.get(self.at + 1) == Some('∆') => {
                self.at += 2;
                TokenKind::Control(if first == 'T' {
                    Control::Trace
                } else {
                    Control::Stop
                })
            }
            _ if is_letter(first) => {
                let start = self.at;
                self.at = self.skip(start, continues_name);
                TokenKind::Name(self.name(start, self.at))
            }
            _ => self.numbers().unwrap_or_else(|| self.symbol(first)),
        }
    }

    fn get(&self, position: usize) -> Option<char> {
        self.text.get(position).copied()
    }

    fn skip(&self, from: usize, skipped: impl Fn(char) -> bool) -> usize {
        from + self.text[from..]
            .iter()
            .take_while(|&&character| skipped(character))
            .count()
    }

    fn symbol(&mut self, symbol: char) -> TokenKind {
        self.at += 1;
        TokenKind::Symbol(symbol)
    }

    fn name(&self, start: usize, end: usize) -> Name {
        let longest = self.reader.dialect.syntax.longest_name;
        self.text[start..end]
            .iter()
            .take(longest)
            .collect::<String>()
            .into()
    }

    fn system_name(&mut self) -> Option<TokenKind> {
        self.get(self.at + 1).filter(|&first| is_letter(first))?;
        let end = self.skip(self.at + 1, continues_name);
        let name = self.name(self.at, end);
        let dialect = self.reader.dialect;
        (dialect.syntax.reserves_quad_names || dialect.system_name(&name).is_known()).then(|| {
            self.at = end;
            TokenKind::System(name)
        })
    }

    fn quoted(&mut self) -> TokenKind {
        let mut characters = Vec::new();
        self.at += 1;
        loop {
            let Some(character) = self.get(self.at) else {
                self.open_quote = true;
                break;
            };
            self.at += 1;
            if character == '\'' {
                if self.get(self.at) != Some('\'') {
                    break;
                }
                self.at += 1;
            }
            characters.push(character);
        }
        TokenKind::Text(match characters[..] {
            [only] => Value::Char(only),
            _ => Value::vector(Data::Chars(characters)),
        })
    }

    fn numbers(&mut self) -> Option<TokenKind> {
        let mut numbers = Vec::new();
        let mut start = self.at;
        while let Some(end) = number_end(self.text, start) {
            let Some(number) = self.number(&self.text[start..end]) else {
                break;
            };
            numbers.push(number);
            self.at = end;
            start = self.skip(end, |character| character == ' ');
            if start == end {
                break;
            }
        }
        match numbers.len() {
            0 => None,
            1 => numbers.pop().map(TokenKind::Numbers),
            _ => Some(TokenKind::Numbers(self.vector(&numbers))),
        }
    }

    fn number(&self, spelling: &[char]) -> Option<Value> {
        let digits = spelling.strip_prefix(&['¯']).unwrap_or(spelling);
        let magnitude = digits.iter().try_fold(0_i64, |sum, digit| {
            sum.checked_mul(10)?.checked_add(digit.to_digit(10)?.into())
        });
        let sign = if digits.len() < spelling.len() { -1 } else { 1 };
        let largest = *self.reader.dialect.arithmetic.integers.end();
        match magnitude
            .filter(|&magnitude| magnitude <= largest)
            .map(|magnitude| sign * magnitude)
        {
            Some(bit @ (0 | 1)) => Some(Value::Bit(bit == 1)),
            Some(int) => Some(Value::Int(int)),
            None => {
                let format = self.reader.floats;
                let bits = number::parse(format, &spelling.iter().collect::<String>())?;
                Some(Value::Float(format, bits))
            }
        }
    }

    /// A vector has the highest type among its items.
    fn vector(&self, numbers: &[Value]) -> Value {
        let whole = |number: &Value| match *number {
            Value::Int(int) => int,
            ref bit => i64::from(*bit == Value::Bit(true)),
        };
        let format = self.reader.floats;
        let float = |number: &Value| match *number {
            Value::Float(_, bits) => bits,
            _ => number::from_int(format, whole(number)),
        };
        Value::vector(
            if numbers
                .iter()
                .any(|number| matches!(number, Value::Float(..)))
            {
                Data::Floats(format, numbers.iter().map(float).collect())
            } else if numbers.iter().any(|number| matches!(number, Value::Int(_))) {
                Data::Ints(numbers.iter().map(whole).collect())
            } else {
                Data::Bits(numbers.iter().map(|bit| whole(bit) == 1).collect())
            },
        )
    }
}
