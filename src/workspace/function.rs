//! A defined function or operator: its text, and what has been worked out from it.

use std::cell::{Cell, OnceCell, Ref, RefCell};
use std::collections::BTreeSet;
use std::rc::Rc;

use super::{Attributes, Definition, Names, Tally};
use crate::array::{SpaceId, room};
use crate::dialect::EvaluationRules;
use crate::error::{ErrorKind, Result};
use crate::syntax::routine::{Routine, Shelf};
use crate::syntax::{
    Class, Control, Header, Name, Outline, Place, Reader, Role, Scope, Script, Slot, label_of,
    open_braces,
};

/// What a line takes in the workspace, besides its characters.
const LINE_OVERHEAD: usize = 16;

#[derive(Debug)]
pub struct Function {
    pub header: Header,
    pub class: Class,
    pub arguments: u8,
    pub locked: bool,
    pub space: SpaceId,
    pub slot: Slot,
    /// One slot, or those of a list of names.
    pub result: Vec<Slot>,
    pub left: Option<Slot>,
    pub right: Vec<Slot>,
    pub operands: Vec<Slot>,
    /// What a call hides, in the order of `)SIV`, each with its line if it is a label.
    /// Where a name is repeated, the first use is the one that counts.
    pub locals: Vec<(Slot, Option<i64>)>,
    pub localises_settings: bool,
    pub shelf: Shelf,
    /// The header comes first, so that a line's index is its number.
    lines: Vec<Line>,
    attributes: RefCell<Attributes>,
    outline: OnceCell<std::result::Result<Outline, String>>,
    size: usize,
}

#[derive(Debug)]
struct Line {
    text: String,
    /// A dfn that goes on in later lines runs as part of its first, and they as empty ones.
    script: Script,
    traced: Cell<bool>,
    stopped: Cell<bool>,
    /// The evaluator's one test for all that may have to be done on the way to this line.
    watched: Cell<bool>,
    tally: Cell<Tally>,
}

/// What runs at each line.
fn joined(lines: &[String]) -> Vec<String> {
    let mut joined: Vec<String> = Vec::with_capacity(lines.len());
    while let Some(line) = lines.get(joined.len()) {
        let rest = &lines[joined.len()..];
        let mut open = 0;
        let closing = rest.iter().position(|line| {
            open += open_braces(line);
            open <= 0
        });
        match closing {
            Some(more @ 1..) => {
                joined.push(rest[..=more].join("\n"));
                joined.resize(joined.len() + more, String::new());
            }
            _ => joined.push(line.clone()),
        }
    }
    joined
}

impl Function {
    /// It belongs to the namespace in force.
    pub fn new(definition: &Definition, names: &mut Names) -> Result<Self> {
        let first = definition.lines.first().map_or("", String::as_str);
        let header = Header::parse(first)
            .ok_or_else(|| ErrorKind::Syntax.because(format!("{first} is not a header")))?;
        let size = definition
            .lines
            .iter()
            .map(|line| line.chars().count() + LINE_OVERHEAD)
            .sum();
        room::require(size)?;
        room::charge(size);

        // A system variable that cannot be set is not hidden either.
        let hidden = |name: &&Name| !name.starts_with('⎕') || names.find(name).is_some();
        let listed: Vec<Name> = header.names().filter(hidden).cloned().collect();
        let mut locals: Vec<_> = listed.iter().map(|name| (names.slot(name), None)).collect();
        let decimal = definition.decimal.unwrap_or(names.asks_for_decimals());
        let mut lines = Vec::with_capacity(definition.lines.len());
        for (number, (text, run)) in definition
            .lines
            .iter()
            .zip(joined(&definition.lines))
            .enumerate()
        {
            let label = label_of(&run).filter(|_| number > 0);
            locals.extend(label.map(|label| (names.slot(&label), Some(number as i64))));
            lines.push(Line {
                text: text.clone(),
                script: Script::new(run.into(), Place::Statement).with_decimals(Some(decimal)),
                traced: Cell::new(definition.traced.contains(&number)),
                stopped: Cell::new(definition.stopped.contains(&number)),
                watched: Cell::new(false),
                tally: Cell::default(),
            });
        }
        let mut slots = |one: &Option<Name>, list: &[Name]| -> Vec<Slot> {
            one.iter()
                .chain(list)
                .map(|name| names.slot(name))
                .collect()
        };
        let function = Self {
            class: match (header.operands.len(), header.arguments()) {
                (0, 0) => Class::Niladic,
                (0, _) => Class::Function,
                (1, _) => Class::MonadicOperator,
                _ => Class::DyadicOperator,
            },
            arguments: header.arguments(),
            locked: definition.locked,
            result: slots(&header.result, &header.result_list),
            left: slots(&header.left, &[]).pop(),
            right: slots(&header.right, &header.right_list),
            operands: slots(&None, &header.operands),
            space: names.current,
            slot: names.slot(&header.name),
            localises_settings: locals
                .iter()
                .any(|&(slot, _)| names.as_setting(slot).is_some()),
            locals,
            lines,
            shelf: Shelf::default(),
            outline: OnceCell::new(),
            header,
            attributes: RefCell::new(definition.attributes.clone()),
            size,
        };
        function.watch(false);
        Ok(function)
    }

    /// A call only hides its locals and binds each argument to a name, and its result is one name.
    pub fn is_simple(&self) -> bool {
        self.right.len() <= 1
            && self.result.len() <= 1
            && self.operands.is_empty()
            && !self.localises_settings
    }

    #[inline(always)]
    pub fn takes(&self, arguments: u8, rules: &EvaluationRules) -> bool {
        self.arguments == arguments || rules.ambivalent && arguments == 1 && self.arguments == 2
    }

    /// Whether it would be after so many more calls. Its name and whoever asks hold it, besides
    /// the calls that are active.
    #[inline(always)]
    pub fn is_called_too_often(self: &Rc<Self>, more: usize, rules: &EvaluationRules) -> bool {
        (Rc::strong_count(self) + more).saturating_sub(2) > rules.most_calls
    }

    pub fn definition(&self) -> Definition {
        let marked = |mark: fn(&Line) -> &Cell<bool>| {
            (0..self.lines.len())
                .filter(|&number| mark(&self.lines[number]).get())
                .collect()
        };
        Definition {
            lines: self.texts().map(str::to_owned).collect(),
            locked: self.locked,
            decimal: self.lines[0].script.decimal,
            traced: marked(|line| &line.traced),
            stopped: marked(|line| &line.stopped),
            attributes: self.attributes().clone(),
        }
    }

    pub fn attributes(&self) -> Ref<'_, Attributes> {
        self.attributes.borrow()
    }

    pub fn is_suspendable(&self) -> bool {
        self.attributes().suspendable.unwrap_or(!self.locked)
    }

    /// The header and the lines.
    pub fn texts(&self) -> impl Iterator<Item = &str> {
        self.lines.iter().map(|line| &*line.text)
    }

    #[inline]
    pub fn has_line(&self, number: usize) -> bool {
        (1..self.lines.len()).contains(&number)
    }

    /// Of a line that it has.
    #[inline]
    pub fn script(&self, number: usize) -> &Script {
        &self.lines[number].script
    }

    /// Its control structures, which only one grammar has.
    pub fn outline(&self, reader: Reader) -> Result<&Outline> {
        let outline = self.outline.get_or_init(|| {
            Outline::new(
                self.lines
                    .iter()
                    .enumerate()
                    .skip(1)
                    .flat_map(|(number, line)| {
                        let parts = line
                            .script
                            .source(reader)
                            .parts
                            .clone()
                            .into_iter()
                            .enumerate();
                        parts.filter_map(move |(part, own)| match own.role {
                            Role::Keyword(keyword) => Some(((number, part), keyword)),
                            _ => None,
                        })
                    }),
            )
        });
        outline
            .as_ref()
            .map_err(|cause| ErrorKind::Syntax.because(cause.clone()))
    }

    /// The labels in the order of their lines, with their values.
    pub fn labels(&self) -> impl Iterator<Item = (Slot, i64)> {
        self.locals
            .iter()
            .filter_map(|&(slot, line)| Some((slot, line?)))
    }

    #[inline]
    pub fn is_traced(&self, number: usize) -> bool {
        self.lines.get(number).is_some_and(|line| line.traced.get())
    }

    #[inline]
    pub fn is_stopped(&self, number: usize) -> bool {
        self.lines[number].stopped.get()
    }

    /// Whether the way to a line, or for 0 the way out, is more than a step.
    #[inline]
    pub fn is_watched(&self, number: usize) -> bool {
        self.lines[number].watched.get()
    }

    /// How many lines it has, with the header.
    #[inline]
    pub fn line_count(&self) -> usize {
        self.lines.len()
    }

    /// A routine for it as it stands. It has none while any line must be looked at on the way.
    pub fn make_routine(&self, reader: Reader, scope: &impl Scope) -> Option<Routine> {
        if self
            .lines
            .iter()
            .any(|line| line.watched.get() || line.traced.get())
        {
            return None;
        }
        let plain = Outline::default();
        let outline = if reader.dialect.is_nested() {
            self.outline(reader).ok()?
        } else {
            &plain
        };
        let lines = self.lines[1..].iter().map(|line| &line.script);
        Some(Routine::of_function(
            lines,
            &self.locals,
            outline,
            reader,
            scope,
        ))
    }

    /// What a monitor has counted at a line that it has, or for 0 in the whole function.
    pub fn tally(&self, number: usize) -> &Cell<Tally> {
        &self.lines[number].tally
    }

    /// What it takes in the workspace.
    pub fn size(&self) -> usize {
        self.size
    }

    /// Watches every line, or only those that need it. A monitored line ends where any other begins.
    pub fn watch(&self, all: bool) {
        self.shelf.clear();
        let all = all || !self.attributes().monitored.is_empty();
        for (number, line) in self.lines.iter().enumerate() {
            line.watched
                .set(all || line.stopped.get() || number == 0 && line.traced.get());
        }
    }

    /// Replaces the set of traced or stopped lines.
    pub fn set_control(&self, control: Control, numbers: &[i64]) {
        let numbers = numbers
            .iter()
            .filter_map(|&number| usize::try_from(number).ok());
        let mut marked = self.definition();
        *match control {
            Control::Trace => &mut marked.traced,
            Control::Stop => &mut marked.stopped,
        } = numbers
            .filter(|&number| self.has_line(number))
            .collect::<BTreeSet<_>>();
        self.mark_as(&marked);
    }

    /// Takes the controls and the attributes of a definition. Calls in progress see the change.
    pub fn mark_as(&self, definition: &Definition) {
        for (number, line) in self.lines.iter().enumerate() {
            line.traced.set(definition.traced.contains(&number));
            line.stopped.set(definition.stopped.contains(&number));
        }
        self.attributes.replace(definition.attributes.clone());
        self.watch(false);
    }
}

impl Drop for Function {
    fn drop(&mut self) {
        room::refund(self.size);
    }
}
