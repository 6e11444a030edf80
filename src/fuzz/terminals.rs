//! The terminals: line codes, telnet, the keyboard and the screen, and printouts.

use std::sync::mpsc;
use std::time::Duration;

use super::campaign::{Trial, run};
use super::phrases::Writer;
use super::random::Random;
use super::tokenizers::line;
use crate::charset::Row;
use crate::dialect::{ALL, Dialect};
use crate::machine::{Manner, Prompt, PromptKind, Status};
use crate::terminal::printout::{self, Format, Style};
use crate::terminal::{
    Console, DEVICES, Decoder, Discipline, Encoder, Key, Keyboard, Line, Link, Message,
    Preferences, Request, Source, Speed, Spelling, Telnet, translate,
};
use crate::ui::{Command, Offscreen};

fn text(random: &mut Random, dialect: &'static Dialect) -> String {
    let ending = *random.pick(&["", "\n", "\r", "\u{b}", "\t", "\u{c}", "\u{8}\u{8}"]);
    line(&mut Writer::new(random, dialect)) + ending
}

fn prompt<'a>(row: &'a str, random: &mut Random) -> Prompt<'a> {
    Prompt {
        row,
        carrier: random.below(row.len() + 3),
        kind: *random.pick(&[PromptKind::Plain, PromptKind::Output, PromptKind::Continued]),
        literal: random.one_in(4),
    }
}

fn decode(trial: &mut Trial) {
    let random = &mut trial.random;
    let (device, dialect) = (random.pick(DEVICES), *random.pick(ALL));
    let mut bytes = Vec::new();
    let mut encoder = Encoder::new(device);
    (0..4).for_each(|_| encoder.encode(&text(random, dialect), &mut bytes));
    for _ in 0..random.below(6) {
        let codes = [
            *random.pick(b"\0\x08\x0e\x0f\x15\x1b\x7f\xfa\xfb\xfd\xfe\xff"),
            random.next() as u8,
        ];
        random.disturb(&mut bytes, &codes);
    }
    trial.note(&bytes, 1);
    let random = &mut trial.random;
    let (mut telnet, mut decoder) = (Telnet::default(), Decoder::on_line(device));
    for &byte in &bytes {
        telnet.receive(byte, &mut Vec::new());
        decoder.decode(byte.into());
    }
    drop(translate(&bytes, device, random.pick(DEVICES), dialect));
    let mut source = Source::new(device);
    bytes
        .chunks(1 + random.below(40))
        .for_each(|chunk| source.feed(chunk));
    source.finish();
    let spelling = Spelling {
        device,
        dialect,
        escapes: random.one_in(2),
    };
    while let Some(Ok(typed)) = source.next_line() {
        let row = text(random, dialect);
        let manner = Manner {
            raw: random.one_in(8),
            limit: None,
        };
        Line::typed_whole(&prompt(&row, random), manner, spelling, &typed).submit();
    }
}

#[test]
fn line_codes() {
    run("codes", 300, Box::new(decode));
}

fn preferences(random: &mut Random) -> Preferences {
    Preferences {
        device: random.pick(DEVICES),
        keyboard: *random.pick(&[Keyboard::Modern, Keyboard::Period]),
        speed: *random.pick(&[Speed::Max, Speed::Max, Speed::Period]),
        wrong_ball: random.one_in(8),
        ..Preferences::default()
    }
}

/// Any command but those that write a file.
fn command(random: &mut Random, text: String) -> Command {
    use Key::*;
    let keys = [
        Name,
        Return,
        LineFeed,
        Tab,
        Escape,
        Backspace,
        Backspace,
        Delete,
        Insert,
        Left,
        Left,
        Right,
        Up,
        Down,
        Home,
        End,
        Attention,
        KillLine,
        Retype,
        DiscardOutput,
    ];
    let letter = char::from(b' ' + random.below(95) as u8);
    let amount = random.below(41) as isize - 20;
    match random.below(16) {
        0..=6 => Command::Key(random.pick(&keys).clone()),
        7..=10 => Command::Key(Character(letter)),
        11 => Command::Key(Alternate(letter)),
        12 => Command::Key(Character(
            text.chars()
                .next()
                .filter(|own| !own.is_control())
                .unwrap_or('`'),
        )),
        13 => Command::Paste(text),
        _ => {
            use Command::*;
            let others = [
                Help,
                Speed,
                Keyboard,
                Codes,
                Erase,
                NextDialect,
                Compare,
                Scroll(amount),
                Page(amount),
                Pan(amount),
            ];
            random.pick(&others).clone()
        }
    }
}

fn sit_at_the_screen(trial: &mut Trial) {
    let (first, mut dialect) = (preferences(&mut trial.random), *trial.random.pick(ALL));
    let (link, (sender, _replies)) = (Link::new(first.device, Box::new(|| ())), mpsc::channel());
    let discipline = *trial
        .random
        .pick(&[Discipline::Lines, Discipline::Lines, Discipline::Keys]);
    let mut console = Console::new(first, link.clone(), sender, discipline, None);
    let (mut screen, mut now) = (Offscreen::new(), Duration::ZERO);
    trial.note(b"keys and output, which the seed gives", 200);
    let random = &mut trial.random;
    for _ in 0..200 {
        let text = text(random, dialect);
        match random.below(40) {
            0 => console.prefer(preferences(random)),
            1 => {
                dialect = *random.pick(ALL);
                link.send(Message::Status(Status {
                    dialect,
                    workspace: text,
                    escapes: random.one_in(2),
                }));
            }
            2 => link.send(Message::Hint(text)),
            3 => link.send(Message::Warning(text)),
            4..=6 => link.echo(text.repeat(1 + random.below(5))),
            7..=10 if !console.is_typists_turn() => {
                link.attention.clear();
                let row = if random.one_in(2) { "      " } else { &text };
                link.send(Message::Read(Request::new(&prompt(row, random))));
            }
            11 | 12 => {
                let mut size = || *random.pick(&[0, 1, 2, 3, 7, 24, 40, 80]);
                let shown = screen.draw(size(), size(), &console, now);
                assert!(!shown.contains(char::is_control), "{shown:?}");
            }
            _ => screen.obey(command(random, text), &mut console, now),
        }
        now += Duration::from_millis(random.below(2000) as u64);
        console.advance(now);
    }
    if random.one_in(10) {
        print(&mut console.paper.rows_from(0), random);
    }
}

fn print(rows: &mut dyn Iterator<Item = &Row>, random: &mut Random) {
    let is_svg = random.one_in(2);
    let format = if is_svg { Format::Svg } else { Format::Pdf };
    let style = Style {
        format,
        font: None,
        green_bar: random.one_in(2),
    };
    let bytes = printout::print(rows, style).unwrap().bytes;
    if is_svg {
        let svg = String::from_utf8(bytes).unwrap();
        assert!(!svg.contains(|own: char| own.is_control() && own != '\n'));
    }
}

#[test]
fn screen() {
    run("screen", 15, Box::new(sit_at_the_screen));
}
