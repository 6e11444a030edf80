//! The display of results, and `⎕←` and `⍞←`.

use super::Machine;
use super::system::text;
use crate::array::{Data, Value};
use crate::dialect::BareOutput;
use crate::display::{self, Sheet, Style};
use crate::error::{ErrorKind, Result};
use crate::primitive::Context;
use crate::syntax::{Fold, Lettering, Listing, Token};
use crate::workspace::{Names, Operand};

/// Bare output is not folded.
const UNFOLDED: usize = usize::MAX / 2;

fn styled<T>(context: &Context, names: &Names, minus: char, act: impl FnOnce(&Style) -> T) -> T {
    act(&Style {
        context,
        space_name: &|space| names.display(space),
        minus,
    })
}

fn show_all(sheet: &mut Sheet, items: Vec<Result<Value>>, style: &Style) -> Result<()> {
    items
        .into_iter()
        .try_for_each(|item| display::show(sheet, &item?, style))
}

impl Machine {
    /// What is to be shown, from left to right. A bad item fails only when it is reached.
    fn items_of(&mut self, operand: Operand) -> Vec<Result<Value>> {
        let items = match operand {
            Operand::List(items) => items.0,
            Operand::Function(function) => return vec![Ok(Value::text(&function.spelling()))],
            only => vec![only],
        };
        items
            .into_iter()
            .filter_map(|item| self.optional_value_of(item).transpose())
            .collect()
    }

    pub fn styled<T>(&self, act: impl FnOnce(&Style) -> T) -> T {
        styled(&self.context, &self.workspace.names, self.minus(), act)
    }

    fn minus(&self) -> char {
        if self.console.is_adapted() { '-' } else { '¯' }
    }

    /// Takes the lamp from the end of what is to be shown, where it holds the carrier.
    fn take_lamp(&self, items: &mut [Result<Value>]) -> bool {
        if self.dialect().evaluation.lamp_holds_carrier
            && let Some(Ok(last)) = items.last_mut()
            && let (0 | 1, Some([text @ .., '⍝'])) = (last.rank(), last.chars())
        {
            *last = Value::vector(Data::Chars(text.to_vec()));
            return true;
        }
        false
    }

    /// Shows items, and leaves the carrier where they end.
    fn show_bare(&mut self, prefix: &str, items: Vec<Result<Value>>, by_lamp: bool) -> Result<()> {
        let (context, names, minus) = (&self.context, &self.workspace.names, self.minus());
        let width = if by_lamp { context.width()? } else { UNFOLDED };
        self.console.bare(width, |sheet| {
            sheet.put(prefix)?;
            styled(context, names, minus, |style| show_all(sheet, items, style))
        })?;
        self.console.held_by_lamp = by_lamp;
        Ok(())
    }

    /// A line as the editor lists it, with the digits in force and the terminal's mnemonics.
    pub fn listing(&self, text: &str, tokens: &[Token], fold: Fold) -> Listing {
        let (terminal, is_adapted) = (&self.console.terminal, self.console.is_adapted());
        let columns = |own: char| {
            if is_adapted {
                terminal.columns(own.encode_utf8(&mut [0; 4]))
            } else {
                1
            }
        };
        let lettering = Lettering {
            digits: self.context.digits,
            columns: &columns,
        };
        Listing::lettered(text, tokens, self.reader(), fold, &lettering)
    }

    /// Displays a value or a list after a prefix, and ends the line.
    pub(super) fn show(&mut self, prefix: &str, operand: Operand) -> Result<()> {
        let mut items = self.items_of(operand);
        if self.take_lamp(&mut items) {
            return self.show_bare(prefix, items, true);
        }
        if let ([Ok(only)], false) = (&items[..], prefix.is_empty())
            && self.dialect().is_nested()
        {
            return self.show_beside(prefix, only);
        }
        let (context, names, minus) = (&self.context, &self.workspace.names, self.minus());
        self.console.sheet(context.width()?, |sheet| {
            sheet.put(prefix)?;
            if let [Ok(only)] = &items[..] {
                return styled(context, names, minus, |style| {
                    display::print(sheet, only, style)
                });
            }
            let shown = styled(context, names, minus, |style| show_all(sheet, items, style));
            let is_cut = shown
                .as_ref()
                .is_err_and(|error| error.kind() == ErrorKind::Interrupt);
            if !is_cut && (shown.is_ok() || sheet.column() > 0) {
                sheet.newline()?;
            }
            shown
        })
    }

    /// Displays the top operand, which is passed on.
    pub(super) fn output(&mut self, bare: bool) -> Result<()> {
        let operand = match self.workspace.indicator.operands.last() {
            Some(list @ (Operand::List(_) | Operand::Function(_))) => list.clone(),
            _ => Operand::Value(self.top_value()?),
        };
        match self.dialect().evaluation.bare_output {
            BareOutput::Held | BareOutput::Echoed | BareOutput::Joined if bare => {
                let mut items = self.items_of(operand);
                let by_lamp = self.take_lamp(&mut items);
                self.show_bare("", items, by_lamp)
            }
            BareOutput::Prompt if bare => {
                self.console.stored_prompt = Some(text::vector(&self.value_of(operand)?)?);
                Ok(())
            }
            _ => self.show("", operand),
        }
    }
}
