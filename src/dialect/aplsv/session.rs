//! What APLSV changed in the commands and the editor, following its manual.

use crate::dialect::apl360::session as older;
use crate::dialect::{
    CharacterRules, EditorRules, SessionRules, TwoNumbers, Wording, WorkspaceRules,
};

pub const RULES: SessionRules = SessionRules {
    wording: Wording {
        protected: "NOT COPIED:",
        ..older::WORDING
    },
    workspaces: WorkspaceRules {
        private_continue: true,
        identification_locks: true,
        save_interrupts_input: true,
        copies_several: true,
        ..older::WORKSPACES
    },
    editor: EditorRules {
        takes_commands: false,
        two_numbers: TwoNumbers::Characters(CharacterRules {
            appends: true,
            ..older::CHARACTERS
        }),
        ..older::EDITOR
    },
    tells_symbols: true,
    blocks_messages: true,
    ..older::RULES
};
