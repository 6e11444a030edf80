//! The matches of several patterns in a document, in their order.
//!
//! Each pattern's next match is kept until the search has passed it, so a rare pattern beside a
//! common one is not looked for again and again.

use std::ops::Range;
use std::rc::Rc;

use super::document::Document;
use super::engine::{Found, Pattern};
use super::options::Options;
use crate::array::{Elements, Value, room};
use crate::attention::Attention;
use crate::error::Result;

/// All its ranges are in characters, from the start of the document.
pub struct Match {
    pub block: Range<usize>,
    pub block_number: usize,
    pub pattern: usize,
    /// The whole match and then each group.
    pub groups: Vec<Option<Range<usize>>>,
}

impl Match {
    pub fn whole(&self) -> Range<usize> {
        self.groups.first().cloned().flatten().unwrap_or_default()
    }

    /// As numbers, for a loop to keep. A group that took no part is ¯1 ¯1.
    pub fn to_value(&self) -> Value {
        let ends = |range: Option<&Range<usize>>| {
            range.map_or([-1; 2], |own| [own.start as i64, own.end as i64])
        };
        let ranges = [Some(&self.block)]
            .into_iter()
            .chain(self.groups.iter().map(Option::as_ref));
        Value::ints(
            [self.block_number as i64, self.pattern as i64]
                .into_iter()
                .chain(ranges.flat_map(ends)),
        )
    }

    /// The way back, if it fits a document of this length.
    pub fn from_value(value: &Value, length: usize) -> Option<Self> {
        let Elements::Ints(&[block_number, pattern, ref ends @ ..]) = value.elements() else {
            return None;
        };
        let range = |&[start, end]: &[i64; 2]| {
            (0 <= start && start <= end && end as usize <= length)
                .then_some(start as usize..end as usize)
        };
        let mut ranges = ends.as_chunks().0.iter().map(range);
        Some(Self {
            block_number: block_number.try_into().ok()?,
            pattern: pattern.try_into().ok()?,
            block: ranges.next()??,
            groups: ranges.collect(),
        })
    }
}

/// Turns bytes into characters by counting from the last place asked for, which is never far.
struct Ruler<'a> {
    subject: &'a str,
    byte: usize,
    character: usize,
}

impl Ruler<'_> {
    fn at(&mut self, byte: usize) -> usize {
        let between = &self.subject.as_bytes()[byte.min(self.byte)..byte.max(self.byte)];
        let count = between.iter().filter(|&&own| own & 0xC0 != 0x80).count();
        self.character = if byte < self.byte {
            self.character - count
        } else {
            self.character + count
        };
        self.byte = byte;
        self.character
    }
}

/// The search of one block.
struct Scan<'a> {
    subject: &'a str,
    patterns: &'a [Rc<Pattern>],
    attention: &'a Attention,
    next: Vec<Option<Found>>,
}

impl Scan<'_> {
    fn look(&mut self, pattern: usize, from: usize, must_move: bool) -> Result<()> {
        self.next[pattern] =
            self.patterns[pattern].find(self.subject, from, must_move, self.attention)?;
        Ok(())
    }

    /// The leftmost match, and of those the first pattern's.
    fn take(&mut self) -> Option<(usize, Found)> {
        let starts = self
            .next
            .iter()
            .enumerate()
            .filter_map(|(pattern, found)| Some((found.as_ref()?.whole.start, pattern)));
        let (_, pattern) = starts.min()?;
        Some((pattern, self.next[pattern].take()?))
    }

    fn pass(&mut self, pattern: usize, whole: &Range<usize>, overlaps: bool) -> Result<()> {
        if overlaps {
            let step = self.subject[whole.start..]
                .chars()
                .next()
                .map_or(1, char::len_utf8);
            return self.look(pattern, whole.start + step, false);
        }
        for other in 0..self.patterns.len() {
            let is_stale = match &self.next[other] {
                Some(found) => {
                    found.attempt < whole.end || whole.is_empty() && found.whole == *whole
                }
                None => other == pattern,
            };
            // `\G` matches where the search starts, which has moved.
            if is_stale || self.patterns[other].text.contains("\\G") {
                self.look(other, whole.end, whole.is_empty())?;
            }
        }
        Ok(())
    }
}

pub fn for_each_match(
    document: &Document,
    patterns: &[Rc<Pattern>],
    options: &Options,
    attention: &Attention,
    act: &mut dyn FnMut(Match) -> Result<()>,
) -> Result<()> {
    let mut subject = String::new();
    for (block_number, block) in document.blocks(options).enumerate() {
        attention.poll()?;
        room::require_scratch(block.len())?;
        subject.clear();
        subject.extend(&document.characters()[block.clone()]);
        let mut ruler = Ruler {
            subject: &subject,
            byte: 0,
            character: block.start,
        };
        let mut scan = Scan {
            subject: &subject,
            patterns,
            attention,
            next: patterns.iter().map(|_| None).collect(),
        };
        (0..patterns.len()).try_for_each(|pattern| scan.look(pattern, 0, false))?;
        let mut count = 0;
        while let Some((pattern, Found { whole, groups, .. })) = scan.take() {
            count += 1;
            let is_last = count == options.limit.unsigned_abs();
            if options.limit >= 0 || is_last {
                let groups = groups
                    .into_iter()
                    .map(|group| group.map(|own| ruler.at(own.start)..ruler.at(own.end)))
                    .collect();
                act(Match {
                    block: block.clone(),
                    block_number,
                    pattern,
                    groups,
                })?;
            }
            if is_last {
                break;
            }
            scan.pass(pattern, &whole, options.overlaps)?;
        }
    }
    Ok(())
}
