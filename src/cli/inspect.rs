//! `typeball inspect`: what a file holds, and what of it will not run. Nothing is executed.

use std::path::PathBuf;

use clap::builder::{PossibleValue, PossibleValuesParser, TypedValueParser};
use serde_json::{Map, Value as Json, json};

use super::describe::write_out;
use super::run::dialect_parser;
use super::translate::Form;
use crate::array::Value;
use crate::charset::to_unicode;
use crate::dialect::Dialect;
use crate::library::{self, Contents, Entry, FORMATS, Format, Paths};
use crate::syntax::{Reader, name_order};
use crate::terminal::{DEVICES, plain_lines};
use crate::workspace::{Callee, Object, SavedActivity};

/// Lists of names are folded at this column.
const WIDTH: usize = 79;
const HEADING_WIDTH: usize = 13;

#[derive(Debug, clap::Args)]
pub struct Arguments {
    #[command(flatten)]
    input: Input,

    /// Print one JSON object
    #[arg(long)]
    json: bool,
}

/// A file of workspaces, and how to take it.
#[derive(Debug, clap::Args)]
pub struct Input {
    /// A file in any readable format, or a folder
    pub file: PathBuf,

    /// Its format or, to convert text, a terminal's code [default: told from its content]
    #[arg(long, value_name = "FORMAT", value_parser = format_parser(|_| true), ignore_case = true)]
    pub from: Option<Form>,

    /// The system of a listing that names none [default: apl360]
    #[arg(long, value_name = "NAME", value_parser = dialect_parser(), ignore_case = true)]
    dialect: Option<&'static Dialect>,
}

impl Input {
    pub fn reader(&self) -> Reader {
        Reader::period(self.dialect.unwrap_or(Dialect::default()))
    }

    pub fn read(&self) -> Result<(&'static str, Contents), String> {
        library::read_path(
            &self.file,
            self.from.map(Form::format).transpose()?,
            self.reader(),
        )
        .map_err(|refusal| to_unicode(&refusal.to_string()))
    }
}

pub fn format_parser(offered: fn(&Format) -> bool) -> impl TypedValueParser<Value = Form> {
    let choice = |format: &&'static Format| {
        let is_tape = Format::named("tape").is_some_and(|tape| tape.name == format.name);
        PossibleValue::new(format.name)
            .help(format.title)
            .aliases(is_tape.then_some("tape"))
    };
    let choices = FORMATS
        .iter()
        .filter(move |format| offered(format))
        .map(choice);
    let codes = DEVICES
        .iter()
        .map(|device| PossibleValue::new(device.name).help(format!("text: {}", device.title)));
    PossibleValuesParser::new(choices.chain(codes))
        .try_map(|name| Form::named(&name).ok_or("no such format"))
}

pub fn inspect(arguments: &Arguments) -> Result<(), String> {
    let (format, contents) = arguments.input.read()?;
    let workspaces: Vec<Json> = contents
        .workspaces
        .iter()
        .map(|entry| describe(entry, arguments.input.reader()))
        .collect();
    let report =
        json!({ "format": format, "workspaces": workspaces, "warnings": contents.complaints() });
    let text = if arguments.json {
        format!("{report:#}\n")
    } else {
        plain(&report)
    };
    write_out(plain_lines(&text).as_bytes())
}

fn describe(entry: &Entry, reader: Reader) -> Json {
    let image = &entry.image;
    let paths = Paths::of(image);
    let objects = Vec::from_iter(
        image
            .objects
            .iter()
            .map(|(name, object)| (paths.dotted(name), object)),
    );
    let names = |wanted: fn(&Object) -> bool| {
        objects
            .iter()
            .filter(move |(_, object)| wanted(object))
            .map(|(name, _)| name)
    };
    let is_space = |object: &Object| matches!(object, Object::Variable(Value::Space(_)));
    let values = names(
        |object| matches!(object, Object::Variable(value) if !matches!(value, Value::Space(_))),
    )
    .chain(&entry.assigned)
    .chain(&entry.foreign_settings);
    let (system, variables): (Vec<_>, Vec<_>) = values.partition(|name| name.contains('⎕'));
    let (mut lines, mut shapes) = (Map::new(), Map::new());
    for (name, object) in &objects {
        match object {
            Object::Function(function) => {
                // A dfn has no header apart from its lines.
                let headers = usize::from(!library::is_dfn(&function.lines));
                lines.insert(
                    name.clone(),
                    function.lines.len().saturating_sub(headers).into(),
                )
            }
            Object::Variable(value) => shapes.insert(name.clone(), value.shape().into()),
            _ => None,
        };
    }
    json!({
        "library": entry.id.library,
        "name": entry.id.name,
        "dialect": image.dialect.map(|dialect| dialect.name),
        "saved": image.saved.as_ref().map(|stamp| stamp.time.strftime("%F %T").to_string()),
        "locked": image.lock.is_some(),
        "functions": sorted(names(|object| matches!(object, Object::Function(_) | Object::Operation(_))).collect()),
        "namespaces": sorted(names(is_space).collect()),
        "variables": sorted(variables),
        "groups": sorted(names(|object| matches!(object, Object::Group(_))).collect()),
        "system": sorted(system),
        "state": Vec::from_iter(image.levels.iter().rev().filter_map(|level| describe_level(&level.activity, &paths))),
        "lines": lines,
        "shapes": shapes,
        "warnings": entry.all_warnings(reader),
    })
}

fn sorted(mut names: Vec<&String>) -> Vec<&String> {
    names.sort_by(|left, right| name_order(left, right));
    names.dedup();
    names
}

fn describe_level(activity: &SavedActivity, paths: &Paths) -> Option<String> {
    match activity {
        SavedActivity::Call {
            callee,
            line,
            suspended,
            ..
        } => {
            let name = if let Callee::Named(name) = callee {
                paths.dotted(name)
            } else {
                String::new()
            };
            Some(format!(
                "{name}[{line}]{}",
                if *suspended { "*" } else { "" }
            ))
        }
        SavedActivity::Input => Some("⎕".into()),
        SavedActivity::Execute => Some("⍎".into()),
        _ => None,
    }
}

fn items(list: &Json) -> impl Iterator<Item = &Json> {
    list.as_array().into_iter().flatten()
}

fn plain(report: &Json) -> String {
    let text = |json: &Json| {
        json.as_str()
            .map_or_else(|| json.to_string(), str::to_owned)
    };
    let count = items(&report["workspaces"]).count();
    let mut out = format!(
        "{}, {count} workspace{}\n",
        text(&report["format"]),
        if count == 1 { "" } else { "s" }
    );
    out.extend(items(&report["warnings"]).map(|warning| format!("warning: {}\n", text(warning))));
    for workspace in items(&report["workspaces"]) {
        let facts = [
            ("library", "", " "),
            ("name", "", ""),
            ("dialect", ", ", ""),
            ("saved", ", saved ", ""),
        ];
        let known = facts.iter().filter(|(key, ..)| !workspace[key].is_null());
        out.push('\n');
        out.extend(
            known.map(|(key, before, after)| format!("{before}{}{after}", text(&workspace[key]))),
        );
        out += if workspace["locked"] == true {
            ", with a key\n"
        } else {
            "\n"
        };
        for key in [
            "functions",
            "variables",
            "namespaces",
            "groups",
            "system",
            "state",
        ] {
            let mut line = format!("  {key:width$}", width = HEADING_WIDTH - 3);
            for name in items(&workspace[key]).map(text) {
                if line.chars().count() + name.chars().count() >= WIDTH
                    && line.len() > HEADING_WIDTH
                {
                    out += &(std::mem::replace(&mut line, " ".repeat(HEADING_WIDTH - 1)) + "\n");
                }
                line += &format!(" {name}");
            }
            out.extend((line.len() >= HEADING_WIDTH).then(|| line + "\n"));
        }
        out.extend(
            items(&workspace["warnings"]).map(|warning| format!("  warning: {}\n", text(warning))),
        );
    }
    out
}
