//! From a tape's blocks to images, and back. The free middle of an image is not on the tape.

use std::iter::Peekable;
use std::slice::Iter;

use super::container::Record;
use super::layout::{FIRST_BLOCK, HEAP, SCRATCH};
use super::memory::{Bounds, Memory};
use crate::library::atf::ebcdic;
use crate::workspace::WorkspaceId;

const LONGEST_BLOCK: usize = 10_000;
/// A drive took anything shorter for noise.
const SHORTEST_BLOCK: usize = 24;
const LABEL_LENGTH: usize = 80;
const TITLE: &str = "APL LIBRARY DUMP";

pub enum Piece {
    Image(Memory),
    /// With the workspace that it has struck, if that can be told.
    Damage(Option<WorkspaceId>, String),
}

type Records<'a> = Peekable<Iter<'a, (usize, Record<'a>)>>;

pub fn is_dump_label(block: &[u8]) -> bool {
    block.len() == LABEL_LENGTH && block[4..].starts_with(&ebcdic(TITLE))
}

/// A block of data can be as long, but will not hold the four words in order.
pub fn starts_image(block: &[u8]) -> bool {
    block.len() == FIRST_BLOCK && Bounds::of(block).is_some()
}

/// The images and the damage, each with its offset in the file.
pub fn pieces<'a>(records: &'a [(usize, Record<'a>)], length: usize) -> Vec<(usize, Piece)> {
    let mut pieces = Vec::new();
    let mut records = records.iter().peekable();
    let mut has_trailer = false;
    let damage = |cause: &str| Piece::Damage(None, cause.into());
    while let Some((offset, record)) = records.next() {
        let is_label = |name: &str| matches!(record, Record::Block(block) if block.len() == LABEL_LENGTH && block.starts_with(&ebcdic(name)));
        let piece = match record {
            Record::Block(block) if starts_image(block) => {
                has_trailer = false;
                image(block, &mut records, length)
            }
            _ if is_label("EOF1") || is_label("EOV1") => {
                has_trailer = true;
                if is_label("EOV1") {
                    damage("the dump goes on on another reel; mount that one too")
                } else {
                    continue;
                }
            }
            Record::Mark => continue,
            Record::Block(block) if block.is_empty() || is_label("VOL") || is_label("HDR") => {
                continue;
            }
            _ if matches!(pieces.last(), Some((_, Piece::Damage(..)))) => continue,
            _ => damage("the tape is damaged, and is passed over up to the next workspace"),
        };
        pieces.push((*offset, piece));
    }
    if !has_trailer && !matches!(pieces.last(), Some((_, Piece::Damage(..)))) {
        pieces.push((
            length,
            damage("the tape ends without its closing label, so it has been cut"),
        ));
    }
    pieces
}

fn image(first: &[u8], records: &mut Records, length: usize) -> Piece {
    let bounds = Bounds::of(first).unwrap_or_default();
    let mut memory = Memory {
        bounds,
        low: first.to_vec(),
        high: Vec::new(),
    };
    let (low, high) = (
        bounds.heap_end.next_multiple_of(8),
        bounds.top + SCRATCH - bounds.stack_start,
    );
    while memory.high.len() < high {
        let is_data = |(_, record): &&(usize, Record)| matches!(record, Record::Block(block) if !starts_image(block));
        let Some((_, Record::Block(block))) = records.next_if(is_data) else {
            // Enough of a broken block may be left to tell the workspace's name.
            if let Some((_, Record::Damage(remains))) = records.peek() {
                memory.low.extend(remains.iter().take(HEAP));
            }
            let end = records.peek().map_or(length, |(offset, _)| *offset);
            return Piece::Damage(memory.id(), format!("its image breaks off at byte {end}"));
        };
        let wanted = low - memory.low.len();
        memory.low.extend(block.iter().take(wanted));
        let padded = if wanted == 0 {
            0
        } else {
            wanted.max(SHORTEST_BLOCK)
        };
        memory.high.extend(block.iter().skip(padded));
    }
    if memory.high.len() >= high + SHORTEST_BLOCK {
        return Piece::Damage(memory.id(), "its blocks are longer than its image".into());
    }
    Piece::Image(memory)
}

pub fn blocks(memory: &Memory) -> Vec<Vec<u8>> {
    let (first, heap) = memory.low.split_at(FIRST_BLOCK);
    let share = (LONGEST_BLOCK - heap.len() % LONGEST_BLOCK).max(SHORTEST_BLOCK);
    let (start, rest) = memory.high.split_at(share.min(memory.high.len()));
    let blocks = [first, heap, start, rest]
        .into_iter()
        .flat_map(|part| part.chunks(LONGEST_BLOCK));
    let padded = |block: &[u8]| {
        [
            block,
            &[0; SHORTEST_BLOCK][block.len().min(SHORTEST_BLOCK)..],
        ]
        .concat()
    };
    blocks.map(padded).collect()
}

pub fn label(kind: &str) -> Vec<u8> {
    let today = jiff::ZonedDateTime::now().date();
    let day = format!("{:02}{:03}", today.year() % 100, today.day_of_year());
    let mut label = ebcdic(&format!("{kind}{TITLE} *NOLBL00010000000301 {day} 993650"));
    label.extend((LONGEST_BLOCK as u32).to_be_bytes());
    label.extend(ebcdic(&format!("{:22}", "00APL OS VER 0")));
    label
}
