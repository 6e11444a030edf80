use super::*;
use crate::display::decimal::Real;

fn try_fields(dialect: &str, controls: &[i64], shape: &[usize], floats: &str) -> Result<Value> {
    let system = system(dialect);
    let right = reshape(shape, system.floats(floats));
    format_with(&ints(controls), &right, &system.style())
}

fn row(dialect: &str, controls: &[i64], floats: &str) -> String {
    let shape = [floats.split(' ').count()];
    rows(try_fields(dialect, controls, &shape, floats)).concat()
}

#[test]
fn halves_round_away_and_zero_has_no_sign() {
    for dialect in ["aplsv", "aplsf", "dyalog"] {
        let text = row(dialect, &[6, 1], ".25 ¯.25 ¯.04 99.96 .05");
        assert_eq!(text, "   0.3  ¯0.3   0.0 100.0   0.1");
    }
}

#[test]
fn each_system_fits_a_zero_width_in_its_own_way() {
    assert_eq!(row("aplsv", &[1], "1 22.5"), "  1.0 22.5");
    assert_eq!(row("aplsv", &[0, 1, 0, 0], "1 ¯22"), " 1.0 ¯22");
    assert_eq!(row("aplsf", &[1], "1 22.5"), "   1.0  22.5");
    assert_eq!(row("dyalog", &[1], "1 22.5"), " 1.0 22.5");
}

#[test]
fn scaled_fields() {
    let floats = "¯.26 0 123";
    assert_eq!(row("aplsv", &[-2], floats), " ¯2.6E¯01  0.0E00   1.2E02 ");
    assert_eq!(row("aplsf", &[-2], floats), " ¯2.6E¯1   0        1.2E2  ");
    assert_eq!(row("dyalog", &[-2], floats), " ¯2.6E¯1 0.0E0 1.2E2");
    assert_eq!(row("dyalog", &[6, -2], floats), "******0.0E0 1.2E2 ");
}

#[test]
fn digits_past_the_precision_are_marked() {
    assert_eq!(row("dyalog", &[1], "1E17"), " 1000000000000000__._");
    assert_eq!(row("aplsf", &[1], "1E19"), "  100000000000000000__. ");
    assert_eq!(row("aplsv", &[1], "1E17"), " 100000000000000000.0");
}

#[test]
fn bad_controls_are_errors() {
    let error = |controls| failure(try_fields("aplsv", controls, &[3], "100"));
    assert_eq!(error(&[2, 0]), ErrorKind::Domain);
    assert_eq!(error(&[-4, 0]), ErrorKind::Domain);
    assert_eq!(error(&[9, i64::MAX]), ErrorKind::Domain);
    assert_eq!(error(&[4, 0, 4, 0]), ErrorKind::Length);
    assert_eq!(error(&[]), ErrorKind::Length);
    assert_eq!(error(&[i64::MIN]), ErrorKind::WsFull);
    assert_eq!(error(&[i64::MAX, 0]), ErrorKind::WsFull);
}

#[test]
fn the_shortcut_rounds_as_the_digits_do() {
    for dialect in ["apl360", "star", "dyalog"] {
        let format = system(dialect).0.floats;
        for step in -3000..3000 {
            let bits = number::from_f64(format, f64::from(step).powi(3) / 8000.0).unwrap();
            let real = Real::Float(format, bits);
            for places in 0..6 {
                let in_full = real.in_full();
                assert_eq!(
                    real.rounded(places),
                    in_full.keep(in_full.position(-places) + 1)
                );
            }
        }
    }
}
