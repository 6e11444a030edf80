//! `)SI` and `)SIV`.

use super::{Reply, Words};
use crate::display::Sheet;
use crate::error::Result;
use crate::machine::line_prefix;
use crate::session::Session;
use crate::workspace::{Activity, Loop, Workspace};

fn show_level(
    sheet: &mut Sheet,
    workspace: &Workspace,
    index: usize,
    with_names: bool,
) -> Result<()> {
    match &workspace.indicator.levels[index].activity {
        Activity::Typed | Activity::Trap => return Ok(()),
        Activity::Loop { kind, .. } => match Loop::ALL
            .iter()
            .find(|(own, _, glyph)| own == kind && !glyph.is_empty())
        {
            Some((.., glyph)) => sheet.put(glyph)?,
            None => return Ok(()),
        },
        Activity::Dfn(call) => {
            let name = call
                .dfn
                .as_dfn()
                .and_then(|dfn| dfn.name.as_deref())
                .unwrap_or_default();
            let line = workspace.indicator.levels[index]
                .line(workspace.reader())
                .unwrap_or(0);
            sheet.put(&format!(
                "{name}[{line}] {}",
                if call.suspended { "*" } else { "" }
            ))?;
        }
        Activity::Execute => sheet.put("⍎")?,
        Activity::Input => sheet.put("⎕")?,
        Activity::Call(call) => {
            sheet.put(&line_prefix(call, workspace.dialect()))?;
            sheet.put(if call.suspended { "*" } else { "" })?;
        }
    }
    if with_names {
        for (place, shadow) in workspace.indicator.shadows_of(index).enumerate() {
            if place == 0 {
                sheet.tab()?;
            }
            if sheet.column() == 0 {
                sheet.tab()?;
            }
            sheet.put(workspace.names.spelling(shadow.slot))?;
            sheet.tab()?;
        }
    }
    sheet.newline()
}

impl Session {
    pub(super) fn show_indicator(&mut self, words: Words, with_names: bool) -> Reply {
        words.end()?;
        let width = self.machine.width();
        let workspace = &self.machine.workspace;
        let _interrupted = self.machine.console.sheet(width, |sheet| {
            let mut levels = (0..workspace.indicator.levels.len()).rev();
            levels.try_for_each(|index| show_level(sheet, workspace, index, with_names))
        });
        Ok(())
    }
}
