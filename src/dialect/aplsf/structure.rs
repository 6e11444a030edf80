use crate::dialect::{EmptyReshape, Grades, Limit, StructureRules, apl360};
use crate::error::ErrorKind;

pub const RULES: StructureRules = StructureRules {
    // The original had no bound but its storage. This one keeps recursion over the axes shallow.
    rank: Limit::new(1024, ErrorKind::WsFull),
    empty_reshape: EmptyReshape::Fails {
        scalar: ErrorKind::Length,
        array: ErrorKind::Length,
    },
    grades: Grades::Matrices,
    // The order of ⎕AV.
    collation: concat!(
        "!⌽⍉⌶⍞⍟⍲⍱⍝⍋⍒⊖⌿⍀⍫⍔⍇⍈⌹$⍎⍕¨<≤≥>?⍵∊⍴↑↓⍳⍺⌈⌊()[]⊂⊃∪_←→⎕≠=∩⊥∧∨~/\\*×÷+-○|;,∘⊤∇:'",
        "\u{8}\u{b}\n\0 \u{1b}\u{c}\t.¯⊢⋄{⊣}0123456789∆ABCDEFGHIJKLMNOPQRSTUVWXYZ⍙",
    ),
    subscript_count: ErrorKind::Length,
    first_duplicate_wins: true,
    ..apl360::structure::AS_PUBLISHED
};
