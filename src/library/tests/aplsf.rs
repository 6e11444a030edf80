use super::*;
use crate::workspace::SavedActivity;

const BASE: u64 = 0o3000;
const TABLE: usize = 0o307;

/// A memory image, built by the rules that the reader follows.
struct Memory(Vec<u64>);

fn packed(bytes: &[u64]) -> Vec<u64> {
    bytes
        .chunks(4)
        .map(|four| (0..4).fold(0, |word, index| word << 9 | four.get(index).unwrap_or(&0)))
        .collect()
}

impl Memory {
    fn block(&mut self, owner: usize, content: &[u64]) -> usize {
        let at = self.0.len();
        self.0[owner] |= BASE + at as u64;
        self.0
            .push((content.len() as u64 + 1) << 18 | (BASE + owner as u64));
        self.0.extend(content);
        at
    }

    fn line(&mut self, owner: usize, bytes: &[u64]) {
        self.block(owner, &[&[bytes.len() as u64], &packed(bytes)[..]].concat());
    }
}

/// `F X` is suspended at its stop, with an integer `X` that hides a float.
fn words() -> Vec<u64> {
    let (function, variable) = (TABLE + 4, TABLE + 8);
    let mut memory = Memory(vec![0; TABLE + 12]);
    let heading = [
        (1, 1 << 18 | 1),
        (4, 0o746352_213542),
        (0o14, BASE << 18),
        (0o16, 0o777777),
        (0o17, 10),
        (0o23, 12),
        (0o37, 120),
    ];
    let names = [
        (function, 0o2400 << 18),
        (function + 1, 0o546 << 27),
        (variable, 0o2500 << 18),
        (variable + 1, 0o570 << 27),
    ];
    heading
        .into_iter()
        .chain(names)
        .for_each(|(at, word)| memory.0[at] = word);
    let lines = memory.block(function, &[0o204000 << 18 | 2, 0, 0, 0, 0o200000 << 18]) + 4;
    memory.line(lines, &[0o10, 0, 4, 0, 3]);
    memory.line(
        lines + 1,
        &[0o27, 2, 0, 0o541, 0o141, 0o221, 0o774, 0o777, 3],
    );
    memory.block(variable, &[1 << 18, 1, (1 << 36) - 7]);
    let frame = memory.block(
        0o103,
        &[
            0,
            0o20 << 18,
            1 << 18,
            0,
            0,
            BASE + function as u64,
            0,
            0,
            BASE + variable as u64,
            0o500 << 18,
        ],
    );
    memory.block(frame + 10, &[1, 2, 2, 0o201600 << 18, 0, 0o575300 << 18, 0]);
    memory.block(frame + 2, &[0, 0o20 << 18, 0, 0, 0, 0]);
    memory.0[0] = (memory.0.len() as u64) << 18 | 0o213542;
    memory.0
}

fn core_dump(word: u64) -> Vec<u8> {
    [&((word >> 4) as u32).to_be_bytes()[..], &[word as u8 & 15]].concat()
}

#[test]
fn every_packing_gives_the_same_workspace() {
    let ansi = |word: u64| {
        Vec::from_iter((0..5).map(|index| {
            let last_bit = if index == 4 { word << 7 } else { 0 };
            (word >> (29 - 7 * index) & 0x7F | last_bit) as u8
        }))
    };
    let dense = |pair: &[u64]| {
        (u128::from(pair[0]) << 36 | u128::from(*pair.get(1).unwrap_or(&0))).to_be_bytes()[7..]
            .to_vec()
    };
    let files: [Vec<u8>; 4] = [
        words().into_iter().flat_map(ansi).collect(),
        words().into_iter().flat_map(core_dump).collect(),
        words().into_iter().flat_map(u64::to_le_bytes).collect(),
        words().chunks(2).flat_map(dense).collect(),
    ];
    for file in files {
        let entry = only(file, "x", "aplsf");
        assert_eq!(lines(&entry, "F"), ["F X", "⎕IO←'A'''"]);
        let float = |number: f64| Value::Float(crate::number::Format::Pdp, number.to_bits());
        assert_eq!(
            Vec::from_iter(value(&entry, "X").items()),
            [float(1.5), float(-2.5)]
        );
        assert_eq!(value(&entry, "⎕IO"), &Value::Int(0));
        let SavedActivity::Call {
            line: 1,
            suspended: true,
            locals,
            ..
        } = &entry.image.levels[1].activity
        else {
            panic!()
        };
        assert_eq!(
            locals,
            &[("X".to_owned(), Object::Variable(Value::Int(-7)))]
        );
    }
}

#[test]
fn no_damage_makes_the_reader_fail() {
    survives_damage(&sample(), "x");
}

pub fn sample() -> Vec<u8> {
    words().into_iter().flat_map(core_dump).collect()
}
