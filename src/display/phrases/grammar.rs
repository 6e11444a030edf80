//! What a list of format phrases can say, in each of its two forms.

use crate::display::edit::{Precision, Symbols};
use crate::error::ErrorKind;

/// What sets `$` and `⎕FMT` apart.
pub struct Grammar {
    /// The pairs that may surround text.
    pub delimiters: &'static [(char, char)],
    /// The letters of phrases, each with the qualifiers that it takes.
    pub phrases: &'static [(char, &'static str)],
    /// How deep groups may nest.
    pub most_depth: usize,
    /// Whether the digits of an `F` or `E` phrase must leave two columns of its width free.
    pub checks_width: bool,
    pub malformed: ErrorKind,
}

pub const DOLLAR: Grammar = Grammar {
    delimiters: &[('⍞', '⍞'), ('⍝', '⍝')],
    phrases: &[
        ('A', ""),
        ('E', ""),
        ('F', "BCLMNPQRZ"),
        ('I', "BCLMNPQRZ"),
        ('X', ""),
    ],
    most_depth: 3,
    checks_width: false,
    malformed: ErrorKind::Syntax,
};

pub const QUAD_FMT: Grammar = Grammar {
    delimiters: &[('<', '>'), ('⊂', '⊃'), ('⎕', '⎕'), ('⍞', '⍞'), ('¨', '¨')],
    phrases: &[
        ('A', "L"),
        ('E', "BKLMNOPQRS"),
        ('F', "BCKLMNOPQRSZ"),
        ('G', "BKOS"),
        ('I', "BCKLMNOPQRSZ"),
        ('T', ""),
        ('X', ""),
    ],
    most_depth: 32,
    checks_width: true,
    malformed: ErrorKind::Format,
};

pub struct Phrase {
    pub repeat: usize,
    pub action: Action,
}

pub enum Action {
    Data(Box<Field>),
    Text(Vec<char>),
    Skip(isize),
    /// Goes to a column, counted from 1, or for 0 to the first that is still free.
    Tab(usize),
    Group(Vec<Phrase>),
}

pub enum Form {
    Character,
    Number(Precision),
    /// A picture whose selectors take the digits of a whole number.
    Pattern(Vec<char>),
}

/// The text on each side of a number.
#[derive(Default)]
pub struct Affixes {
    pub before: Vec<char>,
    pub after: Vec<char>,
}

/// A phrase that takes a column of data.
pub struct Field {
    pub form: Form,
    pub width: usize,
    pub blank_zero: bool,
    pub left: bool,
    pub zero_fill: bool,
    /// The power of ten that a number is multiplied by.
    pub scale: i32,
    pub negative: Affixes,
    pub positive: Affixes,
    pub background: Vec<char>,
    /// Values that are shown as text instead.
    pub replacements: Vec<(f64, Vec<char>)>,
    pub symbols: Symbols,
    /// Pairs of a standard symbol and the one that takes its place.
    pub substitutes: Vec<char>,
}

impl Field {
    pub fn plain(symbols: Symbols) -> Self {
        Self {
            form: Form::Character,
            width: 0,
            blank_zero: false,
            left: false,
            zero_fill: false,
            scale: 0,
            negative: Affixes {
                before: vec![symbols.minus],
                after: Vec::new(),
            },
            positive: Affixes::default(),
            background: Vec::new(),
            replacements: Vec::new(),
            symbols,
            substitutes: Vec::new(),
        }
    }

    /// What is written for a standard symbol.
    pub fn symbol(&self, standard: char) -> char {
        let mut pairs = self.substitutes.chunks_exact(2);
        let pair = pairs.rfind(|pair| pair[0] == standard);
        pair.map_or(standard, |pair| pair[1])
    }
}
