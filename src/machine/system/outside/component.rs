//! The `⎕F` functions, for component files.

use std::path::Path;

use smallvec::smallvec;

use super::{Reply, file_name, given, new_tie, shy, text, tied_names, tied_numbers, unsigned};
use crate::array::{Data, Kind, Value, room};
use crate::dialect::vocabulary::ComponentService;
use crate::error::{ErrorKind, Result};
use crate::machine::Machine;
use crate::machine::files::component::{self, ComponentFile, Settings, permission};
use crate::machine::files::locks::Mode;
use crate::machine::files::{element, events, journal};
use crate::primitive::numeric;

impl Machine {
    pub(super) fn component_service(
        &mut self,
        service: ComponentService,
        left: Option<&Value>,
        right: Option<&Value>,
    ) -> Result<Reply> {
        use ComponentService::*;
        let Some(right) = right else {
            return match service {
                Names => tied_names(&self.files.components),
                Numbers => Ok(tied_numbers(&self.files.components)),
                _ => Ok(Reply::Value(Value::Bit(true))),
            };
        };
        match service {
            Check => self.check_file(left, right).map(Reply::Value),
            Library => self.list_files(right).map(Reply::Value),
            Hold => self.hold_files(right).map(Reply::Shy),
            Create => self.create_file(given(left)?, right),
            Untie => {
                let numbers = self.integer_list(right, 0..=usize::MAX)?;
                let untied = self.files.components.untie(&numbers, ComponentFile::sync)?;
                Ok(Reply::Shy(Value::ints(untied)))
            }
            Read | ReadStamp | Replace | Drop => {
                self.use_component(service, left, self.padded(right, 2)?)
            }
            _ => self.use_file(service, left, self.padded(right, 1)?),
        }
    }

    pub(super) fn component_file(&mut self, tie: i64) -> Result<&mut ComponentFile> {
        Ok(&mut self.files.components.get(tie)?.file)
    }

    /// Acts on a tied file in a turn of its own, if the access matrix allows what is `needed`.
    pub(super) fn with_file(
        &mut self,
        [tie, pass]: [i64; 2],
        needed: i64,
        act: &mut dyn FnMut(&mut ComponentFile) -> Result<Value>,
    ) -> Result<Value> {
        self.component_file(tie)?.with(needed, pass, act)
    }

    fn use_component(
        &mut self,
        service: ComponentService,
        left: Option<&Value>,
        [tie, number, pass]: [i64; 3],
    ) -> Result<Reply> {
        let tie = [tie, pass];
        Ok(match service {
            ComponentService::Read => {
                Reply::Value(self.with_file(tie, permission::READ, &mut |file| file.read(number))?)
            }
            ComponentService::Replace => {
                Reply::Shy(self.write_component(tie, Some(number), given(left)?)?)
            }
            ComponentService::Drop => {
                Reply::Shy(self.with_file(tie, permission::DROP, &mut |file| {
                    // A lack of room for the result must not come after the drop.
                    room::require_array(
                        Kind::Int,
                        file.numbers().count().min(number.unsigned_abs() as usize),
                    )?;
                    Ok(Value::ints(
                        file.drop_components(number)?.map(|number| number as i64),
                    ))
                })?)
            }
            _ => Reply::Value(self.with_file(tie, permission::READ_STAMP, &mut |file| {
                let (parcel, [user, time]) = file.record(number)?;
                element::numbers([parcel.bytes().len() as u64, user, time].map(i128::from))
            })?),
        })
    }

    fn write_component(
        &mut self,
        tie: [i64; 2],
        number: Option<i64>,
        array: &Value,
    ) -> Result<Value> {
        let needed = number.map_or(permission::APPEND, |_| permission::REPLACE);
        let is_classic = self.component_file(tie[0])?.settings.unicode == 0;
        let allowed = is_classic.then(|| self.atomic_vector().collect());
        self.with_file(tie, needed, &mut |file| {
            allowed
                .iter()
                .try_for_each(|allowed| super::properties::require_characters(array, allowed))?;
            file.write(number, array).map(element::number)
        })
    }

    fn use_file(
        &mut self,
        service: ComponentService,
        left: Option<&Value>,
        tie: [i64; 2],
    ) -> Result<Reply> {
        use ComponentService::*;
        let [number, pass] = tie;
        let done = || Ok(Value::Int(number));
        Ok(match service {
            Tie | ShareTie => {
                let mode = if service == Tie {
                    Mode::Sole
                } else {
                    Mode::Shared
                };
                let ((name, path), vacant) = (
                    self.locate(given(left)?)?,
                    self.files.components.vacancy(number)?,
                );
                let file = ComponentFile::tie(
                    &path,
                    mode,
                    (self.world.user().account, pass),
                    self.keeper(),
                )?;
                self.files.components.add(vacant, name, file);
                new_tie(number, vacant)
            }
            Append => Reply::Shy(self.write_component(tie, None, given(left)?)?),
            Size => Reply::Value(self.with_file(tie, permission::ANY, &mut |file| {
                let (numbers, limit) = (file.numbers(), file.settings.greatest_size());
                element::numbers([numbers.start, numbers.end, file.size(), limit].map(i128::from))
            })?),
            ReadAccess => {
                Reply::Value(self.with_file(tie, permission::READ_ACCESS, &mut |file| {
                    let rows = &file.settings.access;
                    Ok(Value::new(
                        smallvec![rows.len(), 3],
                        Data::Ints(rows.concat()),
                    ))
                })?)
            }
            SetAccess => {
                let access = self.access_matrix(given(left)?)?;
                Reply::Shy(self.with_file(tie, permission::SET_ACCESS, &mut |file| {
                    file.change(Settings {
                        access: access.clone(),
                        ..file.settings.clone()
                    })
                    .and(done())
                })?)
            }
            Resize => {
                let limit = left.map(|limit| self.size_limit(limit)).transpose()?;
                Reply::Shy(self.with_file(tie, permission::RESIZE, &mut |file| {
                    if let Some(limit) = limit {
                        file.change(Settings {
                            limit,
                            ..file.settings.clone()
                        })?;
                    }
                    file.store().compact().map_err(events::of).and(done())
                })?)
            }
            Rename => {
                let (name, path) = self.locate(given(left)?)?;
                self.with_file(tie, permission::RENAME, &mut |file| {
                    file.store().rename(&path).map_err(events::of).and(done())
                })?;
                self.files.components.get(number)?.name = name;
                shy(number)
            }
            Erase => {
                self.files
                    .components
                    .named(number, &file_name(given(left)?)?)?;
                self.with_file(tie, permission::ERASE, &mut |file| {
                    file.store().delete().map_err(events::of).and(done())
                })?;
                self.files.components.remove(number);
                shy(number)
            }
            Copy => self.copy_file(given(left)?, tie)?,
            _ => Reply::Value(self.file_properties(given(left)?, tie)?),
        })
    }

    fn access_matrix(&self, matrix: &Value) -> Result<Vec<[i64; 3]>> {
        let cause = "an access matrix has three columns: user, permissions and pass number";
        match matrix.shape() {
            [_, 3] => Ok(numeric::integers(matrix, &self.context)?
                .as_chunks()
                .0
                .to_vec()),
            [_, _] => Err(ErrorKind::Length.because(cause)),
            _ => Err(ErrorKind::Rank.because(cause)),
        }
    }

    /// 0 is no limit, and so is the one that `⎕FSIZE` then reports.
    fn size_limit(&self, limit: &Value) -> Result<i64> {
        if Self::real(limit)? >= i64::MAX as f64 {
            return Ok(0);
        }
        let [limit] = self.padded(limit, 1)?;
        unsigned(limit, "a limit").map(|_| limit)
    }

    fn create_file(&mut self, description: &Value, right: &Value) -> Result<Reply> {
        let [asked, span] = self.padded(right, 1)?;
        let span = match span {
            0 if right.len() == 1 => 64,
            32 | 64 => span,
            _ => return Err(ErrorKind::Domain.because("the size of an address is 32 or 64")),
        };
        let (name, limit) = match (description.chars(), description.len()) {
            (Some(_), _) | (_, 0) => (description.clone(), 0),
            (_, 1) => (description.item(0), 0),
            (_, 2) => (description.item(0), self.size_limit(&description.item(1))?),
            _ => return Err(ErrorKind::Domain.because("a name is needed, and perhaps a limit")),
        };
        let ((name, path), number) = (self.locate(&name)?, self.files.components.vacancy(asked)?);
        let settings = Settings::new(self.world.user().account, span, limit);
        let file = ComponentFile::create(&path, settings, None, self.keeper())?;
        self.files.components.add(number, name, file);
        Ok(new_tie(asked, number))
    }

    /// The copy has 64-bit addresses, and is tied to the first free number.
    fn copy_file(&mut self, name: &Value, [tie, pass]: [i64; 2]) -> Result<Reply> {
        let ((name, path), number) = (self.locate(name)?, self.files.components.vacancy(0)?);
        let (owner, keeper) = (self.world.user().account.into(), self.keeper());
        let needed = permission::READ | permission::READ_STAMP | permission::READ_ACCESS;
        let copy = self.component_file(tie)?.with(needed, pass, &mut |model| {
            let unicode = i64::from(model.settings.span == 32) | model.settings.unicode;
            let settings = Settings {
                owner,
                span: 64,
                unicode,
                ..model.settings.clone()
            };
            ComponentFile::create(&path, settings, Some(model), keeper.clone())
        })?;
        self.files.components.add(number, name, copy);
        Ok(new_tie(0, number))
    }

    /// Every check is a full one, so 'force' changes nothing.
    fn check_file(&mut self, options: Option<&Value>, name: &Value) -> Result<Value> {
        let mut repairs = false;
        for option in options.map_or(Ok(Vec::new()), text::names)? {
            match option.to_lowercase().as_str() {
                "" | "force" => {}
                "repair" | "rebuild" => repairs = true,
                _ => {
                    return Err(
                        ErrorKind::Domain.because("the options are force, repair and rebuild")
                    );
                }
            }
        }
        let (path, user) = (self.locate(name)?.1, self.world.user().account);
        ComponentFile::check(&path, repairs, user, self.keeper()).map(Value::ints)
    }

    fn list_files(&self, folder: &Value) -> Result<Value> {
        let folder = file_name(folder)?;
        let folder = Path::new(&folder);
        let entries = self
            .world
            .reach_folder(folder)?
            .read_dir()
            .map_err(events::of)?;
        let mut names: Vec<String> = (entries.flatten())
            .filter_map(|entry| entry.file_name().into_string().ok())
            .filter(|name| !name.starts_with(journal::UNFINISHED))
            .map(|name| folder.join(name))
            .filter(|name| {
                self.world
                    .reach(name)
                    .is_ok_and(|path| component::is_available(&path))
            })
            .map(|name| name.display().to_string())
            .collect();
        names.sort();
        text::matrix(&names)
    }
}
