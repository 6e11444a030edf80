//! Makes `manuals/features.md` from the vocabulary and the rules, and tests that it is up to date.

use super::help::homes;
use super::lookup::{self, Sense};
use super::rules::RULES;
use crate::charset::to_unicode;
use crate::dialect::{ALL, Dialect};

const PREFACE: &str = "# Every feature, by system

This page is made from the dialect descriptions in `src/dialect/`. A test fails if it is out of date;
`TYPEBALL_UPDATE=1 cargo test --lib features` writes it again.

A dot means that the system has the word, and a value of `⎕ML` that it has it from that level on.
`)HELP` describes each word. Rules whose values are tables, such as the texts of errors, are left out.
";

fn row(cells: impl IntoIterator<Item = String>) -> String {
    let cells = cells.into_iter().map(|cell| cell.replace('|', "\\|"));
    format!("| {} |\n", Vec::from_iter(cells).join(" | "))
}

fn heading(title: &str, columns: [&str; 2]) -> String {
    let titles = columns
        .into_iter()
        .chain(ALL.iter().map(|system| system.title));
    let titles = row(titles.map(|title| title.replace('\\', "\\\\").replace('*', "\\*")));
    format!(
        "\n## {title}\n\n{titles}{}|\n",
        "|---".repeat(2 + ALL.len())
    )
}

fn word_row(sense: &Sense) -> String {
    let homes = homes(sense);
    let mark = |system: &&Dialect| match homes.iter().find(|home| home.name == system.name) {
        Some(home) if home.level == system.level => "●".into(),
        Some(home) => format!("`⎕ML←{}`", home.level),
        None => String::new(),
    };
    let names = [format!("`{}`", sense.form()), sense.name.into()];
    row(names.into_iter().chain(ALL.iter().map(mark)))
}

fn page() -> String {
    let section = |sense: &Sense| match sense.spelling.chars().next() {
        _ if !sense.is_word() => "Marks of the grammar",
        Some(')') => "Commands",
        Some('⎕' | '#') => "System names",
        _ => "Primitives",
    };
    let mut page = PREFACE.to_owned();
    for title in [
        "Primitives",
        "Marks of the grammar",
        "System names",
        "Commands",
    ] {
        let mut senses =
            Vec::from_iter(lookup::all().iter().filter(|sense| section(sense) == title));
        if matches!(title, "System names" | "Commands") {
            senses.sort_by_key(|sense| &sense.spelling);
        }
        page += &heading(title, ["Word", "Meaning"]);
        page.extend(senses.into_iter().map(word_row));
    }
    for rules in RULES.chunk_by(|one, other| one.aspect() == other.aspect()) {
        page += &heading(
            &format!("Rules: {}", rules[0].aspect()),
            ["Rule", "Meaning"],
        );
        for rule in rules
            .iter()
            .filter(|rule| ALL.iter().all(|system| rule.is_brief(system)))
        {
            let answers = ALL.iter().map(|system| rule.answer(system));
            page += &row([rule.name(), rule.about().into()]
                .into_iter()
                .chain(answers));
        }
    }
    to_unicode(&page)
}

#[test]
fn the_manual_has_the_present_table() {
    let path = concat!(env!("CARGO_MANIFEST_DIR"), "/manuals/features.md");
    if std::env::var_os("TYPEBALL_UPDATE").is_some() {
        std::fs::write(path, page()).unwrap();
    }
    let is_current = std::fs::read_to_string(path).is_ok_and(|written| written == page());
    assert!(
        is_current,
        "run TYPEBALL_UPDATE=1 cargo test --lib features"
    );
}
