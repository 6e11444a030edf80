//! The dyadic scalar functions of two unboxed numbers. `None` leaves the matter to `element`.

use super::element::{as_integer, integer_residue, of_floats, relation, truth_table};
use super::tolerance::{Tolerance, integers_are_exact};
use crate::array::{Single, Sort, Value};
use crate::dialect::{Demotion, DyadicScalar as Dyadic};
use crate::number::{Float, with_float};
use crate::primitive::Context;

#[inline(always)]
pub fn quick(function: Dyadic, left: &Value, right: &Value, cx: &Context) -> Option<Value> {
    let (left, right) = (Single::of(left, cx.floats)?, Single::of(right, cx.floats)?);
    of_singles(function, left, right, cx)?.value(cx.floats)
}

#[inline(always)]
pub fn of_singles(function: Dyadic, left: Single, right: Single, cx: &Context) -> Option<Single> {
    match (left.whole(), right.whole()) {
        (Some(left), Some(right)) => {
            let word = of_integers(function, left, right, cx)?;
            let sort = truth_table(function).map_or(Sort::Int, |_| Sort::Bit);
            Some(Single { sort, word })
        }
        _ => in_floats(function, left, right, cx),
    }
}

fn in_floats(function: Dyadic, left: Single, right: Single, cx: &Context) -> Option<Single> {
    #[inline(always)]
    fn float<F: Float>(single: Single) -> Option<F> {
        match single.sort {
            Sort::Float => Some(F::from_word(single.word.cast_unsigned())),
            _ => single.whole().map(F::from_int),
        }
    }
    with_float!(cx.binary()?, F => {
        let (left, right) = (float::<F>(left)?, float::<F>(right)?);
        if let Some(relation) = relation(function) {
            let order = Tolerance::of(cx).ok()?.order(left, right);
            return Some(Single::bit(relation[(order as i8 + 1) as usize]));
        }
        let number = of_floats(function, left, right, cx)?.ok()?;
        let demotes = cx.dialect.arithmetic.demotion == Demotion::Always;
        Some(match demotes.then(|| as_integer(number, cx)).flatten() {
            Some(int) => Single::int(int),
            None => Single { sort: Sort::Float, word: number.to_word().cast_signed() },
        })
    })
}

/// A truth value comes as 0 or 1.
#[inline(always)]
pub fn of_integers(function: Dyadic, left: i64, right: i64, cx: &Context) -> Option<i64> {
    let rules = &cx.dialect.arithmetic;
    let compare =
        |holds| integers_are_exact(|| right.unsigned_abs(), cx).then_some(i64::from(holds));
    let logical = |holds| ((left | right) & !1 == 0).then_some(i64::from(holds));
    let result = match function {
        Dyadic::Add => left.checked_add(right)?,
        Dyadic::Subtract => left.checked_sub(right)?,
        Dyadic::Multiply => left.checked_mul(right)?,
        Dyadic::Maximum => left.max(right),
        Dyadic::Minimum => left.min(right),
        Dyadic::Residue => integer_residue(left, right, rules.residue)?,
        Dyadic::Less => return compare(left < right),
        Dyadic::LessOrEqual => return compare(left <= right),
        Dyadic::Equal => return compare(left == right),
        Dyadic::GreaterOrEqual => return compare(left >= right),
        Dyadic::Greater => return compare(left > right),
        Dyadic::NotEqual => return compare(left != right),
        Dyadic::And => return logical(left & right == 1),
        Dyadic::Or => return logical(left | right == 1),
        Dyadic::Nand => return logical(left & right == 0),
        Dyadic::Nor => return logical(left | right == 0),
        Dyadic::Divide | Dyadic::Power | Dyadic::Logarithm | Dyadic::Binomial | Dyadic::Circle => {
            return None;
        }
    };
    (*rules.integers.start() <= result && result <= *rules.integers.end()).then_some(result)
}
