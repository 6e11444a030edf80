use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use super::*;
use crate::charset::LINE_FEED;
use crate::dialect;
use crate::number::Format;

#[test]
fn each_system_has_its_own_free_form() {
    for (dialect, expected) in [
        ("apl360", "¯2.5  0.0001  1E¯5  1.5E12  0"),
        ("aplsv", "¯2.5 0.0001 1E¯5 1.5E12 0"),
        ("star", "¯2.5  0.0001  1E¯5  1.5E12  0"),
        ("aplsf", "¯2.5 0.0001 1.000E¯5  1.500E12  0"),
        ("dyalog", "¯2.5 0.0001 0.00001 1.5E12 0"),
    ] {
        let system = system(dialect).digits(4);
        let printed = system.print_floats(&[5], "¯2.5 .0001 .00001 1.5E12 0");
        assert_eq!(printed, [expected]);
    }
}

#[test]
fn only_star_rounds_integers() {
    let value = ints(&[123_456, i64::MIN]);
    let printed = |dialect| system(dialect).digits(3).print(&value);
    assert_eq!(printed("star"), ["1.23E5  ¯9.22E18"]);
    assert_eq!(printed("aplsv"), ["123456 ¯9223372036854775808"]);
}

#[test]
fn the_precision_is_consulted_only_for_floats() {
    let mut aplsv = system("aplsv");
    aplsv.0.digits = None;
    assert_eq!(aplsv.print(&ints(&[4, 5])), ["4 5"]);
    let fraction = aplsv.floats("4.5");
    assert_eq!(failure(aplsv.try_print(&fraction)), ErrorKind::Implicit);
}

#[test]
fn integer_matrices() {
    let value = reshape(&[2, 2], ints(&[1, -7, 300, 4]));
    let printed = |dialect| system(dialect).print(&value);
    assert_eq!(printed("apl360"), ["    1   ¯7", "  300    4"]);
    assert_eq!(printed("aplsv"), ["    1   ¯7", "  300    4"]);
    assert_eq!(printed("star"), ["  1  ¯7", "300   4"]);
    assert_eq!(printed("dyalog"), ["  1 ¯7", "300  4"]);
    let zeros = reshape(&[1, 2], ints(&[0]));
    assert_eq!(system("apl360").print(&zeros), [" 0 0"]);
    assert_eq!(system("aplsf").print(&zeros), ["  0  0"]);
}

#[test]
fn positional_matrices() {
    let printed = |dialect| {
        let system = system(dialect).digits(5);
        system.print_floats(&[2, 2], ".5 ¯12.25 3 100")
    };
    assert_eq!(
        printed("apl360"),
        ["    0.5       ¯12.25", "    3         100"]
    );
    assert_eq!(printed("aplsv"), ["    0.5   ¯12.25", "    3     100"]);
    assert_eq!(
        printed("aplsf"),
        ["    0.5      ¯12.25", "    3        100"]
    );
    assert_eq!(printed("star"), ["0.5  ¯12.25", "3.0  100.00"]);
    assert_eq!(printed("dyalog"), ["0.5 ¯12.25", "3   100"]);
}

#[test]
fn scaled_matrices() {
    let printed = |dialect| {
        let system = system(dialect).digits(3);
        system.print_floats(&[3, 1], "¯1.5E¯12 0 20")
    };
    assert_eq!(printed("apl360"), [" ¯1.50E¯12", "  0.00E0", "  2.00E1"]);
    assert_eq!(printed("aplsf"), [" ¯1.50E¯12", "  0", "  2.00E1"]);
    assert_eq!(printed("star"), ["¯1.5E¯12", " 0.0E000", " 2.0E001"]);
    assert_eq!(printed("dyalog"), ["¯1.5E¯12", " 0.0E0", " 2.0E1"]);
}

#[test]
fn star_scales_a_column_that_zeros_would_overfill() {
    let printed = system("star").digits(4).print_floats(&[2, 1], "123.5 .25");
    assert_eq!(printed, ["1.235E02", "2.500E¯1"]);
}

#[test]
fn xm6_leaves_the_units_blank_when_rounding_carries() {
    let printed = system("apl360")
        .digits(3)
        .print_floats(&[2, 1], "999.6 200");
    assert_eq!(printed, ["    100", "     200"]);
}

#[test]
fn a_foreign_float_keeps_its_whole_exponent() {
    let value = reshape(&[1, 2], system("star").floats("1E¯8000 1E8000"));
    let printed = system("apl360").digits(2).print(&value);
    assert_eq!(printed, ["  1.0E¯8000  1.0E8000"]);
}

#[test]
fn each_system_folds_in_its_own_way() {
    let vector = Value::ints(1001..=1008);
    let printed = |dialect, value| system(dialect).width(30).print(value);
    assert_eq!(
        printed("apl360", &vector),
        [
            "1001  1002  1003",
            "      1004  1005",
            "      1006  1007",
            "      1008"
        ]
    );
    assert_eq!(
        printed("aplsf", &vector),
        ["1001 1002 1003 1004 1005 1006", "      1007 1008"]
    );
    let matrix = reshape(&[2, 3], Value::ints(1_000_000_001..=1_000_000_006));
    let rows = ["1000000001  1000000002", "      1000000003"];
    assert_eq!(printed("star", &matrix)[..2], rows);
    assert_eq!(
        printed("dyalog", &matrix),
        [
            "1000000001 1000000002",
            "1000000004 1000000005",
            "",
            "      1000000003",
            "      1000000006"
        ]
    );
}

#[test]
fn blank_lines_part_the_planes() {
    let value = reshape(&[2, 2, 1, 1], Value::text("WXYZ"));
    assert_eq!(system("aplsv").print(&value).join("|"), "W||X|||Y||Z");
    assert_eq!(system("star").print(&value).join("|"), "W||X||Y||Z");
    let full = reshape(&[2, 1, 29], Value::text("W"));
    assert_eq!(system("apl360").width(30).print(&full).len(), 4);
}

#[test]
fn empty_arrays() {
    let lines = |dialect, shape| system(dialect).print(&reshape(shape, ints(&[0]))).len();
    assert_eq!([lines("apl360", &[0, 3]), lines("apl360", &[3, 0])], [1, 1]);
    assert_eq!([lines("dyalog", &[0, 3]), lines("dyalog", &[3, 0])], [0, 3]);
    let formatted = format(&reshape(&[0, 3], ints(&[0])), &system("dyalog").style());
    assert_eq!(formatted.unwrap().shape(), [0, 5]);
}

#[test]
fn line_ends_in_text() {
    let pair = Value::text(&format!("A\r{LINE_FEED}B"));
    assert_eq!(system("aplsf").print(&pair), ["A", "B"]);
    assert_eq!(
        system("dyalog").print(&Value::text("A\rB\nC")),
        ["A", "B", "C"]
    );
    let quoted = quote(&reshape(&[2, 1], ints(&[7, 8])), &system("aplsf").style());
    assert_eq!(rows(quoted), [format!("  7\r{LINE_FEED}  8")]);
    let typed = Value::text("AB\nC\rD○\u{8}|");
    assert_eq!(
        rows(page(&typed, &system("dyalog").style())),
        ["AB ", "  C", "D⌽ "]
    );
}

#[test]
fn the_sink_can_abandon_a_display() {
    let mut lines = 0;
    let mut sink = |_: &str| {
        lines += 1;
        Err(ErrorKind::Interrupt.because("enough"))
    };
    let mut sheet = Sheet::new(40, &mut sink);
    let shown = show(&mut sheet, &Value::ints(0..1000), &system("apl360").style());
    assert_eq!((failure(shown), lines), (ErrorKind::Interrupt, 1));
}

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(1), cases: 100, ..ProptestConfig::default() })]

    /// In every dialect and for every float format, `⍕` is what prints, and fields stay apart.
    #[test]
    fn format_agrees_with_print(
        numbers in prop::collection::vec((-999..1000, -12..12), 6),
        shift in prop::sample::select(vec![0, 0, 25, -25]),
        spread in 1..12,
        digits in 1..19_usize,
    ) {
        for format in [Format::Hex, Format::Double, Format::Star, Format::Pdp] {
            let floats = numbers.iter().map(|&(mantissa, power)| {
                let number = f64::from(mantissa) * 10_f64.powi(shift + power / spread - 2);
                number::from_f64(format, number).unwrap()
            });
            let value = Value::new([3, 2][..].into(), Data::Floats(format, floats.collect()));
            for dialect in dialect::ALL {
                let system = system(dialect.name).digits(digits);
                let (printed, formatted) = (system.print(&value), system.format(&value));
                for (printed, formatted) in printed.iter().zip(&formatted) {
                    prop_assert!(printed.split_whitespace().eq(formatted.split_whitespace()));
                    // XM6 lets fields touch, and cuts what overflows.
                    prop_assert!(dialect.name == "apl360" || printed.split_whitespace().count() == 2);
                }
            }
        }
    }
}
