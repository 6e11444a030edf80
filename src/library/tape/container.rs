//! The two ways in which emulators keep a tape's blocks and marks in a file.

use std::borrow::Cow;
use std::io::{self, Write};

use byteorder::{ByteOrder, LittleEndian, WriteBytesExt};

use super::blocking::{is_dump_label, starts_image};
use super::layout::FIRST_BLOCK;

const FIRST_PIECE: u8 = 0x80;
const MARK: u8 = 0x40;
const LAST_PIECE: u8 = 0x20;
const SIMH_GAP: u32 = 0xFFFF_FFFE;
const SIMH_END: u32 = 0xFFFF_FFFF;

#[derive(Clone, Copy, Debug)]
pub enum Container {
    /// Hercules': a header before each piece of a block.
    Aws,
    /// SIMH's: the length before and after each block.
    Simh,
}

pub enum Record<'a> {
    Block(Cow<'a, [u8]>),
    Mark,
    /// Bytes that make no record, from where its content would have started.
    Damage(&'a [u8]),
}

impl Container {
    /// Any label or image near the start will do, so that a tape is known though it is damaged.
    pub fn holds_dump(self, bytes: &[u8]) -> bool {
        let start = &bytes[..bytes.len().min(crate::library::format::HEAD)];
        self.records(start).iter().any(|(_, record)| {
            matches!(record, Record::Block(block) if is_dump_label(block) || starts_image(block))
        })
    }

    /// Each with its offset in the file.
    pub fn records(self, bytes: &[u8]) -> Vec<(usize, Record<'_>)> {
        let mut records = Vec::new();
        let mut at = 0;
        while at < bytes.len() {
            let (record, next) = self.record(bytes, at).unwrap_or_else(|| {
                let next = (at + 1..bytes.len()).find(|&start| self.starts_image(&bytes[start..]));
                let (content, next) = (
                    at + if matches!(self, Self::Aws) { 6 } else { 4 },
                    next.unwrap_or(bytes.len()),
                );
                (
                    Record::Damage(bytes.get(content..next).unwrap_or_default()),
                    next,
                )
            });
            // Runs of marks say no more than one does.
            if !matches!(
                (&record, records.last()),
                (Record::Mark, Some((_, Record::Mark)))
            ) {
                records.push((at, record));
            }
            at = next;
        }
        records
    }

    fn starts_image(self, bytes: &[u8]) -> bool {
        const LENGTH: u8 = FIRST_BLOCK as u8;
        let block = match (self, bytes) {
            (Self::Aws, [LENGTH, 0, _, _, 0xA0, 0, rest @ ..])
            | (Self::Simh, [LENGTH, 0, 0, 0, rest @ ..]) => rest,
            _ => return false,
        };
        block.get(..FIRST_BLOCK).is_some_and(starts_image)
    }

    /// The record at an offset, and the offset of the next.
    fn record(self, bytes: &[u8], at: usize) -> Option<(Record<'_>, usize)> {
        match self {
            Self::Aws => aws_record(bytes, at),
            Self::Simh => simh_record(bytes, at),
        }
    }

    /// `None` is a tape mark.
    pub fn write(self, records: &[Option<Vec<u8>>], out: &mut dyn Write) -> io::Result<()> {
        let mut previous = 0;
        for record in records {
            let block = record.as_deref().unwrap_or_default();
            let length = block.len() as u16;
            match self {
                Self::Aws => {
                    out.write_u16::<LittleEndian>(length)?;
                    out.write_u16::<LittleEndian>(std::mem::replace(&mut previous, length))?;
                    out.write_all(&[
                        if record.is_some() {
                            FIRST_PIECE | LAST_PIECE
                        } else {
                            MARK
                        },
                        0,
                    ])?;
                    out.write_all(block)?;
                }
                Self::Simh => {
                    out.write_u32::<LittleEndian>(length.into())?;
                    if record.is_some() {
                        out.write_all(block)?;
                        out.write_all(&[0][..block.len() % 2])?;
                        out.write_u32::<LittleEndian>(length.into())?;
                    }
                }
            }
        }
        Ok(())
    }
}

fn aws_record(bytes: &[u8], start: usize) -> Option<(Record<'_>, usize)> {
    let mut block = Cow::Borrowed(&bytes[..0]);
    let mut at = start;
    loop {
        let header = bytes.get(at..at + 6).filter(|header| header[5] == 0)?;
        let (length, flags) = (LittleEndian::read_u16(header), header[4]);
        if (length, flags, at) == (0, MARK, start) {
            return Some((Record::Mark, at + 6));
        }
        if flags & !LAST_PIECE != if at == start { FIRST_PIECE } else { 0 } || length == 0 {
            return None;
        }
        let end = at + 6 + usize::from(length);
        let piece = bytes.get(at + 6..end)?;
        if at == start {
            block = piece.into();
        } else {
            block.to_mut().extend_from_slice(piece);
        }
        // A block that has lost bytes runs into the next header, which then is none.
        let follows = bytes
            .get(end + 2..end + 6)
            .map(|next| (LittleEndian::read_u16(next), next[2] & 0x1F, next[3]));
        if follows
            .is_some_and(|(previous, spare, zero)| previous != length && (spare, zero) != (0, 0))
        {
            return None;
        }
        at = end;
        if flags & LAST_PIECE != 0 {
            return Some((Record::Block(block), at));
        }
    }
}

fn simh_record(bytes: &[u8], at: usize) -> Option<(Record<'_>, usize)> {
    let word = |at: usize| bytes.get(at..at + 4).map(LittleEndian::read_u32);
    match word(at)? {
        0 => Some((Record::Mark, at + 4)),
        SIMH_END => Some((Record::Mark, bytes.len())),
        SIMH_GAP => Some((Record::Block(Cow::Borrowed(&[])), at + 4)),
        length @ ..=0xFF_FFFF => {
            let end = at + 4 + length as usize;
            // An odd block is padded, except by E11.
            let trailer = [end + length as usize % 2, end]
                .into_iter()
                .find(|&at| word(at) == Some(length))?;
            Some((Record::Block(bytes[at + 4..end].into()), trailer + 4))
        }
        _ => None,
    }
}
