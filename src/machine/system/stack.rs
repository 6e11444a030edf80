//! The system names that look at the state indicator. They list it innermost first.

use super::{Reply, text};
use crate::array::Value;
use crate::dialect::vocabulary::StackService;
use crate::error::Result;
use crate::machine::Machine;
use crate::workspace::{Activity, Level};

/// The name of the function that a level calls. A dfn may have none.
fn callee(level: &Level) -> Option<&str> {
    match &level.activity {
        Activity::Call(call) => Some(&call.function.header.name),
        Activity::Dfn(call) => Some(call.dfn.as_dfn()?.name.as_deref().unwrap_or_default()),
        _ => None,
    }
}

impl Machine {
    pub(super) fn stack_service(
        &mut self,
        service: StackService,
        _right: Option<&Value>,
    ) -> Result<Reply> {
        let levels = self.workspace.indicator.levels.iter().rev();
        Ok(Reply::Value(match service {
            StackService::Names => text::list(&levels.filter_map(callee).collect::<Vec<_>>())?,
        }))
    }
}
