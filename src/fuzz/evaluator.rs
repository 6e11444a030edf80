//! The evaluator, in every dialect: expressions, programs, and the transcripts gone wrong.

use super::campaign::run;
use super::corpus;
use super::phrases::Writer;
use super::random::Random;
use super::typist::Script;
use crate::dialect::{ALL, Dialect};

const HEADERS: &str = "η R←η R←η·X R←η·X R←Y·η·X R←Y·η·X;A;B η·X;θ R←η·X;η Y·η·X";
const NESTED_HEADERS: &str = "{R}←{Y}η·X (R·A)←η(X·Y) R←(F·OP)X R←Y(F·OP·G)X R←η·X;⎕TRAP;⎕IO";
const STRUCTURES: &str = ":If·ε¶σ¶:Else¶σ¶:EndIf :If·1¶:AndIf·α¶σ¶:ElseIf·α¶:End \
    :While·α¶σ¶:Until·α :Repeat¶σ¶:Leave¶:End :For·ν·:In·α¶σ¶:Continue¶:EndFor \
    :For·ν·ν·:InEach·α¶σ¶:End :Select·α¶:Case·α¶σ¶:CaseList·α¶:Else¶σ¶:End \
    :Trap·0¶σ¶σ¶:Else¶σ¶:EndTrap :Trap·α¶σ¶:Case·α¶:End :With·α¶σ¶:End :With·'N'¶σ¶σ¶:End \
    :Hold·ω¶σ¶:End :GoTo·α :Return :If·α :End :Else";
/// What is done to a workspace while functions are suspended in it.
const UPHEAVALS: &str = ")SAVE·W¶)LOAD·W )SAVE·W¶)LOAD·W¶→⎕LC )SAVE·W )LOAD·W )COPY·W )COPY·W·η \
    )PCOPY·W )ERASE·η )ERASE·ν·η·N ⎕EX'η' ⎕FX·⎕CR'η' ⎕FX·α )SI )SIV →κ →1 →2 →⎕LC →⎕LC+1 →⍳0 → \
    ⎕ML←1970 ⎕ML←1973 ⎕ML←1974 ⎕ML←1979 ⎕ML←0 ⎕ML←3 ∇η[1]σ∇ ∇η[0.5]L:σ∇ ∇η[0]R←η·X;C∇ ∇η[⎕]∇ \
    ⎕IO←0 )ORIGIN·0 )RESET )EXPORT·E·REPLACE¶)IMPORT·E )EXPORT·T.AWS·REPLACE¶)IMPORT·T.AWS \
    )EXPORT·T.ATF·REPLACE )EXPORT·L.APL·REPLACE¶)IMPORT·L.APL )EXPLAIN·ε";

/// In a pattern, `¶` parts lines.
pub fn lines(writer: &mut Writer, patterns: &str) -> Vec<String> {
    writer
        .write(patterns)
        .split('¶')
        .map(str::to_owned)
        .collect()
}

pub fn definition(writer: &mut Writer) -> Vec<String> {
    let is_nested = writer.dialect.is_nested();
    let is_fancy = is_nested && writer.random.one_in(3);
    let header = writer.write(if is_fancy { NESTED_HEADERS } else { HEADERS });
    let mut text = vec![format!("∇{header}")];
    for _ in 0..=writer.random.below(4) {
        let is_structure = is_nested && writer.random.one_in(3);
        let plain = "σ σ R←ε R←X L:σ →L R←α+η·X R←(η·α),⎕ →(X>κ)/0 R←X+÷0";
        text.extend(lines(writer, if is_structure { STRUCTURES } else { plain }));
    }
    text.push(writer.write("∇ ∇ ∇ ∇ ∇ ⍫"));
    text
}

pub fn upheaval(writer: &mut Writer) -> Vec<String> {
    lines(writer, UPHEAVALS)
}

fn start(writer: &mut Writer) -> Vec<String> {
    let mut text = lines(writer, "A←⍳3¶B←2·3⍴⍳6¶C←α¶X←α¶Y←κ¶R←α");
    if writer.dialect.is_nested() {
        text.extend(lines(
            writer,
            "N←⎕NS''¶N.A←α¶OP←{⍺⍺·⍵} 'N'⎕NS'A'¶⎕FR←1287 N←⎕NS'B'¶⎕ML←3",
        ));
    }
    text
}

fn expressions(writer: &mut Writer) -> Vec<String> {
    let mut text = start(writer);
    text.extend((0..60).map(|_| writer.write("σ ε αψα αψα φα")));
    text
}

/// One function meets many arguments, since most pairs are refused at once.
fn drill(writer: &mut Writer) -> Vec<String> {
    let mut text = start(writer);
    for _ in 0..4 {
        let function = writer.write("ψ ψ ψ ψ ψ/ ψ[κ] ψ.ψ ∘.ψ");
        for _ in 0..20 {
            let (left, right) = (writer.write("α α κ (κ,κ) ω ·"), writer.write("α"));
            let shown = writer.write("· · ⍴ A← C←");
            text.push(format!("{shown}{left} {function} {right}"));
        }
    }
    text
}

fn program(writer: &mut Writer) -> Vec<String> {
    let mut text = start(writer);
    for step in 0..25 {
        text.extend(match writer.random.below(8) {
            choice if choice == 0 || step < 3 => definition(writer),
            1..=3 => upheaval(writer),
            _ => lines(writer, "σ η η·α α·η·α α+η·α ψ/η·α η¨α ⍎'η·κ'"),
        });
    }
    text
}

/// A few transcripts, with some lines changed and others put in.
pub fn transcripts(writer: &mut Writer) -> Vec<String> {
    let mut text = Vec::new();
    for _ in 0..3 {
        for line in corpus::case_in(writer.dialect, writer.random)
            .lines
            .iter()
            .take(40)
        {
            match writer.random.below(12) {
                0 => text.extend(upheaval(writer)),
                1..=4 => text.extend((0..3).map(|_| writer.vary(line))),
                _ => {}
            }
            text.push(line.clone());
        }
    }
    text
}

pub fn script(dialect: &'static Dialect, random: &mut Random) -> Script {
    let kind = *random.pick(&[expressions, drill, program, transcripts]);
    let mut lines = kind(&mut Writer::new(random, dialect));
    // The line may drop at any point.
    if random.one_in(4) {
        lines.truncate(1 + random.below(lines.len()));
    }
    Script::new(dialect, lines, random)
}

fn fuzz(name: &str) {
    let dialect = Dialect::named(name).unwrap();
    run(
        name,
        12,
        Box::new(|trial| script(dialect, &mut trial.random).try_out(trial)),
    );
}

macro_rules! targets {
    ($($name:ident)*) => {
        $(#[test]
        fn $name() {
            fuzz(stringify!($name));
        })*

        #[test]
        fn every_dialect_is_a_target() {
            assert!(ALL.iter().map(|dialect| dialect.name).eq([$(stringify!($name)),*]));
        }
    };
}

targets!(apl360 aplsv star aplsf dyalog);
