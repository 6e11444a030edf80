//! The tokenizers, with the compilers and listings that follow them, on lines that are not run.

use super::campaign::{Trial, run};
use super::corpus;
use super::phrases::Writer;
use crate::dialect::ALL;
use crate::syntax::{Fold, Header, Listing, Place, Reader, Script, canonical, lines_of, whole_dfn};
use crate::workspace::{Arithmetic, Workspace};

pub fn line(writer: &mut Writer) -> String {
    let mut line = match writer.random.below(3) {
        0 => (0..writer.random.below(12))
            .map(|_| writer.token())
            .collect(),
        1 => writer.write("σ {σ⋄σ} κEκ κ.κJκE¯κ"),
        _ => {
            let case = corpus::case(writer.random);
            writer.random.pick(&case.lines).clone()
        }
    };
    for _ in 0..writer.random.below(3) {
        line = writer.vary(&line);
    }
    line
}

fn read_lines(trial: &mut Trial) {
    let dialect = *trial.random.pick(ALL);
    let reader =
        Reader::period(dialect).with_decimals(dialect.is_nested() && trial.random.one_in(4));
    let mut workspace = Workspace::clear(dialect, Arithmetic::Period);
    for _ in 0..50 {
        let mut text = line(&mut Writer::new(&mut trial.random, dialect));
        if trial.random.one_in(200) {
            text = text.repeat(1100);
        }
        trial.note(format!("{}\n{text}", dialect.name).as_bytes(), 1);
        let fold = Fold {
            width: 30 + trial.random.below(100),
            first: 6,
            later: 6,
        };
        Listing::new(&text, &reader.tokenize(&text).tokens, reader, fold);
        canonical(&text, reader);
        Header::parse(&text);
        lines_of(&Vec::from_iter(text.chars()));
        let script = match whole_dfn(&text).filter(|_| dialect.is_nested()) {
            Some(dfn) => Script::new(dfn.into(), Place::Dfn),
            None => Script::new(
                text.into(),
                *trial.random.pick(&[Place::Statement, Place::Answer]),
            ),
        };
        for part in 0..script.source(reader).parts.len() {
            script.code(part, reader, &mut workspace.view());
        }
    }
}

#[test]
fn tokenizers() {
    run("tokenizers", 20, Box::new(read_lines));
}
