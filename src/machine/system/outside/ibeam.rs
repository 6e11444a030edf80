//! Dyalog's `⌶`, an operator whose operand picks a service.

use super::text;
use crate::array::{Value, room};
use crate::error::{ErrorKind, Result};
use crate::machine::files::element;
use crate::machine::{Capability, Machine};
use crate::syntax::{Header, Reader, TokenKind};
use crate::workspace::Operand;

/// typeball's own, which the functions made by `⎕NA` use.
pub const CALL_FOREIGN: i64 = 9000;

/// The codes of `200⌶`. The manual lists none, and these are as later versions have them.
mod colour {
    pub const COMMENT: i64 = 1;
    pub const BLANK: i64 = 3;
    pub const TEXT: i64 = 4;
    pub const NUMBER: i64 = 5;
    pub const GLOBAL: i64 = 7;
    pub const PRIMITIVE: i64 = 19;
    pub const OWN_NAME: i64 = 21;
    pub const LOCAL: i64 = 31;
}

impl Machine {
    pub(in crate::machine) fn ibeam_service(
        &mut self,
        operand: &Operand,
        left: Option<&Value>,
        right: &Value,
    ) -> Result<Value> {
        let Operand::Value(number) = operand else {
            return Err(ErrorKind::Domain.because("the operand of ⌶ is a number"));
        };
        let [number] = self.padded(number, 1)?;
        if (4000..5000).contains(&number) {
            self.world.permit(Capability::Process)?;
        }
        match number {
            200 => colours(
                &right
                    .items()
                    .map(|line| text::vector(&line))
                    .collect::<Result<Vec<_>>>()?,
                self.reader(),
            ),
            1111..=1113 => self.parallelism(number as usize - 1111, right),
            2000 => self.memory_statistics(right),
            2010 | 2011 | 2020 | 2100 => Err(ErrorKind::Nonce
                .because(format!("{number}⌶ needs .NET"))
                .notable()),
            4000 => self.fork(),
            4001 => self.change_user(right),
            4002 => self.reap(),
            4007 => Ok(super::process::take_signal_counts()),
            CALL_FOREIGN => self.call_foreign(super::given(left)?, right),
            _ => Err(ErrorKind::Domain.because(format!("there is no {number}⌶"))),
        }
    }

    /// Gives the old value. No primitive runs in parallel, so they are only remembered.
    fn parallelism(&mut self, index: usize, new: &Value) -> Result<Value> {
        let old = self.files.parallelism[index];
        if let [new] = self.integer_list(new, 0..=1)?[..] {
            self.files.parallelism[index] = super::unsigned(new, "the setting").map(|_| new)?;
        }
        Ok(element::number(old))
    }

    /// Free bytes, used bytes, and three counts of the compactions and garbage that never arise.
    fn memory_statistics(&self, wanted: &Value) -> Result<Value> {
        let figures = [room::free(), room::size() - room::free(), 0, 0, 0];
        let figure = |which: i64| {
            let figure = figures
                .get(which as usize)
                .map(|&own| element::number(own as u64));
            figure.ok_or_else(|| ErrorKind::Domain.because("the statistics are 0 to 4"))
        };
        let items = self
            .integer_list(wanted, 0..=usize::MAX)?
            .into_iter()
            .map(figure);
        Value::from_items(wanted.shape().into(), items.collect::<Result<_>>()?)
    }
}

/// A code for each character of each line of a function.
fn colours(lines: &[String], reader: Reader) -> Result<Value> {
    let header = lines.first().and_then(|line| Header::parse(line));
    let mut rows = Vec::new();
    for line in lines {
        room::require(line.len().saturating_mul(32))?;
        let mut codes = vec![colour::BLANK; line.chars().count()];
        // Braces would make one token of a whole dfn.
        for token in reader.tokenize(&line.replace(['{', '}'], "+")).tokens {
            let code = match (&token.kind, &header) {
                (TokenKind::Name(name), Some(header)) if *name == header.name => colour::OWN_NAME,
                (TokenKind::Name(name), Some(header)) if header.names().any(|own| own == name) => {
                    colour::LOCAL
                }
                (TokenKind::Name(_), _) => colour::GLOBAL,
                (TokenKind::Comment(_), _) => colour::COMMENT,
                (TokenKind::Text(_), _) => colour::TEXT,
                (TokenKind::Numbers(_) | TokenKind::OutOfRange(_), _) => colour::NUMBER,
                _ => colour::PRIMITIVE,
            };
            codes
                .iter_mut()
                .take(token.end)
                .skip(token.start)
                .for_each(|own| *own = code);
        }
        rows.push(Value::ints(codes));
    }
    Value::from_items([rows.len()][..].into(), rows)
}
