//! The status line, and the strip that shows the codes on the line.

use std::collections::VecDeque;

use ratatui::layout::Rect;
use ratatui::style::{Modifier, Style};

use super::canvas::{Canvas, flow};
use crate::terminal::{Console, Discipline, Keyboard, Passed};

const HELP: &str = " F1 help ";
/// A note that does not fit in the status line stands above it, on so many lines at most.
const NOTE_LINES: usize = 3;

pub fn speed(console: &Console) -> String {
    let pace = console.preferences().pace();
    pace.map_or("full speed".into(), |pace| format!("{pace} cps"))
}

fn facts(console: &Console) -> String {
    let preferences = console.preferences();
    let is_period = preferences.keyboard == Keyboard::Period;
    let mut facts = Vec::new();
    if console.discipline() == Discipline::Lines {
        facts.push(console.dialect().title.to_owned());
    }
    facts.extend([
        console.workspace.clone(),
        preferences.device.name.into(),
        speed(console),
    ]);
    facts.extend(is_period.then(|| "period keys".into()));
    facts.push(match console.is_typists_turn() {
        true if console.is_inserting() => "INSERT".into(),
        true => String::new(),
        false if is_period && !preferences.device.is_ascii() => "LOCKED".into(),
        false => "BUSY".into(),
    });
    facts.retain(|fact| !fact.is_empty());
    format!(" {} │ ", facts.join(" │ "))
}

fn room(console: &Console, columns: u16) -> usize {
    usize::from(columns).saturating_sub(facts(console).chars().count() + HELP.len())
}

fn note(console: &Console) -> Option<String> {
    let interrupting = console
        .is_interrupting()
        .then(|| "Ctrl-C again interrupts".into());
    let note = || console.note.as_ref().map(|note| note.text.clone());
    console.guidance().or(interrupting).or_else(note)
}

/// The lines of a note that is too long for the status line.
pub fn long_note(console: &Console, columns: u16) -> Vec<String> {
    let note = note(console).filter(|note| note.chars().count() > room(console, columns));
    let note = note.unwrap_or_default();
    let mut words = note.split_terminator([' ', '\n']).map(String::from);
    let mut lines = flow(&mut words, 1, usize::from(columns).saturating_sub(2));
    lines.truncate(NOTE_LINES);
    lines
}

/// `advice` is shown if there is no note.
pub fn draw(canvas: &mut Canvas, area: Rect, console: &Console, advice: Option<&str>) {
    canvas.fill(area, canvas.look.status());
    let x = canvas.write(area, 0, 0, &facts(console), Style::new());
    let fits = |note: &String| note.chars().count() <= room(console, area.width);
    if let Some(note) = note(console).filter(fits).or(advice.map(String::from)) {
        canvas.write(area, x, 0, &note, Style::new().add_modifier(Modifier::BOLD));
    }
    let x = usize::from(area.width).saturating_sub(HELP.len());
    canvas.write(area, x, 0, HELP, Style::new());
}

/// The status line under a picture.
pub fn draw_advice(canvas: &mut Canvas, area: Rect, advice: &str) {
    canvas.fill(area, canvas.look.status());
    canvas.write(area, 1, 0, advice, Style::new());
}

/// Draws the latest characters above their codes. What the typist sent is underlined.
pub fn draw_codes(canvas: &mut Canvas, area: Rect, passed: &VecDeque<Passed>) {
    canvas.fill(area, canvas.look.panel());
    let margin = canvas.write(area, 1, 1, "hex ", Style::new());
    canvas.write(area, 1, 0, "line", Style::new());
    let mut end = usize::from(area.width);
    for passed in passed.iter().rev() {
        let codes: Vec<_> = passed
            .codes
            .iter()
            .map(|code| format!("{code:02X}"))
            .collect();
        let codes = codes.join(" ");
        let Some(x) = end.checked_sub(codes.len() + 1).filter(|&x| x > margin) else {
            break;
        };
        let style = if passed.typed {
            Style::new().add_modifier(Modifier::UNDERLINED)
        } else {
            Style::new()
        };
        let character = if passed.character == '\n' {
            '↵'
        } else {
            passed.character
        };
        canvas.put(area, x, 0, character, Style::new());
        canvas.write(area, x, 1, &codes, style);
        end = x;
    }
}
