//! A component file: numbered arrays in a [`Store`].
//!
//! A component's number is its key, and key 0 holds the file's settings. Every change is one
//! record, or two of which the first is harmless alone, so a kill leaves it whole or not begun.

use std::io;
use std::ops::Range;
use std::path::Path;
use std::time::SystemTime;

use super::events;
use super::journal::{self, HEADING, Journal, Record};
use super::locks::Mode;
use super::store::{self, Keeper, Store};
use crate::array::Value;
use crate::error::{Error, ErrorKind, Result};
use crate::machine::shared::Parcel;

const SIGNATURE: &[u8] = b"typeball component file 1\n";
const SETTINGS: u64 = 0;
/// The writer and the time, which follow a component's array.
const STAMP: usize = 16;
const HOLD: u64 = 0;
/// From this level of journalling up, every write waits for the disk.
const SYNCING_LEVEL: i64 = 2;

/// The codes of an access matrix.
pub mod permission {
    pub const ANY: i64 = 0;
    pub const READ: i64 = 1;
    pub const TIE: i64 = 2;
    pub const ERASE: i64 = 4;
    pub const APPEND: i64 = 8;
    pub const REPLACE: i64 = 16;
    pub const DROP: i64 = 32;
    pub const RENAME: i64 = 128;
    pub const READ_STAMP: i64 = 512;
    pub const RESIZE: i64 = 1024;
    pub const HOLD: i64 = 2048;
    pub const READ_ACCESS: i64 = 4096;
    pub const SET_ACCESS: i64 = 8192;
    pub(super) const WRITING: i64 = APPEND | REPLACE | DROP | RESIZE | SET_ACCESS;
}

#[derive(Clone, Debug, Default)]
pub struct Settings {
    pub owner: i64,
    /// The first number, for when there is no component to tell it.
    pub base: i64,
    /// In bytes. 0 is none.
    pub limit: i64,
    /// 32 or 64.
    pub span: i64,
    pub unicode: i64,
    pub journalling: i64,
    pub checksums: i64,
    /// Rows of a user, the sum of some permissions, and a pass number.
    pub access: Vec<[i64; 3]>,
}

impl Settings {
    pub fn new(owner: u32, span: i64, limit: i64) -> Self {
        Self {
            owner: owner.into(),
            base: 1,
            limit,
            span,
            unicode: (span == 64).into(),
            journalling: 1,
            checksums: 1,
            access: Vec::new(),
        }
    }

    fn fixed(&mut self) -> [&mut i64; 7] {
        [
            &mut self.owner,
            &mut self.base,
            &mut self.limit,
            &mut self.span,
            &mut self.unicode,
            &mut self.journalling,
            &mut self.checksums,
        ]
    }

    fn encode(mut self) -> Vec<u8> {
        let words = self.fixed().map(|word| *word).into_iter();
        let words = words.chain(self.access.into_iter().flatten());
        words.flat_map(i64::to_le_bytes).collect()
    }

    fn decode(bytes: &[u8]) -> Option<Self> {
        let mut words = (bytes.as_chunks().0.iter()).map(|&word| i64::from_le_bytes(word));
        let mut settings = Self::default();
        for word in settings.fixed() {
            *word = words.next()?;
        }
        settings.access = words.collect::<Vec<_>>().as_chunks().0.to_vec();
        Some(settings).filter(|settings| settings.base > 0)
    }

    pub fn greatest_size(&self) -> u64 {
        let spanned = if self.span == 32 {
            u32::MAX.into()
        } else {
            u64::MAX
        };
        if self.limit > 0 {
            spanned.min(self.limit as u64)
        } else {
            spanned
        }
    }

    /// User 0 in a row is everyone. The owner may do anything, unless a row names the owner.
    fn permissions(&self, user: i64, pass: i64) -> i64 {
        let rows = self.access.iter();
        if user == self.owner && pass == 0 && !rows.clone().any(|row| row[0] == user) {
            return -1;
        }
        let rows = rows.filter(|row| [0, user].contains(&row[0]) && row[2] == pass);
        rows.fold(0, |all, row| all | row[1])
    }
}

#[derive(Debug)]
pub struct ComponentFile {
    store: Store,
    user: u32,
    is_exclusive: bool,
    pub settings: Settings,
    /// The record that the settings were read from.
    source: Option<Record>,
}

/// Whether this is a component file that could be tied now.
pub fn is_available(path: &Path) -> bool {
    store::is_available(path, SIGNATURE)
}

impl ComponentFile {
    fn new(store: Store, user: u32, is_exclusive: bool) -> Result<Self> {
        if store.journal.size() == 0 {
            return Err(events::of(io::ErrorKind::Unsupported.into()));
        }
        Ok(Self {
            store,
            user,
            is_exclusive,
            settings: Settings::default(),
            source: None,
        })
    }

    /// A new file, tied exclusively, with the components of a model if there is one.
    pub fn create(
        path: &Path,
        settings: Settings,
        model: Option<&Self>,
        keeper: Keeper,
    ) -> Result<Self> {
        let (user, allowance) = (settings.owner as u32, keeper.allowance.clone());
        let mut fill = |journal: &mut Journal| {
            if let Some(model) = model {
                allowance.spend(model.size())?;
                journal.copy(&model.store.journal)?;
            }
            journal.put(SETTINGS, &settings.clone().encode())
        };
        let store = Store::create(path, SIGNATURE, keeper, &mut fill);
        Self::new(store.map_err(events::of)?, user, true)
    }

    pub fn tie(path: &Path, mode: Mode, (user, pass): (u32, i64), keeper: Keeper) -> Result<Self> {
        let store = Store::open(path, SIGNATURE, mode, keeper).map_err(events::of)?;
        let mut file = Self::new(store, user, mode == Mode::Sole)?;
        let needed = if file.is_exclusive {
            permission::TIE
        } else {
            permission::ANY
        };
        file.with(needed, pass, &mut |_| Ok(()))?;
        Ok(file)
    }

    /// Acts in a turn of its own, if the access matrix allows what is `needed`.
    pub fn with<T>(
        &mut self,
        needed: i64,
        pass: i64,
        act: &mut dyn FnMut(&mut Self) -> Result<T>,
    ) -> Result<T> {
        let writes = needed & permission::WRITING != 0;
        self.store.begin(writes).map_err(events::of)?;
        let outcome = self.admit(needed, pass).and_then(|()| act(self));
        self.store.end();
        if writes && self.settings.journalling >= SYNCING_LEVEL {
            self.sync().map_err(events::of)?;
        }
        outcome
    }

    fn admit(&mut self, needed: i64, pass: i64) -> Result<()> {
        self.read_settings().map_err(events::of)?;
        let allowed = self.settings.permissions(self.user.into(), pass);
        if allowed == 0 || allowed & needed != needed {
            let cause = "the access matrix does not allow this, with that pass number";
            return Err(events::ACCESS.because(cause));
        }
        if needed & (permission::ERASE | permission::RENAME) != 0 && !self.is_exclusive {
            return Err(events::ACCESS.because("the file must be tied exclusively"));
        }
        Ok(())
    }

    fn read_settings(&mut self) -> io::Result<()> {
        let source = self.store.journal.records().get(&SETTINGS).copied();
        if source.is_none() || source != self.source {
            let bytes = self.store.journal.get(SETTINGS)?;
            let settings = bytes.and_then(|bytes| Settings::decode(&bytes));
            self.settings = settings.ok_or_else(|| journal::damaged("its settings are lost"))?;
            self.source = source;
        }
        Ok(())
    }

    pub fn change(&mut self, settings: Settings) -> Result<()> {
        (self.store.put(SETTINGS, &settings.encode()))
            .and_then(|()| self.read_settings())
            .map_err(events::of)
    }

    /// From the first component to the next that will be appended.
    pub fn numbers(&self) -> Range<u64> {
        let mut keys = self.store.journal.records().range(SETTINGS + 1..);
        let base = self.settings.base as u64;
        match (keys.clone().next(), keys.next_back()) {
            (Some((&first, _)), Some((&last, _))) => first..last + 1,
            _ => base..base,
        }
    }

    pub fn size(&self) -> u64 {
        self.store.journal.size()
    }

    fn key(&self, number: i64) -> Result<u64> {
        let numbers = self.numbers();
        let key = u64::try_from(number)
            .ok()
            .filter(|key| numbers.contains(key));
        key.ok_or_else(|| {
            events::INDEX.because(match numbers.is_empty() {
                true => "the file has no components".to_owned(),
                false => format!(
                    "the components are {} to {}",
                    numbers.start,
                    numbers.end - 1
                ),
            })
        })
    }

    /// A component's array, its writer, and the time in 60ths of a second since 1970.
    pub fn record(&self, number: i64) -> Result<(Parcel, [u64; 2])> {
        let mut bytes = match self.store.journal.get(self.key(number)?) {
            Ok(Some(bytes)) => bytes,
            Err(error) if error.kind() != io::ErrorKind::InvalidData => Err(events::of(error))?,
            _ => return Err(spoilt()),
        };
        let stamp = bytes.split_off(bytes.len().checked_sub(STAMP).ok_or_else(spoilt)?);
        let word = |index: usize| u64::from_le_bytes(stamp.as_chunks().0[index]);
        Ok((Parcel::from_bytes(bytes), [word(0), word(1)]))
    }

    pub fn read(&self, number: i64) -> Result<Value> {
        let value = self.record(number)?.0.unpack();
        value.map_err(|error| {
            if error.kind() == ErrorKind::Domain {
                spoilt()
            } else {
                error
            }
        })
    }

    /// Replaces a component, or else appends one. Gives its number.
    pub fn write(&mut self, number: Option<i64>, value: &Value) -> Result<u64> {
        let key = number.map_or(Ok(self.numbers().end), |number| self.key(number))?;
        let now = SystemTime::UNIX_EPOCH.elapsed().unwrap_or_default();
        let stamp = [self.user.into(), (now.as_micros() * 60 / 1_000_000) as u64];
        let mut bytes = Parcel::pack(value)?.into_bytes();
        bytes.extend(stamp.map(u64::to_le_bytes).as_flattened());
        let journal = &self.store.journal;
        let old = journal.records().get(&key);
        let freed = journal.stale() + old.map_or(0, |old| HEADING as u64 + old.length);
        let (grown, limit) = (
            self.size() + (HEADING + bytes.len()) as u64,
            self.settings.greatest_size(),
        );
        if grown - freed > limit {
            return Err(events::FULL.because(format!("the file's limit is {limit} bytes")));
        }
        self.store.put(key, &bytes).map_err(events::of)?;
        if grown > limit {
            drop(self.store.compact());
        }
        Ok(key)
    }

    /// Drops components from the front, or from the back if the count is negative.
    pub fn drop_components(&mut self, count: i64) -> Result<Range<u64>> {
        let (all, length) = (self.numbers(), count.unsigned_abs());
        if length > all.end - all.start {
            let cause = format!("the file has only {} components", all.end - all.start);
            return Err(events::INDEX.because(cause));
        }
        let (dropped, base) = match count {
            0 => return Ok(0..0),
            1.. => (all.start..all.start + length, all.end),
            _ => (all.end - length..all.end, all.start),
        };
        if dropped == all {
            let settings = Settings {
                base: base as i64,
                ..self.settings.clone()
            };
            // Like the removal, it is outside the quota.
            (self.store.journal.put(SETTINGS, &settings.encode())).map_err(events::of)?;
        }
        self.store.remove(dropped.clone()).map_err(events::of)?;
        Ok(dropped)
    }

    pub fn store(&mut self) -> &mut Store {
        &mut self.store
    }

    pub fn sync(&mut self) -> io::Result<()> {
        self.store.sync()
    }

    pub fn try_hold(&mut self) -> io::Result<bool> {
        self.store.try_lock(HOLD, Mode::Sole)
    }

    pub fn is_held(&self) -> bool {
        self.store.holds(HOLD)
    }

    pub fn release(&mut self) {
        if self.is_held() {
            drop(self.store.try_lock(HOLD, Mode::Free));
        }
    }

    pub fn disown(&mut self) {
        self.store.disown();
    }

    /// The numbers of the components that cannot be read, after ¯1 if the settings were lost.
    /// One who `repairs` writes the file anew from all the records that can be found.
    pub fn check(path: &Path, repairs: bool, user: u32, keeper: Keeper) -> Result<Vec<i64>> {
        let attention = keeper.attention.clone();
        let mut store =
            Store::open_unread(path, SIGNATURE, Mode::Sole, keeper).map_err(events::of)?;
        let read = match repairs {
            true => store.begin(true).and_then(|()| store.journal.salvage()),
            false => store.journal.catch_up(false),
        };
        read.map_err(events::of)?;
        let (mut file, mut lost) = (Self::new(store, user, true)?, Vec::new());
        if repairs {
            file.store.journal.catch_up(true).map_err(events::of)?;
            if file.read_settings().is_err() {
                file.change(Settings::new(user, 64, 0))?;
                lost.push(-1);
            }
            file.store.compact().map_err(events::of)?;
        }
        file.read_settings().map_err(events::of)?;
        for number in file.numbers().map(|number| number as i64) {
            attention.poll()?;
            crate::array::room::require(lost.len() * size_of::<i64>())?;
            match file.record(number) {
                Err(error) if error.kind() == events::COMPONENT_DAMAGED => lost.push(number),
                read => drop(read?),
            }
        }
        Ok(lost)
    }
}

fn spoilt() -> Error {
    events::COMPONENT_DAMAGED.because("the component is not as it was written")
}
