//! APLSF's channels. Assigning one only names a file, which is opened at the first transfer.
//!
//! The files lie in the account's own folder in the library, as `NAME.EXT`.

mod direct;
pub mod failure;
mod open;
pub mod specification;
pub mod text;
pub mod words;

use std::path::Path;

pub use direct::Direct;
pub use open::{Direction, Medium, Open};
pub use specification::Specification;
use specification::{directory, directory_of};

use super::store::{self, Keeper};
use crate::error::{ErrorKind, Result};
use crate::machine::World;

pub const CHANNELS: usize = 12;

/// Each is its code in `⎕CHS`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Organisation {
    Ascii = 1,
    Internal,
    DirectInput,
    Direct,
    BinarySequential,
    BinaryUpdate,
}

/// The switch and the usual extension of each.
const ORGANISATIONS: [(&str, Organisation, &str); 6] = [
    ("AS", Organisation::Ascii, "AAS"),
    ("IS", Organisation::Internal, "AIS"),
    ("DI", Organisation::DirectInput, "ADA"),
    ("DA", Organisation::Direct, "ADA"),
    ("BS", Organisation::BinarySequential, "ABI"),
    ("BU", Organisation::BinaryUpdate, "ABI"),
];

impl Organisation {
    pub fn is_direct(self) -> bool {
        matches!(self, Self::Direct | Self::DirectInput)
    }

    pub fn is_binary(self) -> bool {
        matches!(self, Self::BinarySequential | Self::BinaryUpdate)
    }

    pub fn is_sequential(self) -> bool {
        matches!(self, Self::Ascii | Self::Internal | Self::BinarySequential)
    }

    pub fn extension(self) -> &'static str {
        ORGANISATIONS[self as usize - 1].2
    }
}

pub struct Channel {
    /// With its extension.
    pub file: Specification,
    pub organisation: Organisation,
    appends: bool,
    pub is_shared: bool,
    pub open: Option<Open>,
}

impl Channel {
    /// None if a switch is not known, or does not suit the organisation.
    pub fn new(mut file: Specification) -> Option<Self> {
        let (mut organisation, mut appends, mut is_shared) = (Organisation::Direct, false, false);
        for switch in &file.switches {
            match switch.as_str() {
                "SHARE" => is_shared = true,
                // It matters only to a tape.
                "DUMP" => {}
                _ => {
                    let plain = switch.trim_end_matches('*');
                    organisation = ORGANISATIONS.iter().find(|own| own.0 == plain)?.1;
                    appends = plain != switch;
                }
            }
        }
        file.extension
            .get_or_insert_with(|| organisation.extension().to_owned());
        let is_valid = file.last_number.is_none() && (organisation.is_sequential() || !appends);
        is_valid.then_some(Self {
            file,
            organisation,
            appends,
            is_shared,
            open: None,
        })
    }

    /// As `⎕ASS` gives it. At a Teletype a dot would start a keyword, so the `point` is a comma.
    pub fn description(&self, account: u32, point: &str) -> String {
        let file = &self.file;
        format!(
            "{}{} {}/{}{}{}",
            file.device
                .iter()
                .map(|device| format!("{device}:"))
                .collect::<String>(),
            file.file_name().replace('.', point),
            directory(file.owner.unwrap_or(directory_of(account))),
            ORGANISATIONS[self.organisation as usize - 1].0,
            if self.appends { "*" } else { "" },
            if self.is_shared { "/SHARE" } else { "" },
        )
    }

    /// The open file, if it goes in this direction.
    pub fn open(
        &mut self,
        wanted: Direction,
        world: &dyn World,
        keeper: Keeper,
    ) -> Result<&mut Open> {
        let open = match self.open.take() {
            Some(open) => open,
            None => Open::new(self, &self.file.path(world)?, wanted, keeper)?,
        };
        let open = self.open.insert(open);
        if ![wanted, Direction::Both].contains(&open.direction) {
            return Err(failure::BOTH_WAYS.because("the file is open in the other direction"));
        }
        Ok(open)
    }

    pub fn close(&mut self) -> Result<()> {
        self.open
            .take()
            .map_or(Ok(()), |mut open| open.finish().map_err(failure::of))
    }
}

#[derive(Default)]
pub struct Channels(pub [Option<Channel>; CHANNELS]);

impl Channels {
    /// The place of a channel, whether it is assigned or not.
    pub fn place(&mut self, number: i64) -> Result<&mut Option<Channel>> {
        let place = self.0.get_mut((number as usize).wrapping_sub(1));
        place.ok_or_else(|| ErrorKind::Domain.because(format!("the channels are 1 to {CHANNELS}")))
    }

    pub fn get(&mut self, number: i64) -> Result<&mut Channel> {
        let channel = self.place(number)?.as_mut();
        channel.ok_or_else(|| {
            failure::NOT_ASSIGNED.because(format!("⎕ASS has given channel {number} no file"))
        })
    }

    /// Closes each, whatever becomes of the others.
    pub fn close_all(&mut self) -> Result<()> {
        let closed: Vec<_> = self.0.iter_mut().flatten().map(Channel::close).collect();
        closed.into_iter().collect()
    }
}

/// Fails if anyone has the file open.
pub fn require_idle(path: &Path) -> Result<()> {
    let (file, _) = store::open_regular(path).map_err(failure::of)?;
    store::require_unclaimed(&file).map_err(failure::of)
}
