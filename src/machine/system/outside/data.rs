//! `⎕DR` and `⎕MAP`: bits seen as elements of another type.

use super::{text, unsigned};
use crate::array::{Bits, Data, Kind, Shape, Value, room};
use crate::error::{ErrorKind, Result};
use crate::library::count_of;
use crate::machine::Machine;
use crate::machine::files::element::{Element, POINTER, TRANSLATED};
use crate::machine::files::mapped::Map;
use crate::machine::files::native::{Access, NativeFile};

pub fn type_code(array: &Value) -> Value {
    Value::Int(Element::of(array).map_or(POINTER, |element| element.code()))
}

/// The same bits as elements of another type. The last axis takes up the difference.
fn reinterpret(array: &Value, own: &Element, new: &Element) -> Result<Value> {
    let mut shape = Shape::from(array.shape());
    let bits = shape.pop().unwrap_or(1).checked_mul(own.bits());
    let bits = bits.ok_or_else(|| ErrorKind::Limit.because("the last axis would be too long"))?;
    if bits % new.bits() != 0 {
        let cause = format!(
            "a row has {bits} bits, and an element of the new type {}",
            new.bits()
        );
        return Err(ErrorKind::Length.because(cause));
    }
    if array.rank() > 0 || bits != new.bits() {
        shape.push(bits / new.bits());
    }
    let count =
        count_of(&shape).map_err(|_| ErrorKind::Limit.because("the result would be too large"))?;
    Ok(Value::new(
        shape,
        new.decode(&own.encode(array, 0..array.len())?, count)?,
    ))
}

/// The elements that a type holds without loss, with fills for the rest; and which those are.
fn convert(array: &Value, new: &Element) -> Result<Value> {
    let fill = if new.is_character() {
        Value::Char(' ')
    } else {
        Value::Bit(false)
    };
    let is_alike = array.chars().is_some() == new.is_character();
    let mut data = Data::with_room(
        if is_alike { array.kind() } else { fill.kind() },
        array.len(),
    )?;
    room::require_array(Kind::Bit, array.len())?;
    let fits: Bits = array
        .items()
        .map(|item| new.word(&item).is_some())
        .collect();
    for (item, fits) in array.items().zip(fits.as_slice().iter()) {
        data.push(if fits { &item } else { &fill })?;
    }
    let converted = Value::new(array.shape().into(), data);
    let converted = new.decode(&new.encode(&converted, 0..array.len())?, array.len())?;
    let parts = [converted, Data::Bits(fits)].map(|data| Value::new(array.shape().into(), data));
    Value::from_items([2][..].into(), parts.into())
}

impl Machine {
    pub(super) fn represent(&mut self, types: &Value, array: &Value) -> Result<Value> {
        let (types, own) = (self.integer_list(types, 1..=3)?, Element::of_simple(array)?);
        let seen = match types[0] {
            0 => array.clone(),
            code => reinterpret(array, &own, &self.element(code, 0)?)?,
        };
        match types[1..] {
            [] => Ok(seen),
            [code] => convert(&seen, &self.element(code, 0)?),
            // APL*PLUS's way to make a file of 16-bit integers.
            [163, code @ (80 | TRANSLATED)] => {
                reinterpret(&seen, &Element::Int(2), &self.element(code, 0)?)
            }
            _ => Err(ErrorKind::Domain.because("the last two of three types must be 163 82")),
        }
    }

    pub(super) fn map(&mut self, layout: Option<&Value>, file: &Value) -> Result<Value> {
        let parts: Vec<Value> = if file.chars().is_some() {
            vec![file.clone()]
        } else {
            file.items().collect()
        };
        if !(1..=3).contains(&parts.len()) || file.rank() > 1 {
            return Err(
                ErrorKind::Domain.because("a name is needed, then perhaps R or W, and a start")
            );
        }
        let access = match parts.get(1).map(text::vector).transpose()?.as_deref() {
            None | Some("R" | "r") => Access::Read,
            Some("W" | "w") => Access::Both,
            _ => return Err(ErrorKind::Domain.because("the access is R or W")),
        };
        let [start] = parts
            .get(2)
            .map_or(Ok([0]), |start| self.padded(start, 1))?;
        if start % 4 != 0 {
            return Err(ErrorKind::Domain.because("the start must be a multiple of 4"));
        }
        self.files.maps.prune();
        let (start, path) = (unsigned(start, "the start")?, self.locate(&parts[0])?.1);
        let file = NativeFile::open(&path, access, self.keeper())?;
        let layout = layout.ok_or_else(|| {
            let cause =
                "the header of Dyalog's mapped arrays is not published; give a type and a shape";
            ErrorKind::Nonce.because(cause).notable()
        })?;
        let layout = self.integer_list(layout, 1..=16)?;
        let element = self.element(layout[0], 0)?;
        let shape = mapped_shape(
            &layout[1..],
            element.count_in(file.size()?.saturating_sub(start) as usize),
        )?;
        let mut map = Map {
            file,
            element,
            shape,
            start,
        };
        let array = map.read()?;
        if access == Access::Both {
            self.files.maps.add(&array, map)?;
        }
        Ok(array)
    }
}

/// An axis of ¯1 is as long as the elements allow.
fn mapped_shape(lengths: &[i64], available: usize) -> Result<Shape> {
    let open = lengths.iter().position(|&length| length == -1);
    let length = |(axis, &length): (usize, &i64)| match open {
        Some(open) if open == axis => Ok(1),
        _ => unsigned(length, "a length, but for a single ¯1,").map(|length| length as usize),
    };
    let mut shape = lengths
        .iter()
        .enumerate()
        .map(length)
        .collect::<Result<Shape>>()?;
    let record =
        count_of(&shape).map_err(|_| ErrorKind::Limit.because("the shape is too large"))?;
    if let Some(axis) = open {
        shape[axis] = available.checked_div(record).unwrap_or(0);
    }
    Ok(shape)
}
