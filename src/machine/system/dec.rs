//! APLSF's own services: its executes, its enquiries and its I-beams.

use super::Reply;
use crate::array::{Data, Kind, Value, room};
use crate::charset::aplsf_vector;
use crate::dialect::vocabulary::{DecService, Service};
use crate::error::{ErrorKind, Result};
use crate::machine::{Machine, Model, Request};
use crate::syntax::lines_of;
use crate::workspace::Level;

/// What an entry of the symbol table takes, in words.
const SYMBOL_WORDS: i64 = 3;

fn characters<'a>(runs: impl IntoIterator<Item = &'a char>) -> Value {
    Value::vector(Data::Chars(runs.into_iter().copied().collect()))
}

impl Machine {
    pub(super) fn dec_service(
        &mut self,
        service: DecService,
        left: Option<&Value>,
        right: Option<&Value>,
    ) -> Result<Reply> {
        let Some(right) = right else {
            return self.dec_variable(service);
        };
        Ok(Reply::Value(match service {
            DecService::Obey => return self.obey(right),
            DecService::Branch => return self.branch_within(right),
            DecService::IBeam => return self.dec_ibeam(right),
            DecService::Signal => return self.signal_numbered(left, right),
            DecService::Break => return self.break_with(right),
            DecService::Quote => self.quote(right)?,
            DecService::Representation => self.listed_matrix(right)?,
            DecService::Fix => self.fix_from_line_0(right)?,
            DecService::NameList => self.collated_names(left, right)?,
            DecService::ValidNumbers | DecService::Numbers => {
                self.numbers_in(right, service == DecService::ValidNumbers)?
            }
            _ if right.kind() != Kind::Char => right.clone(),
            _ => {
                let text = String::from_iter(right.chars().unwrap_or_default());
                return self.execute_text(&text).map(|()| Reply::Pending);
            }
        }))
    }

    fn dec_variable(&mut self, service: DecService) -> Result<Reply> {
        let vector = aplsf_vector();
        Ok(Reply::Value(match service {
            DecService::RawInput => return self.input_as(true).map(|()| Reply::Pending),
            DecService::Characters(first, count) => {
                characters(&vector[first.into()..][..count.into()])
            }
            DecService::Ascii => characters(vector[256..288].iter().chain(&vector[380..476])),
            DecService::Account => {
                let [project, programmer] = self.project_and_programmer();
                let times = self.system_variable(Service::Account)?;
                let number = Value::Int((project << 18) + programmer);
                Value::from_items(
                    [4].as_slice().into(),
                    [number].into_iter().chain(times.items().skip(1)).collect(),
                )?
            }
            DecService::TerminalType => Value::Int(match self.console.terminal.model() {
                Model::Teletype => 0,
                Model::FontSwitching | Model::Unicode => 2,
                Model::KeyPaired => 3,
                Model::BitPaired => 4,
                Model::Correspondence | Model::Pttc => 10,
            }),
            DecService::Job => Value::Int(self.world.user().port.into()),
            _ => Value::Bit(self.console.timed_out),
        }))
    }

    fn project_and_programmer(&self) -> [i64; 2] {
        [4, self.world.user().account.into()]
    }

    /// Hands a command or a definition to the session.
    fn obey(&mut self, text: &Value) -> Result<Reply> {
        if self.top().is_some_and(Level::is_function) {
            return Err(
                ErrorKind::Syntax.because("a function runs a command only through an execute")
            );
        }
        let lines = lines_of(text.chars().unwrap_or_default());
        let command = lines
            .first()
            .and_then(|line| line.strip_prefix(')'))
            .map(str::to_owned);
        self.request(command.map_or(Request::Define(lines), Request::Command))
    }

    /// A branch that is not taken counts as an empty vector.
    fn branch_within(&mut self, target: &Value) -> Result<Reply> {
        let code = self.top().and_then(|level| level.code.clone());
        let Some(code) = code.filter(|_| !target.is_empty()) else {
            return Ok(Reply::Value(Value::ints([])));
        };
        let target = self.target(target.clone())?;
        self.drop_operands();
        self.jump(target, &code).map(|()| Reply::Pending)
    }

    fn dec_ibeam(&mut self, code: &Value) -> Result<Reply> {
        Ok(Reply::Value(match self.one_number(code)? {
            17 => {
                let entries = self.workspace.names.user_slots().len() as i64;
                Value::ints([entries * SYMBOL_WORDS, entries])
            }
            // The workspace is intact, and TOPS-20 did not charge for core.
            18 | 33 => Value::Int(0),
            19..=21 | 24 | 25 => self.ibeam(code)?,
            22 => Value::Int(room::free() as i64 / 4),
            23 => return self.dec_variable(DecService::Job),
            26 => self.current_line()?,
            27 => self.system_variable(Service::LineCounter)?,
            28 => Value::Bit(self.console.terminal.model() == Model::Teletype),
            29 => Value::ints(self.project_and_programmer()),
            30 => {
                self.reset();
                return Ok(Reply::Pending);
            }
            31 => Value::Int(self.tally.statements),
            32 => Value::Int(self.tally.operations),
            34 => Value::Int(1),
            _ => return Err(ErrorKind::Range.because("the I-beams are 17 to 34")),
        }))
    }
}
