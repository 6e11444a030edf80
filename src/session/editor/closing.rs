//! Closing a definition, and what that does to the calls of the function that are in progress.

use std::rc::Rc;

use crate::session::Session;
use crate::workspace::{Binding, Function, Workspace};

/// Moves the calls of a function to its new definition where they can follow, and says
/// whether any could not.
fn carry_over(workspace: &mut Workspace, old: &Rc<Function>, new: &Rc<Function>) -> bool {
    let indicator = &mut workspace.indicator;
    let is_top = indicator
        .calls()
        .next()
        .is_some_and(|top| !top.damaged && Rc::ptr_eq(&top.function, old));
    let (before, after): (Vec<_>, Vec<_>) = (old.labels().collect(), new.labels().collect());
    let keeps_labels =
        after.len() <= before.len() && after.iter().zip(&before).all(|(a, b)| a.0 == b.0);
    if !is_top || !keeps_labels {
        return indicator.damage(old);
    }
    let moved = !before.starts_with(&after);
    let followers = if moved { 1 } else { usize::MAX };
    indicator
        .calls_of_mut(old)
        .take(followers)
        .for_each(|call| call.function = new.clone());
    // The first of two equal labels wins, and a name in the header wins over both.
    for &(label, line) in after.iter().rev() {
        if matches!(workspace.names.get(label), Binding::Label(_)) {
            workspace.names.bind(label, Binding::Label(line));
        }
    }
    indicator.damage(old)
}

impl Session {
    /// Closes the definition, if the line ended with a del.
    pub(super) fn close_with(&mut self, del: Option<char>) {
        if let (Some(del), Some(draft)) = (del, &mut self.draft) {
            draft.locked |= del == '⍫';
            self.close_definition();
        }
    }

    /// If there is no room for the function, its definition stays open.
    pub(in crate::session) fn close_definition(&mut self) {
        let Some(draft) = &self.draft else { return };
        let workspace = &mut self.machine.workspace;
        let function = match Function::new(&draft.definition(), &mut workspace.names) {
            Ok(function) => Rc::new(function),
            Err(error) => {
                self.say((self.dialect().evaluation.messages)(error.kind()));
                return self.machine.console.explain(&error);
            }
        };
        let mut damaged = false;
        if let Some(original) = &draft.original {
            damaged = carry_over(workspace, original, &function);
            workspace.set_global(original.slot, Binding::Free);
        }
        workspace.set_global(function.slot, Binding::Function(function));
        self.draft = None;
        self.report_damage(damaged);
    }
}
