//! A hash table of floats that respects the tolerance.
//!
//! The number line is cut into cells that are much wider than the tolerance, and a number is filed
//! under its cell. All that equal a needle are then in its cell or, near an edge, in the next.

use crate::error::Result;
use crate::primitive::Context;
use crate::primitive::numeric::Spread;
use crate::primitive::structural::sort::tabulate;

/// A table in which a number lies so far from its home is crowded, and is given up.
const MOST_PROBES: usize = 96;
const VACANT: u32 = u32::MAX;

pub(super) struct Cells<'a> {
    haystack: &'a [u64],
    double: fn(u64) -> f64,
    floor: f64,
    /// No two numbers that are equal have places further apart.
    reach: i64,
    /// Positions in the haystack. Those of one cell follow its home in rising order.
    table: Vec<u32>,
    probes: usize,
}

impl<'a> Cells<'a> {
    /// `None` if the tolerance is very wide, or many distinct numbers are close together.
    pub fn new(
        haystack: &'a [u64],
        double: fn(u64) -> f64,
        Spread { relative, floor }: Spread,
        cx: &Context,
    ) -> Result<Option<Self>> {
        let size = (3 * haystack.len()).next_power_of_two();
        let serves = relative < 1e-6 && size < 1 << 32;
        // The sorted search will report an interrupt.
        let Some(Ok(table)) = serves.then(|| tabulate(size, cx, |_| VACANT)) else {
            return Ok(None);
        };
        let mut cells = Self {
            haystack,
            double,
            floor,
            reach: (relative * 2_f64.powi(54)) as i64 + 4,
            table,
            probes: 0,
        };
        for at in 0..haystack.len() {
            cx.attention.poll()?;
            if cells.insert(at).is_none() {
                return Ok(None);
            }
        }
        Ok(Some(cells))
    }

    /// It rises with the number, by one for each step of a double that is at least the floor.
    #[inline]
    fn place(&self, word: u64) -> i64 {
        let number = (self.double)(word);
        let steps = ((number.abs() + self.floor).to_bits() - self.floor.to_bits()) as i64;
        if number < 0.0 { -steps } else { steps }
    }

    /// Round numbers are common, so they lie in the middle of their cells.
    #[inline]
    fn cell(&self, place: i64) -> i64 {
        let shift = self.reach.ilog2() + 5;
        (place + (1 << (shift - 1))) >> shift
    }

    /// The entries at which a cell's numbers may be, in order.
    #[inline]
    fn entries(&self, cell: i64, count: usize) -> impl Iterator<Item = usize> + use<> {
        const GOLDEN: u64 = 0x9E37_79B9_7F4A_7C15;
        let mixed = (cell as u64).wrapping_mul(GOLDEN);
        let home = ((mixed ^ mixed >> 32).wrapping_mul(GOLDEN) >> 32) as usize;
        let mask = self.table.len() - 1;
        (home..home + count).map(move |entry| entry & mask)
    }

    #[inline]
    fn insert(&mut self, at: usize) -> Option<()> {
        let word = self.haystack[at];
        let entries = self.entries(self.cell(self.place(word)), MOST_PROBES);
        for (entry, probes) in entries.zip(1..) {
            match self.table[entry] {
                VACANT => self.table[entry] = at as u32,
                held if self.haystack[held as usize] == word => {}
                _ => continue,
            }
            self.probes = self.probes.max(probes);
            return Some(());
        }
        None
    }

    /// The first position of a number that equals the needle, or else the length of the haystack.
    #[inline]
    pub fn find(&self, needle: u64, equal: impl Fn(u64) -> bool) -> usize {
        let place = self.place(needle);
        let first_in = |cell| {
            let held = self.entries(cell, self.probes).map(|at| self.table[at]);
            held.take_while(|&at| at != VACANT)
                .find(|&at| equal(self.haystack[at as usize]))
                .map_or(self.haystack.len(), |at| at as usize)
        };
        let [low, high] = [place - self.reach, place + self.reach].map(|end| self.cell(end));
        if low == high {
            first_in(low)
        } else {
            first_in(low).min(first_in(high))
        }
    }
}
