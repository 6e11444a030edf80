//! APLSF's `⍇` and `⍈`. What their brackets mean depends on the file's organisation: a mode, a
//! record or a word.

use smallvec::smallvec;

use super::Reply;
use crate::array::{Data, Value, room};
use crate::display::{self, Sheet, Style};
use crate::error::{ErrorKind, Result};
use crate::machine::Machine;
use crate::machine::files::channel::text::Alphabet;
use crate::machine::files::channel::words::Layout;
use crate::machine::files::channel::{Direction, Organisation, failure};

/// Which of `⎕`, `⍞` and `⍔` a line is read as.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Input {
    Evaluated,
    Edited,
    Unedited,
}

fn end_of_file() -> Value {
    Value::new(smallvec![0, failure::END_OF_FILE], Data::Ints(Vec::new()))
}

impl Machine {
    /// The channel, its organisation, and the layout that may follow a binary one.
    fn transfer_request(&mut self, right: &Value) -> Result<(i64, Organisation, Layout)> {
        let numbers = self.integer_list(right, 1..=4)?;
        let organisation = self.files.channels.get(numbers[0])?.organisation;
        if numbers.len() > 1 && !organisation.is_binary() {
            return Err(ErrorKind::Length.because("only a binary file takes more than its channel"));
        }
        Ok((numbers[0], organisation, Layout::new(&numbers[1..])?))
    }

    fn bracket(&self, bracket: Option<&Value>) -> Result<Option<i64>> {
        bracket
            .map(|own| Ok(self.integer_list(own, 1..=1)?[0]))
            .transpose()
    }

    /// A record's or a word's number. An internal sequential file has neither.
    fn position(&self, bracket: Option<&Value>, organisation: Organisation) -> Result<Option<u64>> {
        match self
            .bracket(bracket)?
            .filter(|_| organisation != Organisation::Internal)
        {
            Some(..1 | 0x8_0000_0000..) => {
                Err(ErrorKind::Index.because("records and words are numbered from 1"))
            }
            position => Ok(position.map(|own| own as u64)),
        }
    }

    /// The character set of the user's terminal.
    pub(in crate::machine) fn own_alphabet(&self) -> Alphabet {
        if self.console.is_adapted() {
            Alphabet::Mnemonic
        } else {
            Alphabet::Apl
        }
    }

    fn text_mode(&self, bracket: Option<&Value>) -> Result<(Alphabet, Input)> {
        let inputs = [Input::Evaluated, Input::Edited, Input::Unedited];
        match self.bracket(bracket)? {
            None => Ok((self.own_alphabet(), Input::Evaluated)),
            Some(mode @ 1..=3) => Ok((Alphabet::Mnemonic, inputs[mode as usize - 1])),
            Some(mode @ 4..=6) => Ok((Alphabet::Apl, inputs[mode as usize - 4])),
            Some(_) => Err(ErrorKind::Domain.because("the modes are 1 to 6")),
        }
    }

    pub(super) fn channel_input(
        &mut self,
        bracket: Option<&Value>,
        right: &Value,
    ) -> Result<Reply> {
        let (number, organisation, layout) = self.transfer_request(right)?;
        if organisation == Organisation::Ascii {
            return self.read_text(number, self.text_mode(bracket)?);
        }
        let position = self.position(bracket, organisation)?;
        let open = self.open_channel(number, Direction::Input)?;
        let position = position.unwrap_or(open.next);
        let value = if organisation.is_binary() {
            open.read_words(position, layout)?
        } else {
            open.read_record(position)?
        };
        Ok(Reply::Value(value.unwrap_or_else(end_of_file)))
    }

    fn read_text(&mut self, number: i64, (alphabet, input): (Alphabet, Input)) -> Result<Reply> {
        let folding = self.dialect().typing.folding;
        while let Some(line) = self.open_channel(number, Direction::Input)?.read_line()? {
            room::require(line.len())?;
            let line = match input {
                Input::Unedited => alphabet.unedited(&line, folding),
                _ => alphabet.edited(&line, folding),
            };
            if input != Input::Evaluated {
                let line = Value::text(&line);
                return Ok(Reply::Value(if line.len() == 1 {
                    line.item(0)
                } else {
                    line
                }));
            }
            if !line.trim().is_empty() {
                return self.execute_text(&line).map(|()| Reply::Pending);
            }
            self.console.attention.poll()?;
        }
        Ok(Reply::Value(end_of_file()))
    }

    /// It gives the data, or the end of the file if a direct file has no such place.
    pub(super) fn channel_output(
        &mut self,
        data: &Value,
        bracket: Option<&Value>,
        right: &Value,
        appends: bool,
    ) -> Result<Reply> {
        let (number, organisation, layout) = self.transfer_request(right)?;
        if organisation == Organisation::Ascii {
            let text = self.printed(data, self.text_mode(bracket)?.0)?;
            self.open_channel(number, Direction::Output)?
                .write_text(&text)?;
            return Ok(Reply::Value(data.clone()));
        }
        let position = self.position(bracket, organisation)?;
        let words = organisation
            .is_binary()
            .then(|| layout.pack(data, &self.context))
            .transpose()?;
        let open = self.open_channel(number, Direction::Output)?;
        let position = (!appends).then(|| position.unwrap_or(open.next));
        let is_written = match words {
            Some(words) => open.write_words(position, &words).map(|()| true)?,
            None => open.write_record(position, data)?,
        };
        Ok(Reply::Value(if is_written {
            data.clone()
        } else {
            end_of_file()
        }))
    }

    /// What `⎕←` would print at a terminal with this character set.
    fn printed(&self, data: &Value, alphabet: Alphabet) -> Result<String> {
        let mut text = String::new();
        let mut sink = |line: &str| {
            self.console.attention.poll()?;
            room::require_scratch(text.len())?;
            text += &(alphabet.spell(line) + "\r\n");
            Ok(())
        };
        let is_mnemonic = alphabet == Alphabet::Mnemonic;
        let measure = |own: char| alphabet.spell(own.encode_utf8(&mut [0; 4])).chars().count();
        let mut sheet =
            Sheet::new(self.context.width()?, &mut sink).measured(is_mnemonic.then_some(&measure));
        let minus = if is_mnemonic { '-' } else { '¯' };
        self.styled(|style| display::print(&mut sheet, data, &Style { minus, ..*style }))?;
        let rest = sheet.into_rest();
        if !rest.is_empty() {
            sink(&rest)?;
        }
        Ok(text)
    }
}
