//! APLSF's lines, in which semicolons both separate statements and make mixed output.

use super::parser::{Parsed, Parser};
use crate::dialect::vocabulary::{DecService, Service};
use crate::syntax::{Ending, Instruction, Step};

fn service(service: DecService) -> Instruction {
    Instruction::Service {
        service: Service::Dec(service),
        arguments: 1,
    }
}

impl Parser<'_> {
    /// statements = item { `;` item }, where item = [expression] [`→`]
    ///
    /// Gives the instruction that ends the line.
    pub(super) fn statements(&mut self) -> Parsed<Instruction> {
        let mut earlier = 0;
        loop {
            if self.take_if('→') {
                if !self.peek_is(';') {
                    return Ok(Instruction::Escape);
                }
                self.emit(Instruction::Escape);
                self.emit(Instruction::Omitted);
            } else if self.peek_is(';') || self.is_at_start() {
                self.emit(Instruction::Omitted);
            } else {
                self.expression()?;
                if self.take_if('→') {
                    if !self.peek_is(';') {
                        self.discard_beneath(earlier);
                        return Ok(Instruction::Branch);
                    }
                    self.emit(service(DecService::Branch));
                }
            }
            if !self.take_if(';') {
                break;
            }
            earlier += 1;
        }
        let ending = self.ending;
        if ending == Ending::Assigned {
            self.discard_beneath(earlier);
        } else if earlier > 0 {
            self.emit(Instruction::List(earlier + 1));
        }
        Ok(Instruction::Finish(ending))
    }

    /// Drops so many operands from beneath the top one.
    pub(super) fn discard_beneath(&mut self, count: u32) {
        if count > 0 {
            self.emit(Instruction::Bury(count));
        }
        (0..count).for_each(|_| self.emit(Instruction::Step(Step::Discard)));
    }

    /// A command or a definition, whose one token is its text.
    pub(super) fn request(&mut self) -> Parsed<()> {
        self.operand()?;
        self.emit(service(DecService::Obey));
        self.emit(Instruction::Finish(Ending::Returned));
        Ok(())
    }
}
