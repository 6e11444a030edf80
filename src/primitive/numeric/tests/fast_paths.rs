//! Every fast path against the plain one, on seeded random arrays, under every system's rules.
//! Results, stored types and kinds of error must all agree.

use super::*;
use crate::number::tests::Sequence;
use crate::primitive::numeric::results::Results;

const DYADIC: [Dyadic; 21] = {
    use Dyadic::*;
    [
        Add,
        Subtract,
        Multiply,
        Divide,
        Maximum,
        Minimum,
        Power,
        Logarithm,
        Residue,
        Binomial,
        Circle,
        And,
        Or,
        Nand,
        Nor,
        Less,
        LessOrEqual,
        Equal,
        GreaterOrEqual,
        Greater,
        NotEqual,
    ]
};
const MONADIC: [Monadic; 12] = {
    use Monadic::*;
    [
        Identity,
        Negate,
        Signum,
        Reciprocal,
        Ceiling,
        Floor,
        Exponential,
        Logarithm,
        Magnitude,
        Factorial,
        PiTimes,
        Not,
    ]
};
/// The sorts of array that `sample` makes.
const SORTS: usize = 9;

fn sample(sort: usize, shape: &[usize], sequence: &mut Sequence, cx: &Context) -> Value {
    let len = shape.iter().product();
    let mut draws = |bound: usize| {
        (0..len)
            .map(|_| sequence.below(bound) as i64)
            .collect::<Vec<_>>()
            .into_iter()
    };
    let half = *cx.dialect.arithmetic.integers.end();
    let floats = |numbers: Vec<f64>| {
        let words = numbers
            .iter()
            .map(|&number| crate::number::from_f64(cx.floats, number).expect("in range"));
        Data::Floats(cx.floats, words.collect())
    };
    let data = match sort {
        0 => Data::Bits(draws(2).map(|draw| draw == 1).collect()),
        1 => Data::Ints(draws(2).collect()),
        2 => Data::Ints(draws(7).map(|draw| draw + 1).collect()),
        3 => Data::Ints(draws(2001).map(|draw| draw - 1000).collect()),
        // Here and there one so large that it overflows.
        4 => Data::Ints(
            draws(len + 1)
                .map(|draw| if draw < 2 { half - draw } else { draw % 9 - 3 })
                .collect(),
        ),
        5 => floats(draws(40).map(|draw| (draw + 1) as f64 / 8.0).collect()),
        6 => floats(
            draws(9)
                .map(|draw| (draw / 3 - 1) as f64 + (draw % 3 - 1) as f64 / (1_u64 << 44) as f64)
                .collect(),
        ),
        8 => {
            let bytes = draws(12).map(|draw| draw as i8 - 4).collect();
            crate::array::Narrow::data(bytes, [-4, 7]).expect("room")
        }
        _ => Data::Chars(
            draws(3)
                .map(|draw| ['A', 'B', ' '][draw as usize])
                .collect(),
        ),
    };
    Value::new(shape.into(), data)
}

fn gather(
    shape: &[usize],
    cx: &Context,
    mut item: impl FnMut(usize) -> Result<Value>,
) -> Result<Value> {
    let len = shape.iter().product();
    let mut out = Results::new(len, cx);
    (0..len).try_for_each(|index| out.push(item(index)?))?;
    out.finish(shape.into())
}

fn plain_fold(
    function: Dyadic,
    len: usize,
    cx: &Context,
    item: impl Fn(usize) -> Result<Value>,
) -> Result<Value> {
    (0..len - 1).try_rfold(item(len - 1)?, |right, index| {
        element::dyadic(function, &item(index)?, &right, cx)
    })
}

/// Where elements are taken in another order, either may meet its own error first.
#[track_caller]
fn agree(fast: Result<Value>, plain: Result<Value>, case: std::fmt::Arguments) {
    let outcome = |result: Result<Value>| {
        result.map_err(|error| {
            if error.kind() == ErrorKind::Range {
                ErrorKind::Domain
            } else {
                error.kind()
            }
        })
    };
    let (fast, plain) = (outcome(fast), outcome(plain));
    assert!(
        fast == plain,
        "{case}\n{:.400}\n{:.400}",
        format!("{fast:?}"),
        format!("{plain:?}")
    );
}

fn unshared(value: &Value) -> Value {
    match value {
        Value::Array(array) => Value::new(value.shape().into(), array.data().clone()),
        _ => value.clone(),
    }
}

#[test]
fn dyadic_kernels_agree_with_the_plain_path() {
    let mut sequence = Sequence(1);
    for cx in contexts() {
        for (function, _) in DYADIC
            .into_iter()
            .flat_map(|function| (0..30).map(move |round| (function, round)))
        {
            let slow = matches!(
                function,
                Dyadic::Power | Dyadic::Logarithm | Dyadic::Binomial | Dyadic::Circle
            );
            let shape = [[5, 70, if slow { 9 } else { 1100 }][sequence.below(3)]];
            let (scalar, sorts) = (
                sequence.below(4),
                [sequence.below(SORTS), sequence.below(SORTS)],
            );
            let [left, right] = [0, 1].map(|side| {
                sample(
                    sorts[side],
                    if scalar == side { &[] } else { &shape },
                    &mut sequence,
                    &cx,
                )
            });
            let item = |value: &Value, index| value.item(index % value.len());
            let plain = gather(&shape, &cx, |index| {
                element::dyadic(function, &item(&left, index), &item(&right, index), &cx)
            });
            for (left, right) in [
                (left.clone(), right.clone()),
                (unshared(&left), right.clone()),
                (left.clone(), unshared(&right)),
            ] {
                agree(
                    dyadic(function, left, right, &cx),
                    plain.clone(),
                    format_args!("{} {function:?} {sorts:?}", cx.dialect.name),
                );
            }
        }
    }
}

#[test]
fn monadic_kernels_agree_with_the_plain_path() {
    let mut sequence = Sequence(2);
    for cx in contexts() {
        for (function, sort) in MONADIC
            .into_iter()
            .flat_map(|function| (0..SORTS).map(move |sort| (function, sort)))
        {
            let shape = [if function == Monadic::Factorial {
                20
            } else {
                1030
            }];
            let argument = sample(sort, &shape, &mut sequence, &cx);
            let plain = gather(&shape, &cx, |index| {
                element::monadic(function, &argument.item(index), &cx)
            });
            // Dyalog's `+` returns its argument in the storage that it has.
            if function == Monadic::Identity && cx.dialect.arithmetic.plus_takes_anything {
                continue;
            }
            for argument in [unshared(&argument), argument.clone()] {
                agree(
                    monadic(function, argument, &cx),
                    plain.clone(),
                    format_args!("{} {function:?} {sort}", cx.dialect.name),
                );
            }
        }
    }
}

#[test]
fn reductions_agree_with_the_plain_path() {
    let mut sequence = Sequence(3);
    for cx in contexts() {
        for (function, sort) in DYADIC
            .into_iter()
            .flat_map(|function| (0..SORTS).map(move |sort| (function, sort)))
        {
            // The sum of many inexact doubles may differ in its last bits.
            let long = if sort == 6 { 200 } else { 1100 };
            let [rows, columns] = [[2, long], [70, 3], [9, 20], [4, 2]][sequence.below(4)];
            let argument = sample(sort, &[rows, columns], &mut sequence, &cx);
            let item = |row, column| Ok(argument.item(row * columns + column));
            let across = gather(&[rows], &cx, |row| {
                plain_fold(function, columns, &cx, |column| item(row, column))
            });
            let down = gather(&[columns], &cx, |column| {
                plain_fold(function, rows, &cx, |row| item(row, column))
            });
            for (axis, plain) in [(Along::Last, across), (Along::First, down)] {
                let case = format_args!("{} {function:?} {sort} {rows} {axis:?}", cx.dialect.name);
                agree(reduce(function, &argument, along(axis), &cx), plain, case);
            }
        }
    }
}

#[test]
fn scans_agree_with_their_definition() {
    use Dyadic::*;
    let mut sequence = Sequence(4);
    for cx in contexts() {
        for (function, sort) in DYADIC
            .into_iter()
            .flat_map(|function| (0..SORTS).map(move |sort| (function, sort)))
        {
            let associative = matches!(function, Add | Multiply | Maximum | Minimum | And | Or);
            let long = if associative {
                1100
            } else if sort == 0 {
                70
            } else {
                9
            };
            let [rows, columns] = [[2, long], [9, 3], [3, 9]][sequence.below(3)];
            let argument = sample(sort, &[rows, columns], &mut sequence, &cx);
            for (axis, step, length) in [(Along::Last, 1, columns), (Along::First, columns, rows)] {
                let mut earlier: Vec<Value> = Vec::new();
                let plain = gather(&[rows, columns], &cx, |index| {
                    let place = index / step % length;
                    earlier.push(if associative && place > 0 {
                        element::dyadic(
                            function,
                            &earlier[index - step],
                            &argument.item(index),
                            &cx,
                        )?
                    } else {
                        plain_fold(function, place + 1, &cx, |at| {
                            Ok(argument.item(index - (place - at) * step))
                        })?
                    });
                    Ok(earlier[index].clone())
                });
                let case = format_args!("{} {function:?} {sort} {rows} {axis:?}", cx.dialect.name);
                agree(scan(function, &argument, along(axis), &cx), plain, case);
            }
        }
    }
}

#[test]
fn products_agree_with_their_definition() {
    let mut sequence = Sequence(5);
    for cx in contexts() {
        for round in 0..120 {
            let mut functions = [0; 2].map(|_| DYADIC[sequence.below(DYADIC.len())]);
            if round % 2 == 0 {
                functions = [Dyadic::Add, Dyadic::Multiply];
            }
            let [reducer, combiner] = functions;
            let [rows, common, columns] = [
                [9, 8, 10],
                [2, 70, 1],
                [3, 1, 4],
                [2, 5, 3],
                [7, 9, 1],
                [8, 9, 27],
            ][sequence.below(6)];
            let sorts = [0; 2].map(|_| [0, 1, 2, 3, 4, 5, 7][sequence.below(7)]);
            let left = sample(sorts[0], &[rows, common], &mut sequence, &cx);
            let right = sample(sorts[1], &[common, columns], &mut sequence, &cx);
            let term =
                |at, other| element::dyadic(combiner, &left.item(at), &right.item(other), &cx);
            let plain = gather(&[rows, columns], &cx, |index| {
                plain_fold(reducer, common, &cx, |place| {
                    term(
                        index / columns * common + place,
                        place * columns + index % columns,
                    )
                })
            });
            let case = format_args!("{} {functions:?} {sorts:?} {common}", cx.dialect.name);
            let inexact = cx.floats != Format::Hex && sorts.contains(&4) && sorts.contains(&5);
            if !inexact {
                agree(inner(reducer, combiner, &left, &right, &cx), plain, case);
            }
            if common <= 5 {
                let plain = gather(&[rows, common, common, columns], &cx, |index| {
                    term(index / right.len(), index % right.len())
                });
                agree(outer(combiner, &left, &right, &cx), plain, case);
            }
        }
    }
}

/// Sizes that cross the bounds of a run, a tile and a count in one byte.
#[test]
fn large_arguments_agree_with_the_plain_path() {
    use Dyadic::*;
    let mut sequence = Sequence(7);
    for cx in contexts() {
        for (function, sort) in [(Add, 3), (Add, 4), (Add, 5), (Maximum, 3), (Minimum, 5)] {
            let vector = sample(sort, &[35_000], &mut sequence, &cx);
            let plain = plain_fold(function, 35_000, &cx, |at| Ok(vector.item(at)));
            let fast = reduce(function, &vector, along(Along::Last), &cx);
            agree(
                fast,
                plain,
                format_args!("{} {function:?} {sort}", cx.dialect.name),
            );
        }
        for [rows, columns] in [[300, 67], [3, 2100]] {
            let bits = sample(0, &[rows, columns], &mut sequence, &cx);
            let plain = gather(&[columns], &cx, |column| {
                plain_fold(Add, rows, &cx, |row| Ok(bits.item(row * columns + column)))
            });
            agree(
                reduce(Add, &bits, along(Along::First), &cx),
                plain,
                format_args!("{rows}"),
            );
        }
        for [rows, common, columns] in [[130, 260, 9], [9, 8, 1030]] {
            let left = sample(5, &[rows, common], &mut sequence, &cx);
            let right = sample(3, &[common, columns], &mut sequence, &cx);
            let product = inner(Add, Multiply, &left, &right, &cx).unwrap();
            for index in (0..rows * columns).rev().step_by(13) {
                let term = |place| {
                    let own = left.item(index / columns * common + place);
                    element::dyadic(
                        Multiply,
                        &own,
                        &right.item(place * columns + index % columns),
                        &cx,
                    )
                };
                assert_eq!(
                    product.item(index).to_f64(),
                    plain_fold(Add, common, &cx, term).unwrap().to_f64()
                );
            }
        }
        for _ in 0..60 {
            let most = 1 << sequence.below(32);
            let modulus = Value::Int(1 + sequence.below(most) as i64);
            let numbers = (0..30).map(|_| sequence.below(1 << 31) as i64);
            let numbers = Value::ints(numbers.chain([0, (1 << 31) - 1]));
            let plain = gather(&[32], &cx, |at| {
                element::dyadic(Residue, &modulus, &numbers.item(at), &cx)
            });
            agree(
                dyadic(Residue, modulus.clone(), numbers, &cx),
                plain,
                format_args!("{modulus:?}"),
            );
        }
    }
}

#[test]
fn sums_of_booleans_outgrow_their_bytes() {
    let cx = Context::sample("aplsv");
    let bits = sample(0, &[300], &mut Sequence(8), &cx);
    let mut sum = bits.clone();
    for doubling in 1..10 {
        sum = dyadic(Dyadic::Add, sum.clone(), sum, &cx).unwrap();
        assert_eq!(sum.as_narrow().is_some(), doubling < 7);
        let wanted = integers(&bits, &cx).unwrap();
        assert_eq!(sum, Value::ints(wanted.iter().map(|bit| bit << doubling)));
    }
}

#[test]
fn short_products_are_exact_up_to_their_limits() {
    let mut sequence = Sequence(8);
    for cx in contexts() {
        for _ in 0..25 {
            let [rows, common, columns] = [12, 30, 40].map(|most| 8 + sequence.below(most));
            let is_extreme = sequence.below(3) == 0;
            let [left, right] = [[rows, common], [common, columns]].map(|shape| {
                let most: i64 = (1 << [1, 7, 11, 12, 13, 15, 16][sequence.below(7)]) - 1;
                let draw = |_| match is_extreme {
                    true => -most,
                    false => sequence.below(2 * most as usize + 1) as i64 - most,
                };
                let ints = (0..shape[0] * shape[1]).map(draw).collect();
                let ints = Value::new(shape[..].into(), Data::Ints(ints));
                match sequence.below(2) {
                    0 => ints,
                    _ => dyadic(Dyadic::Divide, ints, Value::Int(8), &cx).unwrap(),
                }
            });
            let product = inner(Dyadic::Add, Dyadic::Multiply, &left, &right, &cx).unwrap();
            let number = |array: &Value, at| array.item(at).to_f64().unwrap();
            for index in 0..rows * columns {
                let term = |place| {
                    number(&left, index / columns * common + place)
                        * number(&right, place * columns + index % columns)
                };
                assert_eq!(number(&product, index), (0..common).map(term).sum::<f64>());
            }
        }
    }
}

#[test]
fn long_comparisons_of_integers() {
    let mut sequence = Sequence(9);
    let cx = Context::sample("aplsv");
    for len in [3, 128, 129, 65_536 + 2, 65_536 + 129] {
        let [vector, other] = [0; 2].map(|_| sample(3, &[len], &mut sequence, &cx));
        let single = vector.item(len - 1);
        for (function, left, right) in [
            (Dyadic::Less, &vector, &other),
            (Dyadic::Equal, &single, &vector),
            (Dyadic::GreaterOrEqual, &vector, &Value::Bit(true)),
        ] {
            let plain = gather(&[len], &cx, |at| {
                let [left, right] = [left, right].map(|own| own.item(at % own.len()));
                element::dyadic(function, &left, &right, &cx)
            });
            assert_eq!(dyadic(function, left.clone(), right.clone(), &cx), plain);
        }
    }
}

#[test]
fn domino_undoes_a_product() {
    let mut sequence = Sequence(6);
    for cx in contexts() {
        for [rows, unknowns] in [[1, 1], [7, 7], [9, 4]] {
            let matrix = sample(3, &[rows, unknowns], &mut sequence, &cx);
            let wanted = sample(2, &[unknowns, 2], &mut sequence, &cx);
            let sides = inner(Dyadic::Add, Dyadic::Multiply, &matrix, &wanted, &cx).unwrap();
            let found = matrix_divide(&sides, &matrix, &cx).unwrap();
            let (found, wanted) = (
                floats::<f64>(&found, &cx).unwrap(),
                floats::<f64>(&wanted, &cx).unwrap(),
            );
            assert!(
                found
                    .iter()
                    .zip(&*wanted)
                    .all(|(found, wanted)| (found - wanted).abs() < 1e-9),
                "{found:?}"
            );
        }
        let singular = Value::new(Shape::from_slice(&[3, 3]), Data::Ints((1..=9).collect()));
        assert_eq!(
            matrix_inverse(&singular, &cx).unwrap_err().kind(),
            ErrorKind::Domain,
            "{}",
            cx.dialect.name
        );
    }
}
