//! The lines between two dels, as they were typed or as they were printed.
//!
//! A printed line that was too long goes on in the next, indented and without a number. A new
//! line inside a constant prints in the same way, and is told apart only by the width.

use std::collections::BTreeMap;

use rust_decimal::Decimal;

use super::header::{function_name, is_name_part};
use super::parse::{INDENT, Parser};
use super::scan::{Scan, is_del};
use crate::library::refusal::Result;

/// The width of a clear workspace.
const USUAL_WIDTH: usize = 120;
/// XM6 folds inside a constant when so few columns are left.
const SLACK: usize = 1;
/// A folded header takes at most so many more lines.
const HEADER_FOLDS: usize = 4;

/// The lines, and the del that closed them.
type Body = (Vec<String>, Option<char>);

/// The number in brackets at the start of a printed line, and what follows it.
fn line_number(line: &str) -> Option<(Decimal, &str)> {
    let (number, rest) = line.trim_start().strip_prefix('[')?.split_once(']')?;
    let is_numeral = number
        .trim()
        .bytes()
        .all(|digit| digit.is_ascii_digit() || digit == b'.');
    Some((
        number
            .trim()
            .parse()
            .ok()
            .filter(|_| is_numeral && number.len() < 16)?,
        rest,
    ))
}

fn lone_del(line: &str) -> Option<char> {
    line[..Scan::of(line).code_end]
        .trim()
        .parse()
        .ok()
        .filter(|&del| is_del(del))
}

/// Whether a line opens a definition, as no line of a dfn could.
fn opens_definition(line: &str) -> bool {
    line.trim_start()
        .strip_prefix(is_del)
        .is_some_and(|header| function_name(header).is_some())
}

/// Takes a closing del off the end of a line.
fn take_del(text: &mut String, scan: &Scan) -> Option<char> {
    scan.final_del.map(|at| text.remove(at))
}

impl Parser<'_> {
    pub(super) fn definition(&mut self, number: usize, header: &str, locked: bool) -> Result<()> {
        let mut header = header.trim().to_owned();
        let scan = Scan::of(&header);
        let closed = take_del(&mut header, &scan);
        let request = header
            .split_once('[')
            .map(|(_, request)| request.trim_start());
        let request = request.filter(|request| {
            request.starts_with(|first: char| first.is_ascii_digit() || "⎕∆".contains(first))
        });
        let mut following = self.lines[self.next..]
            .iter()
            .map(|(_, line)| line)
            .take(4 * HEADER_FOLDS)
            .filter(|line| !line.trim().is_empty());
        let is_printed = !self.exported
            && following
                .by_ref()
                .take(HEADER_FOLDS + 1)
                .find(|line| {
                    line_number(line).is_some()
                        || !line.starts_with(INDENT)
                        || line.contains(is_del)
                })
                .is_some_and(|line| line_number(line).is_some());
        if let Some(request) = request {
            if !request.contains('⎕') {
                self.entry.warn(format!(
                    "line {number}: an edit of a function is not applied"
                ));
            }
            return Ok(());
        }
        if header.is_empty() && !is_printed {
            self.skipped.push(number);
            return Ok(());
        }
        let (lines, closing) = match closed {
            Some(_) => (vec![header.trim().into()], closed),
            None if is_printed => self.printed(header),
            None => self.typed(header)?,
        };
        if closing.is_none() {
            self.entry.warn(format!(
                "line {number}: the definition has no closing ∇, so it may have been cut"
            ));
        }
        self.define(number, lines, locked || closing == Some('⍫'))
    }

    fn typed(&mut self, header: String) -> Result<Body> {
        let mut lines = vec![header];
        let mut scan = Scan::default();
        while let Some((number, mut text)) = self.take() {
            if let del @ Some(_) = lone_del(&text) {
                return Ok((lines, del));
            }
            if scan.braces == 0 && opens_definition(&text) {
                self.next -= 1;
                break;
            }
            scan.line(&text);
            self.finish_quote(number, &mut text, &mut scan)?;
            let del = take_del(&mut text, &scan);
            // The old editors made no line of an empty entry.
            if self.free_form || !text.trim().is_empty() {
                lines.push(text.trim_end().into());
            }
            if del.is_some() {
                return Ok((lines, del));
            }
        }
        Ok((lines, None))
    }

    fn printed(&mut self, header: String) -> Body {
        let mut lines = BTreeMap::from([(Decimal::ZERO, header)]);
        let (mut current, mut scan, mut closing) = (Decimal::ZERO, Scan::default(), None);
        let width = self.printed_width();
        // Of the line before: whether it reached the margin, and whether it ended with a quote.
        let (mut was_full, mut had_quote) = (false, false);
        while closing.is_none()
            && let Some((number, line)) = self.take()
        {
            let in_quotes = scan.in_quotes && !self.free_form;
            let is_indented = line.starts_with(INDENT);
            let more = line.strip_prefix(INDENT).unwrap_or(&line);
            let was_in_comment = scan.in_comment;
            let text = lines.entry(current).or_default();
            let mut piece = match line_number(&line).filter(|_| !(in_quotes && is_indented)) {
                Some((own, rest)) => {
                    if scan.in_quotes {
                        self.entry
                            .warn(format!("line {}: a quote is not closed", number - 1));
                    }
                    (current, scan) = (
                        own,
                        Scan {
                            braces: scan.braces,
                            ..Scan::default()
                        },
                    );
                    lines.insert(own, String::new());
                    rest.trim_start().to_owned()
                }
                None if in_quotes && (is_indented || lone_del(&line).is_none()) => {
                    text.extend((!was_full).then_some('\n'));
                    more.into()
                }
                None if line.trim().is_empty() => continue,
                None if line.trim_start().starts_with(is_del)
                    && !(was_in_comment && is_indented && was_full) =>
                {
                    if opens_definition(&line) {
                        self.next -= 1;
                    } else {
                        closing = line.trim_start().chars().next();
                    }
                    break;
                }
                None if !line.starts_with(' ') => {
                    self.skipped.push(number);
                    continue;
                }
                None if was_in_comment => {
                    *text += more;
                    was_full = line.chars().count() + SLACK >= width;
                    continue;
                }
                None => {
                    let is_word =
                        |character| is_name_part(character) || matches!(character, '.' | '\'');
                    let halves_a_quote = was_full && had_quote && more.starts_with('\'');
                    let apart =
                        text.ends_with(is_word) && more.starts_with(is_word) && !halves_a_quote;
                    text.extend(apart.then_some(' '));
                    more.into()
                }
            };
            scan.line(&piece);
            closing = take_del(&mut piece, &scan);
            *lines.entry(current).or_default() += &piece;
            (was_full, had_quote) = (line.chars().count() + SLACK >= width, line.ends_with('\''));
            // The prompt at which the definition was closed is no line.
            if closing.is_some()
                && lines
                    .get(&current)
                    .is_some_and(|text| text.trim().is_empty())
            {
                lines.remove(&current);
            }
        }
        (
            lines
                .into_values()
                .map(|text| text.trim_end().into())
                .collect(),
            closing,
        )
    }

    /// If the session does not say, a listing that is folded outside quotes shows its width by
    /// its longest line.
    fn printed_width(&mut self) -> usize {
        *self.width.get_or_insert_with(|| {
            let printed = self
                .lines
                .iter()
                .map(|(_, line)| line)
                .filter(|line| line_number(line).is_some());
            let longest = printed
                .map(|line| line.trim_end().chars().count() + SLACK)
                .max()
                .unwrap_or(0);
            let is_folded = self.lines.windows(2).any(|pair| {
                let (line, next) = (&pair[0].1, &pair[1].1);
                line_number(line).is_some()
                    && !Scan::of(line).in_quotes
                    && next.starts_with(INDENT)
                    && !next.contains(is_del)
                    && line_number(next).is_none()
            });
            if is_folded && longest < USUAL_WIDTH * 3 / 4 {
                longest
            } else {
                longest.max(USUAL_WIDTH)
            }
        })
    }
}
