//! Particular values and errors, by the rules of particular systems.

use super::*;
use crate::array::{MOST_DEPTH, Nested};
use crate::number::{Float, with_float};

fn list<const N: usize>(items: [Value; N]) -> Value {
    Value::from_items(Shape::from_slice(&[N]), items.into()).unwrap()
}

fn table(shape: &[usize], ints: impl IntoIterator<Item = i64>) -> Value {
    Value::new(shape.into(), Data::Ints(ints.into_iter().collect()))
}

#[test]
fn decode_undoes_encode() {
    for cx in contexts() {
        let (radices, numbers) = (
            Value::ints([0, 24, 60, 60]),
            Value::ints([0, 59, 86_399, 1_000_000]),
        );
        let digits = encode(&radices, &numbers, &cx).unwrap();
        assert_eq!(decode(&radices, &digits, &cx).unwrap(), numbers);
    }
}

#[test]
fn the_generators_give_the_recorded_sequences() {
    let dealt = |name, link, count, pack| {
        let cx = Context::sample(name);
        cx.link.set(Some(link));
        deal(&Value::Int(count), &Value::Int(pack), &cx).unwrap()
    };
    assert_eq!(
        dealt("apl360", 16807, 10, 10),
        Value::ints([9, 3, 5, 4, 8, 6, 2, 1, 10, 7])
    );
    assert_eq!(dealt("apl360", 16807, 3, 100), Value::ints([14, 76, 46]));
    assert_eq!(dealt("aplsf", 0, 5, 5), Value::ints([1, 3, 5, 2, 4]));
    let rolled = roll(
        &Value::ints([10, 100, 1000, 10000]),
        &Context::sample("apl360"),
    );
    assert_eq!(rolled.unwrap(), Value::ints([2, 76, 459, 5328]));
}

#[test]
fn a_float_of_another_system_is_converted_or_refused() {
    let cx = Context::sample("apl360");
    let sum = dyadic(Dyadic::Add, Value::double(0.5), Value::Int(1), &cx).unwrap();
    assert_eq!(
        sum,
        Value::Float(
            Format::Hex,
            with_float!(Format::Hex, F => F::ONE.plus(F::HALF).to_word())
        )
    );
    let large = Value::vector(Data::Floats(Format::Double, vec![1e100_f64.to_bits(); 9]));
    assert_eq!(
        monadic(Monadic::Negate, large, &cx).unwrap_err().kind(),
        ErrorKind::Domain
    );
}

#[test]
fn a_double_attention_stops_long_work() {
    let cx = Context::sample("aplsv");
    let vector = Value::ints(1..=5000);
    cx.attention.press();
    cx.attention.press();
    for result in [
        dyadic(Dyadic::Add, vector.clone(), vector.clone(), &cx),
        reduce(Dyadic::Add, &vector, along(Along::Last), &cx),
        scan(Dyadic::Divide, &vector, along(Along::Last), &cx),
        outer(Dyadic::Add, &vector, &vector, &cx),
        encode(&vector, &vector, &cx),
        matrix_inverse(&vector, &cx),
        roll(&vector, &cx),
    ] {
        assert_eq!(result.unwrap_err().kind(), ErrorKind::Interrupt);
    }
}

#[test]
fn aplsf_rolls_from_a_link_of_zero() {
    let cx = Context::sample("aplsf");
    cx.link.set(Some(0));
    assert_eq!(
        roll(&Value::ints([100; 4]), &cx).unwrap(),
        Value::ints([35, 52, 9, 70])
    );
    cx.link.set(Some(30_388_006_192));
    let dealt = deal(&Value::Int(2), &Value::double(1e7), &cx);
    assert_eq!(dealt.unwrap(), Value::ints([6_595_053, 6_514_970]));
}

#[test]
fn the_first_element_that_is_not_boolean_decides_the_error() {
    let cx = Context::sample("apl360");
    let mask = list([Value::double(-3.0), Value::double(0.5)]);
    assert_eq!(booleans(&mask, &cx).unwrap_err().kind(), ErrorKind::Range);
    let kind = |ints: [i64; 2]| missing_logical(&Value::ints(ints), &cx).unwrap_err().kind();
    assert_eq!(
        [kind([7, 1]), kind([1, 7])],
        [ErrorKind::Range, ErrorKind::Syntax]
    );
}

#[test]
fn scalar_functions_and_their_operators_pervade() {
    let cx = Context::sample("dyalog");
    let (pair, last) = (
        |first, second| Value::ints([first, second]),
        along(Along::Last),
    );
    let nested = list([Value::Int(2), pair(3, 4)]);
    let tenfold = dyadic(Dyadic::Multiply, Value::Int(10), nested.clone(), &cx);
    assert_eq!(tenfold.unwrap(), list([Value::Int(20), pair(30, 40)]));
    let negated = monadic(Monadic::Negate, nested.clone(), &cx);
    assert_eq!(negated.unwrap(), list([Value::Int(-2), pair(-3, -4)]));
    assert_eq!(
        reduce(Dyadic::Add, &nested, last, &cx),
        pair(5, 6).enclose()
    );
    assert_eq!(
        scan(Dyadic::Add, &nested, last, &cx).unwrap(),
        list([Value::Int(2), pair(5, 6)])
    );
    assert_eq!(
        inner(Dyadic::Add, Dyadic::Multiply, &nested, &pair(10, 100), &cx),
        pair(320, 420).enclose()
    );
    let spread = dyadic(
        Dyadic::Add,
        pair(1, 2).enclose().unwrap(),
        Value::ints([10, 20, 30]),
        &cx,
    );
    assert_eq!(
        spread.unwrap(),
        list([pair(11, 12), pair(21, 22), pair(31, 32)])
    );
    let mixed = list([Value::Char('C'), Value::Int(2), Value::Int(3)]);
    let matched = dyadic(Dyadic::Equal, Value::text("CAT"), mixed, &cx).unwrap();
    assert_eq!(matched, list([true, false, false].map(Value::Bit)));
    let flat = dyadic(
        Dyadic::Equal,
        nested,
        Value::Int(1),
        &Context::sample("aplsv"),
    );
    assert_eq!(flat.unwrap_err().kind(), ErrorKind::Domain);
}

#[test]
fn an_empty_result_keeps_the_structure_of_the_prototype() {
    let cx = Context::sample("dyalog");
    let nothing = Value::vector(Data::Nested(Nested {
        items: Vec::new(),
        prototype: Some(Value::text("  ")),
    }));
    let sum = dyadic(Dyadic::Add, nothing.clone(), Value::Int(1), &cx).unwrap();
    assert_eq!(sum.prototype().unwrap(), list([false; 2].map(Value::Bit)));
    let product = reduce(Dyadic::Multiply, &nothing, along(Along::Last), &cx);
    assert_eq!(product, Value::ints([1, 1]).enclose());
}

#[test]
fn the_deepest_array_can_be_pervaded() {
    let pervade = || {
        let cx = Context::sample("dyalog");
        let deep =
            |int| (1..MOST_DEPTH).fold(Value::ints([int]), |inner, _| inner.enclose().unwrap());
        assert!(dyadic(Dyadic::Add, deep(1), deep(2), &cx).unwrap() == deep(3));
        assert!(monadic(Monadic::Negate, deep(1), &cx).unwrap() == deep(-1));
        assert!(roll(&deep(1), &cx).unwrap() == deep(1));
    };
    let thread = std::thread::Builder::new().stack_size(64 << 20);
    thread.spawn(pervade).unwrap().join().unwrap();
}

#[test]
fn an_axis_stretches_the_argument_of_lower_rank() {
    let cx = Context::sample("dyalog");
    let subtract =
        |left, right, axes| dyadic_along(Dyadic::Subtract, left, right, &[Some(axes)], &cx);
    let rows = subtract(Value::ints([10, 20]), table(&[2, 3], 1..=6), Value::Int(1));
    assert_eq!(rows.unwrap(), table(&[2, 3], [9, 8, 7, 16, 15, 14]));
    let planes = subtract(
        table(&[2, 2, 2], [0; 8]),
        table(&[2, 2], 1..=4),
        Value::ints([1, 3]),
    );
    assert_eq!(
        planes.unwrap(),
        table(&[2, 2, 2], [-1, -2, -1, -2, -3, -4, -3, -4])
    );
    let misfit = subtract(Value::ints(1..=3), table(&[2, 3], 1..=6), Value::Int(1));
    assert_eq!(misfit.unwrap_err().kind(), ErrorKind::Length);
}

#[test]
fn windows_slide_along_an_axis() {
    let cx = Context::sample("dyalog");
    let windows = |size, argument: &Value, axis| {
        reduce_windows(
            Dyadic::Subtract,
            &Value::Int(size),
            argument,
            along(axis),
            &cx,
        )
    };
    let squares = Value::ints([1, 4, 9, 16]);
    assert_eq!(
        windows(2, &squares, Along::Last).unwrap(),
        Value::ints([-3, -5, -7])
    );
    assert_eq!(
        windows(-2, &squares, Along::Last).unwrap(),
        Value::ints([3, 5, 7])
    );
    assert_eq!(
        windows(0, &squares, Along::Last).unwrap(),
        Value::ints([0; 5])
    );
    assert_eq!(windows(5, &squares, Along::Last).unwrap(), Value::ints([]));
    assert_eq!(
        windows(6, &squares, Along::Last).unwrap_err().kind(),
        ErrorKind::Length
    );
    assert_eq!(
        windows(3, &table(&[4, 2], 1..=8), Along::First).unwrap(),
        table(&[2, 2], 3..=6)
    );
}
