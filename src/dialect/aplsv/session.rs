//! What APLSV changed in the commands and the editor, following its manual.

use crate::dialect::SessionRules;

pub const RULES: SessionRules = SessionRules {
    commands_in_editor: false,
    appends_to_line: true,
    copies_several: true,
    tells_symbols: true,
    identification_locks: true,
    save_interrupts_input: true,
    blocks_messages: true,
    private_continue: true,
};
