//! Writes a transfer file. A character outside the code is written as a call of `⎕UCS`.

use std::io::{Result, Write};

use super::coding::Coding;
use super::{CONTENT, RECORD};
use crate::array::{Elements, Value};
use crate::library::Entry;
use crate::library::literal::{cannot_hold, expression, lengths, numbers, quoted};
use crate::workspace::{Definition, Object};

pub fn write(coding: Coding, entries: &[Entry], out: &mut dyn Write) -> Result<Vec<String>> {
    let mut warnings = Vec::new();
    for Entry { image, .. } in entries {
        crate::library::paths::refuse_namespaces(image)?;
        for (name, object) in &image.objects {
            let name = &coding.written(name);
            let text = match object {
                Object::Variable(value) => variable(coding, name, value)?,
                Object::Function(definition) => {
                    if !definition.traced.is_empty() || !definition.stopped.is_empty() {
                        warnings.push(format!("the trace and stop marks of {name} are left out"));
                    }
                    function(coding, name, definition)
                }
                _ => {
                    warnings.push(format!(
                        "{name} is neither a variable nor a defined function, and is left out"
                    ));
                    continue;
                }
            };
            let codes = text
                .chars()
                .map(|character| coding.code(character))
                .collect::<Option<Vec<u8>>>();
            records(
                coding,
                &codes.ok_or_else(|| cannot_hold(format!("the name {name}")))?,
                out,
            )?;
        }
        if image.objects.is_empty() {
            out.write_all(&record(coding, '*', &[]))?;
        }
        if !image.levels.is_empty() || image.lock.is_some() {
            warnings.push("a transfer file has no state indicator and no key".into());
        }
    }
    Ok(warnings)
}

fn records(coding: Coding, codes: &[u8], out: &mut dyn Write) -> Result<()> {
    let mut contents = codes.chunks(CONTENT).peekable();
    while let Some(content) = contents.next() {
        out.write_all(&record(
            coding,
            if contents.peek().is_some() { ' ' } else { 'X' },
            content,
        ))?;
    }
    Ok(())
}

fn record(coding: Coding, kind: char, content: &[u8]) -> Vec<u8> {
    let mut record = Vec::from_iter(coding.code(kind).into_iter().chain(content.iter().copied()));
    record.resize(RECORD, coding.code(' ').unwrap_or_default());
    [&record, coding.separators()[0]].concat()
}

fn variable(coding: Coding, name: &str, value: &Value) -> Result<String> {
    let heading = format!("{name} {} {}", value.rank(), lengths(value.shape()));
    let heading = heading.trim_end();
    Ok(match value.elements() {
        Elements::Chars(characters)
            if characters
                .iter()
                .all(|&character| coding.code(character).is_some()) =>
        {
            format!("C{heading} {}", String::from_iter(characters))
        }
        Elements::Chars(_) | Elements::Nested(_) => format!(
            "A{name}←{}",
            expression(value, &|text| constant(coding, text))?
        ),
        elements => format!("N{heading} {}", numbers(elements)),
    })
}

fn function(coding: Coding, name: &str, definition: &Definition) -> String {
    let line = |line: &String| constant(coding, &Vec::from_iter(coding.written(line).chars()));
    let lines: Vec<String> = definition.lines.iter().map(line).collect();
    format!(
        "F{name} {}⎕FX {}",
        if definition.locked { "1 1 1 1 " } else { "" },
        lines.join(" ")
    )
}

fn constant(coding: Coding, text: &[char]) -> String {
    let has = |character: &char| coding.code(*character).is_some();
    if text.iter().all(has) {
        return quoted(text);
    }
    let piece = |run: &[char]| match has(&run[0]) {
        true => quoted(run),
        false => format!(
            "(⎕UCS {})",
            Vec::from_iter(run.iter().map(|&character| (character as u32).to_string())).join(" ")
        ),
    };
    format!(
        "({})",
        Vec::from_iter(text.chunk_by(|one, next| has(one) == has(next)).map(piece)).join(",")
    )
}
