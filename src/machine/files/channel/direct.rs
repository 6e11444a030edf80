//! A direct-access file: a fixed number of places for records, in a [`Store`].
//!
//! Key 0 holds the size, the blocking factor and what is kept of the password.

use std::io;
use std::path::Path;

use super::failure::{self, END_OF_FILE};
use super::words::Packing;
use crate::array::Value;
use crate::error::Result;
use crate::library::{count_of, lock_of};
use crate::machine::files::journal::Journal;
use crate::machine::files::locks::Mode;
use crate::machine::files::store::{Keeper, Store};
use crate::machine::shared::Parcel;

const SIGNATURE: &[u8] = b"typeball direct-access file 1\n";
const HEADER: u64 = 0;
/// The words of a record, besides its shape and its elements.
const OVERHEAD: usize = 3;

pub struct Direct {
    pub(super) store: Store,
    pub size: u64,
    pub blocking: u64,
}

impl Direct {
    pub fn create(
        path: &Path,
        size: u64,
        blocking: u64,
        password: &str,
        keeper: Keeper,
    ) -> Result<()> {
        let header = [size, blocking, lock_of(password)].map(u64::to_le_bytes);
        let mut fill = |journal: &mut Journal| journal.put(HEADER, header.as_flattened());
        let store = Store::create(path, SIGNATURE, keeper, &mut fill);
        store
            .and_then(|mut store| store.sync())
            .map_err(failure::of)
    }

    pub(super) fn open(path: &Path, mode: Mode, password: &str, keeper: Keeper) -> Result<Self> {
        let failed = failure::in_format(failure::NOT_DIRECT);
        let store = Store::open(path, SIGNATURE, mode, keeper).map_err(&failed)?;
        let header = store
            .journal
            .get(HEADER)
            .map_err(&failed)?
            .unwrap_or_default();
        let header =
            <[_; 3]>::try_from(header.as_chunks().0).map(|words| words.map(u64::from_le_bytes));
        let Ok([size @ ..0x8_0000_0000, blocking @ (1..), lock]) = header else {
            return Err(failed(io::ErrorKind::Unsupported.into()));
        };
        if lock != lock_of(password) {
            return Err(failure::LOCKED.because("that is not the file's password"));
        }
        Ok(Self {
            store,
            size,
            blocking,
        })
    }

    pub(super) fn read(&mut self, number: u64) -> io::Result<Option<Vec<u8>>> {
        self.store
            .turn(false, &mut |store| store.journal.get(number))
    }

    /// Writes a record, or one after the highest. Gives its number, unless the file has no such
    /// place. To write the end of the file is to delete.
    pub(super) fn write(&mut self, number: Option<u64>, value: &Value) -> Result<Option<u64>> {
        let parcel = (value.shape() != [0, END_OF_FILE])
            .then(|| Parcel::pack(value))
            .transpose()?;
        let size = self.size;
        let mut write = |store: &mut Store| {
            let highest = store
                .journal
                .records()
                .last_key_value()
                .map_or(0, |(&key, _)| key);
            let Some(number) = Some(number.unwrap_or(highest + 1)).filter(|&number| number <= size)
            else {
                return Ok(None);
            };
            match &parcel {
                Some(parcel) => store.put(number, parcel.bytes())?,
                None if store.journal.records().contains_key(&number) => {
                    store.remove(number..number + 1)?
                }
                None => {}
            }
            Ok(Some(number))
        };
        self.store.turn(true, &mut write).map_err(failure::of)
    }

    /// Each record's number, and the blocks that it would have taken on the PDP-10.
    pub fn catalogue(&mut self) -> Result<Vec<[u64; 2]>> {
        let mut keys = |store: &mut Store| {
            Ok(Vec::from_iter(
                store.journal.records().keys().skip(1).copied(),
            ))
        };
        let mut rows = Vec::new();
        for number in self.store.turn(false, &mut keys).map_err(failure::of)? {
            let bytes = self.store.journal.get(number).map_err(failure::of)?;
            let (kind, shape) = Parcel::from_bytes(bytes.unwrap_or_default()).heading()?;
            let words = OVERHEAD
                + shape.len()
                + Packing::usual(kind).words_for(count_of(&shape).unwrap_or(0));
            rows.push([number, (words as u64).div_ceil(self.blocking)]);
        }
        Ok(rows)
    }
}
