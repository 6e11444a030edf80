//! Lists the rules of `src/dialect/rules/`, with their documentation, for `teach::rules`.
//!
//! Compare names the rule on which two systems differ, and the manual tabulates them all. With
//! the list made from the declarations, a new rule is in both as soon as it is declared.

use std::collections::BTreeMap;
use std::fmt::Write;
use std::path::PathBuf;
use std::{env, fs, io};

const SOURCES: [&str; 2] = ["src/dialect/mod.rs", "src/dialect/rules"];

/// Structs whose fields make sense only together, and so count as one rule.
const INDIVISIBLE: [&str; 1] = ["RandomRules"];

/// A field or a variant.
struct Member {
    name: String,
    /// The type of a field.
    kind: Option<String>,
    about: String,
}

type Types = BTreeMap<String, Vec<Member>>;

/// Reads the structs and enums of a file that is laid out as rustfmt does it.
fn read_types(source: &str, types: &mut Types) {
    let (mut open, mut about) = (None, Vec::new());
    for line in source.lines() {
        let heading = (line.strip_prefix("pub struct ")).or(line.strip_prefix("pub enum "));
        let member = line.strip_prefix("    ").unwrap_or_default();
        if let Some(name) = heading.and_then(|heading| heading.strip_suffix(" {")) {
            open = Some(types.entry(name.to_owned()).or_default());
            about.clear();
        } else if line == "}" {
            open = None;
        } else if let Some(text) = member.strip_prefix("/// ") {
            about.push(text);
        } else if let Some(members) = &mut open
            && member.starts_with(char::is_alphabetic)
        {
            let member = member.trim_start_matches("pub ").trim_end_matches(',');
            let end = member.find([':', '(', ' ']).unwrap_or(member.len());
            members.push(Member {
                name: member[..end].to_owned(),
                kind: member[end..].strip_prefix(": ").map(str::to_owned),
                about: std::mem::take(&mut about).join(" "),
            });
        }
    }
}

/// Writes an entry for each rule of a struct, and of the structs of rules within it.
fn write_rules(types: &Types, name: &str, path: &str, out: &mut String) {
    for Member { name, kind, about } in &types[name] {
        let (path, kind) = (format!("{path}.{name}"), kind.as_deref().unwrap_or(""));
        if kind.ends_with("Rules") && !INDIVISIBLE.contains(&kind) {
            write_rules(types, kind, &path, out);
        } else if path.rfind('.') != Some(0) {
            let variants = types.get(kind).into_iter().flatten();
            let variants: Vec<_> = (variants.filter(|member| member.kind.is_none()))
                .map(|variant| (&variant.name, &variant.about))
                .collect();
            let _ = writeln!(
                out,
                "Rule {{ path: {:?}, about: {about:?}, variants: &{variants:?}, \
                 value: |own| &own{path}, adopt: |own, other| own{path}.clone_from(&other{path}) }},",
                &path[1..]
            );
        }
    }
}

fn main() -> io::Result<()> {
    let mut types = Types::new();
    read_types(&fs::read_to_string(SOURCES[0])?, &mut types);
    for file in fs::read_dir(SOURCES[1])? {
        read_types(&fs::read_to_string(file?.path())?, &mut types);
    }
    let mut rules = String::new();
    write_rules(&types, "Dialect", "", &mut rules);
    for source in SOURCES {
        println!("cargo::rerun-if-changed={source}");
    }
    let folder = PathBuf::from(env::var_os("OUT_DIR").unwrap_or_default());
    fs::write(folder.join("rules.rs"), format!("&[\n{rules}]\n"))
}
