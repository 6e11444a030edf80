//! APLSF's system functions for channels, and what the commands need of its files.

use std::fs::{self, Metadata};
use std::path::Path;

use smallvec::smallvec;

use super::{Reply, text};
use crate::array::{Data, Kind, Value, room};
use crate::dialect::vocabulary::ChannelService;
use crate::error::{ErrorKind, Result};
use crate::machine::files::channel::words::{self, Layout};
use crate::machine::files::channel::{
    self, CHANNELS, Channel, Direct, Direction, Medium, Open, Organisation, Specification, failure,
};
use crate::machine::files::locks::Mode;
use crate::machine::operands::no_result;
use crate::machine::{Machine, files};
use crate::primitive::numeric;

/// What the monitor said of a disk: its characteristics, and the words in a block.
const DISK: [i64; 2] = [17_324_376_063, 128];
const BLOCKING_FACTORS: [u64; 5] = [8, 16, 32, 64, 128];
const USUAL_BLOCKING: u64 = 16;
/// A channel's number plus this asks `⎕FLS` to open a sequential file for writing.
const FOR_WRITING: i64 = 100;
const LOCKS: i64 = 1 << 33;

impl Machine {
    pub(super) fn channel_service(
        &mut self,
        service: ChannelService,
        left: Option<&Value>,
        right: &Value,
    ) -> Result<Reply> {
        use ChannelService::*;
        let left = left.ok_or_else(no_result);
        Ok(Reply::Value(match service {
            Assign if right.chars().is_some() => {
                Value::Int(self.assign_channel(&text::vector(right)?)?)
            }
            Assign => {
                let number = self.integer_list(right, 1..=1)?[0];
                let is_free = self.files.channels.place(number)?.is_none();
                Value::text(&if is_free {
                    String::new()
                } else {
                    self.describe_channel(number)?
                })
            }
            Close | Deassign => {
                for number in self.channel_list(right, 0)? {
                    let place = self.files.channels.place(number)?;
                    place.as_mut().map_or(Ok(()), Channel::close)?;
                    place.take_if(|_| service == Deassign);
                }
                Value::ints([])
            }
            Rename => {
                self.rename_channel(&text::vector(left?)?, self.integer_list(right, 1..=1)?[0])?
            }
            Append => return self.channel_output(left?, None, right, true),
            Status | Device | FileStatus => self.channel_table(service, right)?,
            Records => self.catalogue(self.integer_list(right, 1..=1)?[0])?,
            Enqueue | Dequeue => Value::Int(self.queue(right, service == Enqueue)?),
            Pack => words::integers(
                &Layout::new(&self.integer_list(right, 0..=2)?)?.pack(left?, &self.context)?,
            )?,
            Unpack => Layout::new(&self.integer_list(right, 0..=2)?)?
                .unpack(&words::of_integers(left?, &self.context)?)?,
            Tape => {
                let number = self.integer_list(left?, 1..=1)?[0];
                let place = self.files.channels.place(number);
                place.map_err(|error| ErrorKind::Range.because(error.cause().to_owned()))?;
                self.files.channels.get(number)?;
                return Err(failure::NOT_A_TAPE
                    .because("the channel's file is on a disk; there are no tape drives"));
            }
        }))
    }

    pub(super) fn open_channel(&mut self, number: i64, direction: Direction) -> Result<&mut Open> {
        let keeper = self.keeper();
        self.files
            .channels
            .get(number)?
            .open(direction, &*self.world, keeper)
    }

    /// Gives the channel, or 0 if the text is wrong or none is free.
    fn assign_channel(&mut self, text: &str) -> Result<i64> {
        let file = Specification::parse(text)
            .filter(|file| !file.name.is_empty() || file.device.is_some());
        let highest_free = self
            .files
            .channels
            .0
            .iter()
            .rposition(Option::is_none)
            .map_or(0, |index| index as u64 + 1);
        let number = file
            .as_ref()
            .and_then(|file| file.first_number)
            .unwrap_or(highest_free) as i64;
        let (Some(channel), Ok(place)) = (
            file.and_then(Channel::new),
            self.files.channels.place(number),
        ) else {
            return Ok(0);
        };
        place.as_mut().map_or(Ok(()), Channel::close)?;
        *place = Some(channel);
        Ok(number)
    }

    fn describe_channel(&mut self, number: i64) -> Result<String> {
        let point = if self.console.is_adapted() { "," } else { "." };
        Ok(self
            .files
            .channels
            .get(number)?
            .description(self.world.user().account, point))
    }

    /// No numbers are all. Each must be a channel's, or that with an `offset` added.
    fn channel_list(&mut self, numbers: &Value, offset: i64) -> Result<Vec<i64>> {
        let numbers = self.integer_list(numbers, 0..=usize::MAX)?;
        for &number in &numbers {
            self.files.channels.place(if number > offset {
                number - offset
            } else {
                number
            })?;
        }
        Ok(if numbers.is_empty() {
            (1..=CHANNELS as i64).collect()
        } else {
            numbers
        })
    }

    fn rename_channel(&mut self, text: &str, number: i64) -> Result<Value> {
        let was = self.describe_channel(number)?;
        let channel = self.files.channels.get(number)?;
        channel.close()?;
        let new = Specification::parse(text)
            .ok_or_else(|| failure::INVALID_NAME.because("that is no file's name"))?;
        let new = Specification {
            extension: new.extension.or(channel.file.extension.clone()),
            password: channel.file.password.clone(),
            ..new
        };
        let (from, to) = (channel.file.path(&*self.world)?, new.path(&*self.world)?);
        channel::require_idle(&from)?;
        if from != to {
            files::rename(&from, &to).map_err(failure::of)?;
        }
        channel.file = new;
        Ok(Value::text(&format!("WAS {was}")))
    }

    /// A vector for one channel, or else a row for each.
    fn channel_table(&mut self, service: ChannelService, numbers: &Value) -> Result<Value> {
        let (offset, columns) = if service == ChannelService::FileStatus {
            (FOR_WRITING, 4)
        } else {
            (0, 2)
        };
        let (numbers, mut table) = (self.channel_list(numbers, offset)?, Vec::new());
        room::require_array(Kind::Int, numbers.len() * columns)?;
        for &number in &numbers {
            table.extend(
                match (service, self.files.channels.place(number % FOR_WRITING)?) {
                    (_, None) => vec![0; columns],
                    (ChannelService::Status, Some(channel)) => {
                        vec![
                            channel.organisation as i64,
                            channel
                                .open
                                .as_ref()
                                .map_or(1, |open| open.direction as i64),
                        ]
                    }
                    (ChannelService::Device, _) => DISK.to_vec(),
                    _ => self
                        .file_status(number % FOR_WRITING, number > FOR_WRITING)?
                        .map(|own| own as i64)
                        .to_vec(),
                },
            );
        }
        let shape = if numbers.len() == 1 {
            smallvec![columns]
        } else {
            smallvec![numbers.len(), columns]
        };
        Ok(Value::new(shape, Data::Ints(table)))
    }

    /// The file as it is open, or else opened in the way that is given.
    fn opened(&mut self, number: i64, writes: bool) -> Result<&mut Open> {
        let direction = match &self.files.channels.get(number)?.open {
            Some(open) => open.direction,
            None if writes => Direction::Output,
            None => Direction::Input,
        };
        self.open_channel(number, direction)
    }

    fn file_status(&mut self, number: i64, writes: bool) -> Result<[u64; 4]> {
        let &mut Channel {
            organisation,
            is_shared,
            ..
        } = self.files.channels.get(number)?;
        if !organisation.is_direct() && !organisation.is_binary() {
            return Ok([0; 4]);
        }
        let open = self.opened(number, writes)?;
        Ok(match &open.medium {
            Medium::Direct(direct) => [is_shared.into(), open.next, direct.size, direct.blocking],
            _ => [is_shared.into(), open.next, open.word_count()?, open.moved],
        })
    }

    fn catalogue(&mut self, number: i64) -> Result<Value> {
        let mut rows = Vec::new();
        if self.files.channels.get(number)?.organisation.is_direct()
            && let Medium::Direct(direct) = &mut self.opened(number, false)?.medium
        {
            rows = direct.catalogue()?;
        }
        Ok(Value::new(
            smallvec![rows.len(), 2],
            Data::Ints(rows.iter().flatten().map(|&own| own as i64).collect()),
        ))
    }

    /// Takes or frees a lock for each row: a channel, a lock and a share bit. Gives ¯1 if a file
    /// is of a kind that has no locks.
    fn queue(&mut self, rows: &Value, takes: bool) -> Result<i64> {
        let (numbers, columns) = (
            numeric::integers(rows, &self.context)?,
            rows.shape().last().copied().unwrap_or(1),
        );
        if rows.rank() > 2 {
            return Err(ErrorKind::Rank.because("the locks are at most a matrix"));
        }
        if columns > 3 || takes && columns == 0 {
            return Err(ErrorKind::Length.because("a lock is a channel, a number and a share bit"));
        }
        if numbers.is_empty() && !takes {
            let mut open = self
                .files
                .channels
                .0
                .iter_mut()
                .flatten()
                .flat_map(|channel| &mut channel.open);
            return open.try_for_each(Open::free_locks).map(|()| 0);
        }
        for row in numbers.chunks(columns) {
            let (lock, shares) = (row.get(1).copied(), row.get(2).copied().unwrap_or(0));
            if !(0..LOCKS).contains(&lock.unwrap_or(0)) || shares & !1 != 0 {
                return Err(
                    ErrorKind::Domain.because("a lock is below 2*33, and a share bit is 0 or 1")
                );
            }
            if self
                .files
                .channels
                .get(row[0])?
                .organisation
                .is_sequential()
            {
                return Ok(-1);
            }
            self.console.terminal.flush();
            let open = self.opened(row[0], false)?;
            match (takes, lock) {
                (true, _) => open.lock(
                    lock.unwrap_or(0) as u64,
                    if shares == 1 {
                        Mode::Shared
                    } else {
                        Mode::Sole
                    },
                )?,
                (false, Some(lock)) => open.lock(lock as u64, Mode::Free)?,
                (false, None) => open.free_locks()?,
            }
        }
        Ok(0)
    }

    /// `)CREATE size file blocking`.
    pub fn create_direct_file(&mut self, parameters: &str) -> Result<()> {
        let wrong = || {
            failure::PARAMETER.because("a size and a name are needed, and perhaps a blocking factor of 8, 16, 32, 64 or 128")
        };
        let mut file = Specification::parse(parameters)
            .filter(|file| file.switches.is_empty() && !file.name.is_empty())
            .ok_or_else(wrong)?;
        let size = file
            .first_number
            .filter(|size| (1..1 << 35).contains(size))
            .ok_or_else(wrong)?;
        let blocking = Some(file.last_number.unwrap_or(USUAL_BLOCKING))
            .filter(|own| BLOCKING_FACTORS.contains(own));
        file.extension
            .get_or_insert_with(|| Organisation::Direct.extension().to_owned());
        Direct::create(
            &file.path(&*self.world)?,
            size,
            blocking.ok_or_else(wrong)?,
            &file.password,
            self.keeper(),
        )
    }

    /// The account's files that a channel can name, each as `NAME.EXT`.
    pub fn data_files(&self) -> Vec<(String, Metadata)> {
        let entries = self
            .world
            .own_folder()
            .read_dir()
            .into_iter()
            .flatten()
            .flatten();
        let names = entries.filter_map(|entry| entry.file_name().into_string().ok());
        let listed = |name: String| {
            let file = Specification::parse(&name).filter(|file| file.file_name() == name)?;
            Some((
                name,
                file.path(&*self.world)
                    .ok()?
                    .metadata()
                    .ok()
                    .filter(Metadata::is_file)?,
            ))
        };
        names.filter_map(listed).collect()
    }

    pub fn drop_data_file(&self, name: &str) -> Result<()> {
        let path = self.world.reach_own(Path::new(name))?;
        channel::require_idle(&path)?;
        fs::remove_file(path).map_err(failure::of)
    }

    /// A new workspace finds the files closed, and a clear one the channels free.
    pub(in crate::machine) fn close_channels(&mut self) {
        if let Err(error) = self.files.channels.close_all() {
            self.console
                .terminal
                .warn(&format!("a file could not be closed: {}", error.cause()));
        }
        if self.workspace.id.is_none() {
            self.files.channels = Default::default();
        }
    }
}
