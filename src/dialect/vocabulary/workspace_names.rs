//! The `⎕` names that do what a command does to a whole workspace.

use super::system_names::service;
use super::{Meaning, Service, Setting, Systems, Word, word};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum WorkspaceService {
    Load,
    /// The names follow the workspace's, in one text.
    Copy {
        protects: bool,
    },
    /// The names are the left argument.
    CopyNamed,
    Save,
    Clear,
    Off,
}

const fn own(own: WorkspaceService, arguments: u8) -> Meaning {
    service(Service::Workspace(own), arguments)
}

#[rustfmt::skip]
pub(super) static NAMES: &[Word<&str, Meaning>] = &[
    word("⎕QLD", own(WorkspaceService::Load, 1), "quiet load", Systems::APLSF),
    word("⎕QCO", own(WorkspaceService::Copy { protects: false }, 1), "quiet copy", Systems::APLSF),
    word("⎕QPC", own(WorkspaceService::Copy { protects: true }, 1), "quiet protected copy", Systems::APLSF),
    word("⎕LOAD", own(WorkspaceService::Load, 1), "load a workspace", Systems::DYALOG),
    word("⎕CY", own(WorkspaceService::CopyNamed, 1), "copy a workspace", Systems::DYALOG),
    word("⎕CY", own(WorkspaceService::CopyNamed, 2), "copy from a workspace", Systems::DYALOG),
    word("⎕SAVE", own(WorkspaceService::Save, 1), "save the workspace", Systems::DYALOG),
    word("⎕SAVE", own(WorkspaceService::Save, 2), "save, with or without the state indicator", Systems::DYALOG),
    word("⎕CLEAR", own(WorkspaceService::Clear, 0), "clear the workspace", Systems::DYALOG),
    word("⎕WSID", Meaning::Setting(Setting::Identity), "workspace identification", Systems::DYALOG),
    word("⎕OFF", own(WorkspaceService::Off, 0), "sign off", Systems::DYALOG),
];
