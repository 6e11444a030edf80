use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use super::*;
use crate::array::{Data, Nested, Shape, Value};
use crate::dialect::Dialect;
use crate::library::refusal::Result;
use crate::library::values::is_float;
use crate::number::Format;
use crate::workspace::{
    Callee, Definition, Image, Object, SavedActivity, SavedLevel, SavedOperand, SavedStatement,
};

const SAMPLE: &str = include_str!("../../../tests/samples/version-1.tbws");

fn parse(bytes: &[u8]) -> Result<Image> {
    Ok(read(&mut &*bytes)?.1)
}

fn text_of(image: &Image) -> Vec<u8> {
    let mut bytes = Vec::new();
    write(&Label::default(), image, &mut bytes).unwrap();
    bytes
}

fn variable(image: &Image, name: &str) -> Value {
    match image.objects.iter().find(|(own, _)| own == name) {
        Some((_, Object::Variable(value))) => value.clone(),
        other => panic!("{name} is {other:?}"),
    }
}

fn holding(value: Value) -> Image {
    let mut image = Image::empty();
    image.objects.push(("X".into(), Object::Variable(value)));
    image
}

#[test]
fn the_first_version_still_opens() {
    let image = parse(SAMPLE.as_bytes()).unwrap();
    assert_eq!(image.lock, Some(crate::library::lock_of("KEY")));
    assert_eq!(
        variable(&image, "Ⓐ").item(0),
        Value::Float(Format::Hex, 0x4118 << 48)
    );
    assert_eq!(
        variable(&image, "Ⓐ").item(1),
        Value::Float(Format::Hex, 0x4019_9999_9999_999A)
    );
    assert_eq!(
        variable(&image, "NOTE"),
        Value::text("TWO LINES,\nO\u{8}- ENDS ")
    );
    assert_eq!(variable(&image, "AGAIN").item(1), Value::text("IT'S"));
    assert_eq!(image.levels.len(), 2);
    assert_eq!(parse(&text_of(&image)), Ok(image));
}

#[test]
fn a_cut_or_changed_file_never_passes_for_whole_or_panics() {
    let bytes = SAMPLE.trim_end().as_bytes();
    for at in 0..bytes.len() {
        assert!(parse(&bytes[..at]).is_err(), "cut at {at}");
        for byte in *b"\n '(|[9#@\xE2" {
            let mut changed = bytes.to_vec();
            changed[at] = byte;
            let _ = parse(&changed);
        }
    }
}

#[test]
fn faults_are_named_with_their_line() {
    let cause = |body: &str| {
        parse(format!("{SIGNATURE} {body}\nend\n").as_bytes())
            .unwrap_err()
            .to_string()
    };
    assert!(cause("2\nnovelty").contains("newer"));
    assert!(
        cause("1\nvariable X integer[999999999999] 1").starts_with("line 2: the shape calls for")
    );
    assert!(
        cause("1\n\nvariable X double #7FF8000000000000")
            .starts_with("line 3: expected an element")
    );
    assert!(cause("1\nvariable X hex #4100000000000001").contains("expected an element"));
}

#[test]
fn a_file_written_by_hand_needs_no_counts() {
    let text = "\u{FEFF}typeball workspace 1\r\n⍝ A comment\r\nvariable M rows\r\n  |AB\r\n  |C\r\n\
                variable V integer 1 -2\r\nfunction F\r\n  F\r\n\r\n  stop\r\n\r\nend";
    let image = parse(text.as_bytes()).unwrap();
    assert_eq!(variable(&image, "M").chars().unwrap(), ['A', 'B', 'C', ' ']);
    assert_eq!(variable(&image, "V"), Value::ints([1, -2]));
    assert!(
        matches!(&image.objects[2].1, Object::Function(function) if function.lines == ["F", "", "stop"])
    );
}

#[test]
fn long_and_shared_arrays_come_back() {
    let floats = (0..20_000)
        .map(|count| f64::from(count).sqrt().to_bits())
        .collect();
    let bits = (0..20_001).map(|count| count % 3 == 0).collect();
    for data in [Data::Floats(Format::Double, floats), Data::Bits(bits)] {
        let image = holding(Value::vector(data));
        assert_eq!(parse(&text_of(&image)), Ok(image));
    }
    let doubled = |value: Value, _| Value::nested(Shape::from_elem(2, 1), vec![value; 2]).unwrap();
    let text = text_of(&holding((0..60).fold(Value::text("AB"), doubled)));
    assert_eq!(variable(&parse(&text).unwrap(), "X").depth(), 61);
}

fn any_text() -> impl Strategy<Value = String> {
    let awkward = prop::sample::select(Vec::from_iter(" \n\r'|()‹›AⒶ∆⍙\u{332}⍝".chars()));
    prop::collection::vec(prop_oneof![awkward, any::<char>()], 0..9).prop_map(String::from_iter)
}

fn any_value() -> impl Strategy<Value = Value> {
    let floats = (0..FLOATS.len(), any::<[u64; 8]>()).prop_map(|(index, words)| {
        let format = FLOATS[index].1;
        Data::Floats(
            format,
            words
                .into_iter()
                .filter(|&bits| is_float(format, bits))
                .collect(),
        )
    });
    let simple = prop_oneof![
        floats,
        any::<Vec<i64>>().prop_map(Data::Ints),
        any::<Vec<bool>>().prop_map(|bits| Data::Bits(bits.into_iter().collect())),
        any_text().prop_map(|text| Data::Chars(text.chars().collect())),
    ];
    simple
        .prop_map(Value::vector)
        .prop_recursive(3, 12, 3, |inner| {
            (prop::collection::vec(inner.clone(), 0..3), inner).prop_map(|(items, spare)| {
                let prototype = items.is_empty().then_some(spare);
                Value::vector(Data::Nested(Nested { items, prototype }))
            })
        })
}

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Default::default() })]

    #[test]
    fn any_image_comes_back(value in any_value(), name in any_text(), line in any_text()) {
        let definition = Definition { lines: vec![line.clone(), name.clone()], locked: true, ..Default::default() };
        let mut image = holding(value.clone());
        image.levels.push(SavedLevel { records: Vec::new(),
            activity: SavedActivity::Call {
                callee: Callee::Own(definition.clone()),
                line: 1,
                suspended: false,
                damaged: true,
                locals: vec![(name.clone(), Object::Function(definition))],
            },
            statement: Some(SavedStatement {
                text: line,
                dialect: Dialect::default(),
                call: 3,
                classes: vec![(3, Class::Niladic)],
                operands: vec![
                    SavedOperand::List(vec![SavedOperand::Omitted, SavedOperand::Value(value)]),
                    SavedOperand::Variable(name),
                ],
            }),
        });
        prop_assert_eq!(parse(&text_of(&image)), Ok(image));
    }
}
