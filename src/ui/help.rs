//! What the emulator says about itself: the first screen's card and the pages behind F1.
//!
//! The charts are drawn from the tables and the preferences in force, so they cannot go stale.

use super::canvas::flow;
use crate::charset::{layout, overstrike, without_underscore};
use crate::machine::NOT_SIGNED_ON;
use crate::terminal::{Console, Discipline, Keyboard};

pub const PAGES: [&str; 3] = ["Keys", "Names", "Font test"];

/// What to try, and how to leave.
pub fn welcome(console: &Console) -> Vec<String> {
    let preferences = console.preferences();
    let title = preferences.device.title;
    if console.discipline() == Discipline::Keys {
        return vec![format!("{title}. Ctrl-D hangs up.")];
    }
    let shown = |line: &str| match keys_for(line, console) {
        keys if keys == line => keys,
        keys => format!("{keys} for {line}"),
    };
    if console.workspace == NOT_SIGNED_ON {
        return vec![
            format!("{title}. You have dialled, and the computer has answered."),
            format!(
                "Sign on with your number and any lock, as in {}",
                shown(")1234:SECRET")
            ),
        ];
    }
    let (tries, leave) = (["2+2", "3×4", "⍳10", "A←3 4⍴⍳12"].map(shown), shown(")OFF"));
    vec![
        format!(
            "{}  │  {title}  │  F1 shows the keys",
            console.dialect().title
        ),
        format!("Try:  {}", tries.join("    ")),
        format!(
            "Lessons:  {}  and then  START.    Help:  {}",
            shown(")LOAD 1 LEARN"),
            shown(")HELP")
        ),
        format!("Leave with {leave}, or with Ctrl-D, which keeps your work."),
    ]
}

/// The keys that type some text on the keyboard in use.
fn keys_for(text: &str, console: &Console) -> String {
    let preferences = console.preferences();
    if preferences.device.is_teletype() {
        return console.dialect().typing.mnemonics.encode(text);
    }
    let key_for = |glyph: char| match preferences.keyboard {
        Keyboard::Modern if glyph.is_ascii() => None,
        Keyboard::Modern => Some(format!(
            "{}{}",
            preferences.prefix,
            preferences.key_of(glyph)?
        )),
        Keyboard::Period => preferences.key_of(glyph).map(String::from),
    };
    text.chars()
        .map(|glyph| key_for(glyph).unwrap_or(glyph.into()))
        .collect()
}

pub fn page(number: usize, console: &Console, columns: usize) -> Vec<String> {
    match number {
        0 => keys(console, columns),
        1 => names(console, columns),
        _ => font_test(columns),
    }
}

fn keys(console: &Console, columns: usize) -> Vec<String> {
    let preferences = console.preferences();
    let (device, prefix) = (preferences.device, preferences.prefix);
    let modern = preferences.keyboard == Keyboard::Modern;
    let mut lines = vec![if modern {
        format!(
            "Modern keyboard: {prefix} and a key gives the glyph beside it; {prefix}{prefix} a name and Tab, any."
        )
    } else {
        format!(
            "Period keyboard: {}. Your key, then its glyph.",
            device.title
        )
    }];
    lines.extend(chart(console));
    lines.push(String::new());
    let back = if modern { "Left" } else { "Backspace" };
    if device.is_teletype() {
        lines.push("A Teletype cannot overstrike. Its spellings are on the next page.".into());
    } else {
        lines.push(format!(
            "Overstrikes: one glyph, {back}, the other. A letter and _ is underscored."
        ));
        lines.extend(overstrikes(console, columns));
    }
    lines.push(String::new());
    let editing: &[&str] = match (modern, device.is_ascii()) {
        (true, _) => &[
            "Backspace erases",
            "Up recalls",
            "Insert inserts",
            "Ctrl-U empties the line",
        ],
        (false, true) => &[
            "Ctrl-J is LINE FEED",
            "Delete rubs out",
            "Ctrl-U drops the line",
            "Ctrl-R retypes it",
        ],
        (false, false) => &["To correct: Backspace to the mistake, Ctrl-C, and type on"],
    };
    let always = [
        "Ctrl-C is ATTN; twice, it interrupts",
        "Ctrl-O discards output",
        "Ctrl-G names a glyph",
        "Ctrl-D saves and leaves",
        "PgUp scrolls",
        "Shift-Right pans",
        "Ctrl-L erases a tube",
    ];
    let function_keys = [
        "F2 speed",
        "F3 keyboard",
        "F4 terminals",
        "F5 line codes",
        "F6 printout",
        "F7 next system",
        "F8 compare",
    ];
    for group in [editing, &always, &function_keys] {
        lines.extend(flow(&mut group.iter().map(|&key| key.into()), 3, columns));
    }
    lines
}

/// The keyboard, with the shifted keys above the others.
fn chart(console: &Console) -> Vec<String> {
    let preferences = console.preferences();
    let repertoire = &console.dialect().typing.repertoire;
    let glyph = |key: char| match preferences.keyboard {
        Keyboard::Modern => preferences
            .after_prefix(key)?
            .chars()
            .next()
            .filter(|&glyph| repertoire.has(glyph)),
        Keyboard::Period => preferences.period_key(key),
    };
    let mut lines = Vec::new();
    for ([unshifted, shifted], indent) in layout::PC_ROWS.into_iter().zip([0, 7, 8, 10]) {
        for keys in [shifted, unshifted] {
            let cap = |key| glyph(key).map_or("│    ".into(), |glyph| format!("│{key} {glyph} "));
            lines.push(format!(
                "{:indent$}{}│",
                "",
                keys.chars().map(cap).collect::<String>()
            ));
        }
    }
    lines
}

fn overstrikes(console: &Console, columns: usize) -> Vec<String> {
    let repertoire = &console.dialect().typing.repertoire;
    let is_shown = |glyph| repertoire.has(glyph) && without_underscore(glyph).is_none();
    let rows = overstrike::all().filter(|row| is_shown(row.glyph));
    let mut pairs =
        rows.map(|row| format!("{} is {} {}", row.glyph, row.strikes[0], row.strikes[1]));
    flow(&mut pairs, 3, columns)
}

/// The glyphs' names, or at a Teletype their spellings.
fn names(console: &Console, columns: usize) -> Vec<String> {
    let rules = &console.dialect().typing;
    let is_shown = |glyph: char| {
        let is_repeat = without_underscore(glyph).is_some_and(|letter| letter != 'A');
        rules.repertoire.has(glyph)
            && !is_repeat
            && layout::names().iter().any(|row| row.0 == glyph)
    };
    let prefix = console.preferences().prefix;
    let mut lines = Vec::new();
    if console.preferences().device.is_teletype() || rules.mnemonics_everywhere {
        lines.push("Spellings. Those marked † are typeball's own.".into());
        let rows = rules
            .mnemonics
            .all()
            .iter()
            .filter(|row| is_shown(row.glyph));
        let mut spellings = rows.map(|row| {
            let mark = if row.is_ours { "†" } else { "" };
            format!(
                "{} {:<7}",
                row.glyph,
                format!("{}{mark} {}", row.spelling, row.escape.unwrap_or(""))
            )
        });
        lines.extend(flow(&mut spellings, 0, columns));
        lines.push(String::new());
    }
    lines.push(format!(
        "Type {prefix}{prefix} or Ctrl-G, enough of a name, and Tab."
    ));
    let rows = layout::names()
        .iter()
        .filter(|row| is_shown(row.0) && !row.0.is_ascii());
    lines.extend(flow(
        &mut rows.map(|(glyph, names)| format!("{glyph} {:<13}", names[0])),
        0,
        columns,
    ));
    lines
}

fn font_test(columns: usize) -> Vec<String> {
    const IN_A_LINE: usize = 30;
    let glyphs: Vec<char> = layout::names().iter().map(|row| row.0).collect();
    let mut lines = flow(
        &mut "Every glyph should be there, and the bars should make straight columns. If not, give \
              your terminal a font such as DejaVu Sans Mono or APL385 Unicode, and have it draw \
              ambiguous characters one column wide. The last 26 are underscored letters; F4 has \
              three ways to draw them."
            .split(' ')
            .map(String::from),
        1,
        columns,
    );
    lines.push(String::new());
    for line in glyphs.chunks(IN_A_LINE) {
        lines.push(
            line.iter()
                .flat_map(|&glyph| ['│', glyph])
                .chain(['│'])
                .collect(),
        );
    }
    lines
}
