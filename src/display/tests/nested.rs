use super::*;
use crate::array::{MOST_DEPTH, SpaceId};
use Value::{Char, Int};

fn formatted(value: &Value) -> Vec<String> {
    system("dyalog").format(value)
}

#[test]
fn each_level_adds_a_blank_on_each_side() {
    let inner = strand([Int(7), ints(&[8, 9])]);
    let value = strand([Value::text("XY"), Int(5), inner, Char('Z')]);
    assert_eq!(formatted(&value), [" XY  5  7  8 9  Z"]);
    let twice = ints(&[1, 2]).enclose().unwrap().enclose().unwrap();
    assert_eq!(formatted(&twice), ["  1 2  "]);
    assert_eq!(formatted(&strand([Int(1), ints(&[]), Int(2)])), ["1    2"]);
}

#[test]
fn cells_sit_at_the_top_and_planes_are_flattened() {
    let planes = reshape(&[2, 1, 2], Value::text("PQRS"));
    let value = strand([Int(6), planes]);
    assert_eq!(formatted(&value), ["6  PQ ", "      ", "   RS "]);
}

#[test]
fn a_column_with_a_number_is_justified_to_the_right() {
    let [name, cost, tea] = ["NAME", "COSTS", "T"].map(Value::text);
    let table = reshape(&[2, 2], strand([name, cost, tea, Value::double(1.5)]));
    assert_eq!(formatted(&table), [" NAME  COSTS ", " T       1.5 "]);
}

#[test]
fn characters_touch_in_a_mixed_array() {
    let items = [
        Char('X'),
        Char('Y'),
        Int(10),
        Char('P'),
        Char('Q'),
        Char('R'),
    ];
    assert_eq!(formatted(&strand(items.clone())), ["XY 10 PQR"]);
    assert_eq!(
        formatted(&reshape(&[2, 3], strand(items))),
        ["XY 10", "PQ  R"]
    );
}

#[test]
fn complex_columns_align_on_the_j() {
    let column = strand([complex(3.0, 4.0), complex(2.5, -1.0), Int(10)]);
    assert_eq!(formatted(&column), ["3J4 2.5J¯1 10"]);
    let expected = [" 3.0J04", " 2.5J¯1", "10     "];
    assert_eq!(formatted(&reshape(&[3, 1], column)), expected);
}

#[test]
fn a_namespace_is_padded_only_in_an_array() {
    let space = Value::Space(SpaceId(3));
    assert_eq!(system("dyalog").print(&space), ["#.N3"]);
    assert_eq!(formatted(&strand([space, Int(1)])), [" #.N3  1"]);
}

#[test]
fn flat_systems_refuse_what_they_lack() {
    let list = strand([Int(1), ints(&[2, 3])]);
    for value in [&list, &complex(0.0, 1.0), &Value::Space(SpaceId(0))] {
        assert_eq!(failure(system("aplsv").try_print(value)), ErrorKind::Domain);
    }
    let star = system("star");
    assert_eq!(failure(star.try_print(&list)), ErrorKind::Nonce);
    assert_eq!(failure(format(&list, &star.style())), ErrorKind::Domain);
}

#[test]
fn boxes_show_shape_and_type_in_any_dialect() {
    let value = strand([
        Char('A'),
        reshape(&[2, 2], Value::ints(1..=4)),
        Value::text(""),
    ]);
    let expected = [
        "┌3────────────┐",
        "│'A' ┌2 2┐ ┌0┐│",
        "│    │1 2│ │ ││",
        "│    │3 4│ └'┘│",
        "│    └~──┘    │",
        "└∊────────────┘",
    ];
    assert_eq!(boxed(&value, &system("apl360").style()).unwrap(), expected);
    assert_eq!(boxed(&Int(5), &system("apl360").style()).unwrap(), ["5"]);
}

#[test]
fn the_deepest_array_fits_the_stack() {
    let deepest = || {
        let value = (1..MOST_DEPTH).fold(ints(&[1]), |value, _| value.enclose().unwrap());
        formatted(&value)[0].len()
    };
    let thread = std::thread::Builder::new().stack_size(32 << 20);
    let len = thread.spawn(deepest).unwrap().join().unwrap();
    assert_eq!(len, 2 * MOST_DEPTH - 1);
}
