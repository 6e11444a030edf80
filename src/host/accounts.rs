//! The accounts: a small record in each one's library, read afresh at every sign-on.
//!
//! So `typeball account` needs no word with a running host. Whoever is signed on holds a lock
//! on a file beside the record, which the system frees however the host ends.

use std::fs::{File, TryLockError};
use std::path::PathBuf;

use argon2::Argon2;
use argon2::password_hash::phc::PasswordHash;
use argon2::password_hash::{PasswordHasher, PasswordVerifier};
use serde_json::{Value, json};

use crate::charset::without_underscore;
use crate::library::Library;
use crate::machine::Denial;
use crate::syntax::{continues_name, is_name};

const RECORD: &str = "record.json";
const SEAT: &str = "signed-on";
/// So many characters of a lock count.
const LOCK_LENGTH: usize = 8;
const LONGEST_NAME: usize = 40;

#[derive(Clone, Debug, Default)]
pub struct Account {
    pub name: String,
    /// Argon2's hash, with its salt and costs.
    pub lock: Option<String>,
    pub locked_out: bool,
    pub workspaces: Option<u32>,
}

/// The particulars that are to be other than they were.
#[derive(Debug, Default)]
pub struct Change {
    pub name: Option<String>,
    /// As [`Accounts::hash`] gives it.
    pub lock: Option<Option<String>>,
    pub locked_out: Option<bool>,
    pub workspaces: Option<u32>,
}

/// The sole use of an account, until it is dropped.
#[derive(Debug)]
pub struct Seat {
    _held: File,
}

#[derive(Debug)]
pub struct Accounts(Library);

fn failed(cause: impl ToString) -> Denial {
    Denial::Failed(cause.to_string())
}

/// The same lock can be typed in every dialect, whatever each makes of lower case.
fn significant(key: &str) -> String {
    let plain = |letter: char| {
        without_underscore(letter)
            .unwrap_or(letter)
            .to_ascii_uppercase()
    };
    key.chars().take(LOCK_LENGTH).map(plain).collect()
}

impl Account {
    fn parse(number: u32, text: &str) -> Result<Self, Denial> {
        let read = || {
            let record: Value = serde_json::from_str(text).ok()?;
            Some(Self {
                name: record["name"].as_str()?.to_owned(),
                // A record that says nothing of its lock must not be taken to have none.
                lock: match record.get("lock")? {
                    Value::Null => None,
                    hash => Some(hash.as_str()?.to_owned()),
                },
                locked_out: record["locked_out"].as_bool()?,
                workspaces: record["workspaces"]
                    .as_u64()
                    .and_then(|n| n.try_into().ok()),
            })
        };
        read().ok_or_else(|| failed(format!("the record of account {number} is damaged")))
    }

    fn changed(self, change: Change) -> Result<String, Denial> {
        let name = change
            .name
            .map_or(self.name, |name| name.to_ascii_uppercase());
        let is_word = |word: &str| {
            !word.is_empty()
                && word
                    .chars()
                    .all(|c| c == '.' || c == '-' || continues_name(c))
        };
        let initial = name
            .split(|c| !continues_name(c))
            .next()
            .unwrap_or_default();
        if !is_name(initial) || !name.split(' ').all(is_word) || name.chars().count() > LONGEST_NAME
        {
            return Err(failed(format!(
                "a name starts with a letter, and is up to {LONGEST_NAME} letters and digits"
            )));
        }
        let record = json!({
            "name": name,
            "lock": change.lock.unwrap_or(self.lock),
            "locked_out": change.locked_out.unwrap_or(self.locked_out),
            "workspaces": change.workspaces.or(self.workspaces),
        });
        Ok(format!("{record:#}\n"))
    }
}

impl Accounts {
    pub fn new(library: Library) -> Self {
        Self(library)
    }

    /// What is kept of a lock.
    pub fn hash(lock: &str) -> Result<String, Denial> {
        if lock.is_empty() || !lock.chars().all(continues_name) {
            return Err(failed(format!(
                "a lock is letters and digits, of which the first {LOCK_LENGTH} count"
            )));
        }
        let hash = Argon2::default().hash_password(significant(lock).as_bytes());
        Ok(hash.map_err(failed)?.to_string())
    }

    pub(super) fn fits(key: &str, hash: &str) -> bool {
        let verify = |hash| Argon2::default().verify_password(significant(key).as_bytes(), &hash);
        PasswordHash::new(hash).is_ok_and(|hash| verify(hash).is_ok())
    }

    pub fn numbers(&self) -> Vec<u32> {
        let mut numbers = self.0.numbers();
        numbers.retain(|&number| self.exists(number));
        numbers
    }

    pub fn exists(&self, number: u32) -> bool {
        self.0.record(number, RECORD).exists()
    }

    pub fn find(&self, number: u32) -> Result<Account, Denial> {
        let text = self.0.read_record(number, RECORD)?;
        Account::parse(number, &text.ok_or(Denial::Unknown)?)
    }

    /// Fails if the number cannot be given to a new account.
    pub fn require_free(&self, number: u32) -> Result<(), Denial> {
        if !Library::is_account(number) {
            return Err(failed(
                "an account is from 1000 to 2147483647; lower numbers are public libraries",
            ));
        }
        if self.exists(number) {
            return Err(failed(format!("there is already an account {number}")));
        }
        Ok(())
    }

    pub fn add(&self, number: u32, particulars: Change) -> Result<(), Denial> {
        self.require_free(number)?;
        let record = Account::default().changed(particulars)?;
        self.0.amend_record(number, RECORD, |_| {
            self.require_free(number).map(|()| record)
        })
    }

    pub fn change(&self, number: u32, change: Change) -> Result<(), Denial> {
        self.find(number)?;
        self.0.amend_record(number, RECORD, |old| {
            Account::parse(number, &old.ok_or(Denial::Unknown)?)?.changed(change)
        })
    }

    /// The library is moved aside, so that no work is lost and none passes to the number's
    /// next owner. Gives its new place.
    pub fn remove(&self, number: u32) -> Result<PathBuf, Denial> {
        let _seat = self.occupy(number)?;
        Ok(self.0.retire(number)?)
    }

    pub(super) fn occupy(&self, number: u32) -> Result<Seat, Denial> {
        if !self.exists(number) {
            return Err(Denial::Unknown);
        }
        let file = File::create(self.0.record(number, SEAT)).map_err(failed)?;
        match file.try_lock() {
            Ok(()) => Ok(Seat { _held: file }),
            Err(TryLockError::WouldBlock) => Err(Denial::InUse),
            Err(TryLockError::Error(error)) => Err(failed(error)),
        }
    }
}
