//! Where things lie in an image, and the tags that say what they are. Numbers are big-endian.

/// The first block of an image, which ends with the four words that give its size.
pub const FIRST_BLOCK: usize = 144;
pub const VERSION: usize = 104;
pub const TOP: usize = 128;
pub const BOTTOM: usize = 132;
pub const HEAP_END: usize = 136;
pub const STACK_START: usize = 140;
pub const INNERMOST_FRAME: usize = 144;
pub const LIBRARY: usize = 228;
pub const NAME: usize = 232;
pub const SAVER: usize = 244;
pub const LOCK: usize = 248;
pub const DATE: usize = 256;
pub const TIME: usize = 264;
pub const FIRST_GARBAGE: usize = 284;
pub const FUZZ: usize = 296;
pub const HEAP: usize = 984;
/// The interpreter's scratch area, above the symbol table.
pub const SCRATCH: usize = 1000;

pub const CLEAR_FUZZ: i64 = 1023;
pub const CLEAR_SLOTS: usize = 256;
pub const LONGEST_WORKSPACE_NAME: usize = 11;
pub const TICKS_PER_SECOND: usize = 300;

/// The settings that are whole numbers: name, offset, size and clear value.
pub const SETTINGS: [(&str, usize, usize, i64); 4] = [
    ("⎕IO", 312, 4, 1),
    ("⎕RL", 316, 4, 16807),
    ("⎕PP", 340, 4, 10),
    ("⎕PW", 848, 2, 120),
];

/// The tag of a word that says what a name means.
pub mod class {
    pub const LABEL: u8 = 4;
    pub const VARIABLE: u8 = 5;
    pub const FUNCTION: u8 = 18;
    pub const NILADIC: u8 = 19;
    pub const GROUP: u8 = 21;
    /// This and above: a name that stands for a primitive.
    pub const PRIMITIVE: u8 = 0x80;
}

/// The tags of other words, and the flags of a heap entry.
pub mod tag {
    pub const LINE: u8 = 0x03;
    pub const TRACED: u8 = 0x20;
    pub const STOPPED: u8 = 0x40;
    pub const SLOT: u8 = 0x80;
    pub const LOCAL: u8 = 0x81;
    pub const LIST: u8 = 0x40;
    pub const LOCKED: u8 = 0x20;
}

/// Offsets in a stack frame, and the flags of its state.
pub mod frame {
    pub const TYPED_LINE: usize = 4;
    pub const STATE: usize = 13;
    pub const LINE: usize = 14;
    pub const FUNCTION: usize = 16;
    pub const LOCALS: usize = 28;
    pub const SUSPENDED: u8 = 0x01;
    pub const AWAITS_INPUT: u8 = 0x04;
}
