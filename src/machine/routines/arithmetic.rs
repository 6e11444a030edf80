//! The scalar functions of single items. `None` leaves the matter to the instructions.

use smallvec::SmallVec;

use crate::array::{Single, Value};
use crate::dialect::vocabulary::Meaning;
use crate::dialect::{Dyadic, DyadicScalar, MonadicScalar};
use crate::machine::Machine;
use crate::primitive::{Context, numeric};

/// The most functions in a text that is worked out as it is read.
const LONGEST: usize = 4;

#[inline]
pub(super) fn apply(
    function: DyadicScalar,
    left: Single,
    right: Single,
    cx: &Context,
) -> Option<Single> {
    numeric::of_singles(function, left, right, cx)
        .or_else(|| apply_plainly(function, left, right, cx))
}

#[inline(never)]
fn apply_plainly(
    function: DyadicScalar,
    left: Single,
    right: Single,
    cx: &Context,
) -> Option<Single> {
    let (left, right) = (left.value(cx.floats)?, right.value(cx.floats)?);
    Single::of(&numeric::dyadic(function, left, right, cx).ok()?, cx.floats)
}

pub(super) fn apply_monadic(
    function: MonadicScalar,
    right: Single,
    cx: &Context,
) -> Option<Single> {
    let result = numeric::monadic(function, right.value(cx.floats)?, cx).ok()?;
    Single::of(&result, cx.floats)
}

impl Machine {
    /// The value of a text that is only single numbers and dyadic scalar functions. Most of what
    /// is executed is a number that was typed or formatted, and is not worth compiling.
    pub(in crate::machine) fn reckon_text(&mut self, text: &Value) -> Option<Value> {
        let text = text.chars().filter(|_| text.rank() <= 1)?;
        let (reader, cx) = (self.reader(), &self.context);
        let skip = |at: usize| at + text[at..].iter().take_while(|&&own| own == ' ').count();
        let mut waiting: SmallVec<[(Single, DyadicScalar); LONGEST]> = SmallVec::new();
        let mut at = skip(0);
        let mut number = loop {
            let (number, end) = reader.number_at(text, at)?;
            let (number, next) = (Single::of(&number?, cx.floats)?, skip(end));
            match text.get(next).map(|&glyph| cx.dialect.glyph(glyph).dyadic) {
                None => break number,
                Some(Some(Meaning::Dyadic(Dyadic::Scalar(function))))
                    if waiting.len() < LONGEST =>
                {
                    waiting.push((number, function));
                }
                _ => return None,
            }
            at = skip(next + 1);
        };
        for &(left, function) in waiting.iter().rev() {
            number = apply(function, left, number, cx)?;
        }
        self.tally.statements += 1;
        self.tally.operations += waiting.len() as i64;
        number.value(cx.floats)
    }
}
