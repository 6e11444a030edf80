//! The number systems against their definitions, on seeded random numbers.

use super::elementary::{binomial, logarithm, pi_times};
use super::{
    Digits, Elementary, Float, Format, Hex, Pdp, Star, Wide, convert, digits, from_f64, parse,
    spell_exact, with_float,
};

const FORMATS: [Format; 4] = [Format::Hex, Format::Double, Format::Star, Format::Pdp];

/// A fixed sequence of well-mixed words.
pub struct Sequence(pub u64);

impl Sequence {
    pub fn word(&mut self) -> u64 {
        self.0 = self.0.wrapping_mul(0x5851_F42D_4C95_7F2D).wrapping_add(1);
        self.0 ^ self.0 >> 33
    }

    pub fn below(&mut self, bound: usize) -> usize {
        (self.word() % bound as u64) as usize
    }

    /// A float within about 2*`spread` of 1, either way.
    pub fn float<F: Float>(&mut self, spread: usize) -> F {
        let power = self.below(2 * spread + 1) as i32 - spread as i32;
        let wide = Wide::new(self.below(2) == 0, self.word().into(), power - 64);
        F::from_wide(wide).unwrap_or(F::MAX)
    }
}

fn read<F: Float>(text: &str) -> F {
    F::from_word(parse(F::FORMAT, text).expect("a number in range"))
}

fn shown<F: Float>(number: F, count: usize) -> String {
    let Digits {
        digits,
        exponent,
        negative,
    } = digits(F::FORMAT, number.to_word(), count);
    format!(
        "{}{}E{exponent}",
        if negative { "-" } else { "" },
        String::from_utf8_lossy(&digits)
    )
}

#[test]
fn hex_constants_round_and_quotients_truncate() {
    assert_eq!(read::<Hex>(".1"), Hex(0x4019_9999_9999_999A));
    assert_eq!(Hex::ONE.over(read("10")), Hex(0x4019_9999_9999_9999));
    assert_eq!(read::<Hex>("¯1E99"), Hex::MAX.negated());
    assert_eq!(read::<Hex>("1E¯99"), Hex::ZERO);
    assert_eq!(read::<Hex>("0E99999999999999999999999"), Hex::ZERO);
}

#[test]
fn hex_addition_keeps_one_guard_digit() {
    let mut sequence = Sequence(1);
    for _ in 0..20_000 {
        let (left, right): (Hex, Hex) = (sequence.float(40), sequence.float(40));
        let unit = ((left
            .magnitude()
            .larger(right.magnitude())
            .to_wide()
            .exponent
            + 3)
            & !3)
            - 60;
        let cut = |number: Hex| number.to_wide().scaled(-unit).to_int();
        let sum = Wide::from_int(cut(left) + cut(right)).scaled(unit);
        assert_eq!(left.add(right), Hex::from_wide(sum), "{left:?} {right:?}");
    }
}

fn products_and_quotients_are_cut<F: Float>(spread: usize) {
    let mut sequence = Sequence(2);
    for _ in 0..10_000 {
        let (left, right): (F, F) = (sequence.float(spread), sequence.float(spread));
        assert_eq!(
            left.mul(right),
            F::from_wide(left.to_wide() * right.to_wide())
        );
        assert_eq!(
            left.div(right),
            F::from_wide((left.to_wide() / right.to_wide()).nudged(120))
        );
    }
}

#[test]
fn truncating_formats_cut_the_exact_result() {
    products_and_quotients_are_cut::<Hex>(240);
    products_and_quotients_are_cut::<Star>(28_000);
    let mut sequence = Sequence(3);
    for _ in 0..10_000 {
        let (left, right): (Star, Star) = (sequence.float(35), sequence.float(35));
        assert_eq!(
            left.add(right),
            Star::from_wide(left.to_wide() + right.to_wide())
        );
    }
}

#[test]
fn a_long_hex_sum_is_the_sum_of_its_steps() {
    let mut sequence = Sequence(4);
    for spread in [0, 3, 20, 250] {
        for _ in 0..50 {
            let terms: Vec<Hex> = (0..200).map(|_| sequence.float(spread)).collect();
            let stepwise = terms.iter().try_rfold(Hex::ZERO, |sum, term| term.add(sum));
            assert_eq!(Hex::ZERO.sum_onto(&terms), stepwise);
        }
    }
}

#[test]
fn every_float_is_spelled_so_that_it_reads_back() {
    let mut sequence = Sequence(5);
    for (format, spread) in FORMATS.into_iter().zip([262, 1080, 28_720, 130]) {
        for round in 0..3000 {
            let bits = with_float!(format, F => sequence.float::<F>(if round % 2 == 0 { spread } else { 20 }).to_word());
            let spelling = spell_exact(format, bits);
            assert_eq!(
                parse(format, &spelling),
                Some(bits),
                "{format:?} {spelling}"
            );
        }
        for text in ["0.1", "¯2.0", "1500.0", "1E¯7", "1.25E20", "0.0"] {
            assert_eq!(
                spell_exact(format, parse(format, text).expect("in range")),
                text
            );
        }
    }
}

#[test]
fn digits_follow_each_format() {
    assert_eq!(shown(read::<Hex>("1.25"), 2), "12E0");
    assert_eq!(shown(read::<Hex>("1.9"), 1), "1E0");
    assert_eq!(shown(Hex::MAX, 10), "7237005577E75");
    assert_eq!(shown(read::<Hex>(".07"), 16), "7000000000000001E-2");
    assert_eq!(shown(-1.25, 2), "-13E0");
    assert_eq!(shown(9.5, 1), "1E1");
    assert_eq!(shown(0.1, 20), "10000000000000001000E-1");
    assert_eq!(shown(Star::MAX, 4), "9537E8644");
    assert_eq!(shown(Pdp::MAX, 10), "1701411835E38");
    let mut sequence = Sequence(6);
    for _ in 0..3000 {
        let number: f64 = sequence.float(1000);
        assert_eq!(shown(number, 15), format!("{number:.14E}").replace('.', ""));
    }
}

#[test]
fn ranges_are_kept_in_conversion() {
    assert_eq!(parse(Format::Pdp, "2E38"), None);
    assert_eq!(parse(Format::Pdp, "1E¯39"), Some(0));
    assert_eq!(parse(Format::Star, "1E8645"), None);
    assert_eq!(
        convert(Format::Double, Format::Hex, 1e76_f64.to_bits()),
        None
    );
    assert_eq!(
        convert(
            Format::Star,
            Format::Double,
            read::<Star>("1E400").to_word()
        ),
        None
    );
    assert_eq!(from_f64(Format::Double, -0.0), Some(0));
}

#[test]
fn elementary_functions_are_the_true_value_truncated() {
    let half = Hex::HALF;
    assert_eq!(
        Elementary::Exp.of(Hex::ONE),
        Some(Hex(0x412B_7E15_1628_AED2))
    );
    assert_eq!(Elementary::Ln.of(half), Some(Hex(0xC0B1_7217_F7D1_CF79)));
    assert_eq!(
        Elementary::Atan.of(Hex::ONE),
        Some(Hex(0x40C9_0FDA_A221_68C2))
    );
    assert_eq!(Elementary::Sqrt.of(half), Some(Hex(0x40B5_04F3_33F9_DE65)));
    assert_eq!(Elementary::Exp.of(Hex::ZERO), Some(Hex::ONE));
    assert_eq!(
        shown(Elementary::Sin.of(pi_times(Hex::ONE).unwrap()).unwrap(), 10),
        "1743934249E-16"
    );
    assert_eq!(logarithm(10.0, 1000.0), Some(3.0));
    assert_eq!(binomial(5.0, 52.0), Some(2_598_960.0));
}

#[test]
fn elementary_functions_agree_with_the_host() {
    use Elementary::*;
    let mut sequence = Sequence(7);
    for function in [
        Exp, Ln, Sqrt, Sin, Cos, Tan, Asin, Acos, Atan, Sinh, Cosh, Tanh,
    ] {
        for _ in 0..300 {
            let number = sequence.float::<f64>(3).abs() / 8.0;
            let hex = function
                .of(Hex::from_f64(number).unwrap())
                .unwrap()
                .to_f64();
            let host = function.of(number).unwrap();
            assert!(
                (hex - host).abs() <= 1e-15 * host.abs(),
                "{function:?} {number}: {hex} {host}"
            );
        }
    }
}

#[test]
fn hexadecimal_floats_meet_doubles_as_wide_numbers_do() {
    let mut sequence = Sequence(8);
    for _ in 0..5000 {
        let (hex, double) = (sequence.float::<Hex>(270), sequence.float::<f64>(270));
        assert_eq!(hex.to_f64(), hex.to_wide().to_f64());
        assert_eq!(Hex::from_f64(double), Hex::from_wide(double.to_wide()));
    }
    assert_eq!(
        [0.0, -0.0, f64::NAN].map(Hex::from_f64),
        [Some(Hex::ZERO), Some(Hex::ZERO), None]
    );
}
