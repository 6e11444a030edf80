//! The commands that show the state indicator and its threads.

use std::collections::BTreeMap;

use super::names::order;
use super::{Refused, Reply, Words};
use crate::dialect::{Complaint, Locals};
use crate::display::Sheet;
use crate::error::Result;
use crate::machine::line_prefix;
use crate::session::Session;
use crate::syntax::Name;
use crate::workspace::{Activity, BlockKind, Indicator, Level, Loop, Space, Workspace};

/// What sets a thread's lines in from its parent's.
const BRANCH: &str = "·   ";

/// A function's name from the root, and the namespace that it has moved to, if it has.
fn qualified(
    name: &str,
    home: crate::array::SpaceId,
    level: &Level,
    workspace: &Workspace,
) -> String {
    let from_root = |space| {
        let path = workspace.names.path(space);
        path.strip_prefix("#.").unwrap_or(&path).to_owned()
    };
    let moved = if level.space == home {
        String::new()
    } else {
        format!("[{}] ", from_root(level.space))
    };
    match home {
        Space::ROOT => format!("{moved}{name}"),
        _ => format!("{moved}{}.{name}", from_root(home)),
    }
}

/// What a level is called, if it is shown.
fn place(
    indicator: &Indicator,
    index: usize,
    workspace: &Workspace,
    with_names: bool,
) -> Option<String> {
    let level = &indicator.levels[index];
    let dialect = workspace.dialect();
    let rules = &dialect.session.indicator;
    let mark = if level.is_suspended() {
        rules.suspended
    } else {
        ""
    };
    let name = match &level.activity {
        Activity::Typed
        | Activity::Trap
        | Activity::Loop {
            kind: Loop::Thread, ..
        } => return None,
        Activity::Loop { kind, .. } => {
            let (.., glyph) = Loop::ALL.iter().find(|(own, ..)| own == kind)?;
            return Some((*glyph).to_owned()).filter(|glyph| !glyph.is_empty());
        }
        Activity::Execute => {
            let code = level
                .code
                .as_ref()
                .filter(|_| with_names && rules.locals == Locals::Backwards);
            return Some(format!(
                "{}{}",
                if indicator.levels[..index]
                    .last()
                    .is_some_and(Level::awaits_unquote)
                {
                    '∊'
                } else {
                    '⍎'
                },
                code.map_or("", |code| &code.source.text)
            ));
        }
        Activity::Input => return Some("⎕".to_owned()),
        Activity::Call(call) if rules.place_width.is_none() => {
            return Some(line_prefix(call, dialect) + mark);
        }
        Activity::Call(call) if call.damaged => return Some(mark.trim().to_owned()),
        Activity::Call(call) => qualified(
            &call.function.header.name,
            call.function.space,
            level,
            workspace,
        ),
        Activity::Dfn(call) => {
            let dfn = call.dfn.as_dfn()?;
            qualified(
                dfn.name.as_deref().unwrap_or("∇"),
                dfn.space,
                level,
                workspace,
            )
        }
    };
    let place = format!("{name}[{}]", level.line(workspace.reader()).unwrap_or(0));
    Some(format!("{place:0$}{mark}", rules.place_width.unwrap_or(0)))
}

fn locals(indicator: &Indicator, index: usize, workspace: &Workspace) -> Vec<Name> {
    let (level, rules) = (&indicator.levels[index], &workspace.dialect().session);
    let mut slots: Vec<_> = indicator
        .shadows_of(index)
        .map(|shadow| shadow.slot)
        .collect();
    if let (Activity::Dfn(_), Some(frame)) = (&level.activity, &level.frame) {
        let assigned = frame.locals.borrow();
        let is_named =
            |slot: &crate::syntax::Slot| crate::syntax::is_name(workspace.names.spelling(*slot));
        slots.extend(assigned.iter().map(|(slot, _)| *slot).filter(is_named));
    }
    let mut names: Vec<_> = slots
        .into_iter()
        .map(|slot| workspace.names.spelling(slot).clone())
        .collect();
    match (rules.indicator.locals, level.call()) {
        (Locals::Below, _) => names.sort_by(|left, right| order(left, right, &rules.lists)),
        (Locals::Backwards, Some(call)) => {
            let header = &call.function.header;
            let written: Vec<_> = header
                .result
                .iter()
                .chain(header.locals.iter().rev())
                .chain(&header.right)
                .chain(&header.left)
                .collect();
            names.sort_by_key(|name| {
                written
                    .iter()
                    .position(|&own| own == name)
                    .unwrap_or(usize::MAX)
            });
        }
        _ => {}
    }
    names
}

fn show_levels(
    sheet: &mut Sheet,
    indicator: &Indicator,
    indent: &str,
    workspace: &Workspace,
    with_names: bool,
) -> Result<()> {
    for index in (0..indicator.levels.len()).rev() {
        let Some(place) = place(indicator, index, workspace, with_names) else {
            continue;
        };
        sheet.put(&format!("{indent}{place}"))?;
        let names = if with_names {
            locals(indicator, index, workspace)
        } else {
            Vec::new()
        };
        let is_below = workspace.dialect().session.indicator.locals == Locals::Below;
        for (count, name) in names.iter().enumerate() {
            match count {
                0 if is_below => sheet.newline()?,
                0 => sheet.tab()?,
                _ => {}
            }
            if sheet.column() == 0 && !is_below {
                sheet.tab()?;
            }
            sheet.put(name)?;
            sheet.tab()?;
        }
        sheet.newline()?;
    }
    Ok(())
}

/// Every thread, with its depth in the tree: each comes before its children, the eldest first.
fn family(workspace: &Workspace) -> Vec<(u32, usize, &Indicator)> {
    let threads = &workspace.threads;
    let mut children: BTreeMap<u32, Vec<u32>> = BTreeMap::new();
    for thread in threads.all().filter(|thread| thread.id != 0) {
        children.entry(thread.parent).or_default().push(thread.id);
    }
    let (mut family, mut waiting) = (Vec::new(), vec![(0, 0)]);
    while let Some((id, depth)) = waiting.pop() {
        family.push((
            id,
            depth,
            threads
                .get(id)
                .map_or(&workspace.indicator, |own| &own.indicator),
        ));
        let mut own = children.remove(&id).unwrap_or_default();
        own.sort_unstable();
        waiting.extend(own.into_iter().rev().map(|child| (child, depth + 1)));
    }
    family
}

impl Session {
    pub(super) fn show_indicator(&mut self, words: Words, with_names: bool) -> Reply {
        words.end()?;
        let width = self.machine.width();
        let workspace = &self.machine.workspace;
        let _interrupted = self.machine.console.sheet(width, |sheet| {
            for (id, depth, indicator) in family(workspace).into_iter().rev() {
                show_levels(
                    sheet,
                    indicator,
                    &BRANCH.repeat(depth),
                    workspace,
                    with_names,
                )?;
                if let Some(depth) = depth.checked_sub(1) {
                    sheet.put(&format!("{}&{id}", BRANCH.repeat(depth)))?;
                    sheet.newline()?;
                }
            }
            Ok(())
        });
        Ok(())
    }

    /// `)TID`.
    pub(super) fn switch_thread(&mut self, mut words: Words) -> Reply {
        let (old, new) = (
            self.machine.workspace.threads.current.id.to_string(),
            words.optional_number(),
        );
        words.end()?;
        if new.is_some_and(|id| !self.machine.attend_thread(id)) {
            let cause = "only a thread that is suspended, or between two lines, can be switched to";
            return Err(Refused::new(Complaint::Thread, cause).about(old));
        }
        self.tell(&old, new.is_some());
        Ok(())
    }

    /// `)HOLDS`: each token, the thread that holds it, and those that wait for it.
    pub(super) fn list_holds(&mut self, words: Words) -> Reply {
        words.end()?;
        let mut threads = family(&self.machine.workspace);
        threads.sort_by_key(|&(id, ..)| std::cmp::Reverse(id));
        let mut tokens: BTreeMap<String, Vec<String>> = BTreeMap::new();
        for (id, _, indicator) in &threads {
            for block in &indicator.blocks {
                if let BlockKind::Hold(held) = &block.kind {
                    tokens.extend(
                        held.iter().map(|token| {
                            (token.clone(), vec![format!("{token}:"), id.to_string()])
                        }),
                    );
                }
            }
        }
        for (id, _, indicator) in &threads {
            for token in crate::machine::awaited_tokens(indicator) {
                tokens
                    .entry(token)
                    .and_modify(|line| line.push(id.to_string()));
            }
        }
        tokens.values().for_each(|line| self.list_names(line));
        Ok(())
    }
}
