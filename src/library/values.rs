//! What every reader checks before it trusts a shape or a number from a file.

use num_complex::Complex64;

use super::refusal::{Result, unreadable};
use crate::array::{Data, Shape, Value, product, room};
use crate::number::{self, Format};

/// The number of elements. The other axes of an empty array may have any lengths, as reshape allows.
pub fn count_of(shape: &[usize]) -> Result<usize> {
    let count = product(shape);
    match shape
        .iter()
        .chain([&count])
        .all(|&own| isize::try_from(own).is_ok())
    {
        true => Ok(count),
        false => Err(unreadable("a shape is too large")),
    }
}

/// Whether arithmetic in this format could have produced these bits.
pub fn is_float(format: Format, bits: u64) -> bool {
    match format {
        Format::Double | Format::Pdp => {
            number::from_f64(format, f64::from_bits(bits)) == Some(bits)
        }
        _ => {
            let wide = number::to_wide(format, bits);
            number::with_float!(format, F => <F as number::Float>::from_wide(wide).map(number::Float::to_word))
                == Some(bits)
        }
    }
}

/// A decimal number with either kind of minus sign, if that is what the text is.
pub fn parse_float(format: Format, text: &str) -> Option<u64> {
    let plain = text.replace('¯', "-");
    let is_numeral = plain.bytes().all(|byte| b"0123456789.-Ee".contains(&byte));
    let double: f64 = plain.parse().ok().filter(|_| is_numeral)?;
    match format {
        Format::Double | Format::Pdp => number::from_f64(format, double),
        _ => number::parse(format, &plain.replace('-', "¯")),
    }
}

/// The shortest decimal that [`parse_float`] reads back as these bits, if there is one.
pub fn spell_float(format: Format, bits: u64) -> Option<String> {
    let spelling = match format {
        Format::Double | Format::Pdp => format!("{:?}", f64::from_bits(bits))
            .replace('-', "¯")
            .replace('e', "E"),
        _ => number::spell_exact(format, bits),
    };
    (parse_float(format, &spelling) == Some(bits)).then_some(spelling)
}

/// A number as APL or C writes it, in the narrowest type that its spelling allows.
pub fn parse_number(text: &str) -> Option<Value> {
    let double = |text: &str| {
        parse_float(
            Format::Double,
            &text.trim().replace("e+", "e").replace("E+", "E"),
        )
    };
    if let Some((real, imaginary)) = text.split_once(['J', 'j']) {
        let [real, imaginary] = [double(real)?, double(imaginary)?].map(f64::from_bits);
        let is_real = imaginary == 0.0;
        return Some(if is_real {
            Value::double(real)
        } else {
            Value::complex(Complex64::new(real, imaginary))
        });
    }
    Some(match text.replace('¯', "-").parse() {
        Ok(bit @ (0 | 1)) => Value::Bit(bit == 1),
        Ok(int) => Value::Int(int),
        Err(_) => Value::Float(Format::Double, double(text)?),
    })
}

/// An array of these items, which must be as many as the shape says.
pub fn array_of(shape: Shape, items: Vec<Value>) -> Result<Value> {
    let count = count_of(&shape)?;
    if count != items.len() {
        return Err(unreadable(format!(
            "the shape calls for {count} elements, and there are {}",
            items.len()
        )));
    }
    Ok(Value::from_items(shape, items)?)
}

/// Simple elements that have been read, charged to the workspace as an array.
pub fn charged(shape: Shape, data: Data) -> Result<Value> {
    room::require_array(data.elements().kind(), data.elements().len())?;
    Ok(Value::new(shape, data))
}

/// Bits as IBM packed them: the first in the high bit of the first byte.
pub fn unpack_bits(bytes: &[u8], count: usize) -> Data {
    let bits = bytes
        .iter()
        .flat_map(|byte| (0..8).rev().map(move |place| byte >> place & 1 == 1));
    Data::Bits(bits.take(count).collect())
}
