//! Writes APL by its grammar, from the vocabulary's tables and a pool of awkward values.
//!
//! In a pattern, a small Greek letter or other mark stands for a phrase: `α` a value, `ε` an
//! expression, `φ` and `ψ` functions of one and two arguments, `ν` a variable, `η` the name of
//! a function, `κ` a number, `σ` a statement, `θ` a system name, `ω` a text.

use super::random::Random;
use crate::dialect::Dialect;
use crate::dialect::vocabulary::{COMMANDS, GLYPHS, Meaning, system_names};

const SMALL: &str = "0 0 1 1 1 2 2 3 4 ¯1 ¯1 ¯2 5 7 0.5 1.5 ¯0.5 10";
const EXTREME: &str = "15 16 17 63 64 65 127 255 256 1000 32768 65536 1114112 55296 16777216 \
    2147483647 ¯2147483648 2147483648 4294967296 34359738367 140737488355327 9007199254740993 \
    4611686018427387904 9223372036854775807 ¯9223372036854775807 ¯9223372036854775808 \
    9223372036854775808 1E18 ¯1E18 1E19 1E38 7E75 ¯7E75 1E¯78 1E¯38 1E308 ¯1E308 1E¯320 \
    1E6144 1E8000 0.99999999999999 1E¯13 170 1E9 ¯1E9 1287 645";
const ARRAYS: &str = "(⍳0) '' (⍳3) (⍳5) (⍳70) (,κ) (,κ) (κ,κ) (κ,κ) (κ,κ,κ) 1·0·1 0·1·1·0 2·1 1·1 \
    (2·3⍴⍳6) (3·3⍴κ,⍳4) (2·2⍴κ,κ) (0·3⍴0) (3·0⍴'') (0·0⍴κ) (1·1⍴κ) (2·3·4⍴⍳24) (2·0·2⍴1) \
    (2·3⍴'ABCDEF') (130⍴1·0·0) (9·9⍴0·1) ((15⍴1)⍴κ) ((8⍴2)⍴1·0) ((0,κ)⍴0) ((κ,0)⍴'') \
    ((κ,0,κ)⍴0) (0·1E9·1E9⍴0) (1E9·1E9·0⍴0) \
    (0·1E18·1E18⍴0) (1E18·1E18·0⍴0) (2·1E18·1E18·0⍴0) (1E18·0⍴0) (0·1E18⍴0) (κ⍴κ) (0.5+⍳4) ω ω ω 'A' ⎕AV";
const NESTED: &str = "⍬ (⊂α) (α·α) (α·α) (α·α·α) (0⍴⊂α) (2·2⍴α·α) (⊂⊂α) (1·'A') (⊂⍬) (,⊂α) \
    1J1 0J¯1 (1J2·3) 1E308J1E308 # ⎕SE N (⎕NS'') (N·#) (0⍴#) ⎕NULL N.A (⎕UCS·κ) (⎕OR'η') \
    (0·2⍴⊂α) (ω·ω) (κ·ω) (α·κ) ⍵ ⍺ (κ·'E'·ω) (κ·'C'·'→κ')";
const TEXTS: &str = "'ν' 'η' 'ν·η' 'ABC' '·' 'N' 'N.η' '#' 'θ' 'I5' 'F8.2,A1' 'E9.κ' 'κIκ' \
    'κ(Aκ,Xκ)' 'CBKκFκ.κ' 'G⊂99/Z9⊃' 'Tκ,I2' '1+' '→κ' '→' 'ηκ' 'ν←κ' ')SI' ')CLEAR' '∇η' 'FILE' \
    '(.*)+\\1' '\\0&' '1·2·X' '⍎ν' '⎕' (2·4⍴'R←η·R←η·') (3·1⍴'ηνκ')";
const FLAT: &str = "α α φα φα φε αψα αψα αψα αψα αψε (ε)ψα ψ/α ψ⌿α ψ\\α ψ⍀α ψ/[α]α ψ\\[κ]α \
    α∘.ψα αψ.ψα αψ[κ]α αψ[α]α φ[κ]α α[α] ν[α;α] α[;α] ν[α;;] α/α α\\α α⌿α α/[κ]α ν←ε η αη·α η·α";
const DERIVED: &str = "ψ¨ ψ⍨ (ψ∘φ) (α∘ψ) (ψ∘α) (φ⍣κ) (ψ⍣κ) (φ⍣¯1) (ψ⍣¯1) (φ⍣≡) (α∘ψ⍣¯1) (ψ/) \
    (ψ\\) (ψ⌿) (ψ.ψ) (∘.ψ) {ε} {⍺ψ⍵} {φ⍵} {ε:ε⋄ε} {κ::ε⋄ε} {⍺←α⋄σ⋄⍺ψ⍵} {∇φ⍵} {} (ψ{⍺⍺·⍵}) \
    (ψ{⍺·⍵⍵·⍺⍺·⍵}ψ) (ψ[α]) η N.η N.ψ (ψ·OP) (ψ&) (ω·θ·ω) (ψ⍠α)";
const STATEMENTS: &str = "ν←ε ν←ε ν←α ν[α]←α ν[α;α]←α ν[;α]←α θ←α θ←κ θ[α]←α →ε →κ → →⎕LC ε;ε \
    ⎕←ε ⍞←ε ν←⎕ ν←⍞ S∆η←α T∆η←α ⍎ω";
const NESTED_STATEMENTS: &str = "(φν)←α (αψν)←α (αψφν)←α (φ¨ν)←α (αψν)ψ←α νψ←α ν[α]ψ←α ν·ν←α \
    (ν(ν·ν))←α N.ν←α α.ν←α α.(ε) η←ψ η←ψ σ⋄σ ⎕CS·α 'N'⎕NS·α ⎕FR←1287 ⎕ML←κ ⎕TRAP←α ν[]←α";
const VARIABLES: &str = "A B C X Y R";
const FUNCTIONS: &str = "F G H";
const COMMAND_WORDS: &str = "W W W η ν κ κ η·ν κ·W W·η W:K :K CONTINUE HOLD ω N # ε W.APL θ ψ";
/// Marks that are no function, and characters that the edges of the program treat specially.
const MARKS: &str = "( ) [ ] { } ; : ⋄ ← → ∇ ⍫ ⍝ ' ' \" ¯ . E J ∘ # ## ⎕ ⍞ ⍺ ⍵ ⍺⍺ ∇∇ :: $ @ _ ∆ \
    \u{8} \u{8}_ \u{332} \u{1b}[2J \u{7} \u{9b} \u{202e} \u{fffd} 😀 漢 é Ⓐ a .RO $RO :If :End ·";

pub struct Writer<'a> {
    pub random: &'a mut Random,
    pub dialect: &'static Dialect,
    /// Each phrase uses some, and when it is gone the phrases are simple.
    fuel: usize,
}

impl<'a> Writer<'a> {
    pub fn new(random: &'a mut Random, dialect: &'static Dialect) -> Self {
        Self {
            random,
            dialect,
            fuel: 0,
        }
    }

    /// One of these patterns, filled in.
    pub fn write(&mut self, patterns: &str) -> String {
        self.fuel = 4 + self.random.below(16);
        self.fill(patterns)
    }

    fn fill(&mut self, patterns: &str) -> String {
        let pattern = self.random.word(patterns);
        pattern.chars().map(|mark| self.phrase(mark)).collect()
    }

    fn phrase(&mut self, mark: char) -> String {
        self.fuel = self.fuel.saturating_sub("αεφψσ".contains(mark).into());
        let nests = self.dialect.is_nested() && self.fuel > 0 && self.random.one_in(3);
        match mark {
            'κ' if self.random.one_in(4) => self.fill(EXTREME),
            'κ' => self.fill(SMALL),
            'ν' => self.fill(VARIABLES),
            'η' => self.fill(FUNCTIONS),
            'ω' => self.fill(TEXTS),
            'α' if nests => self.fill(NESTED),
            'α' if self.random.one_in(2) => self.fill("κ κ κ ν ν ν θ"),
            'α' => self.fill(ARRAYS),
            'ε' | 'σ' if self.fuel == 0 => self.fill("α"),
            'ε' => self.fill(FLAT),
            'σ' if nests => self.fill(NESTED_STATEMENTS),
            'σ' if self.random.one_in(3) => self.fill(STATEMENTS),
            'σ' => self.fill("ε"),
            'φ' | 'ψ' if nests => self.fill(DERIVED),
            'φ' => self.function(1),
            'ψ' => self.function(2),
            'θ' => self.system_name(&|meaning| meaning.arguments().unwrap_or(0) == 0),
            _ => mark.to_string(),
        }
    }

    fn system_name(&mut self, suits: &dyn Fn(Meaning) -> bool) -> String {
        let names = system_names().filter(|word| word.systems.include(self.dialect));
        let names: Vec<_> = names.filter(|word| suits(word.meaning)).collect();
        match names.is_empty() {
            true => self.fill("ν"),
            false => format!(" {} ", self.random.pick(&names).spelling),
        }
    }

    fn function(&mut self, arguments: u8) -> String {
        let suits = |meaning: Meaning| meaning.arguments() == Some(arguments);
        if self.dialect.syntax.reserves_quad_names && self.random.one_in(4) {
            return self.system_name(&suits);
        }
        let glyphs = GLYPHS
            .iter()
            .filter(|word| word.systems.include(self.dialect));
        let glyphs: Vec<_> = glyphs.filter(|word| suits(word.meaning)).collect();
        self.random.pick(&glyphs).spelling.to_string()
    }

    pub fn command(&mut self) -> String {
        let commands = COMMANDS
            .iter()
            .filter(|word| word.systems.include(self.dialect));
        let name = self.random.pick(&Vec::from_iter(commands)).spelling;
        let words = (0..self.random.below(3)).map(|_| self.write(COMMAND_WORDS));
        format!("){name} {}", Vec::from_iter(words).join(" "))
    }

    /// Any token, or something that is none.
    pub fn token(&mut self) -> String {
        match self.random.below(6) {
            0 | 1 => self.random.word(MARKS),
            2 => self.random.pick(GLYPHS).spelling.to_string(),
            _ => self.write("κ κ ν η θ φ ψ ω"),
        }
    }

    /// The line with one of its numbers, or some stretch of it, changed.
    pub fn vary(&mut self, line: &str) -> String {
        let mut text: Vec<char> = line.chars().collect();
        let from = self.random.below(text.len());
        let call = (from..text.len())
            .chain(0..from)
            .find(|&at| text[at] == '⎕');
        if let Some(start) = call.filter(|_| self.random.one_in(2)) {
            // One argument of a system name is kept, so that the other is reached.
            let letters = text[start + 1..]
                .iter()
                .take_while(|own| own.is_alphabetic());
            let end = start + 1 + letters.count();
            let [before, name, after] =
                [0..start, start..end, end..text.len()].map(|part| String::from_iter(&text[part]));
            let value = self.write("α");
            return match self.random.below(4) {
                0 => format!("{value} {name}{after}"),
                1 => format!("{before}{name}({after}),{value}"),
                _ if after.starts_with('←') => format!("{before}{name}←{value}"),
                _ => format!("{before}{name} {value}"),
            };
        }
        let digit = (from..text.len()).find(|&at| text[at].is_ascii_digit());
        if let Some(start) = digit.filter(|_| !self.random.one_in(3)) {
            let length = text[start..]
                .iter()
                .take_while(|own| own.is_ascii_digit())
                .count();
            let patterns = if self.random.one_in(2) {
                EXTREME
            } else {
                "κ α"
            };
            text.splice(start..start + length, self.write(patterns).chars());
        } else {
            let token: Vec<char> = self.token().chars().collect();
            self.random.disturb(&mut text, &token);
        }
        text.into_iter().collect()
    }
}
