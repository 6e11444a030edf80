//! How a system's commands and editor behave.

#[derive(Clone, Debug)]
pub struct SessionRules {
    /// A command typed in the editor is run. Otherwise it becomes a line of the function.
    pub commands_in_editor: bool,
    /// `[n⎕0]` types the line and waits at its end, with no control line.
    pub appends_to_line: bool,
    /// `)COPY` takes several names, and lists those that it did not copy.
    pub copies_several: bool,
    /// `)SYMBOLS` alone gives the size of the table.
    pub tells_symbols: bool,
    /// `)WSID` may set the lock.
    pub identification_locks: bool,
    /// `)SAVE` during `⎕` input first interrupts the function.
    pub save_interrupts_input: bool,
    /// `)MSG OFF` and `)MSG ON` exist.
    pub blocks_messages: bool,
    /// Only its owner can load or copy a CONTINUE.
    pub private_continue: bool,
}
