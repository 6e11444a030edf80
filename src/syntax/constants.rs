//! Numeric constants, and the type that their spelling gives them.

use num_complex::Complex64;

use super::Reader;
use crate::array::{Data, Value};
use crate::number::{self, Format, Quad, Real};

/// Where the number that starts at this position ends, if one does.
pub fn number_end(text: &[char], start: usize) -> Option<usize> {
    real_end(text, start, None)
}

fn real_end(text: &[char], start: usize, second_mark: Option<char>) -> Option<usize> {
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
    let mark = after(end, 'E').or_else(|| after(end, second_mark?));
    if let Some(exponent) = mark
        .map(sign)
        .filter(|&exponent| digits(exponent) > exponent)
    {
        end = digits(exponent);
    }
    has_digits.then_some(end)
}

impl Reader {
    /// The number that starts at this position, and where it ends. The number is `None` if it
    /// is out of range.
    pub fn number_at(self, text: &[char], start: usize) -> Option<(Option<Value>, usize)> {
        let rules = &self.dialect.syntax;
        let end = real_end(text, start, rules.second_exponent_mark)?;
        let real = self.real(&text[start..end]);
        let joined = rules.complex_constants && matches!(text.get(end), Some('J' | 'j'));
        let Some(last) = joined
            .then(|| real_end(text, end + 1, rules.second_exponent_mark))
            .flatten()
        else {
            return Some((real, end));
        };
        let double = |spelling| float(Format::Double, spelling).map(f64::from_bits);
        let number = match (double(&text[start..end]), double(&text[end + 1..last])) {
            (_, Some(0.0)) => real,
            (Some(real), Some(imaginary)) => Some(Value::complex(Complex64::new(real, imaginary))),
            _ => None,
        };
        Some((number, last))
    }

    fn real(self, spelling: &[char]) -> Option<Value> {
        let digits = spelling.strip_prefix(&['¯']).unwrap_or(spelling);
        let magnitude = digits.iter().try_fold(0_i64, |sum, digit| {
            sum.checked_mul(10)?.checked_add(digit.to_digit(10)?.into())
        });
        let sign = if digits.len() < spelling.len() { -1 } else { 1 };
        let integers = &self.dialect.arithmetic.integers;
        if let Some(magnitude) = magnitude.filter(|magnitude| integers.contains(magnitude)) {
            return Some(whole(sign * magnitude));
        }
        if self.decimal {
            let number = Quad::parse(&String::from_iter(spelling))?;
            let int =
                Some(number.to_int()).filter(|int| number.is_whole() && integers.contains(int));
            return Some(int.map_or_else(|| Value::decimal(number), whole));
        }
        let bits = float(self.floats, spelling)?;
        let int = number::to_f64(self.floats, bits) as i64;
        let demoted = self.dialect.syntax.demotes_constants
            && integers.contains(&int)
            && number::from_int(self.floats, int) == bits;
        Some(if demoted {
            whole(int)
        } else {
            Value::Float(self.floats, bits)
        })
    }

    /// Several numbers as a vector, which has the highest type among them.
    pub fn vector(self, numbers: Vec<Value>) -> Option<Value> {
        if numbers.iter().all(|number| matches!(number, Value::Bit(_))) {
            let bits = numbers.iter().map(|bit| *bit == Value::Bit(true));
            return Some(Value::vector(Data::Bits(bits.collect())));
        }
        let kind = numbers
            .iter()
            .map(Value::kind)
            .reduce(|joined, kind| joined.join(kind))?;
        let mut data = Data::with_room(kind, 0).ok()?;
        numbers
            .iter()
            .try_for_each(|number| data.push(number))
            .ok()?;
        Some(Value::vector(data))
    }
}

fn whole(int: i64) -> Value {
    match int {
        0 | 1 => Value::Bit(int == 1),
        _ => Value::Int(int),
    }
}

fn float(format: Format, spelling: &[char]) -> Option<u64> {
    number::parse(
        format,
        &spelling
            .iter()
            .map(|&own| if own.is_alphabetic() { 'E' } else { own })
            .collect::<String>(),
    )
}
