//! Text from a file or a stranger, made safe for the user's own terminal.

use std::io::{self, Write};

use crate::charset::{BACKSPACE, BAD, LINE_FEED, NEWLINE, to_unicode};

/// Text in which nothing can command a terminal, beyond moving the carrier as a typewriter's moves.
pub fn harmless(text: &str) -> String {
    let harmless = |character| match character {
        NEWLINE | BACKSPACE | LINE_FEED | '\t' => character,
        '\r' => NEWLINE,
        _ => printable(character),
    };
    text.chars().map(harmless).collect()
}

pub(super) fn printable(character: char) -> char {
    let reorders = matches!(character, '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}');
    if character.is_control() || reorders {
        BAD
    } else {
        character
    }
}

/// Inner text as Unicode, with no control but the new line.
pub fn plain_lines(text: &str) -> String {
    let plain = |character| match character {
        NEWLINE => NEWLINE,
        _ => printable(character),
    };
    to_unicode(text).chars().map(plain).collect()
}

/// Says something on standard error, if anyone is still there to be told.
pub fn tell(text: &str) {
    drop(writeln!(io::stderr(), "typeball: {}", plain_lines(text)));
}
