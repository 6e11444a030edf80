//! The bracket groups that start a line in the editor.

use rust_decimal::{Decimal, RoundingStrategy};

use super::draft::{GREATEST_LINE, Number, PLACES};
use crate::session::entry::Line;
use crate::syntax::number_end;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Request {
    /// `[n]`
    Go(Number),
    /// `[⎕]`
    ListAll,
    /// `[n⎕]`
    List(Number),
    /// `[⎕n]`
    ListFrom(Number),
    /// `[n⎕m]`
    Edit(Number, usize),
}

impl Request {
    pub fn number(self) -> Option<Number> {
        match self {
            Self::Go(number)
            | Self::List(number)
            | Self::ListFrom(number)
            | Self::Edit(number, _) => Some(number),
            Self::ListAll => None,
        }
    }
}

/// A failure is its cause.
type Parsed<T> = Result<T, &'static str>;

/// The request that decides, if there is any, and the column at which reading stopped.
pub fn parse(line: &Line, from: usize) -> (Parsed<Option<Request>>, usize) {
    let mut groups = Groups { line, at: from };
    (groups.last(), groups.at)
}

struct Groups<'a> {
    line: &'a Line,
    at: usize,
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

    fn group(&mut self) -> Parsed<Request> {
        const MALFORMED: &str = "the editor's requests are [n], [⎕], [n⎕], [⎕n] and [n⎕m]";
        let request = match (self.number()?, self.take('⎕')) {
            (None, false) => return Err(MALFORMED),
            (Some(number), false) => Request::Go(number),
            (first, true) => match (first, self.number()?) {
                (None, None) => Request::ListAll,
                (Some(number), None) => Request::List(number),
                (None, Some(number)) => Request::ListFrom(number),
                (Some(number), Some(column)) => {
                    let column = column
                        .is_integer()
                        .then(|| usize::try_from(column).ok())
                        .flatten();
                    Request::Edit(number, column.ok_or("a column is a whole number")?)
                }
            },
        };
        if self.take(']') {
            Ok(request)
        } else {
            Err(MALFORMED)
        }
    }

    fn number(&mut self) -> Parsed<Option<Number>> {
        self.at = self.line.skip_blanks(self.at);
        let Some(end) = number_end(&self.line.row, self.at) else {
            return Ok(None);
        };
        let spelling = self.line.text(self.at..end).replace('¯', "-");
        self.at = end;
        let number = spelling
            .parse::<f64>()
            .ok()
            .and_then(|number| Decimal::try_from(number).ok());
        number
            .map(|number| {
                number.round_dp_with_strategy(PLACES, RoundingStrategy::MidpointAwayFromZero)
            })
            .filter(|number| (Number::ZERO..=GREATEST_LINE).contains(number))
            .map(Some)
            .ok_or("a line's number is from 0 to 9999.9999")
    }
}
