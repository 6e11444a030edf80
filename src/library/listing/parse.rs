//! What stands outside definitions: assignments, dfns, namespaces, and lines to pass over.

use super::NOTE;
use super::header::{bare_header, function_name, is_name, is_name_part};
use super::scan::{Scan, is_del};
use crate::array::Value;
use crate::charset::{BAD, Case, Folding, fold_line};
use crate::dialect::Dialect;
use crate::library::Entry;
use crate::library::literal::quoted;
use crate::library::refusal::{Result, unreadable};
use crate::library::saved::escape::unescape;
use crate::workspace::{Record, SavedOperand};

/// What a typist's line starts with, and a folded line of a listing too.
pub(super) const INDENT: &str = "      ";
/// Namespaces nest no deeper, since every name inside repeats the path.
const DEEPEST: usize = 64;
/// A warning names so many runs of lines.
const RUNS_NAMED: usize = 12;

/// Its number in the file, and its text.
pub type Line = (usize, String);

pub fn numbered(text: &str) -> Vec<Line> {
    (1..).zip(text.lines().map(str::to_owned)).collect()
}

pub struct Parser<'a> {
    pub(super) entry: &'a mut Entry,
    pub(super) lines: Vec<Line>,
    pub(super) next: usize,
    /// Lines keep their layout, and a quote ends with its line.
    pub(super) free_form: bool,
    pub(super) exported: bool,
    /// The width at which a printed session was folded, if it says.
    pub(super) width: Option<usize>,
    /// The namespaces that are open, outermost first.
    pub spaces: Vec<String>,
    pub(super) skipped: Vec<usize>,
    /// The index of the line that opened the outermost namespace of the file.
    script_start: usize,
}

impl<'a> Parser<'a> {
    /// `present` serves if the entry names no dialect.
    pub fn new(entry: &'a mut Entry, present: &Dialect, mut lines: Vec<Line>) -> Self {
        let typing = &entry.image.dialect.unwrap_or(present).typing;
        let folding = Folding {
            case: Case::Kept,
            spares_text: typing.folding.spares_text,
        };
        let mut bad = Vec::new();
        for (number, line) in &mut lines {
            let folded = fold_line(line, folding);
            bad.extend((folded.contains(BAD) && !line.contains(BAD)).then_some(*number));
            *line = folded;
        }
        if !bad.is_empty() {
            entry.warn(format!(
                "an overstrike that makes no character is kept as {BAD}: {}",
                places(&bad)
            ));
        }
        let coloured = lines
            .iter()
            .filter(|(_, line)| line.contains("\u{1B}["))
            .map(|(number, _)| *number);
        if let numbers @ [_, ..] = &Vec::from_iter(coloured)[..] {
            entry.warn(format!(
                "a terminal's escape sequences are kept as text: {}",
                places(numbers)
            ));
        }
        let free_form = typing.repertoire.is_unicode();
        let (spaces, skipped) = Default::default();
        Self {
            entry,
            lines,
            next: 0,
            free_form,
            exported: false,
            width: None,
            spaces,
            skipped,
            script_start: 0,
        }
    }

    /// Reads a listing, or one function that has no dels around it.
    pub fn parse_file(mut self, name: &str, expects_function: bool) -> Result<()> {
        let texts = self.lines.iter().map(|(_, line)| line.as_str());
        // A title or a mail header may stand above. A namespace's first assignment is no header.
        let is_code = |line: &str| line.contains('←') || line.trim_start().starts_with([':', '∇']);
        let below_title = texts.clone().position(is_code).filter(|&start| {
            let call = self.lines[start].1.split('←').nth(1).unwrap_or_default();
            call.trim().contains([' ', ';'])
        });
        let is_bare =
            |start: &usize| bare_header(texts.clone().skip(*start), name, expects_function);
        let Some(start) = [0].into_iter().chain(below_title).find(is_bare) else {
            return self.parse();
        };
        let lines = texts
            .skip(start)
            .skip_while(|line| function_name(line).is_none());
        let mut lines: Vec<String> = lines.map(|line| line.trim_end().into()).collect();
        if start > 0 {
            let title = Vec::from_iter(self.lines[..start].iter().map(|(number, _)| *number));
            self.entry.warn(format!(
                "what stands above the header is left out: {}",
                places(&title)
            ));
        }
        while lines.pop_if(|line| line.is_empty()).is_some() {}
        lines[0] = lines[0].trim().into();
        self.define(0, lines, false)
    }

    pub fn parse(mut self) -> Result<()> {
        let is_session =
            !self.exported && self.lines.iter().any(|(_, line)| is_typed_request(line));
        let outside = self.spaces.len();
        while let Some((number, line)) = self.take() {
            let text = line.trim_start();
            match text.chars().next() {
                Some(del) if is_del(del) => {
                    self.definition(number, &text[del.len_utf8()..], del == '⍫')?
                }
                _ if self.exported && text.starts_with(NOTE) => {
                    self.note(number, &text[NOTE.len()..])
                }
                None | Some('⍝') => {}
                _ if text.starts_with("#!") => {}
                // It is what the computer printed.
                _ if is_session && !line.starts_with(INDENT) => {}
                Some(')') => self.command(number, &text[1..]),
                Some(':') if self.free_form => self.keyword(number, &text[1..], outside)?,
                _ => self.statements(number, text)?,
            }
        }
        if let Some(name) = self.spaces.get(outside) {
            self.entry.warn(format!(
                "{name} has no :EndNamespace, so the file may have been cut"
            ));
        }
        if !self.skipped.is_empty() {
            self.skipped.dedup();
            let places = places(&self.skipped);
            self.entry.warn(format!(
                "what is neither a definition nor an assignment is not run: {places}"
            ));
        }
        Ok(())
    }

    pub(super) fn take(&mut self) -> Option<Line> {
        let line = self.lines.get(self.next)?.clone();
        self.next += 1;
        Some(line)
    }

    pub(super) fn plain(&self, number: usize, text: &str) -> Result<String> {
        match self.exported {
            true => unescape(text).map_err(|refusal| refusal.at(format_args!("line {number}"))),
            false => Ok(text.into()),
        }
    }

    /// The rest of a line whose quote is open.
    pub(super) fn finish_quote(
        &mut self,
        number: usize,
        text: &mut String,
        scan: &mut Scan,
    ) -> Result<()> {
        while scan.in_quotes && !self.free_form {
            let (_, line) = self
                .take()
                .ok_or_else(|| unreadable(format!("line {number}: a quote is never closed")))?;
            scan.line(&line);
            text.push('\n');
            scan.code_end += text.len();
            scan.final_del = scan.final_del.map(|at| at + text.len());
            scan.diamonds.clear();
            *text += &line;
        }
        scan.in_quotes = false;
        Ok(())
    }

    pub(super) fn define(&mut self, number: usize, lines: Vec<String>, locked: bool) -> Result<()> {
        let lines: Vec<String> = lines
            .iter()
            .map(|line| self.plain(number, line))
            .collect::<Result<_>>()?;
        match lines.first().and_then(|header| function_name(header)) {
            Some(name) => self.entry.define_function(self.path(name), lines, locked),
            None => self.entry.warn(format!(
                "line {number}: the definition has no proper header, and is left out"
            )),
        }
        Ok(())
    }

    fn path(&self, name: &str) -> String {
        self.spaces
            .iter()
            .map(String::as_str)
            .chain([name])
            .collect::<Vec<_>>()
            .join(".")
    }

    /// Adds a line to the script, to be evaluated in the namespace that is open.
    pub fn assign(&mut self, number: usize, names: &[&str], text: &str) {
        self.entry
            .assigned
            .extend(Vec::from_iter(names.iter().map(|name| self.path(name))));
        let text = match self.spaces.is_empty() {
            true => text.into(),
            false => self.path(&format!("⍎{}", quoted(&Vec::from_iter(text.chars())))),
        };
        self.entry
            .image
            .script
            .push(crate::workspace::ScriptLine { number, text });
    }

    fn keyword(&mut self, number: usize, text: &str, outside: usize) -> Result<()> {
        let mut words = text
            .split(|character| !is_name_part(character))
            .filter(|word| !word.is_empty());
        match (
            words
                .next()
                .unwrap_or_default()
                .to_ascii_lowercase()
                .as_str(),
            words.next(),
        ) {
            (kind @ ("namespace" | "class" | "interface"), Some(name)) => {
                if self.spaces.len() == DEEPEST {
                    return Err(unreadable(format!(
                        "line {number}: namespaces nest at most {DEEPEST} deep"
                    )));
                }
                if kind != "namespace" {
                    self.entry.warn(format!(
                        "line {number}: the {kind} {name} is read as a plain namespace"
                    ));
                }
                self.assign(number, &[], &format!("'{name}' ⎕NS ''"));
                if self.spaces.len() == outside {
                    self.script_start = self.next - 1;
                }
                self.spaces.push(name.into());
            }
            ("endnamespace" | "endclass" | "endinterface", _) if self.spaces.len() > outside => {
                if self.spaces.len() == outside + 1 {
                    self.keep_script();
                }
                self.spaces.pop();
            }
            _ => self.skipped.push(number),
        }
        Ok(())
    }

    /// Keeps the text of the namespace that has just ended, for `⎕SRC`.
    fn keep_script(&mut self) {
        let lines = self.lines[self.script_start..self.next].iter();
        let lines = Vec::from_iter(lines.map(|(_, line)| Value::text(line)));
        if let Ok(lines) = Value::nested([lines.len()].as_slice().into(), lines) {
            let fields = [
                SavedOperand::text(&self.spaces.join(".")),
                SavedOperand::Value(lines),
            ];
            self.entry.image.records.push(Record::new("source", fields));
        }
    }

    fn statements(&mut self, number: usize, line: &str) -> Result<()> {
        if targets(line).is_empty() {
            self.skipped.push(number);
            return Ok(());
        }
        let (mut text, mut scan) = (line.to_owned(), Scan::of(line));
        self.finish_quote(number, &mut text, &mut scan)?;
        let mut start = 0;
        for end in scan.diamonds.clone() {
            self.statement(number, vec![text[start..end].trim().into()])?;
            start = end + '⋄'.len_utf8();
        }
        let mut lines = vec![text[start..].trim().to_owned()];
        while scan.braces > 0 {
            let (_, line) = self
                .take()
                .ok_or_else(|| unreadable(format!("line {number}: a brace is never closed")))?;
            scan.line(&line);
            scan.in_quotes = false;
            lines.push(line.trim_end().into());
        }
        self.statement(number, lines)
    }

    fn statement(&mut self, number: usize, lines: Vec<String>) -> Result<()> {
        if is_dfn(&lines) {
            return self.define(number, lines, false);
        }
        let code = self.plain(number, &code_of(&lines))?;
        match targets(&code)[..] {
            [] => self.skipped.extend((!code.is_empty()).then_some(number)),
            ref names => self.assign(number, names, &code),
        }
        Ok(())
    }
}

/// A command, or a request to list a function, typed at the usual indent.
fn is_typed_request(line: &str) -> bool {
    line.strip_prefix(INDENT).is_some_and(|typed| {
        typed.starts_with(')') || typed.starts_with('∇') && typed.contains("⎕]")
    })
}

/// The lines of one statement as one line, without their comments.
fn code_of(lines: &[String]) -> String {
    let codes = lines
        .iter()
        .map(|line| line[..Scan::of(line).code_end].trim());
    codes
        .filter(|code| !code.is_empty())
        .collect::<Vec<_>>()
        .join(" ⋄ ")
}

/// Whether a statement only gives a name to one pair of braces.
pub fn is_dfn(lines: &[String]) -> bool {
    let code = code_of(lines);
    let Some((name, body)) = code.split_once('←') else {
        return false;
    };
    let inside = body
        .trim()
        .strip_prefix('{')
        .and_then(|body| body.strip_suffix('}'));
    let (mut depth, mut in_quotes) = (1_usize, false);
    let stays_open = |character| {
        match character {
            '\'' => in_quotes = !in_quotes,
            '{' if !in_quotes => depth += 1,
            '}' if !in_quotes => depth -= 1,
            _ => {}
        }
        depth > 0
    };
    is_name(name.trim()) && inside.is_some_and(|inside| inside.chars().all(stays_open))
}

/// The names that a statement starts by assigning to: `X←`, `X[I]←`, `X,←`, `(A B)←`, `(I⊃X)←`.
fn targets(statement: &str) -> Vec<&str> {
    let Some((left, _)) = statement.split_once('←') else {
        return Vec::new();
    };
    let is_part = |character| is_name_part(character) || matches!(character, '⎕' | '.' | '#');
    let is_target = |word: &&str| {
        word.split('.')
            .all(|part| is_name(part.trim_start_matches('⎕')) || part == "#")
    };
    let left = left.trim();
    let words = left
        .split(|character| !is_part(character))
        .filter(|word| !word.is_empty());
    let names: Vec<&str> = match left
        .strip_prefix('(')
        .and_then(|inner| inner.strip_suffix(')'))
    {
        Some(inner)
            if inner
                .chars()
                .all(|character| is_part(character) || character == ' ') =>
        {
            words.collect()
        }
        Some(_) => words.rev().take(1).collect(),
        None => {
            let (name, rest) = left.split_at(
                left.find(|character| !is_part(character))
                    .unwrap_or(left.len()),
            );
            let rest = rest.trim_start();
            let is_modified = rest.chars().count() < 2 && !rest.starts_with(is_part) && rest != ":";
            Vec::from_iter(
                (is_modified || rest.starts_with('[') && rest.ends_with(']')).then_some(name),
            )
        }
    };
    if names.iter().all(is_target) {
        names
    } else {
        Vec::new()
    }
}

/// "line 3", or "lines 1-4, 9".
pub(super) fn places(numbers: &[usize]) -> String {
    let mut runs = numbers
        .chunk_by(|one, next| one + 1 == *next)
        .map(|run| match run {
            [first, .., last] => format!("{first}-{last}"),
            _ => run[0].to_string(),
        });
    let named: Vec<String> = runs.by_ref().take(RUNS_NAMED).collect();
    let more = if runs.next().is_some() {
        " and more"
    } else {
        ""
    };
    format!(
        "line{} {}{more}",
        if numbers.len() > 1 { "s" } else { "" },
        named.join(", ")
    )
}
