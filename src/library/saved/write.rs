//! Writes the entries of a saved workspace, in an order that depends only on the image.

use std::io::{Result, Write};

use super::write_value::Writer;
use super::{CLASSES, Label, SIGNATURE, VERSION, escape, keyword_of};
use crate::dialect::Dialect;
use crate::library::literal::cannot_hold;
use crate::workspace::{
    Callee, Definition, Image, Object, Record, SavedActivity, SavedOperand, SavedStatement,
};

pub fn write(label: &Label, image: &Image, out: &mut dyn Write) -> Result<()> {
    if !image.script.is_empty() {
        return Err(cannot_hold("lines that have not been evaluated"));
    }
    let mut writer = Writer::new(out);
    writer.entry(&format!("{SIGNATURE} {VERSION}"))?;
    writer.heading(label, image)?;
    for record in &image.records {
        writer.record("record", record)?;
    }
    for (name, object) in &image.objects {
        writer.gap()?;
        writer.object("", name, object)?;
    }
    writer.in_levels = true;
    for level in &image.levels {
        writer.gap()?;
        writer.activity(&level.activity)?;
        for record in &level.records {
            writer.record("with", record)?;
        }
        if let Some(statement) = &level.statement {
            writer.statement(statement)?;
        }
    }
    writer.gap()?;
    writer.entry("end")?;
    writer.end_line()
}

/// A name that several values of `⎕ML` share says too little.
pub fn dialect_word(dialect: &Dialect) -> String {
    if Dialect::named(dialect.name) == Some(dialect) {
        dialect.name.into()
    } else {
        dialect.level.to_string()
    }
}

impl Writer<'_> {
    fn heading(&mut self, label: &Label, image: &Image) -> Result<()> {
        let fields = [
            ("library", label.library.map(|number| number.to_string())),
            ("name", label.name.as_deref().map(escape::word)),
            ("saver", label.saver.map(|account| account.to_string())),
            ("created", label.created.map(|time| time.to_string())),
            ("dialect", image.dialect.map(dialect_word)),
            ("lock", image.lock.map(|hash| format!("{hash:016X}"))),
            ("symbols", image.symbols.map(|count| count.to_string())),
            (
                "saved",
                image.saved.as_ref().map(|stamp| stamp.time.to_string()),
            ),
        ];
        for (keyword, field) in fields {
            if let Some(field) = field {
                self.entry(&format!("{keyword} {field}"))?;
            }
        }
        if let Some(date) = image
            .saved
            .as_ref()
            .and_then(|stamp| stamp.odd_date.as_ref())
        {
            self.quoted(&mut date.chars())?;
        }
        if !image.spent_names.is_empty() {
            self.entry("spent")?;
            self.names(&image.spent_names)?;
        }
        Ok(())
    }

    fn names(&mut self, names: &[String]) -> Result<()> {
        names
            .iter()
            .try_for_each(|name| self.word(&escape::word(name)))
    }

    fn object(&mut self, prefix: &str, name: &str, object: &Object) -> Result<()> {
        let keyword = match object {
            Object::Variable(_) => "variable",
            Object::Function(_) => "function",
            Object::Operation(_) => "operation",
            Object::Group(_) => "group",
            Object::Label(_) => "label",
            Object::Free => "free",
            Object::Clear => "clear",
            Object::Improper(_) => "improper",
        };
        self.entry(&format!("{prefix}{keyword} {}", escape::word(name)))?;
        match object {
            Object::Variable(value) | Object::Improper(value) => self.value(value),
            Object::Function(definition) => self.definition(definition),
            Object::Group(members) => self.names(members),
            Object::Operation(record) => self.word(&record.to_string()),
            Object::Label(line) => self.word(&line.to_string()),
            Object::Free | Object::Clear => Ok(()),
        }
    }

    fn definition(&mut self, definition: &Definition) -> Result<()> {
        if definition.locked {
            self.attach(" locked");
        }
        if definition.decimal == Some(true) {
            self.attach(" decimal");
        }
        let attributes = &definition.attributes;
        self.attach(match attributes.suspendable {
            Some(true) => " suspendable",
            Some(false) => " unsuspendable",
            None => "",
        });
        self.attach(if attributes.private { " private" } else { "" });
        if let Some((time, author)) = &attributes.fixed {
            self.attach(&format!(" fixed {time} {}", escape::word(author)));
        }
        for (keyword, lines) in [
            ("trace", &definition.traced),
            ("stop", &definition.stopped),
            ("monitor", &attributes.monitored),
        ] {
            if !lines.is_empty() {
                let numbers: Vec<String> = lines.iter().map(usize::to_string).collect();
                self.attach(&format!(" {keyword}[{}]", numbers.join(" ")));
            }
        }
        for line in &definition.lines {
            self.indent()?;
            self.attach(&escape::line(line));
        }
        Ok(())
    }

    fn activity(&mut self, activity: &SavedActivity) -> Result<()> {
        match activity {
            SavedActivity::Typed => self.entry("level typed"),
            SavedActivity::Execute => self.entry("level execute"),
            SavedActivity::Input => self.entry("level input"),
            SavedActivity::Dfn {
                dfn,
                part,
                suspended,
                locals,
            } => {
                self.entry(&format!("level dfn {dfn} {part}"))?;
                self.attach(if *suspended { " suspended" } else { "" });
                locals
                    .iter()
                    .try_for_each(|(name, object)| self.object("local ", name, object))
            }
            SavedActivity::Loop {
                kind,
                turn,
                operands,
            } => {
                self.entry(&format!("level loop {} {turn}", escape::word(kind)))?;
                operands
                    .iter()
                    .try_for_each(|operand| self.operand(operand))
            }
            SavedActivity::Call {
                callee,
                line,
                suspended,
                damaged,
                locals,
            } => {
                self.entry(&match callee {
                    Callee::Named(name) => format!("level call {} {line}", escape::word(name)),
                    Callee::Own(_) => format!("level unnamed {line}"),
                })?;
                self.attach(if *suspended { " suspended" } else { "" });
                self.attach(if *damaged { " damaged" } else { "" });
                if let Callee::Own(definition) = callee {
                    self.attach(" function");
                    self.definition(definition)?;
                }
                locals
                    .iter()
                    .try_for_each(|(name, object)| self.object("local ", name, object))
            }
        }
    }

    fn record(&mut self, keyword: &str, record: &Record) -> Result<()> {
        self.entry(&format!("{keyword} {}", escape::word(&record.tag)))?;
        record
            .fields
            .iter()
            .try_for_each(|field| self.operand(field))
    }

    fn statement(&mut self, statement: &SavedStatement) -> Result<()> {
        self.entry(&format!("statement {}", dialect_word(statement.dialect)))?;
        self.quoted(&mut statement.text.chars())?;
        self.word(&statement.call.to_string())?;
        for (position, class) in &statement.classes {
            self.word(&format!("{} {position}", keyword_of(&CLASSES, class)?))?;
        }
        for operand in &statement.operands {
            self.indent()?;
            self.operand(operand)?;
        }
        Ok(())
    }

    fn operand(&mut self, operand: &SavedOperand) -> Result<()> {
        self.word("(")?;
        match operand {
            SavedOperand::Value(value) => self.value(value)?,
            SavedOperand::Variable(name) => {
                self.word(&format!("variable {}", escape::word(name)))?
            }
            SavedOperand::Function(record) => self.word(&format!("operation {record}"))?,
            SavedOperand::Omitted => self.word("omitted")?,
            SavedOperand::List(items) => {
                self.word("list")?;
                items.iter().try_for_each(|item| self.operand(item))?;
            }
        }
        self.close();
        Ok(())
    }
}
