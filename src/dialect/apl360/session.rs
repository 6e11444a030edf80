//! APL\360's commands and editor, as recorded from XM6.

use crate::dialect::SessionRules;

pub const RULES: SessionRules = SessionRules {
    commands_in_editor: true,
    appends_to_line: false,
    copies_several: false,
    tells_symbols: false,
    identification_locks: false,
    save_interrupts_input: false,
    blocks_messages: false,
    private_continue: false,
};
