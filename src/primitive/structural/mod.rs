//! The primitives that move, select and find elements.
//!
//! Each tests its arguments in the order that the original did, works out the shape of its
//! result, and fills an `Output` with runs of the source. None knows how elements are stored.

mod assign;
mod catenate;
mod grade;
mod index;
mod limits;
mod matching;
mod nest;
mod output;
mod partition;
mod reach;
mod replicate;
mod reshape;
mod rotate;
mod search;
mod selective;
mod sort;
mod take;
#[cfg(test)]
mod tests;
mod transpose;
mod walk;

pub use assign::assign_indexed;
pub use catenate::{append, catenate};
pub use grade::{Direction, grade, grade_by};
pub use index::{index, index_by};
pub use limits::{admit, count};
pub use matching::{find, matches};
pub use nest::{enclose, enlist, first, imbed, mix, signed_depth, split, strand};
pub use partition::{partition, partitioned_enclose};
pub use reach::{assign_picked, pick};
pub use replicate::{compress, expand, where_ones};
pub use reshape::{interval, ravel, ravel_axes, reshape, shape, table};
pub use rotate::{reverse, rotate};
pub use search::{index_of, intersection, member, union, unique, without};
pub use selective::{Selector, assign_places, places};
pub use take::{drop, take};
pub use transpose::{transpose, transpose_by};
