//! What DEC's APLSF saved: a memory image in 36-bit words, with functions as tokens.
//!
//! DEC published no description. Word numbers, masks and codes are octal, as on the PDP-10.

mod objects;
mod stack;
mod tokens;
pub mod words;

use std::time::Duration;

use jiff::civil::{Date, Time};

use super::format::Source;
use super::refusal::{Result, unreadable};
use super::{Contents, Format, levels, lock_of};
use crate::array::Value;
use crate::dialect::Dialect;
use crate::workspace::{Object, Origin, Particulars, Stamp};
use objects::Symbols;
use words::{Words, right};

pub(super) static FORMAT: Format = Format {
    name: "aplsf",
    title: "APLSF workspace",
    recognise: |source| words::is_marked(source.bytes),
    read,
    ..Format::READ_ONLY
};

const KEY: usize = 0o12;
/// It holds `⎕CT` × 2*61.
const TOLERANCE: usize = 0o16;
const CLEAR_TOLERANCE: u64 = 0o777777;
const VERSION: usize = 0o15;
const CREATOR: usize = 0o104;
const CREATION: usize = 0o105;
const PROCESSOR_TIME: usize = 0o272;
const CONNECT_TIME: usize = 0o273;
const OPEN_DEFINITION: usize = 0o261;
const DATE: usize = 0o270;
const TIME: usize = 0o271;
/// The settings that are numbers: name, word and clear value.
const NUMBERS: [(&str, usize, u64); 5] = [
    ("⎕PP", 0o17, 10),
    ("⎕IO", 0o20, 1),
    ("⎕RL", 0o21, 0),
    ("⎕TIMELIMIT", 0o24, 0),
    ("⎕PW", 0o37, 120),
];
/// Those that are texts, each with the word that points at it.
const TEXTS: [(&str, usize); 4] = [
    ("⎕TRAP", 0o31),
    ("⎕ERROR", 0o32),
    ("⎕LX", 0o35),
    ("⎕SF", 0o36),
];
const FLAGS: usize = 0o267;
const ECHO_OFF: u64 = 0o40 << 18;
const SAVES_ITSELF: u64 = 0o200 << 18;

fn read(source: &Source) -> Result<Contents> {
    let dialect = Dialect::named("aplsf").ok_or_else(|| unreadable("there is no dialect aplsf"))?;
    let words = Words::unpack(source.bytes)?;
    let mut entry = source.entry();
    let mut symbols = Symbols::read(&words)?;
    symbols.settings = settings(&symbols)?;
    let levels = stack::unwind(&mut symbols)?;
    for (name, meaning) in symbols.table.values() {
        match symbols
            .object(*meaning)
            .map_err(|refusal| refusal.at(name))?
        {
            Object::Free => entry.image.spent_names.push(name.clone()),
            object => entry.define(name, object),
        }
    }
    entry.image.objects.extend(
        symbols
            .settings
            .into_iter()
            .filter(|(_, object)| *object != Object::Clear),
    );
    entry.image.dialect = Some(dialect);
    entry.image.saved = stamp(words.get(DATE)?, words.get(TIME)?);
    entry.image.records.extend(particulars(&words)?.records());
    let key: String =
        words::text(words::bytes(words.range(KEY, 2)?).take_while(|&code| code != 0)).collect();
    entry.image.lock = (!key.is_empty()).then(|| lock_of(&key));
    if words.get(OPEN_DEFINITION)? != 0 {
        entry.warn("a definition was open; the function is as it was before it was opened");
    }
    levels::install(&mut entry, dialect, levels);
    Ok(entry.into())
}

/// A seal is left out, since nobody here has the sealer's number.
fn particulars(words: &Words) -> Result<Particulars> {
    let (version, creation, account) = (
        words.get(VERSION)?,
        words.get(CREATION)?,
        words.get(CREATOR)?,
    );
    Ok(Particulars {
        terse: words.get(FLAGS)? & ECHO_OFF != 0,
        origin: stamp(creation, 0).map(|stamp| Origin {
            date: stamp.time.date(),
            account,
            port: (creation >> 18) as u32,
        }),
        version: Some(format!("{:o}({:o})", version >> 24 & 0o777, right(version))),
        times: [words.get(CONNECT_TIME)?, words.get(PROCESSOR_TIME)?].map(Duration::from_millis),
        ..Particulars::default()
    })
}

/// As they stand now, which is not their global values if a function has localised them.
fn settings(symbols: &Symbols) -> Result<Vec<(String, Object)>> {
    let words = symbols.words;
    let mut settings = Vec::new();
    let mut set = |name: &str, value: Option<Value>| {
        settings.push((
            name.to_owned(),
            value.map_or(Object::Clear, Object::Variable),
        ))
    };
    for (name, at, clear) in NUMBERS {
        let word = words.get(at)?;
        set(
            name,
            (word != clear).then(|| Value::Int(words::signed(word))),
        );
    }
    let tolerance = words.get(TOLERANCE)?;
    set(
        "⎕CT",
        (tolerance != CLEAR_TOLERANCE)
            .then(|| Value::double(tolerance as f64 / (1_u64 << 61) as f64)),
    );
    set(
        "⎕AUS",
        (words.get(FLAGS)? & SAVES_ITSELF != 0).then_some(Value::Int(1)),
    );
    for (name, at) in TEXTS {
        set(
            name,
            (right(words.get(at)?) != 0)
                .then(|| symbols.value(at))
                .transpose()?,
        );
    }
    Ok(settings)
}

/// The date counts days from 1964, with 31 to every month.
fn stamp(date: u64, milliseconds: u64) -> Option<Stamp> {
    let date = right(date);
    let day = Date::new(
        (1964 + date / 372) as i16,
        (date % 372 / 31 + 1) as i8,
        (date % 31 + 1) as i8,
    )
    .ok()?;
    let time = Time::midnight().wrapping_add(jiff::SignedDuration::from_secs(
        ((milliseconds + 500) / 1000).min(86_399) as i64,
    ));
    Some(Stamp {
        time: day.to_datetime(time),
        odd_date: None,
    })
}
