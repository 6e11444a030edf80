//! Setting text in a width, and printing it on paper that may have only a typeball's characters.

use unicode_width::UnicodeWidthStr;

use crate::dialect::{ALL, Dialect};
use crate::machine::{Machine, Model};

/// The line of a Teletype, which is the narrowest.
const WIDTH: usize = 72;

pub fn width(machine: &Machine) -> usize {
    machine.width().min(WIDTH)
}

pub fn columns(text: &str) -> usize {
    text.width()
}

pub fn pad(text: &str, width: usize) -> String {
    text.to_owned() + &" ".repeat(width.saturating_sub(columns(text)))
}

/// Fills lines with words. Those after the first are indented by `hang`.
pub fn wrap(text: &str, hang: usize, width: usize) -> Vec<String> {
    let words = text.trim_start_matches(' ');
    let mut lines = vec![text[..text.len() - words.len()].to_owned()];
    for word in words.split_whitespace() {
        match lines.last_mut() {
            Some(line) if line.trim().is_empty() => *line += word,
            Some(line) if columns(line) + 1 + columns(word) <= width => {
                *line += &format!(" {word}")
            }
            _ => lines.push(" ".repeat(hang) + word),
        }
    }
    lines
}

/// The top left corner of some rows, with marks where they are cut.
pub fn clip<'a>(mut rows: impl Iterator<Item = &'a str>, most: usize, width: usize) -> Vec<String> {
    let cut = |row: &str| match row.chars().nth(width) {
        None => row.to_owned(),
        Some(_) => String::from_iter(row.chars().take(width.saturating_sub(3))) + "...",
    };
    let mut shown: Vec<String> = rows.by_ref().take(most).map(cut).collect();
    match rows.count() {
        0 => {}
        more => shown.push(format!("... {more} more")),
    }
    shown
}

pub fn titles(systems: &[&Dialect]) -> String {
    if systems.len() == ALL.len() {
        return "all five systems".into();
    }
    Vec::from_iter(systems.iter().map(|system| system.title)).join(", ")
}

/// The nearest character that a typeball has.
fn in_period(character: char) -> char {
    match character {
        '─' => '-',
        '│' => '|',
        '┼' => '+',
        '┌' | '┐' => '.',
        '└' | '┘' | '"' => '\'',
        _ => character.to_ascii_uppercase(),
    }
}

/// ATTN cuts it short.
pub fn print(machine: &mut Machine, lines: &[String]) {
    let prints_anything = machine.console.terminal.model() == Model::Unicode
        || machine.dialect().typing.repertoire.is_unicode();
    for line in lines {
        let line = line.trim_end_matches(' ');
        if machine.console.attention.is_pending() {
            break;
        } else if prints_anything {
            machine.console.line(line);
        } else {
            machine
                .console
                .line(&String::from_iter(line.chars().map(in_period)));
        }
    }
}
