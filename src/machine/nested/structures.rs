//! The control structures. The function's outline says where each word leads, and a block on
//! the state indicator holds what a structure must remember while it runs.

use crate::array::{Value, product};
use crate::error::{ErrorKind, Result};
use crate::machine::Machine;
use crate::machine::system::text;
use crate::primitive::{self, numeric};
use crate::syntax::{Clause, Code, Destination, Keyword, Outline, Position, Step};
use crate::workspace::{Block, BlockKind, Level};

use Keyword::*;

impl Machine {
    /// Asks something of the top function's outline.
    fn consult<T>(&self, ask: impl FnOnce(&Outline) -> Option<T>) -> Result<T> {
        let call = self.top().and_then(Level::call);
        let outline = call
            .map(|call| call.function.outline(self.reader()))
            .transpose()?;
        outline.and_then(ask).ok_or_else(|| {
            ErrorKind::Syntax.because("a control structure can stand only in a defined function")
        })
    }

    fn clause(&self, position: Position) -> Result<Clause> {
        self.consult(|outline| outline.clause(position))
    }

    fn proceed_to(&mut self, destination: Destination) -> Result<()> {
        match destination {
            Destination::Start(position) => self.go_to(position, true),
            Destination::Clause(position) => self.enter_clause(position),
        }
    }

    /// Goes past the end of the structure that opens here.
    fn go_past(&mut self, opener: Position) -> Result<()> {
        self.proceed_to(self.consult(|outline| outline.past(opener))?)
    }

    /// Goes to a clause as its structure does, and not as the segment before it would.
    pub(in crate::machine) fn enter_clause(&mut self, position: Position) -> Result<()> {
        self.go_to(position, false)?;
        if let Some(level) = self.top_mut() {
            level.next = level.code.as_ref().map_or(0, |code| code.entry);
        }
        Ok(())
    }

    fn open_block(&mut self, start: Position, kind: BlockKind) -> Result<()> {
        let end = self.clause(start)?.closer;
        self.workspace
            .indicator
            .blocks
            .push(Block { start, end, kind });
        Ok(())
    }

    /// Ends the top level's blocks that do not hold this statement.
    pub(in crate::machine) fn leave_blocks(&mut self, position: Position) {
        let indicator = &mut self.workspace.indicator;
        let Some(level) = indicator.levels.last_mut() else {
            return;
        };
        while indicator.blocks.len() > level.blocks
            && let Some(block) = indicator
                .blocks
                .pop_if(|block| position <= block.start || position > block.end)
        {
            if let BlockKind::With(outer) = block.kind {
                level.space = outer;
            }
        }
        self.follow_space(false);
    }

    /// The block of the structure that opens here. A branch into a structure skips its making.
    fn block(&mut self, opener: Position) -> Result<&mut BlockKind> {
        let first = self.top().map_or(0, |level| level.blocks);
        let block = self.workspace.indicator.blocks[first..]
            .last_mut()
            .filter(|block| block.start == opener);
        block
            .map(|block| &mut block.kind)
            .ok_or_else(|| ErrorKind::Syntax.because("the structure was not entered at its start"))
    }

    pub(super) fn control(&mut self, step: Step, code: &Code) -> Result<()> {
        let position = (
            self.top().and_then(Level::call).map_or(0, |call| call.line),
            code.part,
        );
        let clause = self.clause(position)?;
        let keyword = match step {
            Step::Keyword(keyword) => keyword,
            Step::EndSegment => return self.go_past(clause.opener),
            _ => return self.advance(code),
        };
        match keyword {
            If | ElseIf | While | Until | AndIf | OrIf => self.test(position),
            In | InEach => self.start_for(position, keyword == InEach),
            Select => {
                let value = self.pop_value()?;
                self.open_block(position, BlockKind::Select(value))?;
                self.enter_clause(clause.next)
            }
            Case | CaseList if self.is_case(clause)? => self.advance(code),
            Case | CaseList => self.enter_clause(clause.next),
            Trap => {
                let events = self.pop_value()?;
                let events = numeric::integers(&events, &self.context)?.into_owned();
                self.open_block(position, BlockKind::Trap(events))?;
                self.advance(code)
            }
            With => {
                let value = self.pop_value()?;
                let (outer, inner) = (self.workspace.names.current, self.named_space(&value)?);
                self.open_block(position, BlockKind::With(outer))?;
                self.change_space(inner);
                self.advance(code)
            }
            Hold => self.hold(position, clause, code),
            Return => self.leave(),
            Leave => self.go_past(clause.opener),
            Continue => self.go_to(self.clause(clause.opener)?.closer, true),
            _ => match self.clause(clause.opener)?.keyword {
                For if keyword != Else => self.next_item(clause.opener),
                While | Repeat if position != clause.opener => self.go_to(clause.opener, true),
                _ => self.advance(code),
            },
        }
    }

    fn test(&mut self, position: Position) -> Result<()> {
        let value = self.pop_value()?;
        let holds = self.condition(&value)?;
        self.proceed_to(self.consult(|outline| outline.after_test(position, holds))?)
    }

    fn start_for(&mut self, position: Position, each: bool) -> Result<()> {
        let mut items = self.pop_value()?;
        if each {
            let lists: Vec<Value> = items.items().collect();
            let count = product(&super::operators::common_shape(&lists)?);
            let turn = |place: usize| {
                primitive::strand(
                    lists
                        .iter()
                        .map(|list| list.item(place % list.len()))
                        .collect(),
                )
            };
            items = primitive::strand((0..count).map(turn).collect::<Result<_>>()?)?;
        }
        self.open_block(position, BlockKind::For { items, next: 0 })?;
        self.next_item(position)
    }

    fn next_item(&mut self, opener: Position) -> Result<()> {
        let item = match self.block(opener)? {
            BlockKind::For { items, next } if *next < items.len() => {
                items.item(std::mem::replace(next, *next + 1))
            }
            _ => return self.go_past(opener),
        };
        // Going back to the opening line would end the block.
        let block = self.workspace.indicator.blocks.pop();
        self.enter_clause(opener)?;
        self.workspace.indicator.blocks.extend(block);
        self.push(item);
        Ok(())
    }

    fn is_case(&mut self, clause: Clause) -> Result<bool> {
        let case = self.pop_value()?;
        let BlockKind::Select(selected) = self.block(clause.opener)? else {
            return Ok(false);
        };
        let selected = selected.clone();
        if clause.keyword == Case {
            return primitive::matches(&selected, &case, &self.context);
        }
        case.items().try_fold(false, |found, item| {
            Ok(found || primitive::matches(&selected, &item, &self.context)?)
        })
    }

    /// Goes to the clauses of a `:Trap` whose block has just caught an event.
    pub(super) fn handle_in_clauses(&mut self, opener: Position, event: u16) -> Result<()> {
        self.open_block(opener, BlockKind::Select(Value::Int(event.into())))?;
        self.enter_clause(self.clause(opener)?.next)
    }

    fn hold(&mut self, position: Position, clause: Clause, code: &Code) -> Result<()> {
        let tokens = tokens_of(self.top_value()?)?;
        let others = self
            .workspace
            .threads
            .others
            .iter()
            .map(|thread| &thread.indicator);
        let is_held = others.chain([&self.workspace.indicator]).flat_map(|indicator| &indicator.blocks).any(|block| matches!(&block.kind, BlockKind::Hold(held) if held.iter().any(|own| tokens.contains(own))));
        if is_held && self.clause(clause.next)?.keyword != Else {
            self.check_attention()?;
            return self.wait_and_repeat();
        }
        self.pop();
        self.scheduler.note_progress();
        if is_held {
            return self.enter_clause(clause.next);
        }
        self.open_block(position, BlockKind::Hold(tokens))?;
        self.advance(code)
    }
}

fn tokens_of(value: Value) -> Result<Vec<String>> {
    let names = if value.depth() > 1 {
        value.items().collect()
    } else {
        vec![value]
    };
    names
        .iter()
        .map(|name| Ok(text::vector(name)?.trim_end().to_owned()))
        .collect()
}

/// The tokens for which a thread waits at a `:Hold`.
pub fn awaited_tokens(indicator: &crate::workspace::Indicator) -> Vec<String> {
    let awaited = || {
        let top = indicator.levels.last()?;
        let next = top.code.as_ref()?.instructions.get(top.next)?;
        let value = indicator
            .operands
            .last()?
            .value()
            .filter(|_| *next == crate::syntax::Instruction::Step(Step::Keyword(Hold)))?;
        tokens_of(value.clone()).ok()
    };
    awaited().unwrap_or_default()
}
