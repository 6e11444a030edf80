//! Opening a definition, and the checks that a header must pass.

use super::draft::{Draft, name_in};
use super::request::{self, Range};
use crate::dialect::Complaint;
use crate::session::Session;
use crate::session::commands::Refused;
use crate::session::entry::Line;
use crate::syntax::{Header, Slot, Token, TokenKind, canonical, dfn_name};
use crate::workspace::{Binding, Definition};

impl Session {
    /// What the editor takes a name to mean.
    pub(super) fn referent(&self, slot: Slot) -> &Binding {
        let workspace = &self.machine.workspace;
        if self.editor_rules().opens_visible {
            workspace.names.get(slot)
        } else {
            workspace.global(slot)
        }
    }

    fn is_in_use(&self, name: &str) -> bool {
        self.machine
            .workspace
            .names
            .find(name)
            .is_some_and(|slot| !self.referent(slot).is_free())
    }

    /// Acts on a line that has `∇` or `⍫` in this column.
    pub(in crate::session) fn open_definition(&mut self, mut line: Line, del: usize) {
        let (rules, start, locked) = (self.editor_rules(), del + 1, line.row[del] == '⍫');
        let tokens = self.machine.reader().tokenize(&line.text(start..)).tokens;
        let name = tokens.first().and_then(Token::name);
        let suspended = self
            .machine
            .workspace
            .indicator
            .calls()
            .next()
            .map(|call| call.function.slot);
        if tokens.is_empty() && rules.opens_visible && suspended.is_some() {
            let end = line.row.len();
            return self.open_function(suspended, line, end, locked);
        }
        let after = line.skip_blanks(start + tokens.first().map_or(0, |first| first.end));
        match (name, line.row.get(after)) {
            (None, _) if tokens.is_empty() || !self.dialect().is_nested() => {
                self.definition_error(&line, line.skip_blanks(start), "a name must follow ∇");
            }
            (Some(name), next)
                if next == Some(&'[')
                    || matches!(next, None | Some('∇' | '⍫')) && self.is_in_use(name) =>
            {
                self.open_function(self.machine.workspace.names.find(name), line, after, locked);
            }
            _ => {
                let Some((text, closing)) = self.read_text(&mut line, start) else {
                    return;
                };
                match self.checked_header(&text) {
                    Ok(header) => {
                        let definition = Definition {
                            lines: vec![header],
                            ..Definition::default()
                        };
                        self.draft = Some(Draft::new(definition, None, locked, rules));
                        self.close_with(closing);
                    }
                    Err(refused) => self.refuse_entry(refused, &line, line.row.len()),
                }
            }
        }
    }

    /// Opens a function that exists. The line goes on at `rest`.
    fn open_function(&mut self, slot: Option<Slot>, line: Line, rest: usize, locked: bool) {
        let rules = self.editor_rules();
        let found = slot.and_then(|slot| {
            let (meaning, name) = (
                self.referent(slot),
                self.machine.workspace.names.spelling(slot),
            );
            let definition = match meaning {
                Binding::Function(function) => function.definition(),
                Binding::Operation(callable) if self.dialect().is_nested() => {
                    callable.as_dfn()?.definition(name)
                }
                _ => return None,
            };
            Some((definition, (slot, meaning.clone())))
        });
        let Some((definition, original)) = found else {
            return self.definition_error(&line, rest, "there is no function of that name");
        };
        let is_pendent = self.is_pendent(&original.1);
        if definition.locked {
            return self.definition_error(&line, rest, "the function is locked");
        }
        if is_pendent && !rules.opens_pendent {
            return self.definition_error(
                &line,
                rest,
                "the function is pendent; → clears the state indicator",
            );
        }
        self.caution(is_pendent, "pendent operation");
        self.draft = Some(Draft::new(definition, Some(original), locked, rules));
        match request::parse(&line, rest, rules).0 {
            Ok(None) if rules.opens_visible && !locked => self.list_lines(Range::All, Some('∇')),
            Err(cause) if rules.opens_visible => return self.machine.console.terminal.hint(&cause),
            _ => {}
        }
        self.edit(line, rest);
    }

    /// A first line as it is kept, if it is well formed and its name can be had.
    pub(super) fn checked_header(&mut self, text: &str) -> Result<String, Refused> {
        let (dialect, reader) = (self.dialect(), self.machine.reader());
        let refusal = |cause: String| Refused::new(Complaint::Definition, cause);
        let header = Header::parse(&canonical(text, reader)).filter(|header| header.suits(dialect));
        let kept = match &header {
            Some(header) => match reader.tokenize(text).tokens.pop().map(|last| last.kind) {
                Some(TokenKind::Comment(comment)) if dialect.syntax.trailing_comments => {
                    format!("{header} ⍝{comment}")
                }
                _ => header.to_string(),
            },
            None if dialect.is_nested() && dfn_name(text).is_some() => text.trim().to_owned(),
            None => return Err(refusal("a header is like Z←A NAME B;LOCAL".to_owned())),
        };
        let name = name_in(&kept).unwrap_or_default();
        let is_own = |slot| match &self.draft {
            Some(_) if self.editor_rules().opens_visible => {
                self.referent(slot).callable().is_some()
            }
            draft => draft.as_ref().is_some_and(|draft| draft.replaces(slot)),
        };
        if self.is_in_use(&name) && !self.machine.workspace.names.find(&name).is_some_and(is_own) {
            return Err(refusal(format!(
                "{name} is in use; ∇{name} edits a function, and )ERASE {name} frees the name"
            )));
        }
        let names: Vec<_> = header
            .iter()
            .flat_map(|header| header.names().chain([&header.name]))
            .collect();
        let is_repeated = |(place, name)| {
            names[..place].contains(name)
                && header.as_ref().is_some_and(|own| {
                    own.result.as_ref() != Some(*name) || own.locals.contains(name)
                })
        };
        self.caution(names.iter().enumerate().any(is_repeated), "duplicate name");
        Ok(kept)
    }
}
