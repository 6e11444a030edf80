//! Unix APL\11: the workspaces of its descendants of the 1990s, and its function files, in
//! which a capital stands for the glyph on that key.

use byteorder::{BigEndian, ByteOrder, LittleEndian};

use super::format::Source;
use super::refusal::{Result, unreadable};
use super::values::{charged, count_of, parse_number};
use super::{Contents, Entry, Format, entry, listing};
use crate::array::{Data, Shape};
use crate::charset::{BACKSPACE, Case, Folding, fold_line};
use crate::number;

const SIGNATURE: &[u8] = b"apl\\11\n";
const SETTINGS: [(&str, &str); 4] = [
    ("tolerance", "⎕CT"),
    ("origin", "⎕IO"),
    ("width", "⎕PW"),
    ("digits", "⎕PP"),
];

pub(super) static WORKSPACE: Format = Format {
    name: "apl11",
    title: "APL\\11 workspace",
    recognise: |source| source.bytes.starts_with(SIGNATURE),
    read: read_workspace,
    ..Format::READ_ONLY
};

pub(super) static FUNCTION: Format = Format {
    name: "apl11-function",
    title: "APL\\11 function file",
    recognise: |source| {
        let lines = overlay_lines(source.head());
        let header = lines
            .first()
            .map_or("", |(_, line)| line.trim_start_matches('∇'));
        source.head().is_ascii()
            && listing::function_name(header)
                .is_some_and(|name| name == source.name || source.head().contains(['{', '}']))
    },
    read: |source| {
        let mut entry = source.entry();
        entry.image.dialect = entry::modern();
        let mut lines = overlay_lines(&source.text()?);
        // aplette opens with a del and need not close with one.
        if lines
            .first()
            .is_some_and(|(_, header)| header.starts_with('∇'))
            && lines
                .iter()
                .filter(|(_, line)| line.starts_with('∇'))
                .count()
                == 1
        {
            lines[0].1.remove(0);
        }
        listing::Parser::new(&mut entry, source.reader.dialect, lines)
            .parse_file(source.name, true)?;
        listing::require_something(entry)
    },
    ..Format::READ_ONLY
};

/// The keys that do not stand for themselves, and their glyphs.
const KEYS: &str = "ABCDEFGHIJKLMNOPQRSTUVWXYZ{}`%#$&^";
const GLYPHS: &str = "⍺⊥∩⌊∊_∇∆⍳∘'⎕|⊤○*?⍴⌈~↓∨⍵×↑⊂←→¯÷≠≤≥∧";

fn overlay_lines(text: &str) -> Vec<listing::Line> {
    let glyph = |key: char| {
        KEYS.find(key)
            .and_then(|index| GLYPHS.chars().nth(index))
            .unwrap_or(key)
    };
    // aplette writes a backspace as `@`, which is on no other key.
    let strikes = text.replace('@', &BACKSPACE.to_string());
    let mut lines = listing::numbered(&String::from_iter(strikes.chars().map(glyph)));
    lines.iter_mut().for_each(|(_, line)| {
        *line = fold_line(
            line,
            Folding {
                case: Case::Kept,
                spares_text: false,
            },
        )
    });
    lines
        .into_iter()
        .skip_while(|(_, line)| line.trim().is_empty())
        .collect()
}

/// The codes from 80 on. Those that APL\11 left alone are the PC's.
const UPPER_HALF: &str = "⊣⊢⊂⊃⌶→≠çê⍟è↓↑⌈Ä⌊←∆×⍋ö⎕⍫⍞⌹Ö¨¢£⍒⍪⍨áíóúñÑ⍝⍀⋄⌐¬½¼¡«»\
    ░▒▓│┤╡╢╖╕╣║╗╝╜╛┐└┴┬├─┼╞╟╚╔╩╦╠═╬╧╨╤╥╙╘╒╓╫╪┘┌█▄▌▐▀\
    ⍺β⍳πΣ⍱⊥⊤⌽⊖⍲⌿∇⍉∊∩≡⍙≥≤⍕⍎÷⍵∘○∨⍴∪¯|\u{A0}";

fn characters(bytes: &[u8]) -> impl Iterator<Item = char> {
    let upper: Vec<char> = UPPER_HALF.chars().collect();
    bytes.iter().map(move |&byte| match byte {
        b'^' => '∧',
        ..0x80 => byte.into(),
        _ => upper[usize::from(byte) - 0x80],
    })
}

fn read_workspace(source: &Source) -> Result<Contents> {
    let mut entry = source.entry();
    entry.image.dialect = entry::modern();
    let mut rest = source
        .bytes
        .strip_prefix(SIGNATURE)
        .ok_or_else(|| unreadable("it does not start with apl\\11"))?;
    while !rest.is_empty() {
        let offset = source.bytes.len() - rest.len();
        read_item(&mut rest, &mut entry)
            .map_err(|refusal| refusal.at(format_args!("at byte {offset}")))?;
    }
    Ok(entry.into())
}

fn take<'a>(rest: &mut &'a [u8], length: Option<usize>) -> Result<&'a [u8]> {
    length
        .and_then(|length| rest.split_off(..length))
        .ok_or_else(|| unreadable("the file is cut short"))
}

fn take_until(rest: &mut &[u8], end: u8) -> Result<String> {
    let text = characters(take(rest, rest.iter().position(|&byte| byte == end))?).collect();
    take(rest, Some(1)).map(|_| text)
}

fn read_item(rest: &mut &[u8], entry: &mut Entry) -> Result<()> {
    let line = take_until(rest, b'\n')?;
    let unknown = || {
        unreadable(format!(
            "{:?} starts no known item",
            String::from_iter(line.chars().take(30))
        ))
    };
    match line.split_whitespace().collect::<Vec<_>>()[..] {
        [] => {}
        ["NF" | "MF" | "DF", name] => {
            let text = take_until(rest, 0)?;
            let text = text.trim().trim_start_matches('∇');
            let lines = text
                .strip_suffix('∇')
                .unwrap_or(text)
                .trim()
                .lines()
                .map(str::to_owned);
            entry.define_function(name, lines.collect(), false);
        }
        [kind @ ("CH" | "DA"), name, rank, ref lengths @ ..]
            if rank.parse() == Ok(lengths.len()) =>
        {
            let shape: Shape = lengths
                .iter()
                .map(|length| length.parse().ok())
                .collect::<Option<_>>()
                .ok_or_else(unknown)?;
            let count = count_of(&shape)?;
            let data = match kind {
                "CH" => Data::Chars(characters(take(rest, Some(count))?).collect()),
                _ => doubles(take(rest, count.checked_mul(8))?)?,
            };
            entry.define_variable(name, charged(shape, data)?);
        }
        [word, value] => {
            let (_, name) = SETTINGS
                .iter()
                .find(|(own, _)| *own == word)
                .ok_or_else(unknown)?;
            entry.define_variable(name, parse_number(value).ok_or_else(unknown)?);
        }
        _ => return Err(unknown()),
    }
    Ok(())
}

/// The file does not say which byte order it has. In the wrong one, ordinary numbers have
/// extraordinary exponents.
fn doubles(bytes: &[u8]) -> Result<Data> {
    let read = |order: fn(&[u8]) -> f64| Vec::from_iter(bytes.chunks_exact(8).map(order));
    let oddities = |numbers: &Vec<f64>| {
        numbers
            .iter()
            .filter(|&&number| number != 0.0 && !(1e-80..1e80).contains(&number.abs()))
            .count()
    };
    let orders = [read(LittleEndian::read_f64), read(BigEndian::read_f64)];
    let numbers = orders.into_iter().min_by_key(oddities).unwrap_or_default();
    let floats = numbers
        .into_iter()
        .map(|number| number::from_f64(number::Format::Double, number))
        .collect::<Option<_>>();
    Ok(Data::Floats(
        number::Format::Double,
        floats.ok_or_else(|| unreadable("a number is infinite, or is no number"))?,
    ))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_tables_are_in_step() {
        assert_eq!(KEYS.len(), GLYPHS.chars().count());
        assert_eq!(
            String::from_iter(characters(b"\x80\x8F\x95\xA8\xE0\xEC\xFE\xFF")),
            "⊣⌊⎕⋄⍺∇|\u{A0}"
        );
    }
}
