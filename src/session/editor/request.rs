//! The bracket groups that start a line in the editor.

use rust_decimal::{Decimal, RoundingStrategy};

use super::draft::Number;
use crate::dialect::{EditorRules, TwoNumbers};
use crate::session::entry::Line;
use crate::syntax::number_end;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Request {
    /// `[n]`
    Go(Number),
    List(Range),
    /// `[n⎕m]`, with a column.
    Edit(Number, usize),
    /// `[∆n]`, or `[n∆m]` with a count.
    Delete(Number, Option<usize>),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Range {
    /// `[⎕]`
    All,
    /// `[n⎕]`
    One(Number),
    /// `[⎕n]`
    From(Number),
    /// `[n⎕m]`
    Between(Number, Number),
}

impl Range {
    pub fn bounds(self) -> (Number, Number) {
        match self {
            Self::All => (Number::ZERO, Number::MAX),
            Self::One(number) => (number, number),
            Self::From(first) => (first, Number::MAX),
            Self::Between(first, last) => (first, last),
        }
    }
}

impl Request {
    /// The line that it makes current.
    pub fn number(self) -> Option<Number> {
        match self {
            Self::Go(number) | Self::Edit(number, _) | Self::Delete(number, _) => Some(number),
            Self::List(Range::All) => None,
            Self::List(range) => Some(range.bounds().0),
        }
    }
}

/// A failure is its cause.
type Parsed<T> = Result<T, String>;

/// The request that decides, if there is any, and the column at which reading stopped.
pub fn parse(line: &Line, from: usize, rules: &EditorRules) -> (Parsed<Option<Request>>, usize) {
    let mut groups = Groups {
        line,
        at: from,
        rules,
    };
    (groups.last(), groups.at)
}

struct Groups<'a> {
    line: &'a Line,
    at: usize,
    rules: &'a EditorRules,
}

fn whole(number: Number) -> Parsed<usize> {
    let whole = number.is_integer().then(|| usize::try_from(number).ok());
    whole
        .flatten()
        .ok_or_else(|| "a column or a count is a whole number".to_owned())
}

impl Groups<'_> {
    fn last(&mut self) -> Parsed<Option<Request>> {
        let mut last = None;
        while matches!(last, None | Some(Request::Go(_))) && self.take('[') {
            last = Some(self.group()?);
        }
        Ok(last)
    }

    fn take(&mut self, wanted: char) -> bool {
        self.at = self.line.skip_blanks(self.at);
        let found = self.line.row.get(self.at) == Some(&wanted);
        self.at += usize::from(found);
        found
    }

    fn malformed(&self) -> String {
        let deletions = match (self.rules.deletes, self.rules.deletes_several) {
            (_, true) => "[∆n], [n∆m], ",
            (true, _) => "[∆n], ",
            _ => "",
        };
        format!("the editor's requests are [n], {deletions}[⎕], [n⎕], [⎕n] and [n⎕m]")
    }

    fn group(&mut self) -> Parsed<Request> {
        let (first, has_ranges) = (self.number()?, self.rules.two_numbers == TwoNumbers::Range);
        let request = if self.take('⎕') || has_ranges && self.take('#') {
            match (first, self.number()?) {
                (None, None) => Request::List(Range::All),
                (Some(number), None) => Request::List(Range::One(number)),
                (None, Some(number)) => Request::List(Range::From(number)),
                (Some(number), Some(column)) if !has_ranges => {
                    Request::Edit(number, whole(column)?)
                }
                (Some(first), Some(last)) if first <= last => {
                    Request::List(Range::Between(first, last))
                }
                _ => return Err("a range cannot end before it starts".to_owned()),
            }
        } else if self.rules.deletes && self.take('∆') {
            match (first, self.number()?) {
                (None, Some(number)) => Request::Delete(number, None),
                (Some(number), Some(count)) if self.rules.deletes_several => {
                    Request::Delete(number, Some(whole(count)?))
                }
                _ => return Err(self.malformed()),
            }
        } else {
            Request::Go(first.ok_or_else(|| self.malformed())?)
        };
        if self.take(']') {
            Ok(request)
        } else {
            Err(self.malformed())
        }
    }

    fn number(&mut self) -> Parsed<Option<Number>> {
        self.at = self.line.skip_blanks(self.at);
        let Some(end) = number_end(&self.line.row, self.at) else {
            return Ok(None);
        };
        let (rules, spelling) = (self.rules, self.line.text(self.at..end).replace('¯', "-"));
        self.at = end;
        let as_typed = Decimal::from_str_exact(&spelling)
            .ok()
            .filter(|_| rules.keeps_zeros);
        let number = as_typed.or_else(|| {
            Some(
                Decimal::try_from(spelling.parse::<f64>().ok()?)
                    .ok()?
                    .normalize(),
            )
        });
        number
            .filter(|number| rules.rounds_numbers || number.scale() <= rules.places)
            .map(|number| {
                number.round_dp_with_strategy(rules.places, RoundingStrategy::MidpointAwayFromZero)
            })
            .filter(|number| (Number::ZERO..rules.line_limit.into()).contains(number))
            .map(Some)
            .ok_or_else(|| {
                format!(
                    "a line's number is from 0 to below {}, with up to {} decimals",
                    rules.line_limit, rules.places
                )
            })
    }
}
