//! `)HELP`: what a word does, how to type it, which systems have it, and an example, which is run.

use super::lookup::{self, Sense};
use super::page::{titles, wrap};
use super::trial::Bench;
use crate::charset::{Mnemonics, layout, overstrike, without_underscore};
use crate::dialect::{ALL, Dialect};
use crate::machine::{Machine, Model};
use crate::terminal::Preferences;

const OVERVIEW: [&str; 8] = [
    ")HELP ⍴  or  )HELP RHO    a glyph, by itself, its name or its mnemonic",
    ")HELP )SAVE  )HELP ⎕ML    a command, or a system name",
    ")HELP GLYPHS              a list; so are COMMANDS and NAMES",
    ")EXPLAIN +/⍳4             a line, step by step",
    ")COMPARE ¯3|7             a line in all five systems",
    ")DIALECT                  the systems, and how to switch",
    ")LIB 1                    the public library",
    ")LOAD 1 LEARN             lessons: then type START",
];

struct Help<'a> {
    machine: &'a Machine,
    dialect: &'static Dialect,
    width: usize,
}

pub fn answer(machine: &Machine, topic: &str, width: usize) -> Result<Vec<String>, String> {
    let plain = |letter| {
        without_underscore(letter)
            .unwrap_or(letter)
            .to_ascii_uppercase()
    };
    // APL*STAR takes lower case for underscored letters, which only one name really has.
    let topic: String = match lookup::senses(topic).is_empty() {
        true => topic.chars().map(plain).collect(),
        false => topic.to_ascii_uppercase(),
    };
    let help = Help {
        machine,
        dialect: machine.dialect(),
        width,
    };
    let is_named = |spelling: &str| spelling.contains(char::is_alphabetic);
    match &*topic {
        "" => return Ok(OVERVIEW.map(String::from).into()),
        "GLYPHS" => return Ok(help.list(|spelling| !is_named(spelling))),
        "COMMANDS" => return Ok(help.list(|own| is_named(own) && own.starts_with(')'))),
        "NAMES" => return Ok(help.list(|own| is_named(own) && own.starts_with('⎕'))),
        _ => {}
    }
    let spellings = spellings_for(&topic, help.dialect);
    if spellings.is_empty() {
        return help.search(&topic);
    }
    let entries = spellings.iter().map(|spelling| help.entry(spelling));
    Ok(entries.collect::<Result<Vec<_>, _>>()?.join(&String::new()))
}

/// The words that a topic means. If this system has any of them, only those.
fn spellings_for(topic: &str, dialect: &Dialect) -> Vec<String> {
    let is_known = |spelling: &String| {
        let is_glyph = |row: &(char, _)| spelling.chars().eq([row.0]);
        !lookup::senses(spelling).is_empty() || layout::names().iter().any(is_glyph)
    };
    if is_known(&topic.to_owned()) {
        return vec![topic.to_owned()];
    }
    let name = topic.to_lowercase();
    let joined = name.replace([' ', '-'], "");
    let glyphs = (layout::names().iter()).filter(|row| row.1.contains(&&*joined));
    let senses = lookup::all().iter().filter(|sense| sense.name == name);
    let mut found = Vec::from_iter(glyphs.map(|row| row.0.to_string()));
    found.extend(senses.map(|sense| sense.spelling.clone()));
    found.extend([')', '⎕', ':'].map(|lead| format!("{lead}{topic}")));
    found.extend([Mnemonics::Dec, Mnemonics::Cdc].map(|table| table.decode(topic)));
    if !topic.contains(char::is_alphanumeric) {
        found.extend(topic.chars().map(String::from));
    }
    let mut spellings = Vec::new();
    for spelling in found.into_iter().filter(is_known) {
        if !spellings.contains(&spelling) {
            spellings.push(spelling);
        }
    }
    let is_here = |spelling: &String| {
        lookup::senses(spelling)
            .iter()
            .any(|own| own.is_in(dialect))
    };
    if spellings.iter().any(is_here) && topic.contains(char::is_alphanumeric) {
        spellings.retain(is_here);
    }
    spellings
}

/// Each system that has a sense, at the first value of `⎕ML` that gives it.
pub(super) fn homes(sense: &Sense) -> Vec<&'static Dialect> {
    let home = |system: &&'static Dialect| {
        let levels = (system.level..).map_while(Dialect::at_level);
        let mut levels = levels.take_while(|level| level.name == system.name);
        levels.find(|level| sense.is_in(level))
    };
    ALL.iter().filter_map(home).collect()
}

impl Help<'_> {
    fn list(&self, is_wanted: impl Fn(&str) -> bool) -> Vec<String> {
        let mut spellings = Vec::new();
        for sense in lookup::all()
            .iter()
            .filter(|sense| sense.is_in(self.dialect))
        {
            if is_wanted(&sense.spelling) && !spellings.contains(&&*sense.spelling) {
                spellings.push(&*sense.spelling);
            }
        }
        if spellings
            .iter()
            .all(|own| own.contains(char::is_alphabetic))
        {
            spellings.sort_unstable();
        }
        wrap(&spellings.join(" "), 0, self.width)
    }

    /// The words that have the topic in their names, or else in their descriptions.
    fn search(&self, topic: &str) -> Result<Vec<String>, String> {
        let part = topic.to_lowercase();
        let here = || {
            lookup::all()
                .iter()
                .filter(|sense| sense.is_in(self.dialect))
        };
        let mentions = |text: &str| text.to_lowercase().contains(&part);
        let mut found = Vec::from_iter(here().filter(|sense| mentions(sense.name)));
        if found.is_empty() {
            found.extend(
                here().filter(|sense| sense.description(self.dialect).is_some_and(mentions)),
            );
        }
        if found.is_empty() {
            return Err(format!(
                "no glyph, command or system name is called {topic}; )HELP alone says what to ask"
            ));
        }
        let line = |sense: &&Sense| format!("{:12} {}", sense.form(), sense.name);
        Ok(found.iter().map(line).collect())
    }

    fn entry(&self, spelling: &str) -> Result<Vec<String>, String> {
        let senses = lookup::senses(spelling);
        let mut lines = spelling
            .parse()
            .map_or(Vec::new(), |glyph| self.heading(glyph));
        if senses.is_empty() {
            lines.push("It has no meaning of its own in any of the five systems.".into());
        }
        let (here, elsewhere): (Vec<_>, Vec<_>) =
            senses.iter().partition(|sense| sense.is_in(self.dialect));
        for sense in &here {
            lines.extend(self.sense(sense, self.dialect, true)?);
        }
        for sense in elsewhere {
            if let Some(home) = homes(sense).first() {
                lines.extend(self.sense(sense, home, here.is_empty())?);
            }
        }
        Ok(lines)
    }

    /// A glyph's name, and the ways to type it here.
    fn heading(&self, glyph: char) -> Vec<String> {
        let (terminal, rules) = (&self.machine.console.terminal, &self.dialect.typing);
        let is_teletype = terminal.model() == Model::Teletype;
        let mut ways = Vec::new();
        if !is_teletype {
            ways.extend(match terminal.keys_for(glyph) {
                None if terminal.model() == Model::Unicode && !glyph.is_ascii() => {
                    let keys = Preferences::default().way_to_type(glyph);
                    keys.map(|keys| format!("{keys} on the full screen"))
                }
                keys => keys,
            });
            let strikes = overstrike::strikes(glyph);
            ways.extend(strikes.map(|[first, second]| format!("{first} overstruck with {second}")));
        }
        if is_teletype || rules.mnemonics_everywhere {
            ways.extend(
                rules
                    .mnemonics
                    .of(glyph)
                    .map(|mnemonic| mnemonic.spelling.to_owned()),
            );
        }
        let names = layout::names().iter().find(|row| row.0 == glyph);
        let mut text = names.map_or(glyph.to_string(), |row| format!("{glyph} ({})", row.1[0]));
        if !ways.is_empty() {
            text += &format!(" is typed as {}", ways.join(", or "));
        }
        if !rules.accepts(glyph) {
            text += &format!(". {} lacks this character", self.dialect.title);
        }
        wrap(&text, 2, self.width)
    }

    /// A sense as one system has it. Unless it is in full, only its name and systems are given.
    fn sense(
        &self,
        sense: &Sense,
        home: &'static Dialect,
        in_full: bool,
    ) -> Result<Vec<String>, String> {
        let systems = titles(&homes(sense));
        let systems = if home == self.dialect {
            format!("In {systems}.")
        } else {
            format!("Not here, but in {systems} (⎕ML←{}).", home.level)
        };
        let mut lines = wrap(
            &format!("{}: {}. {systems}", sense.form(), sense.name),
            2,
            self.width,
        );
        if !in_full {
            return Ok(lines);
        }
        let description = sense.description(home).unwrap_or(sense.sort());
        lines.extend(wrap(&format!("  {description}"), 2, self.width));
        match sense.example(home) {
            Some(example) if example.is_run => {
                let bench = Bench::clear(home, self.machine.workspace.arithmetic).for_examples();
                let printed = bench.run(home, &example.lines)?;
                lines.extend(printed.rows().map(str::to_owned));
                let surprise = printed.error.filter(|_| !example.fails).or(printed.cut);
                lines.extend(surprise.map(|cause| format!("  (The example has failed: {cause})")));
            }
            Some(example) => {
                lines.push("  For example (not run here):".into());
                lines.extend(example.lines.iter().map(|line| format!("      {line}")));
            }
            None => {}
        }
        Ok(lines)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::workspace::Arithmetic;

    #[test]
    fn every_word_has_a_description_and_an_example() {
        let is_bare = |sense: &&Sense| {
            let lacks =
                |home: &&Dialect| sense.description(home).and(sense.example(home)).is_none();
            homes(sense).iter().any(lacks)
        };
        let bare = lookup::all().iter().filter(is_bare);
        let bare = Vec::from_iter(bare.map(|sense| format!("{}\t{}", sense.spelling, sense.name)));
        assert!(
            bare.is_empty(),
            "add to src/teach/words/:\n{}",
            bare.join("\n")
        );
    }

    #[test]
    fn every_word_is_found_by_its_spelling() {
        for sense in lookup::all() {
            let found = spellings_for(&sense.spelling, Dialect::default());
            assert_eq!(found, [&*sense.spelling]);
        }
    }

    #[test]
    fn every_example_runs_in_every_system_that_has_its_word() {
        let mut failures = Vec::new();
        for sense in lookup::all() {
            for home in homes(sense) {
                let Some(example) = sense.example(home).filter(|example| example.is_run) else {
                    continue;
                };
                let bench = Bench::clear(home, Arithmetic::Period).for_examples();
                let printed = bench.run(home, &example.lines).unwrap();
                if printed.error.is_some() != example.fails || printed.cut.is_some() {
                    failures.push(format!("{} in {}: {printed:?}", sense.form(), home.name));
                }
            }
        }
        assert!(failures.is_empty(), "{}", failures.join("\n"));
    }
}
