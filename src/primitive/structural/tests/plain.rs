//! Each primitive against its definition element by element, on seeded random arrays of every
//! storage, with lengths on both sides of a word, a band and a block.

use std::cmp::Ordering;

use num_complex::Complex64;

use crate::array::{Kind, Shape, Value};
use crate::dialect::{Along, Dyadic, Monadic};
use crate::number::{self, Format};
use crate::primitive::{Context, assign_indexed, dyadic, index, matches, monadic, strand};

struct Trial {
    state: u64,
    cx: Context,
}

fn trials(dialect: &str, count: u64, test: impl Fn(&mut Trial)) {
    for state in 0..count {
        let cx = Context {
            origin: Some(0),
            ..Context::sample(dialect)
        };
        test(&mut Trial { state, cx });
    }
}

impl Trial {
    fn below(&mut self, bound: usize) -> usize {
        self.state = self
            .state
            .wrapping_mul(6_364_136_223_846_793_005)
            .wrapping_add(1_442_695_040_888_963_407);
        ((self.state ^ self.state >> 29).wrapping_mul(0x9E37_79B9_7F4A_7C15) >> 24) as usize % bound
    }

    fn signed(&mut self, most: usize) -> i64 {
        self.below(2 * most + 1) as i64 - most as i64
    }

    /// An element of one of eight sorts, from about `variety` different ones.
    fn element(&mut self, sort: usize, variety: usize) -> Value {
        let int = self.signed(variety);
        let near = int as f64 * (1.0 + self.signed(6) as f64 * 4e-14);
        let floats = self.cx.floats;
        match sort {
            0 => Value::Bit(int & 1 == 1),
            1 => Value::Int(int),
            2 => Value::Int(int * 0x1234_5679 + self.signed(1)),
            3 => Value::Float(floats, number::from_f64(floats, near).unwrap()),
            4 => Value::Char(char::from(int as u8)),
            5 => Value::complex(Complex64::new(near, 1.0)),
            6 => Value::ints([int, 1]),
            _ => match self.below(8) {
                7 => strand(vec![self.element(3, variety), Value::text("AB")]).unwrap(),
                sort => self.element(sort, variety),
            },
        }
    }

    fn array(&mut self, shape: &[usize], sort: usize, variety: usize) -> Value {
        let items = (0..shape.iter().product())
            .map(|_| self.element(sort, variety))
            .collect();
        Value::from_items(shape.into(), items).unwrap()
    }

    /// An array, and one of its axes.
    fn any(&mut self) -> (Value, usize) {
        let rank = 1 + self.below(3);
        let most = if self.below(40) == 0 {
            [40_000, 200, 9]
        } else {
            [200, 40, 6]
        }[rank - 1];
        let shape: Shape = (0..rank).map(|_| 1 + self.below(most)).collect();
        let sort = self.below(8);
        (self.array(&shape, sort, 100), self.below(rank))
    }

    /// Applies a function to a shared argument and to an unshared one, which must agree.
    fn apply(&self, function: Dyadic, left: &Value, right: &Value, axis: Option<usize>) -> Value {
        let brackets = axis.map(|axis| [Some(Value::Int(axis as i64))]);
        let brackets = brackets.as_ref().map(|brackets| &brackets[..]);
        let [shared, own] = [(left.clone(), right.clone()), (copy(left), copy(right))]
            .map(|(left, right)| dyadic(function, left, right, brackets, &self.cx).unwrap());
        assert_eq!(shared, own);
        own
    }

    #[track_caller]
    fn expect(&self, found: &Value, shape: &[usize], element: impl Fn(&mut [usize]) -> Value) {
        assert_eq!(found.shape(), shape);
        for (at, item) in found.items().enumerate() {
            let wanted = element(&mut coordinates(at, shape));
            assert!(
                matches(&item, &wanted, &self.cx).unwrap(),
                "{item:?} is not {wanted:?} at {at} of {shape:?}"
            );
        }
    }
}

fn copy(value: &Value) -> Value {
    match value {
        Value::Array(array) => Value::new(value.shape().into(), array.data().clone()),
        _ => value.clone(),
    }
}

fn coordinates(mut position: usize, shape: &[usize]) -> Shape {
    let mut index = Shape::from_slice(shape);
    for coordinate in index.iter_mut().rev() {
        (*coordinate, position) = (position % *coordinate, position / *coordinate);
    }
    index
}

fn position(index: &[usize], shape: &[usize]) -> usize {
    index
        .iter()
        .zip(shape)
        .fold(0, |position, (at, length)| position * length + at)
}

fn at(array: &Value, index: &[usize]) -> Value {
    array.item(position(index, array.shape()))
}

fn resized(array: &Value, axis: usize, length: usize) -> Shape {
    let mut shape = Shape::from_slice(array.shape());
    shape[axis] = length;
    shape
}

fn ints(numbers: &[usize]) -> Value {
    Value::ints(numbers.iter().map(|&number| number as i64))
}

#[test]
fn reshape_and_catenate() {
    trials("dyalog", 120, |trial| {
        let (array, axis) = trial.any();
        let len = trial.below(3 * array.len());
        let cycled = trial.apply(Dyadic::Reshape, &ints(&[len]), &array, None);
        trial.expect(&cycled, &[len], |index| array.item(index[0] % array.len()));

        let (length, more, sort) = (array.shape()[axis], trial.below(4), trial.below(8));
        let other = trial.array(&resized(&array, axis, more), sort, 9);
        let named = (axis > 0).then_some(axis);
        let joined = trial.apply(Dyadic::Catenate(Along::First), &array, &other, named);
        trial.expect(&joined, &resized(&array, axis, length + more), |index| {
            let side = if index[axis] < length { &array } else { &other };
            index[axis] = index[axis].checked_sub(length).unwrap_or(index[axis]);
            at(side, index)
        });
    });
}

#[test]
fn take_and_drop() {
    trials("dyalog", 150, |trial| {
        let (array, _) = trial.any();
        let own: Vec<i64> = array.shape().iter().map(|&length| length as i64).collect();
        let amounts: Vec<i64> = own
            .iter()
            .map(|&length| trial.signed(length as usize + 2))
            .collect();
        let (left, fill) = (Value::ints(amounts.clone()), array.prototype().unwrap());
        let shifted = |index: &mut [usize], shift: &dyn Fn(i64, i64) -> i64| {
            for (axis, at) in index.iter_mut().enumerate() {
                *at = (*at as i64 + shift(amounts[axis], own[axis])) as usize;
            }
            let inside = index
                .iter()
                .zip(array.shape())
                .all(|(at, length)| at < length);
            if inside {
                at(&array, index)
            } else {
                fill.clone()
            }
        };
        let shape: Shape = amounts
            .iter()
            .map(|amount| amount.unsigned_abs() as usize)
            .collect();
        trial.expect(
            &trial.apply(Dyadic::Take, &left, &array, None),
            &shape,
            |index| {
                shifted(index, &|amount, length| {
                    if amount < 0 { length + amount } else { 0 }
                })
            },
        );
        let shape: Shape = array
            .shape()
            .iter()
            .zip(shape)
            .map(|(own, gone)| own.saturating_sub(gone))
            .collect();
        trial.expect(
            &trial.apply(Dyadic::Drop, &left, &array, None),
            &shape,
            |index| shifted(index, &|amount, _| amount.max(0)),
        );
    });
}

#[test]
fn reverse_and_rotate() {
    trials("dyalog", 150, |trial| {
        let (array, axis) = trial.any();
        let length = array.shape()[axis];
        for argument in [array.clone(), copy(&array)] {
            let brackets = [Some(Value::Int(axis as i64))];
            let reversed = monadic(
                Monadic::Reverse(Along::Last),
                argument,
                Some(&brackets),
                &trial.cx,
            );
            trial.expect(&reversed.unwrap(), array.shape(), |index| {
                index[axis] = length - 1 - index[axis];
                at(&array, index)
            });
        }
        let mut frame = Shape::from_slice(array.shape());
        frame.remove(axis);
        for amounts in [trial.array(&frame, 1, 300), trial.array(&[], 1, 300)] {
            let rotated = trial.apply(Dyadic::Rotate(Along::Last), &amounts, &array, Some(axis));
            trial.expect(&rotated, array.shape(), |index| {
                let mut vector = Shape::from_slice(index);
                vector.remove(axis);
                let Value::Int(amount) = at(&amounts, &vector) else {
                    panic!("not an integer")
                };
                index[axis] = (index[axis] as i64 + amount).rem_euclid(length as i64) as usize;
                at(&array, index)
            });
        }
    });
}

#[test]
fn transpose() {
    trials("dyalog", 250, |trial| {
        let (array, last) = trial.any();
        let last = (last + 1).min(array.rank() - 1);
        let mut places: Vec<usize> = (0..array.rank()).map(|axis| axis % (last + 1)).collect();
        places.swap(0, trial.below(array.rank()));
        places.rotate_left(trial.below(array.rank()));
        let lengths = |place| {
            (0..array.rank())
                .filter(|&axis| places[axis] == place)
                .map(|axis| array.shape()[axis])
                .min()
        };
        let shape: Shape = (0..=last).filter_map(lengths).collect();
        trial.expect(
            &trial.apply(Dyadic::Transpose, &ints(&places), &array, None),
            &shape,
            |index| {
                at(
                    &array,
                    &places.iter().map(|&place| index[place]).collect::<Shape>(),
                )
            },
        );
    });
}

#[test]
fn compress_and_expand() {
    trials("dyalog", 150, |trial| {
        let (array, axis) = trial.any();
        let (most, density) = (1 + trial.below(2), [2, 50][trial.below(2)]);
        let counts =
            (0..array.shape()[axis]).map(|_| trial.below(density).min(1) * (1 + trial.below(most)));
        let counts: Vec<usize> = counts.collect();
        let mask = strand(counts.iter().map(|&count| Value::Bit(count > 0)).collect()).unwrap();
        let left = if most == 1 {
            mask.clone()
        } else {
            ints(&counts)
        };
        let cells: Vec<usize> = (0..counts.len())
            .flat_map(|cell| vec![cell; counts[cell]])
            .collect();
        let replicated = trial.apply(Dyadic::Compress(Along::Last), &left, &array, Some(axis));
        trial.expect(&replicated, &resized(&array, axis, cells.len()), |index| {
            index[axis] = cells[index[axis]];
            at(&array, index)
        });
        let kept = trial.apply(Dyadic::Compress(Along::Last), &mask, &array, Some(axis));
        let fill = kept.prototype().unwrap();
        trial.expect(
            &trial.apply(Dyadic::Expand(Along::Last), &mask, &kept, Some(axis)),
            array.shape(),
            |index| {
                if counts[index[axis]] > 0 {
                    at(&array, index)
                } else {
                    fill.clone()
                }
            },
        );
    });
}

#[test]
fn index_and_assign() {
    trials("dyalog", 200, |trial| {
        let (array, _) = trial.any();
        let (mut subscripts, mut lists) = (Vec::new(), Vec::<Vec<usize>>::new());
        for &length in array.shape() {
            let count = [None, Some(1), Some(trial.below(length + 3))][trial.below(3)];
            lists.push(count.map_or((0..length).collect(), |count| {
                (0..count).map(|_| trial.below(length)).collect()
            }));
            subscripts.push(count.and(lists.last()).map(|list| ints(list)));
        }
        let shape: Shape = lists.iter().map(Vec::len).collect();
        let source = |index: &[usize]| {
            let chosen: Shape = index
                .iter()
                .zip(&lists)
                .map(|(&at, list)| list[at])
                .collect();
            position(&chosen, array.shape())
        };
        trial.expect(
            &index(&array, &subscripts, &trial.cx).unwrap(),
            &shape,
            |index| array.item(source(index)),
        );

        let sort = trial.below(8);
        let new = trial.array(&shape, sort, 9);
        let (mut target, mut items) = (array.clone(), array.items().collect::<Vec<_>>());
        assign_indexed(&mut target, &subscripts, &new, &trial.cx).unwrap();
        for (at, item) in new.items().enumerate() {
            items[source(&coordinates(at, &shape))] = item;
        }
        let wanted = Value::from_items(array.shape().into(), items).unwrap();
        assert!(matches(&target, &wanted, &trial.cx).unwrap());
        assert_eq!(target.kind() == Kind::Nested, wanted.kind() == Kind::Nested);
    });
}

#[test]
fn index_of_and_membership() {
    for (dialect, sorts) in [("apl360", 5), ("star", 5), ("aplsf", 5), ("dyalog", 8)] {
        trials(dialect, 40 * sorts as u64, |trial| {
            let (sort, variety) = (trial.below(sorts), [3, 60][trial.below(2)]);
            let other = if trial.below(3) == 0 {
                trial.below(sorts)
            } else {
                sort
            };
            let lengths = [trial.below(130), trial.below(40)];
            let haystack = trial.array(&lengths[..1], sort, variety);
            let needles = trial.array(&lengths[1..], other, variety);
            let same = |left: &Value, right: &Value| matches(left, right, &trial.cx).unwrap();
            trial.expect(
                &trial.apply(Dyadic::IndexOf, &haystack, &needles, None),
                needles.shape(),
                |index| {
                    let found = haystack
                        .items()
                        .position(|held| same(&held, &at(&needles, index)));
                    Value::Int(found.unwrap_or(haystack.len()) as i64)
                },
            );
            trial.expect(
                &trial.apply(Dyadic::Member, &needles, &haystack, None),
                needles.shape(),
                |index| {
                    Value::Bit(
                        haystack
                            .items()
                            .any(|held| same(&at(&needles, index), &held)),
                    )
                },
            );
        });
    }
}

#[test]
fn rotations_of_bits_bytes_and_long_rows() {
    trials("aplsv", 60, |trial| {
        let shape = [2 + trial.below(4), 130 + trial.below(500)];
        let (axis, amount, sort) = (trial.below(2), trial.signed(700), trial.below(2));
        let mut array = trial.array(&shape, sort, 9);
        if trial.below(2) == 0 {
            let add = Dyadic::Scalar(crate::dialect::DyadicScalar::Add);
            array = trial.apply(add, &array, &array, None);
        }
        let rotate = Dyadic::Rotate(Along::Last);
        let rotated = trial.apply(rotate, &Value::Int(amount), &array, Some(axis));
        trial.expect(&rotated, &shape, |index| {
            index[axis] = (index[axis] as i64 + amount).rem_euclid(shape[axis] as i64) as usize;
            at(&array, index)
        });
    });
}

/// Runs of numbers, each within the tolerance of the next but not of those further on.
fn crowd(trial: &mut Trial, len: usize, spread: usize, enclosed: bool) -> Value {
    let item = |_| {
        let steps = if trial.below(spread / 2) == 0 {
            trial.below(spread)
        } else {
            0
        };
        let number = Value::double(1.5 + steps as f64 * 6e-14);
        if enclosed {
            strand(vec![number, Value::Int(2)]).unwrap()
        } else {
            number
        }
    };
    Value::from_items([len][..].into(), (0..len).map(item).collect()).unwrap()
}

#[test]
fn searches_among_crowded_numbers() {
    trials("dyalog", 80, |trial| {
        trial.cx.decimal = trial.below(2) == 0;
        let (spread, enclosed) = ([4, 5, 40][trial.below(3)], trial.below(2) == 0);
        let [text, pattern] = [120, 40].map(|len| crowd(trial, len, spread, enclosed));
        let same = |own, other| matches(&pattern.item(own), &text.item(other), &trial.cx).unwrap();
        let found = trial.apply(Dyadic::IndexOf, &text, &pattern, None);
        trial.expect(&found, &[40], |index| {
            Value::Int((0..120).find(|&at| same(index[0], at)).unwrap_or(120) as i64)
        });
        let found = trial.apply(Dyadic::Find, &pattern, &text, None);
        trial.expect(&found, &[120], |index| {
            Value::Bit(index[0] + 40 <= 120 && (0..40).all(|at| same(at, index[0] + at)))
        });
    });
}

/// The numbers lie about the edge of a hashed cell, wherever that is, or crowd the table.
#[test]
fn searches_across_cells_and_powers() {
    for dialect in ["apl360", "aplsv", "star", "aplsf", "dyalog"] {
        trials(dialect, 150, |trial| {
            let tolerance = [0.0, 1e-14, 1e-13, 2e-10, 1e-5][trial.below(5)];
            trial.cx.tolerance = Some(tolerance);
            trial.cx.fuzz = (tolerance * 1.0235e16) as i64;
            let base = [1.0, -16.0, 1.5, 0.0, 1e-30, -3e20][trial.below(6)];
            let edge = 1.0 + 0.5_f64.powi(18 + trial.below(28) as i32);
            let (floats, len) = (trial.cx.floats, [12, 300][trial.below(2)]);
            let [haystack, needles] = [len, 12].map(|count| {
                let item = |_| {
                    let offset = trial.signed(len) as f64 * 0.3 * tolerance.max(1e-15);
                    let number = if base == 0.0 {
                        offset
                    } else {
                        base * (edge + offset)
                    };
                    Value::Float(floats, number::from_f64(floats, number).unwrap())
                };
                strand((0..count).map(item).collect()).unwrap()
            });
            let found = trial.apply(Dyadic::IndexOf, &haystack, &needles, None);
            for (found, needle) in found.items().zip(needles.items()) {
                let same = |held: Value| matches(&held, &needle, &trial.cx).unwrap();
                let wanted = haystack.items().position(same).unwrap_or(len);
                assert_eq!(found, Value::Int(wanted as i64), "{dialect} {needle:?}");
            }
        });
    }
}

#[test]
fn find() {
    trials("dyalog", 150, |trial| {
        let sort = [0, 0, 3, 4][trial.below(4)];
        let (shape, size) = (
            [1 + trial.below(4), 1 + trial.below(70)],
            [1 + trial.below(2), 1 + trial.below(4)],
        );
        let (text, pattern) = (trial.array(&shape, sort, 1), trial.array(&size, sort, 1));
        trial.expect(
            &trial.apply(Dyadic::Find, &pattern, &text, None),
            &shape,
            |index| {
                Value::Bit(pattern.items().enumerate().all(|(offset, wanted)| {
                    let [row, column] = [index[0] + offset / size[1], index[1] + offset % size[1]];
                    row < shape[0]
                        && column < shape[1]
                        && matches(&wanted, &at(&text, &[row, column]), &trial.cx).unwrap()
                }))
            },
        );
    });
}

#[test]
fn grades() {
    let compare = |left: Value, right: Value| match (left, right) {
        (Value::Bit(left), Value::Bit(right)) => left.cmp(&right),
        (Value::Int(left), Value::Int(right)) => left.cmp(&right),
        (Value::Char(left), Value::Char(right)) => left.cmp(&right),
        (Value::Float(format, left), Value::Float(_, right)) => {
            number::with_float!(format, F => {
            use number::Float;
            F::from_word(left).key().cmp(&F::from_word(right).key())
            })
        }
        _ => panic!("not of one type"),
    };
    trials("dyalog", 100, |trial| {
        trial.cx.floats = [Format::Double, Format::Hex, Format::Star][trial.below(3)];
        let (rows, columns) = (trial.below(1200), [1, 1, 3][trial.below(3)]);
        let (sort, variety) = (trial.below(5), [2, 500, 1 << 30][trial.below(3)]);
        let table = trial.array(&[rows, columns], sort, variety);
        let rising = |one: usize, other: usize| {
            let by_column = (0..columns)
                .map(|column| compare(at(&table, &[one, column]), at(&table, &[other, column])));
            by_column.fold(Ordering::Equal, Ordering::then)
        };
        for function in [Monadic::GradeUp, Monadic::GradeDown] {
            let mut order: Vec<usize> = (0..rows).collect();
            order.sort_by(|&one, &other| {
                if function == Monadic::GradeUp {
                    rising(one, other)
                } else {
                    rising(other, one)
                }
            });
            assert_eq!(
                monadic(function, table.clone(), None, &trial.cx).unwrap(),
                ints(&order)
            );
        }
    });
}
