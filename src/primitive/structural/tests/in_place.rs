//! Assignment, appending, the workspace's account, the bound on nesting, and ATTN.

use super::notation::{subscripts, value, value_with};
use crate::array::{Elements, Kind, MOST_DEPTH, Value, room};
use crate::dialect::Along;
use crate::error::ErrorKind;
use crate::primitive::{
    Context, Selector, append, assign_indexed, assign_picked, assign_places, matches, places,
    strand,
};

#[track_caller]
fn assert_is(found: &Value, wanted: &str, cx: &Context) {
    let wanted = value(wanted, cx).unwrap();
    assert!(
        matches(found, &wanted, cx).unwrap(),
        "{found:?} is not {wanted:?}"
    );
    assert_eq!(found.kind(), wanted.kind());
}

#[test]
fn indexed_assignment_follows_the_dialect() {
    use ErrorKind::*;
    for (dialect, before, brackets, new, after, error) in [
        ("apl360", "0 0", "[1]", "1.0", "1 0", None),
        ("apl360", "0 0", "[1 2]", "2.0 1", "2 1", None),
        ("apl360", "2 2", "[1]", "1E10", "1E10 2", None),
        ("apl360", "2 2 2", "[1 4 3]", "7", "7 2 2", Some(Index)),
        ("apl360", "2 2⍴2", "[1 3;]", "7", "2 2⍴7 7 2 2", Some(Index)),
        ("apl360", "2 2⍴2", "[;]", "⍳4", "2 2⍴2", Some(Rank)),
        ("apl360", "2 2", "[⍬]", "'A'", "2 2", Some(Domain)),
        ("apl360", "2 2", "[1 1]", "5 6", "6 2", None),
        (
            "aplsf",
            "2 2⍴2",
            "[1 1;]",
            "2 2⍴5 6 7 8",
            "2 2⍴5 6 2 2",
            None,
        ),
        ("star", "2⍴⊆0", "[2]", "5", "(⊆0),⊆5", None),
        ("star", "2⍴⊆0", "[,2]", "5", "2⍴⊆0", Some(Domain)),
        ("dyalog", "2 2 2", "[1 4]", "7", "2 2 2", Some(Index)),
        ("dyalog", "2 2", "[1]", "⊂3 4", "(3 4) 2", None),
        ("dyalog", "'X' 2", "[1]", "3", "3 2", None),
        ("dyalog", "'XY'", "[]", "3", "3 3", None),
        ("dyalog", "(1 (2 3)) (4 5)", "[1]", "3", "3 (4 5)", None),
        ("dyalog", "(1 (2 3)) 4", "[⊂1 2]", "5", "(1 5) 4", None),
        ("dyalog", "(⊂2 3) 4", "[⊂1 ⍬]", "5", "5 4", None),
        ("dyalog", "2 2⍴0", "[(1 2)(3 1)]", "1", "2 2⍴0", Some(Index)),
        ("dyalog", "5", "[⊂⍬]", "⊂'XY'", "⊂'XY'", None),
    ] {
        let cx = &Context::sample(dialect);
        let shared = value(before, cx).unwrap();
        for mut target in [shared.clone(), value(before, cx).unwrap()] {
            let done = assign_indexed(
                &mut target,
                &subscripts(brackets, cx),
                &value(new, cx).unwrap(),
                cx,
            );
            assert_eq!(
                done.err().map(|error| error.kind()),
                error,
                "{before}{brackets}"
            );
            assert_is(&target, after, cx);
        }
        assert_is(&shared, before, cx);
    }
}

#[test]
fn selective_assignment_finds_its_places() {
    let cx = &Context::sample("dyalog");
    for (before, selection, discloses, new, after) in [
        ("⍳4", "⌽2↑V", false, "8 9", "9 8 3 4"),
        ("⍳2", "3↑V", false, "7 8 9", "7 8"),
        ("⍳2", "⊃V", true, "⊂8 9", "(⊂8 9) 2"),
        ("'XY' ⍬", "2⊃V", true, "8 9", "'XY' (8 9)"),
        ("'XY' 'ZW'", "2⊃V", true, "5", "'XY' 5"),
        ("'XY' 'ZW'", ",2⊃V", false, "5", "'XY' (5 5)"),
        ("'XY' 'ZW'", "3↑V", false, "5 (6 7 8) 'LONG'", "5 (6 7 8)"),
        (
            "'XY' (1 (2 3))",
            "∊V",
            false,
            "5 6 7 8 9",
            "(5 6) (7 (8 9))",
        ),
        ("5", "⍬⊃V", true, "8 9", "8 9"),
        ("5", ",V", false, "⊂8 9", "⊂8 9"),
    ] {
        let mut target = value(before, cx).unwrap();
        let selected = value_with(selection, &places(&target, cx).unwrap(), cx).unwrap();
        let selector = Selector {
            discloses,
            eaches: 0,
        };
        assign_places(
            &mut target,
            &selected,
            selector,
            &value(new, cx).unwrap(),
            cx,
        )
        .unwrap();
        assert_is(&target, after, cx);
    }
}

#[test]
fn selective_assignment_goes_through_each() {
    let cx = &Context::sample("dyalog");
    let mut target = value("(1 2)(3 4 5)", cx).unwrap();
    let stand_in = places(&target, cx).unwrap();
    let taken = stand_in
        .items()
        .map(|item| value_with("2↑V", &item, cx).unwrap());
    let selector = Selector {
        discloses: false,
        eaches: 1,
    };
    let new = value("9 (7 8)", cx).unwrap();
    assign_places(
        &mut target,
        &strand(taken.collect()).unwrap(),
        selector,
        &new,
        cx,
    )
    .unwrap();
    assert_is(&target, "(9 9)(7 8 5)", cx);
}

#[test]
fn appending_keeps_the_storage_and_the_account() {
    let cx = &Context::sample("apl360");
    let free = room::free();
    let mut target = Value::ints([]);
    let (mut storage, mut moves) = (std::ptr::null(), 0);
    for int in 0..10_000 {
        append(&mut target, &Value::Int(int), Along::Last, cx).unwrap();
        let Elements::Ints(ints) = target.elements() else {
            panic!("not integers")
        };
        moves += usize::from(std::mem::replace(&mut storage, ints.as_ptr()) != ints.as_ptr());
    }
    assert!(moves < 20);
    assert!(append(&mut target, &Value::Char('A'), Along::Last, cx).is_err());
    assert_eq!(target, Value::ints(0..10_000));
    assert_eq!(
        free - room::free(),
        room::size_of_array(Kind::Int, 1, 10_000)
    );
    drop(target);
    assert_eq!(room::free(), free);
}

#[test]
fn the_deepest_array_is_safe_and_no_deeper_is_made() {
    let test = || {
        let cx = &Context::sample("dyalog");
        let deep =
            || (1..MOST_DEPTH).fold(Value::ints([1, 2]), |inner, _| strand(vec![inner]).unwrap());
        let mut array = deep();
        assert_eq!(array.depth(), MOST_DEPTH);
        assert!(array == deep() && matches(&array, &deep(), cx).unwrap());
        for text in ["∊V", "2↑V", "≡V", "∪5⍴V"] {
            value_with(text, &array, cx).unwrap();
        }
        for text in ["⊂V", "V V", "1⊂V", "0⊂V", "↓V"] {
            assert_eq!(
                value_with(text, &array, cx).unwrap_err().kind(),
                ErrorKind::Limit
            );
        }
        let leaves = value_with("∊V", &places(&array, cx).unwrap(), cx).unwrap();
        let too_deep = assign_places(
            &mut array,
            &leaves,
            Selector::default(),
            &value("⊂1 2", cx).unwrap(),
            cx,
        );
        assert_eq!(too_deep.unwrap_err().kind(), ErrorKind::Limit);
        let path = Value::ints(vec![1; MOST_DEPTH - 1]);
        assign_picked(&mut array, &path, Value::Int(5), cx).unwrap();
        assert_eq!(array.depth(), MOST_DEPTH - 1);
    };
    let thread = std::thread::Builder::new().stack_size(64 << 20);
    thread.spawn(test).unwrap().join().unwrap();
}

#[test]
fn a_double_attention_stops_long_work() {
    let cx = &Context::sample("dyalog");
    let numbers = value("⍳1000", cx).unwrap();
    let doubled = (0..99).fold(numbers.clone(), |half, _| {
        strand(vec![half.clone(), half]).unwrap()
    });
    assert_eq!(doubled.typical().unwrap().depth(), 100);
    cx.attention.press();
    cx.attention.press();
    let stops =
        |text, named| value_with(text, named, cx).unwrap_err().kind() == ErrorKind::Interrupt;
    for text in [
        "⍳9", "9⍴V", "V,V", "⌽V", "1⌽V", "1↓V", "V/V", "V[V]", "V⍳V", "⍒V", "V⍷V",
    ] {
        assert!(stops(text, &numbers), "{text}");
    }
    assert!(stops("∊V", &doubled) && stops("≡V", &doubled));
}
