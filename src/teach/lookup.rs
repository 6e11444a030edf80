//! Every word, from the vocabulary, joined to its description and example in `words/`.
//!
//! The grammar's own marks, such as `←`, are in no vocabulary, so `words/marks.tsv` lists them.

use std::sync::LazyLock;

use crate::dialect::vocabulary::{COMMANDS, GLYPHS, Meaning, Word, system_names};
use crate::dialect::{Dialect, Systems};

/// The last holds the marks.
const TABLES: [&str; 4] = [
    include_str!("words/glyphs.tsv"),
    include_str!("words/names.tsv"),
    include_str!("words/commands.tsv"),
    include_str!("words/marks.tsv"),
];

/// A row of a table.
struct Note {
    spelling: &'static str,
    name: &'static str,
    /// The names of the systems that it is for. Empty for all.
    systems: &'static str,
    description: &'static str,
    example: &'static str,
}

fn notes(table: &'static str) -> impl Iterator<Item = Note> {
    let rows = table.lines().filter(|row| !row.starts_with("# "));
    rows.skip(1).map(|row| {
        let mut cells = row.split('\t');
        let [spelling, name, systems, description, example] =
            std::array::from_fn(|_| cells.next().unwrap_or(""));
        Note {
            spelling,
            name,
            systems,
            description,
            example,
        }
    })
}

impl Note {
    fn suits(&self, dialect: &Dialect) -> bool {
        self.systems.is_empty() || self.systems.split(' ').any(|name| name == dialect.name)
    }
}

/// One meaning of one spelling.
#[derive(Clone)]
pub struct Sense {
    /// With the `)` of a command.
    pub spelling: String,
    pub name: &'static str,
    /// A command or a mark has none.
    meaning: Option<Meaning>,
    /// Those of the vocabulary's entries. A mark has none.
    systems: Vec<Systems>,
}

pub fn all() -> &'static [Sense] {
    static SENSES: LazyLock<Vec<Sense>> = LazyLock::new(|| {
        fn entry<S, M>(word: &Word<S, M>, spelling: String, meaning: Option<Meaning>) -> Sense {
            Sense {
                spelling,
                name: word.name,
                meaning,
                systems: vec![word.systems],
            }
        }
        let glyphs =
            (GLYPHS.iter()).map(|word| entry(word, word.spelling.into(), Some(word.meaning)));
        let names =
            system_names().map(|word| entry(word, word.spelling.into(), Some(word.meaning)));
        let commands =
            (COMMANDS.iter()).map(|word| entry(word, format!("){}", word.spelling), None));
        let marks = notes(TABLES[3]).map(|note| Sense {
            spelling: note.spelling.into(),
            name: note.name,
            meaning: None,
            systems: Vec::new(),
        });
        let mut senses: Vec<Sense> = Vec::new();
        for sense in glyphs.chain(names).chain(commands).chain(marks) {
            let is_same = |own: &&mut Sense| own.name == sense.name && own.form() == sense.form();
            match senses.iter_mut().find(is_same) {
                Some(own) => own.systems.extend(sense.systems),
                None => senses.push(sense),
            }
        }
        senses
    });
    &SENSES
}

pub fn senses(spelling: &str) -> Vec<Sense> {
    let is_spelled = |sense: &&Sense| sense.spelling.eq_ignore_ascii_case(spelling);
    all().iter().filter(is_spelled).cloned().collect()
}

pub fn name_of(meaning: Meaning, dialect: &Dialect) -> &'static str {
    let glyphs = GLYPHS
        .iter()
        .map(|word| (word.meaning, word.systems, word.name));
    let names = system_names().map(|word| (word.meaning, word.systems, word.name));
    let mut words = glyphs.chain(names);
    let word = words.find(|word| word.0 == meaning && word.1.include(dialect));
    word.map_or("primitive", |word| word.2)
}

/// The command of a line, or else its glyphs and system names, outside quotes and once each.
pub fn spellings_in(line: &str) -> Vec<String> {
    let code = Vec::from_iter(line.trim().split('\'').step_by(2)).join(" ");
    let mut characters = code.chars().take_while(|&glyph| glyph != '⍝').peekable();
    let mut spellings = Vec::new();
    while let Some(first) = characters.next() {
        let mut spelling = first.to_string();
        let is_command = first == ')' && spellings.is_empty();
        if first == '⎕' || is_command {
            let letters = std::iter::from_fn(|| characters.next_if(char::is_ascii_alphabetic));
            spelling.extend(letters.map(|letter| letter.to_ascii_uppercase()));
        }
        if !spellings.contains(&spelling) {
            spellings.push(spelling);
        }
        if is_command {
            break;
        }
    }
    spellings
}

impl Sense {
    /// Whether it is from the vocabulary, and not a mark.
    pub fn is_word(&self) -> bool {
        !self.systems.is_empty()
    }

    fn notes(&self) -> impl Iterator<Item = &'static Note> {
        static NOTES: LazyLock<Vec<Note>> =
            LazyLock::new(|| TABLES.into_iter().flat_map(notes).collect());
        (NOTES.iter()).filter(|note| note.spelling == self.spelling && note.name == self.name)
    }

    pub fn is_in(&self, dialect: &Dialect) -> bool {
        if self.is_word() {
            self.systems.iter().any(|systems| systems.include(dialect))
        } else {
            self.notes().any(|note| note.suits(dialect))
        }
    }

    /// A row for some systems says only what differs from the rows after it.
    fn cell(&self, dialect: &Dialect, cell: fn(&Note) -> &'static str) -> Option<&'static str> {
        let notes = self.notes().filter(|note| note.suits(dialect));
        notes.map(cell).find(|text| !text.is_empty())
    }

    pub fn description(&self, dialect: &Dialect) -> Option<&'static str> {
        self.cell(dialect, |note| note.description)
    }

    pub fn example(&self, dialect: &Dialect) -> Option<Example> {
        let text = self.cell(dialect, |note| note.example)?;
        let (is_run, text) = text
            .strip_prefix("not run: ")
            .map_or((true, text), |text| (false, text));
        let (fails, text) = text
            .strip_prefix("fails: ")
            .map_or((false, text), |text| (true, text));
        let lines = text.split(" ↵ ").collect();
        Some(Example {
            lines,
            is_run,
            fails,
        })
    }

    /// How it is written, with A and B for arrays and F and G for functions.
    pub fn form(&self) -> String {
        let own = &self.spelling;
        let gap = if own.chars().count() > 1 { " " } else { "" };
        match (self.meaning, self.meaning.and_then(Meaning::arguments)) {
            (Some(Meaning::Operator(operator)), _) if operator.is_dyadic() => format!("F{own}G"),
            (Some(Meaning::Operator(_)), _) => format!("F{own}"),
            (_, Some(1)) => format!("{own}{gap}B"),
            (_, Some(2)) => format!("A{gap}{own}{gap}B"),
            _ => own.clone(),
        }
    }

    /// What sort of thing it is, which the vocabulary alone can tell.
    pub fn sort(&self) -> &'static str {
        match (self.meaning, self.meaning.and_then(Meaning::arguments)) {
            (Some(Meaning::Operator(_)), _) => "An operator.",
            (Some(Meaning::Setting(_)), _) => "A system variable that you can set.",
            (_, Some(1)) => "A function of one argument.",
            (_, Some(2)) => "A function of two arguments.",
            (Some(_), _) => "A system name that takes no argument.",
            (None, _) => "A system command.",
        }
    }
}

pub struct Example {
    pub lines: Vec<&'static str>,
    /// What needs the shell, a screen or another user is only shown.
    pub is_run: bool,
    /// It is meant to end in an error.
    pub fails: bool,
}
