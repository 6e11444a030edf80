//! The console against a clock that jumps to whatever is due next.

use std::sync::mpsc::{self, Receiver};

use super::*;
use crate::machine::{Entry, Prompt};
use crate::terminal::{Device, Keyboard};

struct Desk {
    console: Console,
    link: Link,
    replies: Receiver<Reply>,
    now: Duration,
}

impl Desk {
    fn new(device: &str, keyboard: Keyboard) -> Self {
        let device = Device::named(device).unwrap();
        let preferences = Preferences {
            device,
            keyboard,
            ..Preferences::default()
        };
        let link = Link::new(device, Box::new(|| ()));
        let (sender, replies) = mpsc::channel();
        Self {
            console: Console::new(preferences, link.clone(), sender, Discipline::Lines, None),
            link,
            replies,
            now: Duration::ZERO,
        }
    }

    fn prompted(device: &str, keyboard: Keyboard) -> Self {
        let mut desk = Self::new(device, keyboard);
        desk.ask();
        desk.settle();
        desk
    }

    fn ask(&mut self) {
        self.link.send(Message::Read(Request::new(&Prompt {
            row: "      ",
            carrier: 6,
            kind: PromptKind::Plain,
            literal: false,
        })));
    }

    fn settle(&mut self) {
        while let Some(due) = self.console.advance(self.now) {
            self.now = due;
        }
    }

    /// In `keys`, `‹` is Left, `⌫` Backspace, `⌦` Delete, `⇑` Up, `⊘` ATTN and `⏎` RETURN.
    fn press(&mut self, keys: &str) {
        for key in keys.chars() {
            let key = match key {
                '‹' => Key::Left,
                '⌫' => Key::Backspace,
                '⌦' => Key::Delete,
                '⇑' => Key::Up,
                '⊘' => Key::Attention,
                '⏎' => Key::Return,
                '\n' => Key::LineFeed,
                '\t' => Key::Tab,
                '\u{4}' => Key::Leave,
                '\u{f}' => Key::DiscardOutput,
                '\u{12}' => Key::Retype,
                '\u{15}' => Key::KillLine,
                key => Key::Character(key),
            };
            self.console.press(key, self.now);
            self.console.advance(self.now);
        }
    }

    fn entry(&mut self) -> Entry {
        match self.replies.try_recv() {
            Ok(Reply::Reading(Reading::Entry(entry))) => entry,
            other => panic!("{other:?}"),
        }
    }

    /// Types a line, and gives what was entered after the prompt.
    fn enter(&mut self, keys: &str) -> String {
        self.press(keys);
        self.press("⏎");
        let entry = self.entry();
        self.ask();
        self.settle();
        entry.row[6..].iter().collect()
    }

    fn paper(&self) -> Vec<String> {
        self.console.paper.rows_from(0).map(Row::text).collect()
    }
}

fn character_times(device: &str, text: &str) -> f64 {
    let mut desk = Desk::new(device, Keyboard::Modern);
    desk.link.send(Message::Print(text.into()));
    desk.settle();
    let times = desk.now.as_secs_f64() * desk.console.preferences().pace().unwrap();
    (times * 1000.0).round() / 1000.0
}

#[test]
fn printing_takes_the_time_that_its_codes_took() {
    assert_eq!(character_times("2741", &("7".repeat(120) + "\n")), 133.0);
    assert_eq!(character_times("2741", "A⍴A"), 5.0);
    assert_eq!(character_times("2741", "⌽"), 4.0);
    assert_eq!(character_times("key", "⌽\n"), 5.0);
    assert_eq!(character_times("tty", "⌽\n"), 6.0);
}

#[test]
fn the_modern_keyboard_has_a_prefix_names_and_overstrikes() {
    let mut desk = Desk::prompted("2741", Keyboard::Modern);
    assert_eq!(desk.enter("a`[2 3``rho\t``iota6"), "A←2 3⍴⍳6");
    assert_eq!(desk.enter("`o‹|``tra\tx‹_"), "⌽⍉Ⓧ");
    assert_eq!(desk.enter("``gr\tadeu\t"), "⍋");
    assert_eq!(desk.enter("12⌫⌫⌫⌫3"), "3");
}

#[test]
fn erasing_in_mid_line_and_recalling_turn_to_inserting() {
    let mut desk = Desk::prompted("2741", Keyboard::Modern);
    assert_eq!(desk.enter("1+23‹‹⌫-7"), "1-723");
    assert_eq!(desk.enter("⇑‹‹`o‹*"), "1-7⍟23");
    assert_eq!(desk.enter("⇑⇑"), "1-723");
}

#[test]
fn attention_corrects_a_line_with_its_mark() {
    let mut desk = Desk::prompted("2741", Keyboard::Period);
    assert_eq!(desk.enter("3-4=5⌫⌫⊘_1"), "3+4-1");
    assert_eq!(desk.paper(), ["      3+4×5", "         ∨", "         -1"]);
}

#[test]
fn an_illegal_overstrike_is_named() {
    let mut desk = Desk::prompted("2741", Keyboard::Modern);
    desk.press("2+q‹z⏎");
    assert_eq!(desk.entry().bad, Some(8));
    assert!(
        desk.console
            .note
            .as_ref()
            .unwrap()
            .text
            .contains("Z (U+005A)")
    );
}

#[test]
fn a_key_finishes_the_output_unless_the_keyboard_locks() {
    for (keyboard, row) in [(Keyboard::Modern, "      7"), (Keyboard::Period, "A")] {
        let mut desk = Desk::new("2741", keyboard);
        desk.link.send(Message::Print("ABC\n".into()));
        desk.ask();
        desk.press("7");
        assert_eq!(desk.console.carrier_row().0.text(), row);
        desk.settle();
        assert_eq!(desk.enter("1").len(), row.len() / 6 + 1);
    }
}

#[test]
fn attention_drops_output_until_it_is_acted_on() {
    let mut desk = Desk::new("2741", Keyboard::Modern);
    desk.link.send(Message::Print("ABC\n".into()));
    desk.link.send(Message::Print("DEF\n".into()));
    desk.console.advance(desk.now);
    desk.press("⊘");
    assert!(desk.link.attention.poll().is_ok());
    desk.press("⊘");
    assert!(desk.link.attention.poll().is_err());
    desk.link.send(Message::Print("GHI\n".into()));
    desk.link.attention.clear();
    desk.link.send(Message::Print("F[2]\n".into()));
    desk.settle();
    assert_eq!(desk.paper(), ["A", "F[2]"]);
}

#[test]
fn a_paste_is_entered_a_line_at_a_time_and_leaving_waits_for_it() {
    let mut desk = Desk::prompted("2741", Keyboard::Period);
    desk.console.paste("a←1\r\nρ`\n", desk.now);
    desk.press("\u{4}");
    for line in ["      A←1", "      ⍴`"] {
        assert_eq!(desk.entry().row.iter().collect::<String>(), line);
        desk.ask();
        desk.console.hurried = true;
        desk.console.advance(desk.now);
    }
    assert_eq!(desk.replies.try_recv(), Ok(Reply::Reading(Reading::HangUp)));
}

#[test]
fn an_ascii_terminal_has_its_editing_keys() {
    let mut desk = Desk::prompted("key", Keyboard::Period);
    assert_eq!(desk.enter("9\u{15}2R45⌦\u{12}67⌫\n8"), "2⍴468");
    let paper = [
        "      9⊃⊃⊃",
        "      2⍴45⊢",
        "      2⍴467",
        "          ∨",
        "          8",
    ];
    assert_eq!(desk.paper(), paper);
}

#[test]
fn control_o_discards_output_as_far_as_the_next_prompt() {
    let mut desk = Desk::new("la36", Keyboard::Period);
    desk.press("\u{f}");
    desk.link.send(Message::Print("ABC\n".into()));
    desk.ask();
    desk.settle();
    assert!(desk.paper().is_empty() && desk.console.is_typists_turn());
}

#[test]
fn a_teletype_spells_what_is_typed_and_a_line_survives_a_change_of_terminal() {
    let mut desk = Desk::prompted("tty", Keyboard::Modern);
    assert_eq!(desk.enter("2^`r.io3"), "2↑⍴⍳3");
    assert_eq!(desk.paper(), ["      2^.RO.IO3"]);
    desk.press("1#@r");
    desk.console.prefer(Preferences::default());
    desk.settle();
    assert_eq!(desk.enter("2"), "1×⍴2");
    assert_eq!(desk.paper()[1..], ["      1×⍴2"]);
}
