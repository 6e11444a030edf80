//! The `⎕` functions that load, copy, save, clear and sign off. Each is a request to the session.

use super::{Reply, text};
use crate::array::Value;
use crate::dialect::vocabulary::WorkspaceService;
use crate::error::Result;
use crate::machine::{Machine, Request};

impl Machine {
    pub(super) fn workspace_service(
        &mut self,
        service: WorkspaceService,
        left: Option<&Value>,
        right: Option<&Value>,
    ) -> Result<Reply> {
        let workspace = right.map(text::vector).transpose()?.unwrap_or_default();
        if service == WorkspaceService::Save {
            self.files.require_no_holds()?;
        }
        self.request(match service {
            WorkspaceService::Load => Request::Load(workspace),
            WorkspaceService::CopyNamed => Request::Copy {
                workspace,
                names: Some(left.map(text::names).transpose()?.unwrap_or_default()),
                protects: false,
            },
            WorkspaceService::Copy { protects } => Request::Copy {
                workspace,
                names: None,
                protects,
            },
            WorkspaceService::Save => Request::Save {
                workspace,
                keeps_indicator: left.map_or(Ok(true), |left| self.condition(left))?,
            },
            WorkspaceService::Clear => Request::Clear,
            WorkspaceService::Off => Request::Off,
        })
    }
}
