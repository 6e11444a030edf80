//! `typeball explain`: one line, step by step.

use super::compare::{Question, WIDTH, print};
use super::run::dialect_parser;
use super::settings::Settings;
use crate::dialect::Dialect;
use crate::teach::{self, Bench};

#[derive(Debug, clap::Args)]
pub struct Arguments {
    #[command(flatten)]
    question: Question,

    /// The system that evaluates it [default: apl360]
    #[arg(long, value_name = "NAME", value_parser = dialect_parser(), ignore_case = true)]
    dialect: Option<&'static Dialect>,
}

pub fn explain(arguments: &Arguments) -> Result<(), String> {
    let usual = Settings::load().map_err(|error| error.0)?.dialect;
    let dialect = arguments.dialect.or(usual).unwrap_or(Dialect::default());
    let bench = Bench::clear(dialect, arguments.question.arithmetic);
    print(&teach::explain(&bench, &arguments.question.line, WIDTH)?)
}
