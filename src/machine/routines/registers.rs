//! The registers of one call of a routine.

use std::cell::Cell;

use crate::array::{Single, Sort};
use crate::syntax::routine::{REGISTERS, TEMPORARIES};

#[derive(Clone)]
pub(super) struct Registers {
    sorts: [Cell<Sort>; REGISTERS],
    words: [Cell<i64>; REGISTERS],
}

impl Registers {
    pub fn new() -> Self {
        Self {
            sorts: [const { Cell::new(Sort::Absent) }; REGISTERS],
            words: [const { Cell::new(0) }; REGISTERS],
        }
    }

    #[inline(always)]
    pub fn get(&self, register: u8) -> Single {
        let place = usize::from(register) % REGISTERS;
        Single {
            sort: self.sorts[place].get(),
            word: self.words[place].get(),
        }
    }

    /// What a register holds, if it has a value.
    #[inline(always)]
    pub fn local(&self, register: u8) -> Option<Single> {
        Some(self.get(register)).filter(|own| own.sort != Sort::Absent)
    }

    #[inline(always)]
    pub fn set(&self, register: u8, single: Single) {
        let place = usize::from(register) % REGISTERS;
        self.sorts[place].set(single.sort);
        self.words[place].set(single.word);
    }

    /// Takes the values from the registers of so many locals, and perhaps from more.
    #[inline(always)]
    pub fn empty_locals(&self, count: usize) {
        const FEW: usize = 8;
        let empty = |sorts: &[Cell<Sort>]| sorts.iter().for_each(|own| own.set(Sort::Absent));
        empty(&self.sorts[TEMPORARIES..][..FEW]);
        if count > FEW {
            empty(&self.sorts[TEMPORARIES + FEW..]);
        }
    }
}
