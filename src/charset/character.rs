//! The characters that Unicode lacks, and the way to Unicode text and back.

/// Returns the carrier and feeds a line.
pub const NEWLINE: char = '\n';
/// Moves the carrier one column to the left.
pub const BACKSPACE: char = '\u{8}';
/// Feeds the paper and leaves the carrier in its column.
pub const LINE_FEED: char = '\u{b}';
/// What an illegal overstrike leaves in a line. To APL*STAR it is data: `$BC`.
pub const BAD: char = char::REPLACEMENT_CHARACTER;
/// APL*STAR's `$CO`, which joins a line to the next.
pub const CONTINUATION: char = '\u{e000}';
/// O, U and T in one column, as a mnemonic gives it. It never reaches the interpreter.
pub const OUT: char = '\u{e001}';

/// An internal code of IBM's with no character of its own stands this far up.
pub const IBM_CODES: u32 = 0xE100;

const COMBINING_UNDERSCORE: char = '\u{332}';
/// Underscored letters stand where Dyalog put them, so that `⎕UCS` needs no table.
const UNDERSCORED_A: u32 = 0x24B6;

/// The underscored form of a capital or of `∆`.
pub fn underscored(letter: char) -> Option<char> {
    match letter {
        'A'..='Z' => char::from_u32(UNDERSCORED_A + (letter as u32 - 'A' as u32)),
        '∆' => Some('⍙'),
        _ => None,
    }
}

/// The capital of an underscored `A` to `Z`. Unicode has `⍙`, so it is not one of these.
pub fn without_underscore(character: char) -> Option<char> {
    let offset = (character as u32).checked_sub(UNDERSCORED_A)?;
    (offset < 26).then(|| char::from(b'A' + offset as u8))
}

/// What the terminal was sent for one of IBM's codes, where that was another character's signal.
/// A line control is a null, which leaves no mark.
pub fn signal_of(character: char) -> Option<char> {
    match (character as u32).checked_sub(IBM_CODES)? {
        23 => Some('E'),
        24 => Some('¯'),
        157 | 161 => Some('\0'),
        162 => Some(BACKSPACE),
        _ => None,
    }
}

/// Spells inner text in Unicode: an underscored letter is the letter and U+0332.
pub fn to_unicode(text: &str) -> String {
    let mut unicode = String::with_capacity(text.len());
    for character in text.chars() {
        match without_underscore(character) {
            Some(letter) => unicode.extend([letter, COMBINING_UNDERSCORE]),
            None => unicode.push(character),
        }
    }
    unicode
}

/// The inverse of [`to_unicode`]. It folds nothing else.
pub fn from_unicode(unicode: &str) -> String {
    let mut text = String::with_capacity(unicode.len());
    let mut characters = unicode.chars().peekable();
    while let Some(character) = characters.next() {
        match underscored(character) {
            Some(letter) if characters.next_if_eq(&COMBINING_UNDERSCORE).is_some() => {
                text.push(letter);
            }
            _ => text.push(character),
        }
    }
    text
}

/// Whether the character is one that names are made of, which the typeball has in italics.
pub fn is_italic(character: char) -> bool {
    character.is_ascii_alphabetic() || without_underscore(character).is_some()
}

/// Names a character in a message, as in `⍎ (U+234E)`. One that leaves no mark is only numbered.
pub fn describe(character: char) -> String {
    let number = format!("U+{:04X}", character as u32);
    if character.is_control() || character.is_whitespace() {
        number
    } else {
        format!("{} ({number})", to_unicode(&character.to_string()))
    }
}
