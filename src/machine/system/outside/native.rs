//! The `⎕N` functions, for native files.

use std::io::SeekFrom;
use std::rc::Rc;
use std::time::{Duration, Instant};

use super::{Reply, file_name, given, new_tie, shy, tied_names, tied_numbers, unsigned};
use crate::array::Value;
use crate::dialect::vocabulary::NativeService;
use crate::error::{ErrorKind, Result};
use crate::machine::Machine;
use crate::machine::files::element::{self, Element, TRANSLATED, Translation};
use crate::machine::files::locks::{BEYOND, Mode};
use crate::machine::files::native::{Access, NativeFile};

impl Machine {
    pub(super) fn native_service(
        &mut self,
        service: NativeService,
        left: Option<&Value>,
        right: Option<&Value>,
    ) -> Result<Reply> {
        use NativeService::*;
        let numbers = match service {
            Names => return tied_names(&self.files.native),
            Numbers => return Ok(tied_numbers(&self.files.native)),
            Untie => 0..=usize::MAX,
            Append | Tie => 1..=2,
            Lock => 1..=3,
            Replace => 2..=3,
            Read => 3..=4,
            _ => 1..=1,
        };
        let numbers = self.integer_list(given(right)?, numbers)?;
        let (tie, rest) = numbers
            .split_first()
            .map_or((0, &[][..]), |(&tie, rest)| (tie, rest));
        Ok(match service {
            Create => self.tie_native(given(left)?, tie, Access::Create)?,
            Tie => self.tie_native(given(left)?, tie, access(rest.first().copied())?)?,
            Append => shy(self.write_native(given(left)?, tie, SeekFrom::End(0), rest.first())?),
            Replace => {
                let start = SeekFrom::Start(unsigned(rest[0], "the start")?);
                shy(self.write_native(given(left)?, tie, start, rest.get(1))?)
            }
            Read => Reply::Value(self.read_native(tie, rest)?),
            Size => Reply::Value(element::number(self.native_file(tie)?.size()?)),
            Resize => {
                let [size] = self.padded(given(left)?, 1)?;
                self.native_file(tie)?.resize(unsigned(size, "a size")?)?;
                shy(tie)
            }
            Rename => {
                let (name, path) = self.locate(given(left)?)?;
                let tied = self.files.native.get(tie)?;
                tied.file.rename(path)?;
                tied.name = name;
                shy(tie)
            }
            Erase => {
                self.files
                    .native
                    .named(tie, &file_name(given(left)?)?)?
                    .delete()?;
                self.files.native.remove(tie);
                shy(tie)
            }
            Lock => {
                self.lock_native(left, tie, rest)?;
                Reply::Shy(given(right)?.clone())
            }
            Translate => self.translate(left, tie)?,
            _ => Reply::Shy(Value::ints(
                self.files.native.untie(&numbers, NativeFile::sync)?,
            )),
        })
    }

    pub(in crate::machine) fn native_file(&mut self, tie: i64) -> Result<&mut NativeFile> {
        Ok(&mut self.files.native.get(tie)?.file)
    }

    fn tie_native(&mut self, name: &Value, asked: i64, access: Access) -> Result<Reply> {
        let ((name, path), number) = (self.locate(name)?, self.files.native.vacancy(asked)?);
        let file = NativeFile::open(&path, access, self.keeper())?;
        self.files.native.add(number, name, file);
        Ok(new_tie(asked, number))
    }

    /// Where a tie keeps its translation. Tie 0 stands for `⎕DR`.
    fn own_translation(&mut self, tie: i64) -> Result<&mut Option<Rc<Translation>>> {
        Ok(match tie {
            0 => &mut self.files.translation,
            _ => &mut self.native_file(tie)?.translation,
        })
    }

    fn translation(&mut self, tie: i64) -> Result<Rc<Translation>> {
        let own = self.own_translation(tie)?.clone();
        Ok(own
            .unwrap_or_else(|| Rc::new(Translation::usual(&Vec::from_iter(self.atomic_vector())))))
    }

    /// The type that a code means to a tie.
    pub(super) fn element(&mut self, code: i64, tie: i64) -> Result<Element> {
        match code {
            TRANSLATED => self.translation(tie).map(Element::Translated),
            _ => Element::coded(code),
        }
    }

    fn translate(&mut self, vector: Option<&Value>, tie: i64) -> Result<Reply> {
        let old = Value::ints(
            self.translation(tie)?
                .vector
                .iter()
                .map(|&byte| byte.into()),
        );
        let Some(vector) = vector else {
            return Ok(Reply::Value(old));
        };
        let bytes = self
            .integer_list(vector, 256..=256)?
            .into_iter()
            .map(|code| code.try_into().ok());
        let bytes: Option<Vec<u8>> = bytes.collect();
        let bytes = bytes.ok_or_else(|| ErrorKind::Domain.because("a code is from 0 to 255"))?;
        let new = Translation::new(&Vec::from_iter(self.atomic_vector()), bytes);
        *self.own_translation(tie)? = Some(Rc::new(new));
        Ok(Reply::Shy(old))
    }

    fn write_native(
        &mut self,
        array: &Value,
        tie: i64,
        at: SeekFrom,
        code: Option<&i64>,
    ) -> Result<u64> {
        self.native_file(tie)?;
        let element = match code {
            Some(&code) if code != 0 => self.element(code, tie)?,
            // Wider characters must be asked for, or a file's width would depend on its text.
            _ if array.chars().is_some() => Element::Char(1),
            _ => Element::of_simple(array)?,
        };
        let bytes = element.encode(array, 0..array.len())?;
        self.native_file(tie)?.write(at, &bytes)
    }

    /// Booleans are counted in bytes.
    fn read_native(&mut self, tie: i64, request: &[i64]) -> Result<Value> {
        self.native_file(tie)?;
        let (element, count) = (
            self.element(request[0], tie)?,
            unsigned(request[1], "a count")?,
        );
        let start = request
            .get(2)
            .map(|&start| unsigned(start, "the start"))
            .transpose()?;
        let length = (count as usize).saturating_mul(element.bits().div_ceil(8));
        let bytes = self.native_file(tie)?.read(start, length)?;
        element
            .decode(&bytes, element.count_in(bytes.len()))
            .map(Value::vector)
    }

    fn lock_native(&mut self, how: Option<&Value>, tie: i64, region: &[i64]) -> Result<()> {
        let how = how.map_or(Ok(vec![2]), |how| self.integer_list(how, 1..=2))?;
        let mode = [Mode::Free, Mode::Shared, Mode::Sole]
            .get(how[0] as usize)
            .copied();
        let mode = mode.ok_or_else(|| {
            ErrorKind::Domain.because("0 unlocks, 1 locks for reading and 2 for writing")
        })?;
        let seconds = how
            .get(1)
            .map(|&seconds| unsigned(seconds, "a time"))
            .transpose()?;
        let deadline =
            seconds.and_then(|seconds| Instant::now().checked_add(Duration::from_secs(seconds)));
        let start = region
            .first()
            .map_or(Ok(0), |&start| unsigned(start, "the start"))?;
        let length = region
            .get(1)
            .map_or(Ok(BEYOND), |&length| unsigned(length, "a length"))?;
        self.console.terminal.flush();
        self.native_file(tie)?
            .lock(mode, start..BEYOND.min(start + length), deadline)
    }
}

/// Unix ignores the part of a mode that says what others may do.
fn access(mode: Option<i64>) -> Result<Access> {
    match mode.map(|mode| (mode / 16, mode % 16)) {
        None => Ok(Access::Fullest),
        Some((0..=4, own @ 0..=2)) => Ok([Access::Read, Access::Write, Access::Both][own as usize]),
        _ => Err(ErrorKind::Domain.because("a mode is 0, 1 or 2, plus 0, 16, 32, 48 or 64")),
    }
}
