//! The workspace's account of its storage.
//!
//! Values never leave their thread, so the account is per thread. Code asks for room before
//! it allocates; an array is charged when it is made and refunded when it is dropped. Sizes
//! are those of the period (a character is one byte, an integer four), so that `⌶22` and a
//! 36,000-byte workspace mean what they meant.

use std::cell::Cell;
use std::collections::TryReserveError;

use super::{Kind, heap};
use crate::error::{Error, ErrorKind, Result};

pub const DEFAULT_SIZE: usize = 1 << 30;

thread_local! {
    static USED: Cell<usize> = const { Cell::new(0) };
    static SIZE: Cell<usize> = const { Cell::new(DEFAULT_SIZE) };
}

pub fn set_size(bytes: usize) {
    SIZE.set(bytes);
}

pub fn size() -> usize {
    SIZE.get()
}

pub fn used() -> usize {
    USED.get()
}

#[inline]
pub fn free() -> usize {
    SIZE.get().saturating_sub(USED.get())
}

#[inline]
pub fn charge(bytes: usize) {
    USED.with(|used| used.set(used.get() + bytes));
}

#[inline]
pub fn refund(bytes: usize) {
    USED.with(|used| used.set(used.get().saturating_sub(bytes)));
}

/// What an array costs the workspace.
#[inline]
pub fn size_of_array(kind: Kind, rank: usize, len: usize) -> usize {
    let data = match kind {
        Kind::Bit => len.div_ceil(8),
        Kind::Char => len,
        Kind::Int => len.saturating_mul(4),
        Kind::Float(_) => len.saturating_mul(8),
        Kind::Decimal | Kind::Complex | Kind::Nested => len.saturating_mul(16),
    };
    data.saturating_add(12 + 4 * rank + 3) & !3
}

/// Fails with WS FULL unless so many bytes are free.
#[inline]
pub fn require(bytes: usize) -> Result<()> {
    require_both(bytes, bytes)
}

/// Of the workspace, and of the computer.
#[inline]
fn require_both(charged: usize, taken: usize) -> Result<()> {
    if charged > free() {
        Err(full(charged))
    } else if heap::can_give(taken) {
        Ok(())
    } else {
        Err(no_memory())
    }
}

/// Fails with WS FULL unless an array of `len` elements would fit.
#[inline]
pub fn require_array(kind: Kind, len: usize) -> Result<()> {
    let charged = size_of_array(kind, 1, len);
    let ratio = match kind {
        Kind::Char => size_of::<char>(),
        Kind::Int => 2,
        _ => 1,
    };
    require_both(charged, charged.saturating_mul(ratio))
}

/// An empty vector with room for the `len` elements of an array of this kind.
/// For bits, `T` is the word.
pub fn allocate<T>(kind: Kind, len: usize) -> Result<Vec<T>> {
    require_array(kind, len)?;
    let capacity = if kind == Kind::Bit {
        len.div_ceil(64)
    } else {
        len
    };
    reserve(capacity)
}

/// Asks for memory for a primitive's own use. The originals needed little or none, so a small
/// workspace does not answer for a modest amount, and a large amount counts at the period's size.
pub fn require_scratch(bytes: usize) -> Result<()> {
    const MODEST: usize = 1 << 24;
    require_both((bytes / 2).saturating_sub(MODEST), bytes)
}

/// An empty vector for a primitive's own use.
pub fn scratch<T>(len: usize) -> Result<Vec<T>> {
    require_scratch(len.saturating_mul(size_of::<T>()))?;
    reserve(len)
}

/// WS FULL, if a hash table could not be given the memory that it asked for.
pub fn granted(outcome: std::result::Result<(), TryReserveError>) -> Result<()> {
    outcome.map_err(|_| no_memory())
}

fn reserve<T>(capacity: usize) -> Result<Vec<T>> {
    let mut storage = Vec::new();
    match storage.try_reserve_exact(capacity) {
        Ok(()) => {
            heap::advise(storage.spare_capacity_mut());
            Ok(storage)
        }
        Err(_) => Err(no_memory()),
    }
}

#[cold]
pub fn no_memory() -> Error {
    ErrorKind::WsFull
        .because("the computer has no more memory to give")
        .notable()
}

#[cold]
fn full(bytes: usize) -> Error {
    let cause = format!(
        "{bytes} bytes are needed and {} are free; --ws-size gives more",
        free()
    );
    ErrorKind::WsFull.because(cause).notable()
}
