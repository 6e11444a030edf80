//! An account's disk quota, as those who write a little at a time draw on it.

use std::cell::Cell;
use std::io;
use std::rc::Rc;

use crate::library::Library;

/// Clones draw on the same.
#[derive(Clone, Debug)]
pub struct Allowance(Rc<Account>);

#[derive(Debug)]
struct Account {
    library: Library,
    number: u32,
    /// What was left when it was last measured, less what has been written since.
    room: Cell<u64>,
}

impl Allowance {
    pub fn new(library: Library, number: u32) -> Self {
        Self(Rc::new(Account {
            library,
            number,
            room: Cell::new(0),
        }))
    }

    /// Has the next spending measure first, since others may have written.
    pub fn forget(&self) {
        self.0.room.set(0);
    }

    /// Takes bytes from the quota. It is measured again before any are refused.
    pub fn spend(&self, bytes: u64) -> io::Result<()> {
        let account = &self.0;
        let measured = || account.library.room(account.number).checked_sub(bytes);
        let left = account.room.get().checked_sub(bytes).or_else(measured);
        account.room.set(left.ok_or(io::ErrorKind::QuotaExceeded)?);
        Ok(())
    }

    /// Asks before a file is made. Even an empty one takes room.
    pub fn admit_file(&self) -> io::Result<()> {
        self.forget();
        self.spend(1)
    }
}
