//! The function editors and the system commands.

use super::campaign::run;
use super::evaluator::{definition, lines, upheaval};
use super::phrases::Writer;
use super::typist::Script;
use crate::dialect::ALL;

const OPENINGS: &str = "∇η ∇η ∇η[⎕] ∇η[κ] ∇η[κ⎕κ] ⍫η ∇R←η·X ∇ν ∇η[0⎕κ] ∇·σ ∇N.η";
const REQUESTS: &str = "σ L:σ [κ] [κ]σ [κ.κ]σ [⎕] [κ⎕] [⎕κ] [κ⎕κ] [κ⎕0] [∆κ] [∆κ·κ] [~κ] [κ∆] [→] \
    [0] [0]R←Y·η·X;ν [0]η;η [0]ν [κ][κ] [κ⎕κ]∇ [ [] [9999.9999]σ [0.00001]σ 'ν ν' [κ-κ] [κ;κ] \
    [1⎕κ]¶···//3·A/ [1⎕9]¶·····9Z9/////////¶σ [0⎕κ]¶······5¶ν [κ⎕κ]¶····,ν [κ⎕κ]¶/.ν [1⎕1]¶ \
    [⎕]∇ σ∇ ⍝ω η←{ } [κ]\u{b} \u{8}\u{8}\u{8}\u{8}\u{8}\u{8}σ";

fn dialogue(writer: &mut Writer) -> Vec<String> {
    let mut text = [definition(writer), definition(writer)].concat();
    for _ in 0..10 {
        match writer.random.below(5) {
            0 => text.extend(upheaval(writer)),
            1 => text.extend(lines(writer, "η η·α α·η·α ν←α")),
            2 => text.extend((0..4).map(|_| writer.command())),
            _ => {
                text.push(writer.write(OPENINGS));
                for _ in 0..writer.random.below(6) {
                    text.extend(lines(writer, REQUESTS));
                }
                text.extend(writer.random.one_in(4).then(|| writer.command()));
                text.push("∇".into());
            }
        }
    }
    for line in &mut text {
        if writer.random.one_in(10) {
            *line = writer.vary(line);
        }
    }
    text
}

#[test]
fn editors_and_commands() {
    run(
        "editors",
        20,
        Box::new(|trial| {
            let dialect = *trial.random.pick(ALL);
            let lines = dialogue(&mut Writer::new(&mut trial.random, dialect));
            Script::new(dialect, lines, &mut trial.random).try_out(trial);
        }),
    );
}
