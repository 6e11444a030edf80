//! Dyalog on the full screen: the editor, forms, and the keys.

mod draft;
mod editor;
mod field;
mod form;

use super::{Reply, text};
use crate::array::Value;
use crate::dialect::vocabulary::ScreenService;
use crate::error::{Error, ErrorKind, Result};
use crate::machine::{Keystroke, Machine, Screen};
use crate::primitive::numeric;

const FULL_SCREEN_ERROR: u16 = 60;
const KEY_UNRECOGNISED: u16 = 61;
const KEY_RANK: u16 = 62;
const KEY_TYPE: u16 = 63;
/// What `⎕SD` gives without a screen.
const USUAL_SIZE: [usize; 2] = [24, 80];

fn event(number: u16, cause: impl Into<String>) -> Error {
    ErrorKind::Event(number).because(cause.into())
}

fn key_code(code: &Value) -> Result<Keystroke> {
    if code.rank() > 1 {
        return Err(event(KEY_RANK, "a key's code is a vector, such as 'ER'"));
    }
    let code = text::vector(code).map_err(|_| event(KEY_TYPE, "a key's code is characters"))?;
    Keystroke::coded(&code)
        .ok_or_else(|| event(KEY_UNRECOGNISED, format!("no key has the code {code}")))
}

/// Characters stand for themselves, and enclosed vectors for the keys of those codes.
fn keystrokes(keys: &Value) -> Result<Vec<Keystroke>> {
    if keys.rank() > 1 {
        return Err(ErrorKind::Rank.because("the keystrokes must be a vector"));
    }
    let keystroke = |item| match item {
        Value::Char(character) => Ok(Keystroke::Character(character)),
        code => key_code(&code),
    };
    keys.items().map(keystroke).collect()
}

fn labels(codes: &Value) -> Result<Value> {
    let label = |code: &String| Keystroke::coded(code).map_or(String::new(), Keystroke::label);
    if codes.depth() < 2 {
        return Ok(Value::text(&label(&text::vector(codes)?)));
    }
    text::list(&Vec::from_iter(text::names(codes)?.iter().map(label)))
}

impl Machine {
    pub(super) fn screen_service(
        &mut self,
        service: ScreenService,
        left: Option<&Value>,
        right: Option<&Value>,
    ) -> Result<Reply> {
        Ok(Reply::Value(match (service, right) {
            (ScreenService::Edit, Some(names)) => {
                return self.edit_named(left, names).map(Reply::Shy);
            }
            (ScreenService::Read, Some(fields)) => self.read_form(left, fields)?,
            (ScreenService::Label, Some(codes)) => labels(codes)?,
            (ScreenService::FunctionKey, Some(key)) => self.function_key(left, key)?,
            _ => {
                let size = self.screen().map_or(USUAL_SIZE, |screen| screen.size());
                Value::ints(size.map(|length| length as i64))
            }
        }))
    }

    fn screen(&mut self) -> Result<&mut dyn Screen> {
        self.console.terminal.screen().ok_or_else(|| {
            let cause = "this needs the full screen of a session on your own computer; \
                         elsewhere, ∇ and ⎕FX define functions, and ⍞ reads a line";
            event(FULL_SCREEN_ERROR, cause).notable()
        })
    }

    fn function_key(&mut self, setting: Option<&Value>, key: &Value) -> Result<Value> {
        let number = numeric::integer(key, &self.context)
            .ok()
            .filter(|_| key.len() == 1);
        let number = (number.and_then(|number| u8::try_from(number).ok()))
            .ok_or_else(|| ErrorKind::Domain.because("a function key is a number from 0 to 255"))?;
        if let Some(setting) = setting {
            let keystrokes = keystrokes(setting)?;
            if let Ok(screen) = self.screen() {
                screen.program(number, keystrokes);
            }
            self.function_keys.insert(number, setting.clone());
        }
        let setting = self.function_keys.get(&number);
        Ok(setting.cloned().unwrap_or_else(|| Value::text("")))
    }
}
