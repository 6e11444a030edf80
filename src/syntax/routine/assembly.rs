//! Joins the statements of a function, or of a dfn, into a routine.
//!
//! Only statements that have already been compiled are taken, since compiling one enters its
//! names in the symbol table, which the old systems show.

use std::cell::Cell;
use std::rc::Rc;

use super::statement::Translation;
use super::{Called, LEFT, Line, Op, Point, Resume, Routine, fusion};
use crate::array::SpaceId;
use crate::syntax::{
    Class, Code, Destination, Instruction, Keyword, Outline, Position, Reader, Role, Scope, Script,
    Slot, Source, Step,
};

/// The names that a dfn is given.
#[derive(Clone, Copy)]
pub struct Given {
    pub right: Slot,
    pub left: Slot,
    pub itself: Slot,
}

pub(super) struct Assembly<'a> {
    pub reader: Reader,
    /// `None` in a defined function.
    pub given: Option<Given>,
    /// A defined function's locals, each with its line if it is a label.
    names: &'a [(Slot, Option<i64>)],
    pub outline: Option<&'a Outline>,
    pub ops: Vec<Op>,
    pub point_of: Vec<u32>,
    pub points: Vec<Point>,
    /// A dfn's locals. An assignment takes a new register, so none ever changes.
    pub locals: Vec<(Slot, u8)>,
    /// Until all is laid out, a jump names one of these.
    destinations: Vec<Destination>,
    /// Each statement, with its first operation and the one at which its structure enters it.
    statements: Vec<(Position, [u32; 2])>,
    /// Each `:For` that assigns to a single name.
    counters: Vec<(Position, Slot)>,
    assumptions: Vec<(Slot, Class)>,
}

impl Routine {
    /// Of a defined function, from its lines after the header.
    pub fn of_function<'a>(
        lines: impl Iterator<Item = &'a Script>,
        names: &[(Slot, Option<i64>)],
        outline: &Outline,
        reader: Reader,
        scope: &impl Scope,
    ) -> Self {
        let mut assembly = Assembly::new(reader, None, names, Some(outline));
        let mut count = 1;
        for (script, line) in lines.zip(1..) {
            let source = script.source(reader);
            for part in 0..source.parts.len() {
                let code = assembly.current_code(script, &source, part, scope);
                assembly.statement((line, part), code);
            }
            count += 1;
        }
        assembly.finish((0, 0), Op::Return { shy: None }, count, scope.space())
    }

    /// Of a dfn that is a function. The scope is the one around it.
    pub fn of_dfn(script: &Script, given: Given, reader: Reader, scope: &impl Scope) -> Self {
        let mut assembly = Assembly::new(reader, Some(given), &[], None);
        let source = script.source(reader);
        let mut part = 0;
        while let Some(own) = source.parts.get(part) {
            let locals = assembly.locals.clone();
            let code = assembly.current_code(script, &source, part, scope);
            let is_whole = assembly.statement((0, part), code);
            part += 1;
            match own.role {
                Role::Guarded => assembly.locals = locals,
                _ if is_whole => {}
                // A dfn is entered only at its start, so the rest cannot be reached.
                _ => break,
            }
        }
        assembly.finish((0, part), Op::Leave, 1, scope.space())
    }
}

impl<'a> Assembly<'a> {
    fn new(
        reader: Reader,
        given: Option<Given>,
        names: &'a [(Slot, Option<i64>)],
        outline: Option<&'a Outline>,
    ) -> Self {
        Self {
            reader,
            given,
            names,
            outline,
            ops: Vec::new(),
            point_of: Vec::new(),
            points: Vec::new(),
            locals: Vec::new(),
            destinations: Vec::new(),
            statements: Vec::new(),
            counters: Vec::new(),
            assumptions: Vec::new(),
        }
    }

    /// The class of a name that belongs to the dfn itself.
    fn own_class(&self, slot: Slot) -> Option<Class> {
        let given = self.given?;
        let is_local = self.locals.iter().any(|local| local.0 == slot);
        if is_local || slot == given.right || slot == given.left {
            Some(Class::Value)
        } else {
            (slot == given.itself).then_some(Class::Function)
        }
    }

    /// A statement's code, if it means what it did. The routine then assumes what the code does.
    fn current_code(
        &mut self,
        script: &Script,
        source: &Rc<Source>,
        part: usize,
        scope: &impl Scope,
    ) -> Option<Rc<Code>> {
        let is_current =
            |code: &Rc<Code>| Rc::ptr_eq(&code.source, source) && code.space == scope.space();
        let code = script.kept(part).filter(is_current)?;
        let mut assumed = Vec::new();
        for name in &code.assumptions {
            let Some(slot) = name.slot else { continue };
            match self.own_class(slot) {
                Some(class) if class == name.class => {}
                None if scope.class(slot) == name.class && scope.on_path(slot).is_none() => {
                    assumed.push((slot, name.class));
                }
                _ => return None,
            }
        }
        self.assumptions.extend(assumed);
        Some(code)
    }

    pub fn emit(&mut self, op: Op) {
        self.ops.push(op);
        self.point_of.push(self.points.len() as u32 - 1);
    }

    pub fn add_point(&mut self, position: Position, resume: Resume) {
        let locals = self.locals.clone();
        self.points.push(Point {
            position,
            resume,
            locals,
        });
    }

    /// What stands for a destination in a jump.
    pub fn mark(&mut self, destination: Destination) -> u32 {
        self.destinations.push(destination);
        self.destinations.len() as u32 - 1
    }

    /// The first register that holds no argument and no local.
    pub fn first_free(&self) -> u8 {
        let last = self.locals.iter().map(|local| local.1).max();
        last.unwrap_or(LEFT) + 1
    }

    pub fn line_of(&self, label: Slot) -> Option<i64> {
        self.names.iter().find(|own| own.0 == label)?.1
    }

    pub fn counter_of(&self, opener: Position) -> Option<Slot> {
        let mut counters = self.counters.iter();
        counters.rfind(|own| own.0 == opener).map(|own| own.1)
    }

    /// Adds a statement, and says whether all of it can run in the routine.
    fn statement(&mut self, position: Position, code: Option<Rc<Code>>) -> bool {
        let start = self.ops.len() as u32;
        let clause = self.outline.and_then(|outline| outline.clause(position));
        let divides = clause.is_some_and(|clause| clause.keyword.divides());
        let is_known = code.is_some();
        if let (true, Some(outline), Some(clause)) = (divides, self.outline, clause) {
            // The segment before it has run to its end.
            self.add_point(position, Resume::Start);
            let opener = outline.clause(clause.opener);
            let past = outline
                .past(clause.opener)
                .filter(|_| opener.is_some_and(|opener| opener.keyword == Keyword::If));
            let op = past.map_or(Op::Leave, |past| Op::Jump(self.mark(past)));
            self.emit(op);
        }
        self.statements
            .push((position, [start, self.ops.len() as u32]));
        self.add_point(
            position,
            match (divides, is_known) {
                (true, _) => Resume::Clause,
                (false, true) => Resume::Start,
                (false, false) => Resume::Unknown,
            },
        );
        let is_whole = code.is_some_and(|code| {
            if let [
                Instruction::Assign(slot),
                _,
                Instruction::Step(Step::Proceed),
            ] = code.instructions[code.entry..]
            {
                self.counters.push((position, slot));
            }
            let first = usize::from(code.instructions[0] == Instruction::Step(Step::EndSegment));
            Translation::new(self, &code, position).run(first).is_some()
        });
        if !is_whole {
            let point = self.points.len() as u32 - 1;
            let kept = self.point_of.partition_point(|&own| own < point);
            // What a call gave must be in its register when the routine is left.
            let receives = matches!(self.ops.get(kept), Some(Op::Receive { .. }));
            self.ops.truncate(kept + usize::from(receives));
            self.point_of.truncate(self.ops.len());
            self.emit(Op::Leave);
        }
        is_whole
    }

    /// Ends with one more operation, and turns destinations into indices.
    fn finish(mut self, end: Position, last: Op, lines: usize, space: SpaceId) -> Routine {
        let index = self.ops.len() as u32;
        self.statements.push(((usize::MAX, 0), [index; 2]));
        self.add_point(end, Resume::Start);
        self.emit(last);
        let statements = self.statements;
        let find = |position| statements[statements.partition_point(|own| own.0 < position)].1;
        let resolve = |mark: &mut u32| {
            *mark = match self.destinations[*mark as usize] {
                Destination::Start(position) => find(position)[0],
                Destination::Clause(position) => find(position)[1],
            }
        };
        for op in &mut self.ops {
            match op {
                Op::Jump(mark)
                | Op::JumpIfLeft(mark)
                | Op::JumpIf(Line { target: mark, .. })
                | Op::NextItem { body: mark, .. } => resolve(mark),
                Op::Test(marks) => marks.iter_mut().for_each(resolve),
                _ => {}
            }
        }
        self.assumptions.sort_by_key(|own| own.0.0);
        self.assumptions.dedup();
        Routine {
            steps: fusion::steps(&self.ops),
            called: Called::of(&self.ops, self.names).map(Rc::new),
            lines: [index]
                .into_iter()
                .chain((1..lines).map(|line| find((line, 0))[0]))
                .collect(),
            statements: statements.iter().map(|own| (own.0, own.1[0])).collect(),
            points: self.points,
            point_of: self.point_of,
            reader: self.reader,
            space,
            assumptions: self.assumptions,
            verified: Cell::new(0),
            misses: Cell::new(0),
            rest: Cell::new(0),
        }
    }
}
