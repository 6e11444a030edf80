//! An array on the heap. It keeps its charge to the workspace and its depth true through every
//! change in place.

use super::{Data, Elements, Kind, Shape, Value, room};
use crate::error::Result;

#[derive(Debug, PartialEq)]
pub struct Array {
    shape: Shape,
    data: Data,
    depth: u32,
    /// In a stand-in for selective assignment, the place that this array holds. Otherwise 0.
    place: u32,
}

impl Array {
    pub(super) fn new(shape: Shape, data: Data) -> Self {
        let array = Self {
            depth: depth_of(&shape, &data),
            place: 0,
            shape,
            data,
        };
        room::charge(array.size());
        array
    }

    #[inline]
    fn size(&self) -> usize {
        room::size_of_array(self.data.kind(), self.shape.len(), self.data.len())
    }

    #[inline]
    pub fn shape(&self) -> &[usize] {
        &self.shape
    }

    #[inline]
    pub fn data(&self) -> &Data {
        &self.data
    }

    #[inline]
    pub fn depth(&self) -> usize {
        self.depth as usize
    }

    pub fn place(&self) -> u32 {
        self.place
    }

    pub fn set_place(&mut self, place: u32) {
        self.place = place;
    }

    /// Changes the array in place, and settles the difference with the workspace.
    #[inline]
    pub fn update<T>(&mut self, change: impl FnOnce(&mut Shape, &mut Data) -> T) -> T {
        let result = self.rearrange(change);
        self.depth = depth_of(&self.shape, &self.data);
        result
    }

    /// As [`update`](Self::update), for a change that keeps the depth. It looks at no item.
    #[inline]
    pub fn rearrange<T>(&mut self, change: impl FnOnce(&mut Shape, &mut Data) -> T) -> T {
        self.data.widen();
        room::refund(self.size());
        let result = change(&mut self.shape, &mut self.data);
        room::charge(self.size());
        self.place = 0;
        result
    }

    /// Adds `cells` cells along the first axis, whose elements the storage must be able to hold.
    #[inline]
    pub fn append(&mut self, cells: usize, source: &Value) -> Result<()> {
        let elements = source.elements();
        room::require(room::size_of_array(
            self.data.elements().kind(),
            0,
            elements.len(),
        ))?;
        self.rearrange(|shape, data| {
            data.reserve(elements.len())?;
            data.extend(elements, 0..elements.len())?;
            shape[0] += cells;
            Result::Ok(())
        })?;
        self.depth = self.depth.max(source.depth() as u32);
        Ok(())
    }

    /// Adds an integer to a vector of them, if that needs no allocation, the workspace has room,
    /// and it has fewer than the most items.
    #[inline(always)]
    pub fn try_push(&mut self, int: i64, most: usize) -> bool {
        let (Data::Ints(ints), [length]) = (&mut self.data, &mut self.shape[..]) else {
            return false;
        };
        let size = |len| room::size_of_array(Kind::Int, 0, len);
        let fits = ints.len() < ints.capacity().min(most) && size(1) <= room::free();
        if fits {
            ints.push(int);
            *length += 1;
            room::charge(size(1) - size(0));
        }
        fits
    }

    /// The elements of a vector of integers, to be changed in place.
    #[inline(always)]
    pub fn integer_vector(&mut self) -> Option<&mut [i64]> {
        match (&mut self.data, self.shape.len()) {
            (Data::Ints(ints), 1) => Some(ints),
            _ => None,
        }
    }

    /// Replaces an element of a simple array, if the new one is of the stored type.
    #[inline]
    pub fn try_set(&mut self, index: usize, item: &Value) -> bool {
        match (&mut self.data, item) {
            (Data::Ints(ints), Value::Int(int)) => ints[index] = *int,
            (Data::Ints(ints), Value::Bit(bit)) => ints[index] = i64::from(*bit),
            (Data::Bits(bits), Value::Bit(bit)) => bits.set(index, *bit),
            (Data::Bits(bits), Value::Int(int @ (0 | 1))) => bits.set(index, *int == 1),
            (Data::Chars(chars), Value::Char(character)) => chars[index] = *character,
            (Data::Floats(own, words), Value::Float(format, word)) if own == format => {
                words[index] = *word;
            }
            _ => return false,
        }
        true
    }

    /// Changes one item of a nested array. `None` if the array is simple.
    pub fn update_item<T>(
        &mut self,
        index: usize,
        change: impl FnOnce(&mut Value) -> T,
    ) -> Option<T> {
        let Data::Nested(nested) = &mut self.data else {
            return None;
        };
        let deepest = self.depth as usize - 1;
        let item = &mut nested.items[index];
        let was_deepest = item.depth() == deepest;
        let result = change(item);
        if item.depth() >= deepest {
            self.depth = item.depth() as u32 + 1;
        } else if was_deepest && !self.any_item_near(index, |item| item.depth() == deepest) {
            self.depth = depth_of(&self.shape, &self.data);
        }
        Some(result)
    }

    /// Whether any item of a nested array passes a test. The search spreads from one position,
    /// so that a loop which replaces the items in order is not quadratic.
    pub fn any_item_near(&self, index: usize, test: impl Fn(&Value) -> bool) -> bool {
        let Elements::Nested(items) = self.data.elements() else {
            return false;
        };
        (0..items.len()).any(|distance| {
            let sides = [index.wrapping_sub(distance), index + distance];
            sides.into_iter().filter_map(|at| items.get(at)).any(&test)
        })
    }
}

#[inline]
fn depth_of(shape: &[usize], data: &Data) -> u32 {
    match data {
        Data::Nested(nested) => {
            let items = nested.items.iter().chain(&nested.prototype);
            1 + items.map(Value::depth).max().unwrap_or(0) as u32
        }
        _ => u32::from(!shape.is_empty()),
    }
}

impl Clone for Array {
    fn clone(&self) -> Self {
        Self::new(self.shape.clone(), self.data.clone())
    }
}

impl Drop for Array {
    fn drop(&mut self) {
        room::refund(self.size());
    }
}
