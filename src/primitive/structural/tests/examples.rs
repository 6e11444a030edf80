//! Each line is an expression, then `→` and its value, or `!` and its error.

use super::notation::value;
use crate::array::Kind;
use crate::number::Format;
use crate::primitive::{Context, matches};

fn check(dialect: &str, examples: &str) {
    let cx = &Context::sample(dialect);
    let mut failures = Vec::new();
    for line in examples
        .lines()
        .map(str::trim)
        .filter(|line| !line.is_empty())
    {
        let (given, wanted) = line.split_once(['→', '!']).unwrap();
        let found = value(given, cx);
        let agrees = match &found {
            Err(error) => format!("{:?}", error.kind()) == wanted.trim(),
            Ok(found) => {
                line.contains('→') && matches(found, &value(wanted, cx).unwrap(), cx).unwrap()
            }
        };
        if !agrees {
            failures.push(format!("{line}\n    gave {found:?}"));
        }
    }
    assert!(failures.is_empty(), "{}", failures.join("\n"));
}

#[test]
fn xm6_has_its_own_order_of_errors() {
    check(
        "apl360",
        r"
        ⍳2 3 ! Rank
        ⍳1 1⍴2 → 1 2
        ⍳¯1 ! Domain
        ⍳2000000000 ! WsFull
        4097 4096⍴0 ! WsFull
        (64⍴1)⍴0 ! Length
        ⍬⍴⍬ ! Length
        2⍴'' ! Domain
        (10⍴1)↑5 ! Domain
        1 1↑1 2 ! Length
        ⍴[1]5 ! Syntax
        ⍴[]5 ! Domain
        ⌽['A']1 2 ! Rank
        ⌽[1.5]1 2 ! Index
        1,[1]2 ! Index
        1,[0.5]2 → 1 2
        (2 2⍴'A'),1 2 3 ! Length
        (2 2⍴'A'),1 2 ! Domain
        (2 2⍴1),,1 ! Length
        1 0/[]1 2 ! Value
        1 0/[1 1]1 2 ! Syntax
        1 0/[1.5]1 2 ! Domain
        2 0/[3]1 2 ! Range
        1 0/[3]1 2 ! Index
        ⍋2 2⍴'A' ! Domain
        1 3⍉2 2⍴0 ! Range
        (2 2⍴0)[1.5;3] ! Index
        (2 2⍴0)[1 3;1 1.5] ! Domain
        (⍳3)['AB'] ! Index
        (⍳3)['A'] ! Domain
        ⍴1 (2 3) ! Domain
    ",
    );
}

#[test]
fn xm6_has_its_oddities() {
    check(
        "apl360",
        r"
        ⌽[2]1 2 → 1 2
        1⌽[2.5]4 5 6 → 5 6 4
        1⌽[2]1 0 0 → 1 0 0
        ⍴⍉2 3 4⍴0 → 2 4 3
        1 1/[7]5 → 5 5
        1 0 1\1 1⍴5 → 1 3⍴5 0 5
        ⍴(2 2⍴0)[⍬;7 8] → 0 2
        (0 2⍴'A'),0 1⍴5 → 0 3⍴5
    ",
    );
    check("aplsv", "⍴⍉2 3 4⍴0 → 4 3 2\n ⍴4097 4096⍴0 → 4097 4096");
}

#[test]
fn stored_types_are_kept() {
    let cx = &Context::sample("apl360");
    let float = Kind::Float(Format::Hex);
    for (text, kind) in [
        ("5↑1 0", Kind::Bit),
        ("1 0,2", Kind::Int),
        ("1 0,0⍴0.5", Kind::Bit),
        ("1↓0.5 2", float),
        ("1↑0⍴0.5", float),
        ("1↑,0⍴0.5", Kind::Int),
        ("(0⍴0.5),0⍴1", Kind::Bit),
    ] {
        assert_eq!(value(text, cx).unwrap().kind(), kind, "{text}");
    }
}

#[test]
fn aplsf_grades_characters_and_matrices() {
    check(
        "aplsf",
        r"
        ⍋'A1 +' → 4 3 2 1
        ⍒3 2⍴1 5 2 0 1 6 → 2 3 1
        ⍋[1]2 3⍴2 2 1 9 8 7 → 3 2 1
        ⍋2 2 2⍴0 ! Rank
        ∩0 1 1 0 1 → 2 3 5
        3⍴⍬ ! Length
        (2 2⍴0)[1] ! Length
        ¯3 0.5\5 ! Range
        ⌽[2]1 2 ! Index
    ",
    );
}

#[test]
fn star_has_lists_and_mirrored_axes() {
    check(
        "star",
        r"
        ⊖[1]2 2⍴⍳4 → 2 2⍴2 1 4 3
        ⍴1 2 3⍪[0.5]4 → 3 2
        (2 2⍴1),,2 → 2 3⍴1 1 2
        1 0 1\2 1⍴7 8 → 2 3⍴7 0 7 8 0 8
        1 0 1/2 1⍴7 8 ! Length
        ⍳1 2 ! Length
        ⍳1 1⍴2 ! Rank
        256 256⍴0 ! Nonce
        (⌽(⊆1),⊆'XY')[1] → 'XY'
        ((⊆1),⊆2)[,2][1] → 2
        ((⊆1),⊆2)[,2],3 ! Domain
        ⍴(1↑(2↑⊆5)[2])[1] → ,0
        (⊆1)∊1 ! Domain
    ",
    );
}

#[test]
fn nested_arrays_have_prototypes() {
    check(
        "dyalog",
        r"
        3↑(1 'A') 2 → (1 'A') 2 (0 ' ')
        ⊃0⍴⊂'XY' 3 → '  ' 0
        2⍴0/'X' (1 2) → '  '
        ⍷1 ('XY' ⍬) → 0 ('  ' ⍬)
        1 0\⊂1 2 → (1 2)(0 0)
        (0⍴⊂1 2)≡0⍴⊂1 2 3 → 0
        ''≡⍬ → 0
        ↑0⍴⊂2 3⍴'A' → 0 2 3⍴''
        ⊃↓0 2⍴'A' → '  '
        ⊃0 0⊂2 2⍴'A' → 2 0⍴''
        ⊃⍳0 3 → 0 0
        ∊'' '' → ''
        ≡1↓(1 2) 3 4 → 1
        ≡⊂⊂1 (2 3) → ¯4
        ≡0⍴⊂1 2 → 2
        ⍋1↓1J1 3 2 → 2 1
        (16⍴1)⍴0 ! Limit
    ",
    );
}

#[test]
fn nesting_is_added_and_taken_away() {
    check(
        "dyalog",
        r"
        ↑'X' (1 2) ⍬ → 3 2⍴'X' ' ' 1 2 0 0
        ↑(1 2⍴5)(2 1⍴6) → 2 2 2⍴5 5 0 0 6 0 6 0
        ↑[0.5](1 2 3)(4 5 6) → 3 2⍴1 4 2 5 3 6
        ⍴↑[3 1]5⍴⊂2 3⍴0 → 3 5 2
        ↑(1 2)(1 1⍴3) ! Rank
        ↓[1]2 2⍴⍳4 → (1 3)(2 4)
        ⊂[3 1]2 1 2⍴⍳4 → ,⊂2 2⍴1 3 2 4
        ⊂[⍬]1 (2 3) → 1 (⊂2 3)
        ⊂[1 1]2 2⍴0 ! Index
        ∊1 ('X' (2.5 3)) ⍬ → 1 'X' 2.5 3
        0 1 0 1⊂'WXYZ' → 'XY' (,'Z')
        1 0 1⊂[1]3 1⍴⍳3 → (2 1⍴1 2)(1 1⍴3)
        2 1 0 1 3⊆⍳5 → (1 2)(,4)(,5)
        1 1 2⊆[1]3 2⍴⍳6 → 2 2⍴(1 3)(2 4)(,5)(,6)
        ¯1⊆1 2 ! Domain
        ⍳1 2 → 1 2⍴(1 1)(1 2)
        ⍳⍬ → ⊂⍬
        ⍴,[1 2]2 3 4⍴0 → 6 4
        ⍴,[1.5]2 3⍴0 → 2 1 3
        ,[1 3]2 3 4⍴0 ! Index
        ⍴⍪2 3 4⍴0 → 2 12
    ",
    );
}

#[test]
fn selection_takes_counts_axes_and_paths() {
    check(
        "dyalog",
        r"
        2 ¯1 1/'XYZ' → 'XX Z'
        1 ¯2 1/7 8 → 7 0 0 8
        2 0 1⌿1 2⍴7 8 → 3 2⍴7 8
        ¯2/7 8 → 0 0 0 0
        2 0 ¯2 1\7 8 → 7 7 0 0 0 8
        ¯1↑2 2⍴⍳4 → 1 2⍴3 4
        1↓[2]2 2⍴⍳4 → 2 1⍴2 4
        1 1↑[1]2 2⍴0 ! Length
        2 (1 2)⊃0 (1 2⍴'XY') → 'Y'
        1 1 1⊃(1 2) 3 ! Rank
        (2 2⍴⍳4)[(2 1)(1 2)] → 3 2
        'XY' 'ZW'[⊂2 1] → 'Z'
        5[⊂⍬] → 5
        (2 2⍴0)[⍬;3 4] ! Index
        (⊂2 1)⌷[2]2 2⍴⍳4 → 2 2⍴2 1 4 3
        1 1⌷1 2 ! Length
    ",
    );
}

#[test]
fn searches_take_any_items() {
    check(
        "dyalog",
        r"
        'XY' 1 (,1) 2J1⍳2J1 (,1) 'YX' 1.00000000000001 → 4 3 5 2
        ∪3 'X' (1 2) 3 (1 2.00000000000001) 'X' → 3 'X' (1 2)
        1 2 2∪3 2 3 → 1 2 2 3 3
        'XYZX'∩'XZ' → 'XZX'
        (1 2) 3~⊂1 2 → ,3
        'XYX'⍷'XYXYXX' → 1 0 1 0 0 0
        (2 1⍴1 2)⍷3 2⍴1 0 2 1 0 2 → 3 2⍴1 0 0 1 0 0
        0.5 'X'⍷0.5 0.5 'X' → 0 1 0
        ⍬⍷1 2 → 1 1
        'ZYX'⍋'XQZY' → 3 4 1 2
        (2 2⍴'xyXY')⍋3 2⍴'xyXxxx' → 3 2 1
        ⍋1 'X' ! Domain
    ",
    );
}

#[test]
fn an_empty_array_may_have_any_other_axes() {
    check(
        "dyalog",
        r"
        ⍴⍉1E15 0 1E15⍴0 → 1E15 0 1E15
        ⍴⌽1⊖1E15 1E15 0⍴0 → 1E15 1E15 0
        ⍴(1E15 0⍴0),1E15 0⍴0 → 1E15 0
        ⍴2⌿1E15 0⍴0 → 2E15 0
        ⍴(1E15 1E15 0⍴0)[;5;] → 1E15 0
        1 1 1↑1E15 1E15 0⍴0 → 1 1 1⍴0
        ⍋0 1E15 1E15⍴0 → ⍬
        'X'⍋0 1E15 1E15⍴'X' ! Rank
        (2 2⍴'X')⍋0 1E15 1E15⍴'X' → ⍬
        ⍋1E15 0⍴0 ! WsFull
        ↓1E15 0⍴0 ! WsFull
        ¯1E30↑1 ! WsFull
        1E30 1E30/1 2 ! WsFull
        1E30↓1 2 → ⍬
        ⍳1E6 1E6 ! WsFull
    ",
    );
}
