//! Text from one terminal's code to another's.

use super::wire::Encoder;
use super::{Device, Source};
use crate::charset::{self, NEWLINE, Place, Row, TextError};
use crate::dialect::Dialect;

/// Translates text. The dialect chooses the mnemonics, and says what lower case is in a code that
/// has none. A character that the other code cannot carry is an error, so nothing is lost.
pub fn translate(
    bytes: &[u8],
    from: &'static Device,
    to: &'static Device,
    dialect: &Dialect,
) -> Result<Vec<u8>, TextError> {
    let rules = &dialect.typing;
    let mut encoder = Encoder::new(to);
    let mut translated = Vec::with_capacity(bytes.len());
    for (line, number) in Source::read_all(from, bytes)?.iter().zip(1..) {
        let mut text = glyphs(line, from, dialect);
        if to.is_teletype() {
            text = rules.mnemonics.encode(&text);
        }
        let fold = |glyph| {
            if encoder.carries(glyph) {
                glyph
            } else {
                rules.folding.case.fold(glyph)
            }
        };
        let text: String = text.chars().map(fold).chain([NEWLINE]).collect();
        if let Some(glyph) = text.chars().find(|&glyph| !encoder.carries(glyph)) {
            let glyph = charset::describe(glyph);
            return Err(TextError {
                line: number,
                cause: format!("the code of the terminal {} has no {glyph}", to.name),
            });
        }
        encoder.encode(&text, &mut translated);
    }
    encoder.finish(&mut translated);
    Ok(translated)
}

/// A line in inner characters, with its overstrikes merged where they make one.
fn glyphs(line: &str, from: &Device, dialect: &Dialect) -> String {
    let rules = &dialect.typing;
    let strikes = match from.code() {
        Some(_) => line.replace('\t', " "),
        None if from.is_teletype() => rules.mnemonics.decode(line),
        None => Place::Code.fold(line, rules.folding),
    };
    let row = Row::printed(&strikes);
    let blanks = row.cells.iter().rev().take_while(|cell| cell.glyph == ' ');
    row.text() + &" ".repeat(blanks.count())
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;
    use proptest::test_runner::{Config, RngSeed, TestRunner};

    use super::*;
    use crate::charset::{BACKSPACE, layout, overstrike};
    use crate::dialect;
    use crate::terminal::{DEVICES, UNICODE};

    fn through(text: &str, from: &str, to: &str) -> Result<Vec<u8>, TextError> {
        let [from, to] = [from, to].map(|name| Device::named(name).unwrap());
        translate(text.as_bytes(), from, to, dialect::ALL[0])
    }

    #[test]
    fn each_code_has_its_own_bytes() {
        let bytes = |to| through("a←⍳⌽", "unicode", to).unwrap();
        assert_eq!(bytes("key"), b"a[IO\x08M\n");
        assert_eq!(bytes("bit"), b"a@IO\x08M\n");
        assert_eq!(bytes("la36"), b"\x0fa\x0e[IO\x08M\n\x0f");
        assert_eq!(bytes("tty"), b"a_.IO.RV\n");
        assert_eq!(
            bytes("2741"),
            [0x27, 0x20, 0x0E, 0x26, 0x28, 0x2E, 0x21, 0x3E, 0x2D]
        );
        assert_eq!(through("2 3@R.IO6", "tty", "key").unwrap(), b"2 3RI6\n");
    }

    #[test]
    fn a_character_that_cannot_be_carried_is_named() {
        let error = through("1\n2é", "unicode", "key").unwrap_err().to_string();
        assert_eq!(
            error,
            "line 2: the code of the terminal key has no é (U+00E9)"
        );
    }

    #[test]
    fn any_text_that_a_code_can_carry_comes_back_unchanged() {
        let named = layout::names().iter().map(|row| row.0);
        let all: Vec<char> = named
            .chain('A'..='Z')
            .chain('0'..='9')
            .chain([' '])
            .collect();
        let cdc = (
            Device::named("tty").unwrap(),
            Dialect::named("star").unwrap(),
        );
        for (device, dialect) in DEVICES
            .iter()
            .map(|device| (device, dialect::ALL[0]))
            .chain([cdc])
        {
            let encoder = Encoder::new(device);
            let is_carried = |&glyph: &char| device.is_teletype() || encoder.carries(glyph);
            let carried: Vec<char> = all.iter().copied().filter(is_carried).collect();
            let survives = |glyphs: &[char]| {
                let text = charset::to_unicode(&glyphs.iter().collect::<String>()) + "\n";
                let coded = translate(text.as_bytes(), &UNICODE, device, dialect).unwrap();
                let back = translate(&coded, device, &UNICODE, dialect).unwrap();
                assert_eq!(String::from_utf8(back).unwrap(), text, "{}", device.name);
            };
            survives(&carried);
            survives(&['.', 'R', 'O', '$', 'R', 'O']);
            let config = Config {
                cases: 64,
                rng_seed: RngSeed::Fixed(2741),
                failure_persistence: None,
                ..Config::default()
            };
            let texts = prop::collection::vec(prop::sample::select(carried), 0..40);
            let outcome = TestRunner::new(config).run(&texts, |glyphs| {
                survives(&glyphs);
                Ok(())
            });
            outcome.unwrap();
        }
    }

    #[test]
    fn overstrikes_arrive_in_either_order_in_every_code() {
        for device in DEVICES.iter().filter(|device| !device.is_teletype()) {
            let is_key = |glyph| {
                device
                    .code()
                    .is_none_or(|code| code.position(glyph).is_some())
            };
            for row in overstrike::all().filter(|row| row.strikes.into_iter().all(is_key)) {
                let [one, other] = row.strikes;
                for strikes in [[one, BACKSPACE, other], [other, BACKSPACE, one]] {
                    let mut coded = Vec::new();
                    Encoder::new(device).encode(&String::from_iter(strikes), &mut coded);
                    let back = translate(&coded, device, &UNICODE, dialect::ALL[0]).unwrap();
                    assert_eq!(
                        back,
                        charset::to_unicode(&format!("{}\n", row.glyph)).as_bytes()
                    );
                }
            }
        }
    }
}
