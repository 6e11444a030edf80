//! An image's memory, with every access checked.
//!
//! A heap entry points back at the one word that points at it. Checking that finds most damage,
//! and also means that no entry is decoded twice, so what is read is no larger than the file.

use byteorder::{BigEndian, ByteOrder};

use super::layout::*;
use crate::library::atf::ebcdic;
use crate::library::refusal::{Result, unreadable};
use crate::library::zcode::text_of;
use crate::syntax::is_name;
use crate::workspace::WorkspaceId;

/// Addresses have 24 bits.
pub const ADDRESS_LIMIT: usize = 1 << 24;

#[derive(Clone, Copy, Debug, Default)]
pub struct Bounds {
    pub heap_end: usize,
    pub stack_start: usize,
    /// The symbol table lies from here to the top.
    pub bottom: usize,
    pub top: usize,
}

impl Bounds {
    pub fn of(first_block: &[u8]) -> Option<Self> {
        let words = first_block.get(..FIRST_BLOCK)?;
        let [heap_end, stack_start, bottom, top] = [HEAP_END, STACK_START, BOTTOM, TOP]
            .map(|at| BigEndian::read_u32(&words[at..]) as usize);
        let in_order = [HEAP, heap_end, stack_start, bottom, top, ADDRESS_LIMIT].is_sorted();
        (in_order && bottom < top && (top - bottom) % 8 == 0).then_some(Self {
            heap_end,
            stack_start,
            bottom,
            top,
        })
    }
}

pub struct Memory {
    pub bounds: Bounds,
    /// The header and the heap.
    pub low: Vec<u8>,
    /// Everything from the start of the stack on.
    pub high: Vec<u8>,
}

/// A tagged word, and where it lies.
#[derive(Clone, Copy)]
pub struct Word {
    pub at: usize,
    pub tag: u8,
    pub pointer: usize,
}

impl Memory {
    pub fn bytes(&self, at: usize, length: usize) -> Result<&[u8]> {
        let part = match at.checked_sub(self.bounds.stack_start) {
            Some(offset) => self.high.get(offset..),
            None => self.low.get(at..),
        };
        let bytes = part.and_then(|part| part.get(..length));
        bytes.ok_or_else(|| unreadable(format!("its address {at} is outside its image")))
    }

    pub fn number(&self, at: usize, size: usize) -> Result<usize> {
        Ok(BigEndian::read_uint(self.bytes(at, size)?, size) as usize)
    }

    pub fn word(&self, at: usize) -> Result<Word> {
        Ok(Word {
            at,
            tag: self.bytes(at, 1)?[0],
            pointer: self.number(at + 1, 3)?,
        })
    }

    /// The heap entry that a word points at. It is at least 12 bytes long.
    pub fn entry(&self, word: Word) -> Result<&[u8]> {
        let Word { at, pointer, .. } = word;
        let length = self.number(pointer + 4, 4)?;
        let fits = pointer >= HEAP && length >= 12 && pointer + length <= self.bounds.heap_end;
        if !fits || self.word(pointer)?.pointer != at {
            return Err(unreadable(format!(
                "its heap is damaged at address {pointer}"
            )));
        }
        self.bytes(pointer, length)
    }

    /// Whether the entries lie end to end, so that none overlaps another.
    pub fn entry_starts(&self) -> Result<Vec<usize>> {
        let mut starts = Vec::new();
        let mut at = HEAP;
        while at < self.bounds.heap_end {
            starts.push(at);
            match self.number(at + 4, 4)? {
                length @ 8.. => at += length,
                _ => return Err(unreadable(format!("its heap is damaged at address {at}"))),
            }
        }
        Ok(starts)
    }

    /// A length, and so many Z-codes.
    pub fn name(&self, at: usize) -> Option<String> {
        let length = self.number(at, 1).ok()?;
        Some(text_of(self.bytes(at + 1, length).ok()?).collect())
            .filter(|name: &String| is_name(name))
    }

    pub fn is_directory(&self) -> bool {
        self.bytes(NAME, 12)
            .is_ok_and(|name| name == ebcdic("APLDIRECTORY"))
    }

    pub fn id(&self) -> Option<WorkspaceId> {
        let library = Some(self.number(LIBRARY, 4).ok()? as u32);
        let name = self
            .name(NAME)
            .filter(|name| name.chars().count() <= LONGEST_WORKSPACE_NAME)?;
        Some(WorkspaceId { library, name })
    }
}
