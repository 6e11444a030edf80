//! Reads the entries of a saved workspace. The file may have been cut, or edited by hand.

use std::io::BufRead;

use super::read_value::Values;
use super::scanner::Scanner;
use super::{CLASSES, Label, SIGNATURE, VERSION, meaning_of};
use crate::dialect::Dialect;
use crate::library::refusal::{Result, unreadable};
use crate::workspace::{
    Attributes, Callee, Definition, Image, Object, Record, SavedActivity, SavedLevel, SavedOperand,
    SavedStatement, Stamp,
};

/// Lists of operands nest as the brackets of one line do.
const DEEPEST_LIST: usize = 256;
const CUT: &str = "the file is cut short: its last line is not `end`";

pub fn read(input: &mut dyn BufRead) -> Result<(Label, Image)> {
    let mut parser = Parser::new(input);
    match parser
        .label()
        .and_then(|label| parser.entries().map(|()| label))
    {
        Ok(label) => Ok((label, parser.image)),
        Err(_) if parser.scanner.has_ended() => Err(unreadable(CUT)),
        Err(refusal) => Err(refusal.at(format_args!("line {}", parser.scanner.used))),
    }
}

pub fn read_label(input: &mut dyn BufRead) -> Result<Label> {
    Parser::new(input).label()
}

struct Parser<'a> {
    scanner: Scanner<'a>,
    values: Values,
    image: Image,
}

impl<'a> Parser<'a> {
    fn new(input: &'a mut dyn BufRead) -> Self {
        Self {
            scanner: Scanner::new(input),
            values: Values::default(),
            image: Image::empty(),
        }
    }

    /// Leaves the scanner at the keyword of the first entry that is not part of the label.
    fn label(&mut self) -> Result<Label> {
        let scanner = &mut self.scanner;
        scanner.next_entry()?;
        for word in SIGNATURE.split(' ') {
            if !scanner.keyword(word)? {
                return Err(unreadable(format!("it does not start with `{SIGNATURE}`")));
            }
        }
        let version: u32 = scanner.parse("the version")?;
        if version > VERSION {
            return Err(unreadable(format!(
                "it is in version {version} of the saved format, which is newer than this \
                 typeball's {VERSION}; a newer typeball will load it"
            )));
        }
        let mut label = Label::default();
        while scanner.next_entry()? {
            if scanner.keyword("library")? {
                label.library = Some(scanner.parse("a library number")?);
            } else if scanner.keyword("name")? {
                label.name = Some(scanner.word("a name")?);
            } else if scanner.keyword("saver")? {
                label.saver = Some(scanner.parse("an account number")?);
            } else if scanner.keyword("created")? {
                label.created = Some(scanner.parse("a count of nanoseconds")?);
            } else {
                break;
            }
        }
        Ok(label)
    }

    fn entries(&mut self) -> Result<()> {
        while !self.scanner.keyword("end")? {
            self.entry()?;
            self.scanner.next_entry()?;
        }
        if self.scanner.next_entry()? {
            return Err(unreadable("there is more after `end`"));
        }
        Ok(())
    }

    fn entry(&mut self) -> Result<()> {
        let scanner = &mut self.scanner;
        match scanner.word("a keyword")?.as_str() {
            "dialect" => self.image.dialect = Some(dialect(scanner)?),
            "saved" => {
                let time = scanner.parse("a time such as 1972-01-31T09:00:00")?;
                let odd_date = scanner.peek()?.map(|_| scanner.text()).transpose()?;
                self.image.saved = Some(Stamp { time, odd_date });
            }
            "lock" => {
                let lock = scanner.accept(|word| u64::from_str_radix(word, 16).ok())?;
                self.image.lock = Some(lock.ok_or_else(|| scanner.expected("a hash"))?);
            }
            "symbols" => self.image.symbols = Some(scanner.parse("a count")?),
            "spent" => self.image.spent_names.extend(scanner.words()?),
            "level" => {
                let mut activity = activity(scanner)?;
                if let SavedActivity::Loop { operands, .. } = &mut activity {
                    *operands = self.operands(0)?;
                }
                self.image.levels.push(SavedLevel {
                    activity,
                    statement: None,
                    records: Vec::new(),
                });
            }
            "record" => {
                let record = self.record()?;
                self.image.records.push(record);
            }
            "with" => {
                let record = self.record()?;
                self.level()?.records.push(record);
            }
            "local" => {
                let keyword = scanner.word("a kind of object")?;
                let local = self.object(&keyword)?;
                match &mut self.level()?.activity {
                    SavedActivity::Call { locals, .. } | SavedActivity::Dfn { locals, .. } => {
                        locals.push(local)
                    }
                    _ => return Err(unreadable("only a call has locals")),
                }
            }
            "statement" => self.level()?.statement = Some(self.statement()?),
            keyword => {
                let object = self.object(keyword)?;
                self.image.objects.push(object);
            }
        }
        Ok(())
    }

    fn record(&mut self) -> Result<Record> {
        Ok(Record {
            tag: self.scanner.word("a record's tag")?,
            fields: self.operands(0)?,
        })
    }

    fn level(&mut self) -> Result<&mut SavedLevel> {
        self.image
            .levels
            .last_mut()
            .ok_or_else(|| unreadable("this must follow a `level`"))
    }

    fn object(&mut self, keyword: &str) -> Result<(String, Object)> {
        let scanner = &mut self.scanner;
        let name = scanner.word("a name");
        let object = match keyword {
            "variable" => Object::Variable(self.values.read(scanner)?),
            "function" => Object::Function(definition(scanner)?),
            "operation" => Object::Operation(scanner.parse("the index of a record")?),
            "group" => Object::Group(scanner.words()?),
            "label" => Object::Label(scanner.parse("a line number")?),
            "free" => Object::Free,
            "clear" => Object::Clear,
            "improper" => Object::Improper(self.values.read(scanner)?),
            _ => {
                return Err(unreadable(format!(
                    "`{keyword}` is not a keyword that belongs here"
                )));
            }
        };
        Ok((name?, object))
    }

    fn statement(&mut self) -> Result<SavedStatement> {
        let scanner = &mut self.scanner;
        let dialect = dialect(scanner)?;
        let text = scanner.text()?;
        let call = scanner.parse("the position of the call")?;
        let mut classes = Vec::new();
        while let Some(class) = scanner.accept(|word| meaning_of(&CLASSES, word))? {
            classes.push((scanner.parse("a position")?, class));
        }
        let operands = self.operands(0)?;
        Ok(SavedStatement {
            text,
            dialect,
            call,
            classes,
            operands,
        })
    }

    fn operands(&mut self, depth: usize) -> Result<Vec<SavedOperand>> {
        let mut operands = Vec::new();
        while self.scanner.mark('(')? {
            operands.push(if self.scanner.keyword("variable")? {
                SavedOperand::Variable(self.scanner.word("a name")?)
            } else if self.scanner.keyword("operation")? {
                SavedOperand::Function(self.scanner.parse("the index of a record")?)
            } else if self.scanner.keyword("omitted")? {
                SavedOperand::Omitted
            } else if depth < DEEPEST_LIST && self.scanner.keyword("list")? {
                SavedOperand::List(self.operands(depth + 1)?)
            } else {
                SavedOperand::Value(self.values.read(&mut self.scanner)?)
            });
            self.scanner.require(')')?;
        }
        Ok(operands)
    }
}

/// By its name, or by its value of `⎕ML`.
pub fn dialect_named(word: &str) -> Option<&'static Dialect> {
    Dialect::named(word).or_else(|| Dialect::at_level(word.parse().ok()?))
}

fn dialect(scanner: &mut Scanner) -> Result<&'static Dialect> {
    let dialect = scanner.accept(dialect_named)?;
    dialect.ok_or_else(|| scanner.expected("a dialect that this typeball has"))
}

fn activity(scanner: &mut Scanner) -> Result<SavedActivity> {
    let name = match scanner.word("a kind of level")?.as_str() {
        "typed" => return Ok(SavedActivity::Typed),
        "execute" => return Ok(SavedActivity::Execute),
        "input" => return Ok(SavedActivity::Input),
        "dfn" => {
            let (dfn, part) = (
                scanner.parse("the index of a record")?,
                scanner.parse("a statement's number")?,
            );
            return Ok(SavedActivity::Dfn {
                dfn,
                part,
                suspended: scanner.keyword("suspended")?,
                locals: Vec::new(),
            });
        }
        "loop" => {
            let (kind, turn) = (
                scanner.word("a kind of loop")?,
                scanner.parse("a count of turns")?,
            );
            return Ok(SavedActivity::Loop {
                kind,
                turn,
                operands: Vec::new(),
            });
        }
        "call" => Some(scanner.word("a name")?),
        "unnamed" => None,
        other => return Err(unreadable(format!("`{other}` is not a kind of level"))),
    };
    let line = scanner.parse("a line number")?;
    let suspended = scanner.keyword("suspended")?;
    let damaged = scanner.keyword("damaged")?;
    let callee = match name {
        Some(name) => Callee::Named(name),
        None if scanner.keyword("function")? => Callee::Own(definition(scanner)?),
        None => return Err(scanner.expected("`function`")),
    };
    let locals = Vec::new();
    Ok(SavedActivity::Call {
        callee,
        line,
        suspended,
        damaged,
        locals,
    })
}

/// Says whether an attribute came next.
fn attribute(scanner: &mut Scanner, attributes: &mut Attributes) -> Result<bool> {
    if scanner.keyword("suspendable")? {
        attributes.suspendable = Some(true);
    } else if scanner.keyword("unsuspendable")? {
        attributes.suspendable = Some(false);
    } else if scanner.keyword("private")? {
        attributes.private = true;
    } else if scanner.keyword("fixed")? {
        let time = scanner.parse("a time such as 1972-01-31T09:00:00")?;
        attributes.fixed = Some((time, scanner.word("an author")?));
    } else {
        return Ok(false);
    }
    Ok(true)
}

/// The options are on the entry's own line, since the lines below may hold any word.
fn definition(scanner: &mut Scanner) -> Result<Definition> {
    let mut definition = Definition::default();
    while scanner.line_goes_on() {
        if scanner.keyword("locked")? {
            definition.locked = true;
            continue;
        }
        if scanner.keyword("decimal")? {
            definition.decimal = Some(true);
            continue;
        }
        if attribute(scanner, &mut definition.attributes)? {
            continue;
        }
        let marks = if scanner.keyword("trace")? {
            &mut definition.traced
        } else if scanner.keyword("stop")? {
            &mut definition.stopped
        } else if scanner.keyword("monitor")? {
            &mut definition.attributes.monitored
        } else {
            return Err(scanner.expected("`locked`, `trace`, `stop` or an attribute"));
        };
        scanner.require('[')?;
        marks.extend(scanner.counts()?);
        scanner.require(']')?;
    }
    definition.lines = scanner.body()?;
    if definition.lines.is_empty() {
        return Err(unreadable(
            "a function needs a header, indented on the next line",
        ));
    }
    Ok(definition)
}
