//! Dyalog's character constants, `⎕UCS`, `⎕VFI` and `⎕FMT`.

use super::text;
use crate::array::{Data, Kind, Value, room};
use crate::dialect::vocabulary::{CharacterService, Setting};
use crate::display;
use crate::error::{Error, ErrorKind, Result};
use crate::machine::Machine;
use crate::primitive::{Context, numeric};
use crate::workspace::Binding;

/// `⎕AV` in a clear workspace, sixteen to a row. National letters stand where the underscored
/// ones once did.
const ATOMIC_VECTOR: &str = concat!(
    "\u{0}\u{8}\u{a}\u{d} \u{c}\u{6}\u{7}\u{1b}\u{9}⌶ɫ%'⍺⍵",
    "_abcdefghijklmno",
    "pqrstuvwxyz\u{1}\u{2}¯.⍬",
    "0123456789\u{3}⊢¥$£¢",
    "∆ABCDEFGHIJKLMNO",
    "PQRSTUVWXYZ\u{4}\u{5}ý·\u{7f}",
    "⍙ÁÂÃÇÈÊËÌÍÎÏÐÒÓÔ",
    "ÕÙÚÛÝþãìðòõ{€}⊣⌷",
    "¨ÀÄÅÆ⍨ÉÑÖØÜßàáâä",
    "åæçèéêëíîïñ[/⌿\\⍀",
    "<≤=≥>≠∨∧-+÷×?∊⍴~",
    "↑↓⍳○*⌈⌊∇∘(⊂⊃∩∪⊥⊤",
    "|;,⍱⍲⍒⍋⍉⌽⊖⍟⌹!⍕⍎⍫",
    "⍪≡≢óôöø\"#\u{1e}&´┘┐┌└",
    "┼─├┤┴┬│@ùúû^ü`∣¶",
    ":⍷¿¡⋄←→⍝)]\u{1f}\u{a0}§⎕⍞⍣",
);
const UNDERSCORED_START: usize = 97;

fn character(code: i64) -> Result<char> {
    let character = u32::try_from(code).ok().and_then(char::from_u32);
    character.ok_or_else(|| {
        ErrorKind::Domain.because(format!("{code} is not the code point of a character"))
    })
}

/// A value for `⎕AVU`, in the form that its slot keeps.
pub fn code_table(value: &Value, cx: &Context) -> Option<Value> {
    let codes = numeric::integers(value, cx).ok()?;
    (codes.len() == 256 && codes.iter().all(|&code| character(code).is_ok()))
        .then(|| Value::ints(codes.iter().copied()))
}

/// Characters become their code points, and code points their characters.
fn convert(value: &Value, cx: &Context) -> Result<Value> {
    let data = if let Some(characters) = value.chars() {
        let mut codes = room::allocate(Kind::Int, characters.len())?;
        codes.extend(characters.iter().map(|&own| own as i64));
        Data::Ints(codes)
    } else {
        let mut characters = room::allocate(Kind::Char, value.len())?;
        for &code in numeric::integers(value, cx)?.iter() {
            characters.push(character(code)?);
        }
        Data::Chars(characters)
    };
    Ok(Value::new(value.shape().into(), data))
}

fn units<T: TryFrom<i64>>(codes: &[i64]) -> Option<Vec<T>> {
    codes.iter().map(|&code| code.try_into().ok()).collect()
}

/// The same, but with the units of an encoding in place of code points.
fn recode(scheme: &str, value: &Value, cx: &Context) -> Result<Value> {
    if value.rank() > 1 {
        return Err(ErrorKind::Rank.because("only a vector can be encoded or decoded"));
    }
    let unknown =
        || -> Error { ErrorKind::Domain.because("the encodings are UTF-8, UTF-16 and UTF-32") };
    if let Some(characters) = value.chars() {
        let text = String::from_iter(characters);
        room::require_array(Kind::Int, text.len())?;
        return Ok(match scheme {
            "UTF-8" => Value::ints(text.bytes().map(i64::from)),
            "UTF-16" => Value::ints(text.encode_utf16().map(i64::from)),
            "UTF-32" => Value::ints(text.chars().map(|own| own as i64)),
            _ => return Err(unknown()),
        });
    }
    let codes = numeric::integers(value, cx)?;
    let decoded = match scheme {
        "UTF-8" => units(&codes).and_then(|bytes| String::from_utf8(bytes).ok()),
        "UTF-16" => units(&codes).and_then(|words| String::from_utf16(&words).ok()),
        "UTF-32" => codes.iter().map(|&code| character(code).ok()).collect(),
        _ => return Err(unknown()),
    };
    text::checked(&decoded.ok_or_else(|| {
        ErrorKind::Domain.because(format!("these numbers are not valid {scheme}"))
    })?)
}

impl Machine {
    /// The characters that `⎕AVU` names.
    pub(in crate::machine) fn atomic_vector(&self) -> impl Iterator<Item = char> + use<> {
        let names = &self.workspace.names;
        let assigned = match names.get(names.setting(Setting::Codes)) {
            Binding::Variable(codes) => convert(codes, &self.context).ok(),
            _ => None,
        };
        let assigned = assigned
            .as_ref()
            .and_then(Value::chars)
            .filter(|own| own.len() == 256);
        assigned
            .map_or_else(|| ATOMIC_VECTOR.chars().collect(), <[char]>::to_vec)
            .into_iter()
    }

    /// Which fields are numbers, and their values. Between separators, nothing counts as 0.
    fn verify(&self, separators: Option<&Value>, input: &Value) -> Result<Value> {
        let separators = separators.map(text::vector).transpose()?;
        let input = text::vector(input)?;
        room::require_scratch(input.len().saturating_mul(size_of::<Value>()))?;
        let fields = input.split(|own| {
            separators
                .as_ref()
                .map_or(own == ' ', |all| all.contains(own))
        });
        let fields =
            fields.filter(|field| !field.is_empty() || separators.is_some() && !input.is_empty());
        let (mut valid, mut numbers) = (Vec::new(), Vec::new());
        for field in fields {
            self.context.attention.poll()?;
            let field: Vec<char> = field.trim_matches(' ').chars().collect();
            let number = match self.reader().number_at(&field, 0) {
                Some((number, end)) if end == field.len() => number,
                _ => field.is_empty().then_some(Value::Bit(false)),
            };
            valid.push(number.is_some());
            numbers.push(number.unwrap_or(Value::Bit(false)));
        }
        let numbers = Value::from_items([numbers.len()].as_slice().into(), numbers)?;
        crate::primitive::strand(vec![
            Value::vector(Data::Bits(valid.into_iter().collect())),
            numbers,
        ])
    }

    pub(super) fn character_service(
        &self,
        service: CharacterService,
        left: Option<&Value>,
        right: Option<&Value>,
    ) -> Result<Value> {
        let constant: String = match (service, left, right) {
            (CharacterService::Unicode, None, Some(right)) => return convert(right, &self.context),
            (CharacterService::Unicode, Some(scheme), Some(right)) => {
                return recode(&text::vector(scheme)?, right, &self.context);
            }
            (CharacterService::Verify, _, Some(right)) => return self.verify(left, right),
            (CharacterService::AccountName, ..) => self.account_name(),
            (_, None, Some(right)) => return self.styled(|style| display::page(right, style)),
            (_, Some(phrases), Some(right)) => {
                return self.styled(|style| display::report(phrases, right, style));
            }
            (CharacterService::Alphabet, ..) => ('A'..='Z').collect(),
            (CharacterService::Digits, ..) => ('0'..='9').collect(),
            (CharacterService::Underscored, ..) => self
                .atomic_vector()
                .skip(UNDERSCORED_START)
                .take(26)
                .collect(),
            (CharacterService::Controls { new_line_last }, ..) => if new_line_last {
                "\u{8}\n\r"
            } else {
                "\u{8}\r\n"
            }
            .into(),
            _ => self.atomic_vector().collect(),
        };
        Ok(Value::text(&constant))
    }
}
