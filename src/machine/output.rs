//! The display of results, and `⎕←` and `⍞←`.

use super::Machine;
use crate::array::Value;
use crate::display::{self, Sheet, Style};
use crate::error::{ErrorKind, Result};
use crate::primitive::Context;
use crate::workspace::{Names, Operand};

/// Bare output is not folded.
const UNFOLDED: usize = usize::MAX / 2;

fn styled<T>(context: &Context, names: &Names, act: impl FnOnce(&Style) -> T) -> T {
    act(&Style {
        context,
        space_name: &|space| names.display(space),
        minus: '¯',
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

    pub(super) fn styled<T>(&self, act: impl FnOnce(&Style) -> T) -> T {
        styled(&self.context, &self.workspace.names, act)
    }

    /// Displays a value or a list after a prefix, and ends the line.
    pub(super) fn show(&mut self, prefix: &str, operand: Operand) -> Result<()> {
        let items = self.items_of(operand);
        let (context, names) = (&self.context, &self.workspace.names);
        self.console.sheet(context.width()?, |sheet| {
            sheet.put(prefix)?;
            if let [Ok(only)] = &items[..] {
                return styled(context, names, |style| display::print(sheet, only, style));
            }
            let shown = styled(context, names, |style| show_all(sheet, items, style));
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
        if !(bare && self.dialect().evaluation.bare_output) {
            return self.show("", operand);
        }
        let items = self.items_of(operand);
        let (context, names) = (&self.context, &self.workspace.names);
        self.console.bare(UNFOLDED, |sheet| {
            styled(context, names, |style| show_all(sheet, items, style))
        })
    }
}
