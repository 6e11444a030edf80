//! Namespaces that are made from a script, and the display form of a namespace.
//!
//! The whole script is read before anything changes. Its namespaces and functions are then made
//! at once, and its other statements run in their order, as the turns of a loop.

use super::representation::lines_in;
use super::{Reply, absent, text};
use crate::array::{SpaceId, Value};
use crate::dialect::vocabulary::{Absent, ScriptService};
use crate::error::{Error, ErrorKind, Result};
use crate::machine::Machine;
use crate::machine::nested::damaged_loop;
use crate::syntax::{Class, Header, Name, is_name, open_braces};
use crate::workspace::{Binding, Callable, Definition, Dfn, Loop, Operand, Operation, Space};

enum Piece {
    Open(Option<Name>),
    Close,
    Function(Name, Definition),
    Statement(String),
}

fn faulty(row: usize, cause: &str) -> Error {
    ErrorKind::Domain.because(format!("line {} of the script: {cause}", row + 1))
}

fn keyword(row: usize, line: &str) -> Result<Piece> {
    let code = line.split('⍝').next().unwrap_or_default();
    let words: Vec<&str> = code.split_whitespace().collect();
    match (words[0].to_ascii_lowercase().as_str(), &words[1..]) {
        (":namespace", []) => Ok(Piece::Open(None)),
        (":namespace", &[name]) if is_name(name) => Ok(Piece::Open(Some(name.into()))),
        (":endnamespace", []) => Ok(Piece::Close),
        (":class" | ":interface" | ":include" | ":field" | ":property", _) => {
            Err(absent(Absent::Classes))
        }
        (":using", _) => Err(absent(Absent::DotNet)),
        _ => Err(faulty(row, &format!("{} cannot stand here", code.trim()))),
    }
}

/// The piece that starts at a row, and how many lines it takes.
fn piece(lines: &[String], row: usize) -> Result<(Piece, usize)> {
    let rest = &lines[row..];
    if rest[0].starts_with(':') {
        return Ok((keyword(row, &rest[0])?, 1));
    }
    let mut open = 0;
    let mut is_closed = |line: &String| {
        open += open_braces(line);
        open <= 0
    };
    let definition = |lines| Definition {
        lines,
        ..Definition::default()
    };
    if rest[0].starts_with('∇') {
        let is_del = |line: &String| {
            line.split('⍝')
                .next()
                .is_some_and(|code| code.trim() == "∇")
        };
        let inside = rest[1..]
            .iter()
            .position(|line| is_closed(line) && is_del(line));
        let inside = inside.ok_or_else(|| faulty(row, "the function has no closing ∇"))?;
        let lines = lines_in(&text::list(&rest[..=inside])?)?;
        let header = lines.first().and_then(|first| Header::parse(first));
        let header = header.ok_or_else(|| faulty(row, "this is not a header"))?;
        return Ok((Piece::Function(header.name, definition(lines)), inside + 2));
    }
    let count = 1 + rest
        .iter()
        .position(is_closed)
        .ok_or_else(|| faulty(row, "a brace is never closed"))?;
    let definition = definition(rest[..count].to_vec());
    Ok(
        match Dfn::defined(&definition, Space::ROOT).and_then(|dfn| dfn.name) {
            Some(name) => (Piece::Function(name, definition), count),
            None => (Piece::Statement(definition.lines.join("\n")), count),
        },
    )
}

fn pieces(lines: &[String]) -> Result<Vec<Piece>> {
    let (mut pieces, mut row, mut depth) = (Vec::new(), 0, 0);
    while let Some(line) = lines.get(row) {
        if line.is_empty() || line.starts_with('⍝') {
            row += 1;
            continue;
        }
        let (piece, count) = piece(lines, row)?;
        match piece {
            Piece::Open(None) if depth > 0 => {
                return Err(faulty(row, "an inner namespace needs a name"));
            }
            Piece::Open(_) if depth > 0 || pieces.is_empty() => depth += 1,
            _ if depth == 0 => return Err(faulty(row, "this is outside the :Namespace")),
            Piece::Close => depth -= 1,
            _ => {}
        }
        pieces.push(piece);
        row += count;
    }
    if depth > 0 || pieces.is_empty() {
        return Err(ErrorKind::Domain.because("a script runs from :Namespace to :EndNamespace"));
    }
    Ok(pieces)
}

impl Machine {
    pub(super) fn script_service(
        &mut self,
        service: ScriptService,
        left: Option<&Value>,
        right: &Value,
    ) -> Result<Reply> {
        match service {
            ScriptService::Fix => self.fix_script(left, right).map(|()| Reply::Pending),
            ScriptService::Source => {
                let source = self
                    .workspace
                    .names
                    .space(self.referent(right)?)
                    .source
                    .clone();
                source.map(Reply::Value).ok_or_else(|| {
                    ErrorKind::Nonce.because("this namespace was not made from a script")
                })
            }
            ScriptService::DisplayForm => self.display_form(right).map(Reply::Shy),
        }
    }

    /// Gives the form that it had, or `⎕NULL` if it had none. `⎕NULL` also removes one.
    fn display_form(&mut self, form: &Value) -> Result<Value> {
        let form = match form {
            Value::Space(Space::NULL) => None,
            _ if form.rank() < 2 => Some(text::vector(form)?),
            _ => Some(text::padded_rows(form)?.join("\n")),
        };
        let names = &mut self.workspace.names;
        let old = names
            .space_mut(names.current)
            .and_then(|space| std::mem::replace(&mut space.display, form.map(Name::from)));
        match old {
            Some(old) if old.contains('\n') => text::matrix(&Vec::from_iter(old.split('\n'))),
            Some(old) => Ok(Value::text(&old)),
            None => Ok(Value::Space(Space::NULL)),
        }
    }

    /// A namespace that has the name already is used again, so that references to it stay good.
    /// It keeps its variables, and loses the functions that an earlier script gave it.
    fn open_space(
        &mut self,
        parent: SpaceId,
        name: Option<Name>,
        is_named: bool,
    ) -> Result<SpaceId> {
        let names = &mut self.workspace.names;
        let Some(name) = name.clone().filter(|_| is_named) else {
            return names.new_space(parent, name);
        };
        let space = names.make_space(parent, &name)?;
        if names
            .lineage(space)
            .any(|around| names.space(around).source.is_some())
        {
            let functions = names
                .slots_in(space)
                .filter(|&slot| names.get(slot).callable().is_some());
            Vec::from_iter(functions)
                .into_iter()
                .for_each(|slot| drop(names.bind(slot, Binding::Free)));
        }
        Ok(space)
    }

    /// The loop's operands are the namespace, and then a namespace and a text for each statement.
    fn fix_script(&mut self, is_named: Option<&Value>, script: &Value) -> Result<()> {
        let is_named = is_named.map_or(Ok(true), |flag| self.condition(flag))?;
        let source = if script.depth() < 2 {
            text::padded_rows(script)?
        } else {
            script
                .items()
                .map(|line| text::vector(&line))
                .collect::<Result<_>>()?
        };
        let pieces = pieces(&Vec::from_iter(
            source.iter().map(|line| line.trim().to_owned()),
        ))?;
        let (mut open, mut operands, mut top) = (Vec::new(), Vec::new(), None);
        for piece in pieces {
            self.context.attention.poll()?;
            let space = open.last().copied().unwrap_or(self.workspace.names.current);
            match piece {
                Piece::Open(name) => {
                    open.push(self.open_space(space, name, is_named || top.is_some())?);
                    top = top.or(open.last().copied());
                }
                Piece::Close => _ = open.pop(),
                Piece::Function(name, mut definition) => {
                    self.stamp(&mut definition);
                    let function = self.workspace.define(&definition, space)?;
                    let slot = self.workspace.names.slot_in(space, &name);
                    self.workspace.names.bind(slot, function);
                }
                Piece::Statement(text) => {
                    operands.extend([Value::Space(space), text::checked(&text)?])
                }
            }
        }
        let top = top.unwrap_or(Space::NULL);
        if let Some(space) = self.workspace.names.space_mut(top) {
            space.source = Some(text::list(&source)?);
        }
        // The statements are not in any dfn that called for them.
        self.push_level_in(
            crate::workspace::Activity::Loop {
                kind: Loop::Script,
                turn: 0,
            },
            self.workspace.names.current,
            None,
        )?;
        self.workspace.indicator.operands.extend(
            [Value::Space(top)]
                .into_iter()
                .chain(operands)
                .map(Operand::Value),
        );
        Ok(())
    }

    pub(in crate::machine) fn script_turn(&mut self, turn: usize) -> Result<()> {
        if turn > 0 {
            self.pop();
        }
        let place = turn.min(usize::MAX / 4) * 2 + 1;
        if let (Ok(Some(space)), Ok(Some(statement))) =
            (self.own_value(place), self.own_value(place + 1))
        {
            let statement = Operation::Text(text::vector(&statement)?.into());
            return self.distribute(
                &space,
                &Callable::simple(statement, Class::Function),
                None,
                None,
            );
        }
        let made = self.own_value(0)?.ok_or_else(damaged_loop)?;
        self.pop_level();
        self.deliver(Operand::Value(made), true)
    }
}
