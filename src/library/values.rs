//! What every reader checks before it trusts a shape or a number from a file.

use super::refusal::{Result, unreadable};
use crate::number::{self, Format};

/// The number of elements. Even an empty array's other axes must have a product that fits.
pub fn count_of(shape: &[usize]) -> Result<usize> {
    let bound = shape.iter().try_fold(1_isize, |product, &length| {
        product.checked_mul(isize::try_from(length.max(1)).ok()?)
    });
    bound
        .map(|_| shape.iter().product())
        .ok_or_else(|| unreadable("a shape is too large"))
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
