//! `typeball compare`: one line in every system.

use super::describe::write_out;
use super::run::arithmetic_parser;
use crate::dialect::Dialect;
use crate::teach::{Bench, Comparison};
use crate::terminal::{plain_lines, tell};
use crate::workspace::Arithmetic;

pub const WIDTH: usize = 80;

/// The line that is compared or explained.
#[derive(Debug, clap::Args)]
pub struct Question {
    /// A line of APL
    #[arg(allow_hyphen_values = true, value_parser = one_line)]
    pub line: String,

    /// Each system's own floats, or IEEE doubles
    #[arg(long, value_name = "KIND", value_parser = arithmetic_parser(), default_value = "period")]
    pub arithmetic: Arithmetic,
}

#[derive(Debug, clap::Args)]
pub struct Arguments {
    #[command(flatten)]
    question: Question,

    /// Print an object with each system's output
    #[arg(long)]
    json: bool,
}

fn one_line(text: &str) -> Result<String, &'static str> {
    match text.trim() {
        "" => Err("the line is empty"),
        line if line.contains(['\n', '\r']) => Err("only one line can be given"),
        line => Ok(line.to_owned()),
    }
}

pub fn print(lines: &[String]) -> Result<(), String> {
    let plain = |line: &String| plain_lines(line.trim_end_matches(' ')) + "\n";
    write_out(String::from_iter(lines.iter().map(plain)).as_bytes())
}

pub fn compare(arguments: &Arguments) -> Result<(), String> {
    let bench = Bench::clear(Dialect::default(), arguments.question.arithmetic);
    let comparison = Comparison::new(&bench, &arguments.question.line)?;
    if !arguments.json {
        return print(&comparison.report(WIDTH)?);
    }
    let mut members = Vec::new();
    for (system, printed) in &comparison.answers {
        if let Some(cause) = &printed.cut {
            tell(&format!("{}: {cause}", system.name));
        }
        let output = serde_json::Value::from(Vec::from_iter(printed.rows()).join("\n"));
        members.push(format!("\"{}\": {output}", system.name));
    }
    print(&[format!("{{{}}}", members.join(", "))])
}
