//! A binary-access file: 36-bit words, and arrays packed into them as the PDP-10 packed them.
//!
//! A word is five bytes, each with seven of its bits, and the last bit on top of the fifth. That
//! is how such files were carried to 8-bit machines, and it makes 7-bit text an ordinary file.

use std::os::unix::fs::FileExt;

use super::{Direction, Open, failure};
use crate::array::{Bits, Data, Kind, Shape, Value, room};
use crate::charset::{LINE_FEED, aplsf_code, aplsf_signal, aplsf_vector};
use crate::error::{Error, ErrorKind, Result};
use crate::library::{count_of, pdp};
use crate::machine::files::locks::Mode;
use crate::machine::files::store;
use crate::number::{self, Format};
use crate::primitive::{Context, numeric};

const WORD_BYTES: u64 = 5;
const WORD_BITS: usize = 36;
const WORD: u64 = (1 << WORD_BITS) - 1;
const HALF_WORD: u32 = 18;
/// A header's words before the shape: the type with the length, and the rank.
const HEADER: usize = 2;

/// Each is its number in a transfer and in a header.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Packing {
    Integer = 1,
    Boolean,
    Single,
    Double,
    Apl,
    Ascii,
}

fn unfit(what: &str) -> Error {
    ErrorKind::Domain.because(format!("the type holds only {what}"))
}

fn no_header() -> Error {
    ErrorKind::Domain.because("there is no whole record with a header here")
}

impl Packing {
    pub fn numbered(number: i64) -> Result<Self> {
        let all = [
            Self::Integer,
            Self::Boolean,
            Self::Single,
            Self::Double,
            Self::Apl,
            Self::Ascii,
        ];
        let own = all.into_iter().find(|&own| own as i64 == number);
        own.ok_or_else(|| ErrorKind::Domain.because("the types are 1 to 6"))
    }

    pub fn usual(kind: Kind) -> Self {
        match kind {
            Kind::Bit => Self::Boolean,
            Kind::Int => Self::Integer,
            Kind::Char => Self::Apl,
            _ => Self::Double,
        }
    }

    /// The bits of a value, or of half a double.
    fn bits(self) -> usize {
        match self {
            Self::Boolean => 1,
            Self::Apl => 9,
            Self::Ascii => 7,
            _ => WORD_BITS,
        }
    }

    fn fields_per_value(self) -> usize {
        1 + usize::from(self == Self::Double)
    }

    pub fn words_for(self, count: usize) -> usize {
        count
            .saturating_mul(self.fields_per_value())
            .div_ceil(WORD_BITS / self.bits())
    }

    pub fn values_in(self, words: usize) -> usize {
        words * (WORD_BITS / self.bits()) / self.fields_per_value()
    }

    /// The one field of an item, or the two of a double.
    fn fields(self, item: &Value, cx: &Context) -> Result<[u64; 2]> {
        let code = match (self, item) {
            (Self::Apl, &Value::Char(own)) => Some(aplsf_code(own) as u64)
                .filter(|&code| code < 512)
                .ok_or_else(|| unfit("⎕AV"))?,
            (Self::Ascii, &Value::Char(own)) => match aplsf_signal(own).unwrap_or(own) {
                LINE_FEED => b'\n'.into(),
                own if own.is_ascii() => own as u64,
                _ => return Err(unfit("ASCII")),
            },
            (Self::Apl | Self::Ascii, _) => return Err(unfit("characters")),
            (Self::Integer | Self::Boolean, _) => match numeric::integer(item, cx)? {
                bit @ (0 | 1) => bit as u64,
                int if self == Self::Integer && pdp::signed(int as u64 & WORD) == int => {
                    int as u64 & WORD
                }
                _ => return Err(unfit("integers of its own width")),
            },
            _ => {
                let held = item
                    .to_f64()
                    .and_then(|real| number::from_f64(Format::Pdp, real));
                let real = number::to_f64(
                    Format::Pdp,
                    held.ok_or_else(|| unfit("the PDP-10's numbers"))?,
                );
                return Ok(float_words(real, self == Self::Single));
            }
        };
        Ok([code, 0])
    }

    /// Packs the first `count` values of the ravel, and zeros for those that it lacks.
    fn pack(self, value: &Value, count: usize, cx: &Context, words: &mut Vec<u64>) -> Result<()> {
        let (start, per_word) = (words.len(), WORD_BITS / self.bits());
        words.resize(start + self.words_for(count), 0);
        for (index, item) in value.items().take(count).enumerate() {
            let fields = self
                .fields(&item, cx)?
                .into_iter()
                .take(self.fields_per_value());
            for (place, field) in (index * self.fields_per_value()..).zip(fields) {
                words[start + place / per_word] |=
                    field << (WORD_BITS - self.bits() * (place % per_word + 1));
            }
        }
        Ok(())
    }

    /// The words must hold so many values.
    pub fn unpack(self, words: &[u64], count: usize) -> Result<Data> {
        let (bits, per_word) = (self.bits(), WORD_BITS / self.bits());
        let field = |place: usize| {
            words[place / per_word] >> (WORD_BITS - bits * (place % per_word + 1))
                & ((1 << bits) - 1)
        };
        let fields = (0..count).map(field);
        let kind = match self {
            Self::Integer => Kind::Int,
            Self::Boolean => Kind::Bit,
            Self::Single | Self::Double => Kind::Float(Format::Pdp),
            Self::Apl | Self::Ascii => Kind::Char,
        };
        room::require_array(kind, count)?;
        let ascii = |code: u64| {
            if code as u8 == b'\n' {
                LINE_FEED
            } else {
                char::from(code as u8)
            }
        };
        Ok(match self {
            Self::Integer => Data::Ints(fields.map(pdp::signed).collect()),
            Self::Boolean => Data::Bits(fields.map(|bit| bit == 1).collect::<Bits>()),
            Self::Single => Data::Floats(
                Format::Pdp,
                fields.map(|word| pdp::float(word, 0)).collect(),
            ),
            Self::Double => Data::Floats(
                Format::Pdp,
                (0..count)
                    .map(|at| pdp::float(field(2 * at), field(2 * at + 1)))
                    .collect(),
            ),
            Self::Apl => Data::Chars(fields.map(|code| aplsf_vector()[code as usize]).collect()),
            Self::Ascii => Data::Chars(fields.map(ascii).collect()),
        })
    }
}

/// A sign, an exponent in excess 128 and 62 bits of fraction, of which a single keeps 27. A
/// negative number is the two's complement of the whole.
fn float_words(real: f64, is_single: bool) -> [u64; 2] {
    if real == 0.0 {
        return [0, 0];
    }
    let (mut exponent, mut fraction) = (
        (real.abs().to_bits() >> 52) as i128 - 894,
        i128::from(real.to_bits() << 12 >> 3 | 1 << 61),
    );
    if is_single {
        fraction = (fraction + (1 << 34)) >> 35 << 35;
    }
    if fraction >> 62 == 1 {
        (exponent, fraction) = (exponent + 1, fraction >> 1);
    }
    let whole = (exponent.max(0) << 62 | fraction)
        .min((1 << 70) - (1 << 35) + i128::from(!is_single) * ((1 << 35) - 1));
    let whole = if real < 0.0 { -whole } else { whole };
    [(whole >> 35) as u64 & WORD, whole as u64 & WORD >> 1]
}

/// What follows the channel in a transfer.
#[derive(Clone, Copy)]
pub struct Layout {
    pub has_header: bool,
    packing: Option<Packing>,
    count: Option<usize>,
}

impl Layout {
    pub fn new(numbers: &[i64]) -> Result<Self> {
        let count = numbers
            .get(2)
            .map(|&count| usize::try_from(count))
            .transpose();
        match (numbers.first(), count) {
            (None | Some(0 | 1), Ok(count)) => Ok(Self {
                has_header: numbers.first() != Some(&0),
                packing: numbers.get(1).copied().map(Packing::numbered).transpose()?,
                count,
            }),
            _ => {
                Err(ErrorKind::Domain
                    .because("the header is 0 or 1, and the length is not negative"))
            }
        }
    }

    fn packing(self) -> Result<Packing> {
        self.packing
            .ok_or_else(|| ErrorKind::Domain.because("without a header, the type is needed"))
    }

    pub fn pack(self, value: &Value, cx: &Context) -> Result<Vec<u64>> {
        let packing = self.packing.unwrap_or(Packing::usual(value.kind()));
        let count = self
            .count
            .filter(|_| !self.has_header)
            .unwrap_or(value.len());
        let total = packing
            .words_for(count)
            .saturating_add(HEADER + value.rank());
        let mut words = room::scratch(total)?;
        if self.has_header {
            if total >> HALF_WORD > 0
                || value
                    .shape()
                    .iter()
                    .any(|&length| length as u64 > WORD >> 1)
            {
                return Err(ErrorKind::Domain.because("a header cannot describe so large an array"));
            }
            words.extend([
                (packing as u64) << HALF_WORD | total as u64,
                value.rank() as u64,
            ]);
            words.extend(value.shape().iter().map(|&length| length as u64));
        }
        packing.pack(value, count, cx, &mut words).map(|()| words)
    }

    /// The array at the start of some words. Without a header it is a vector of all that they hold.
    pub fn unpack(self, words: &[u64]) -> Result<Value> {
        if !self.has_header {
            let packing = self.packing()?;
            let count = packing
                .values_in(words.len())
                .min(self.count.unwrap_or(usize::MAX));
            return packing.unpack(words, count).map(Value::vector);
        }
        let [first, rank, rest @ ..] = words else {
            return Err(no_header());
        };
        let packing = Packing::numbered(pdp::left(*first) as i64).map_err(|_| no_header())?;
        let (shape, body) = rest
            .split_at_checked(*rank as usize)
            .ok_or_else(no_header)?;
        let shape: Shape = shape.iter().map(|&length| length as usize).collect();
        let count = count_of(&shape).map_err(|_| no_header())?;
        let length = packing.words_for(count);
        if length > body.len()
            || HEADER + shape.len() + length != pdp::right(*first)
            || shape.len() > u8::MAX.into()
        {
            return Err(no_header());
        }
        Ok(Value::new(shape, packing.unpack(body, count)?))
    }
}

/// Words as the integers that `⎕COQ` gives.
pub fn integers(words: &[u64]) -> Result<Value> {
    Packing::Integer
        .unpack(words, words.len())
        .map(Value::vector)
}

/// And back, for `⎕CIQ`.
pub fn of_integers(value: &Value, cx: &Context) -> Result<Vec<u64>> {
    Layout::new(&[0, Packing::Integer as i64])?.pack(value, cx)
}

impl Open {
    fn byte_count(&self) -> Result<u64> {
        Ok(self.file().metadata().map_err(failure::of)?.len())
    }

    pub fn word_count(&self) -> Result<u64> {
        Ok(self.byte_count()?.div_ceil(WORD_BYTES))
    }

    /// As many of these words as the file has.
    fn words(&self, first: u64, count: usize) -> Result<Vec<u64>> {
        let start = (first - 1) * WORD_BYTES;
        let length = self
            .byte_count()?
            .saturating_sub(start)
            .min((count as u64).saturating_mul(WORD_BYTES));
        let (padded, length) = (
            length.next_multiple_of(WORD_BYTES) as usize,
            length as usize,
        );
        let (mut bytes, mut words) = (
            room::scratch(padded)?,
            room::scratch(padded / WORD_BYTES as usize)?,
        );
        bytes.resize(padded, 0);
        self.file()
            .read_exact_at(&mut bytes[..length], start)
            .map_err(failure::of)?;
        words.extend((0..).map_while(|index| pdp::ansi_word(&bytes, index)));
        Ok(words)
    }

    /// None at the end of the file, unless a header is wanted there.
    pub fn read_words(&mut self, first: u64, layout: Layout) -> Result<Option<Value>> {
        self.await_file()?;
        let count = match (layout.has_header, layout.count) {
            (true, _) => self
                .words(first, 1)?
                .first()
                .map_or(0, |&word| pdp::right(word)),
            (false, Some(count)) => layout.packing()?.words_for(count),
            (false, None) => {
                return Err(ErrorKind::Domain
                    .because("without a header, the type and the length are needed"));
            }
        };
        let words = self.words(first, count)?;
        let value = layout.unpack(&words)?;
        (self.next, self.moved) = (first + words.len() as u64, words.len() as u64);
        Ok(Some(value).filter(|_| !words.is_empty() || count == 0))
    }

    /// Writes from a word on, or else at the end.
    pub fn write_words(&mut self, first: Option<u64>, words: &[u64]) -> Result<()> {
        self.await_file()?;
        let mut bytes = room::scratch(words.len() * WORD_BYTES as usize)?;
        for word in words {
            let septet = |shift: u32| (word >> shift & 0x7F) as u8;
            bytes.extend([
                septet(29),
                septet(22),
                septet(15),
                septet(8),
                septet(1) | (*word as u8) << 7,
            ]);
        }
        let first = self.in_turn(&mut |open| {
            let length = open.word_count()?;
            let first = first.unwrap_or(length + 1);
            let (start, file) = ((first - 1) * WORD_BYTES, open.file());
            let growth = (start + bytes.len() as u64).saturating_sub(open.byte_count()?);
            open.keeper.allowance.spend(growth).map_err(failure::of)?;
            // A sequential file cannot go back, and so starts again.
            if open.direction == Direction::Output && first < length {
                file.set_len(0).map_err(failure::of)?;
            }
            file.write_all_at(&bytes, start)
                .map(|()| first)
                .map_err(failure::of)
        })?;
        (self.next, self.moved) = (first + words.len() as u64, words.len() as u64);
        Ok(())
    }

    /// Keeps two who append to a shared file from choosing the same place.
    fn in_turn(&self, act: &mut dyn FnMut(&Self) -> Result<u64>) -> Result<u64> {
        store::await_turn(self.file(), Mode::Sole, &self.keeper.attention).map_err(failure::of)?;
        let outcome = act(self);
        store::end_turn(self.file());
        outcome
    }
}
