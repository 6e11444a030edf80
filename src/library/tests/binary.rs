use super::*;
use crate::array::{Data, Shape};

fn named(name: &str) -> Entry {
    let mut entry = period();
    entry.id.name = name.into();
    entry
}

#[test]
fn a_tape_keeps_everything_in_either_container() {
    for format in ["apl360-tape", "apl360-tape-simh"] {
        let (mut before, mut after) = (
            period(),
            only(written(format, &[period()]), "x.txt", format),
        );
        for entry in [&mut before, &mut after] {
            entry
                .image
                .objects
                .sort_by(|one, other| one.0.cmp(&other.0));
            entry.image.spent_names.clear();
        }
        assert_eq!(
            (after.id, after.image, after.warnings),
            (before.id, before.image, vec![])
        );
    }
}

#[test]
fn a_tape_grows_to_fit() {
    let mut entry = period();
    entry.image.objects.extend((0..300).map(|count| {
        (
            format!("NAME{count}"),
            Object::Variable(Value::ints(0..count)),
        )
    }));
    let read = only(written("tape", &[entry]), "x", "apl360-tape");
    assert_eq!(value(&read, "NAME299"), &Value::ints(0..299));
}

#[test]
fn a_tape_refuses_what_it_cannot_hold() {
    let mut entry = period();
    entry.define("WORD", Object::Variable(Value::text("lower")));
    let error = Format::named("tape").unwrap().write.unwrap()(&[entry], reader(), &mut Vec::new())
        .unwrap_err();
    assert_eq!(
        error.to_string(),
        "7 PERIOD: WORD: this format cannot hold 'l' (U+006C)"
    );
}

#[test]
fn damage_takes_only_the_workspace_that_it_strikes() {
    for format in ["apl360-tape", "apl360-tape-simh"] {
        let tape = written(format, &["A", "B", "C"].map(named));
        let middle = tape.len() / 2 - 200;
        let cases = [
            ([&tape[..middle], &tape[middle + 7..]].concat(), "AC"),
            (tape[..middle].to_vec(), "A"),
        ];
        for (bytes, whole) in cases {
            let (_, contents) = open(&bytes, "x").unwrap();
            assert_eq!(
                String::from_iter(contents.workspaces.iter().map(|entry| &*entry.id.name)),
                whole
            );
            assert!(
                contents.complaints()[0].starts_with("7 B is lost: at byte "),
                "{:?}",
                contents.complaints()
            );
        }
        let (_, contents) = open(&tape[..tape.len() - 98], "x").unwrap();
        assert_eq!((contents.workspaces.len(), contents.warnings.len()), (3, 1));
    }
}

#[test]
fn no_damage_to_a_tape_makes_its_reader_fail() {
    let [aws, simh] = ["tape", "apl360-tape-simh"].map(|format| written(format, &[period()]));
    survives_damage(&aws, "x");
    survives_damage(&simh[..400], "x");
}

#[test]
fn a_transfer_file_comes_back_in_either_code() {
    for format in ["atf", "atf-ebcdic"] {
        let mut entry = Entry::named("x");
        let text = ["z←Ⓐ∧f x;⎕IO", "", "z←'it''s ^ \u{2603}',x ⍝ ∧"].map(String::from);
        entry.define_function("Ⓐ", vec!["Ⓐ".into()], true);
        entry.define_function("f", [&["z←f x".into()], &text[..]].concat(), false);
        entry.define(
            "blanks",
            Object::Variable(Value::text(&"a\r\n ".repeat(40))),
        );
        entry.define("⎕CT", Object::Variable(Value::double(1e-14)));
        entry.define(
            "pair",
            Object::Variable(
                Value::nested(
                    Shape::from_elem(2, 1),
                    vec![Value::Int(2), Value::text("\u{2603}a")],
                )
                .unwrap(),
            ),
        );
        let bytes = written(format, std::slice::from_ref(&entry));
        let read = only(&bytes, "x", format);
        assert_eq!(read.image.objects, entry.image.objects[..4]);
        assert_eq!(script(&read), ["pair←(2)(((⎕UCS 9731),'a'))"]);
        drop((read, entry));
        survives_damage(&bytes, "x");
    }
}

#[test]
fn a_transfer_file_is_read_as_real_ones_are_written() {
    let records = [
        "XN\u{90}PP 0 7",
        "XC\u{90}PR 1 1  ",
        "XA",
        "XAx\u{BD}\u{90}AF 224",
        "XF\0\0junk \u{90}FX 'g' 'A',(\u{90}UCS 66),'C' 'D'",
    ];
    let bytes: Vec<u8> = records
        .iter()
        .flat_map(|record| {
            format!("{record:80}\r")
                .chars()
                .map(|code| code as u8)
                .collect::<Vec<_>>()
        })
        .collect();
    let entry = only(bytes, "x", "atf");
    assert_eq!(lines(&entry, "g"), ["g", "ABC", "D"]);
    assert_eq!(
        (value(&entry, "⎕PP"), script(&entry)),
        (&Value::Int(7), vec!["x←⎕UCS 9082"])
    );
    assert_eq!(entry.warnings.len(), 2);
}

pub fn apl11_sample(bytes: fn(f64) -> [u8; 8]) -> Vec<u8> {
    [
        b"apl\\11\norigin 0\nMF f\n\xECz\x90f x\nz\x90x^1\n\xEC\n\0CH \x95lx 1 1\nf\nDA n 1 2\n",
        &bytes(1.5)[..],
        &bytes(-3.0),
    ]
    .concat()
}

#[test]
fn an_apl11_workspace_has_either_byte_order() {
    for bytes in [f64::to_le_bytes, f64::to_be_bytes] {
        let file = apl11_sample(bytes);
        let entry = only(&file, "x", "apl11");
        assert_eq!(lines(&entry, "f"), ["z←f x", "z←x∧1"]);
        assert_eq!(
            (value(&entry, "⎕IO"), value(&entry, "⎕LX")),
            (&Value::Int(0), &Value::text("f"))
        );
        let floats = Data::Floats(
            crate::number::Format::Double,
            vec![1.5_f64.to_bits(), (-3.0_f64).to_bits()],
        );
        assert_eq!(value(&entry, "n"), &Value::vector(floats));
        drop(entry);
        survives_damage(&file, "x");
    }
}

#[test]
fn a_gnu_workspace_gives_its_global_names() {
    let file = include_str!("../../../tests/samples/gnu-workspace.xml");
    let entry = only(format!("{file}\0\0\0\0"), "x", "gnu-xml");
    assert_eq!(
        Vec::from_iter(value(&entry, "stock").items()),
        [Value::text("a>\""), Value::Int(-7), Value::double(2.5)]
    );
    assert_eq!(
        (value(&entry, "none").shape(), value(&entry, "⎕IO")),
        (&[0, 2][..], &Value::Int(0))
    );
    assert_eq!(
        (
            lines(&entry, "square")[1].as_str(),
            lines(&entry, "next")[0].as_str()
        ),
        ("z←x*2", "next←{⍵+1}")
    );
    assert_eq!(
        (entry.id.name.as_str(), object(&entry, "local")),
        ("shop", None)
    );
    assert_eq!(entry.warnings[0], "loop is left out: it contains itself");
    drop(entry);
    survives_damage(file.as_bytes(), "x");
}

#[test]
fn a_format_that_cannot_be_read_is_named() {
    let files: [(&[u8], &str, &str); 3] = [
        (b"\xAA\x03\0\0", "x", "Dyalog .dws"),
        (b"0123456789ABCDE\0APL2 WS", "x.apl", ")OUT"),
        (b"\x01\x02\0", "x.aws", "APLX"),
    ];
    for (bytes, file, named) in files {
        assert!(open(bytes, file).unwrap_err().to_string().contains(named));
    }
}
