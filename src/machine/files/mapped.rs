//! Arrays that were mapped from files for writing.
//!
//! The array is an ordinary one, read from the file. This table knows it by a weak reference,
//! which makes every primitive copy it and not change it in place. Only an indexed or selective
//! assignment keeps it mapped, and writes what it has changed.

use std::cell::RefCell;
use std::io::SeekFrom;
use std::ops::Range;
use std::rc::{Rc, Weak};

use super::element::Element;
use super::events;
use super::native::NativeFile;
use crate::array::{Array, Shape, Value};
use crate::error::Result;
use crate::library::count_of;
use crate::primitive::{Context, Subscripts, numeric};

const MOST_MAPS: usize = 256;

pub struct Map {
    pub file: NativeFile,
    pub element: Element,
    pub shape: Shape,
    pub start: u64,
}

impl Map {
    /// The array that the file holds now.
    pub fn read(&mut self) -> Result<Value> {
        let count = count_of(&self.shape).unwrap_or(usize::MAX);
        let length = count.saturating_mul(self.element.bits()).div_ceil(8);
        let is_there = self.file.size()?.saturating_sub(self.start) >= length as u64;
        let bytes = self
            .file
            .read(Some(self.start), if is_there { length } else { 0 })?;
        if bytes.len() < length {
            let cause = format!("the shape needs {length} bytes, and the file has fewer");
            return Err(crate::error::ErrorKind::Length.because(cause));
        }
        Ok(Value::new(
            self.shape.clone(),
            self.element.decode(&bytes, count)?,
        ))
    }

    fn write(&mut self, array: &Value, mut part: Range<usize>) -> Result<()> {
        let per_byte = self.element.count_in(1).max(1);
        part.start -= part.start % per_byte;
        part.end = part.end.next_multiple_of(per_byte).min(array.len());
        let offset = self.start + (part.start * self.element.bits() / 8) as u64;
        let mut bytes = self.element.encode(array, part.clone())?;
        // The last byte may hold Booleans that are not the array's.
        if let (used @ 1.., Some(last)) = (part.end % per_byte, bytes.len().checked_sub(1)) {
            let old = self.file.read(Some(offset + last as u64), 1)?;
            bytes[last] |= old.first().map_or(0, |old| old & (0xFF >> used));
        }
        self.file.write(SeekFrom::Start(offset), &bytes).map(drop)
    }
}

#[derive(Default)]
pub struct Maps(RefCell<Vec<(Weak<Array>, Map)>>);

impl Maps {
    pub fn is_empty(&self) -> bool {
        self.0.borrow().is_empty()
    }

    /// Closes the files whose arrays have gone.
    pub fn prune(&self) {
        self.0
            .borrow_mut()
            .retain(|(array, _)| array.strong_count() > 0);
    }

    pub fn add(&self, value: &Value, map: Map) -> Result<()> {
        self.prune();
        let mut maps = self.0.borrow_mut();
        if maps.len() >= MOST_MAPS {
            return Err(events::TIE_QUOTA.because(format!("at most {MOST_MAPS} can be mapped")));
        }
        if let Value::Array(array) = value {
            maps.push((Rc::downgrade(array), map));
        }
        Ok(())
    }

    /// An array that has another name is about to be copied, and the copy is not mapped.
    fn take(&self, value: &Value) -> Option<Map> {
        let Value::Array(array) = value else {
            return None;
        };
        let mut maps = self.0.borrow_mut();
        let is_own = |(own, _): &(Weak<Array>, Map)| {
            own.as_ptr() == Rc::as_ptr(array) && own.strong_count() == 1
        };
        let position = maps.iter().position(is_own)?;
        Some(maps.swap_remove(position).1)
    }

    /// Makes an assignment to part of an array, and to its file if it has one.
    pub fn assign(
        &self,
        array: &mut Value,
        subscripts: Option<&Subscripts>,
        cx: &Context,
        assign: &dyn Fn(&mut Value, &Context) -> Result<()>,
    ) -> Result<()> {
        let Some(mut map) = self.take(array) else {
            return assign(array, cx);
        };
        let outcome = assign(array, cx).and_then(|()| {
            let part = subscripts.and_then(|subscripts| extent(array.shape(), subscripts, cx));
            map.write(array, part.unwrap_or(0..array.len()))
        });
        if outcome.is_err() {
            *array = map.read()?;
        }
        self.add(array, map).and(outcome)
    }
}

/// A part of the ravel that holds all that valid subscripts select, if they are simple.
fn extent(shape: &[usize], subscripts: &Subscripts, cx: &Context) -> Option<Range<usize>> {
    let (mut first, mut last) = (0, 0);
    if subscripts.len() != shape.len() {
        return None;
    }
    for (subscript, &length) in subscripts.iter().zip(shape) {
        let (least, greatest) = match subscript {
            None => (0, length.checked_sub(1)?),
            Some(subscript) => {
                let indices = numeric::integers(subscript, cx).ok()?;
                let offset = |&index: &i64| usize::try_from(index - cx.origin?).ok();
                (
                    offset(indices.iter().min()?)?,
                    offset(indices.iter().max()?)?,
                )
            }
        };
        (first, last) = (first * length + least, last * length + greatest);
    }
    Some(first..last + 1)
}
