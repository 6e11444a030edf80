//! The evaluator's shortcuts against its plain path, on seeded random statements.
//!
//! A text in parentheses is compiled by `⍎`, and a bare one may not be. A `⊢` keeps an idiom from
//! being seen.

use crate::dice::Dice;
use crate::support::run;

/// What is printed, without the lines that say where an error was.
fn results(dialect: &str, script: &str) -> Vec<String> {
    let output = run(&["--dialect", dialect], script).out;
    let is_result = |line: &&str| line.starts_with('○') || line.ends_with(" ERROR");
    let lines = output.lines().filter(is_result);
    lines
        .map(|line| line.trim_start_matches(['⍎', ' ']).to_owned())
        .collect()
}

#[test]
fn executed_arithmetic_agrees_with_compiled() {
    for dialect in ["aplsv", "dyalog"] {
        let mut dice = Dice(1973);
        let (mut plain, mut quick) = (String::new(), String::new());
        for turn in 0..400 {
            let mut text = dice.number().to_owned();
            for _ in 0..turn % 7 {
                text += &format!("{}{}{}", dice.function(), dice.pick("   "), dice.number());
            }
            plain += &format!("'○',⍕⍎'({text})'\n");
            quick += &format!("'○',⍕⍎' {text} '\n");
        }
        let plain = results(dialect, &plain);
        assert!(plain.len() > 390);
        assert_eq!(plain, results(dialect, &quick), "{dialect}");
    }
}

#[test]
fn idioms_agree_with_their_parts() {
    let arrays = [
        "5",
        "⊂1 2",
        "⍬",
        "0⍴⊂'AB'",
        "3 1 4",
        "2 3⍴⍳6",
        "2 0⍴1",
        "2 2⍴(1 2)'AB' 3(4 5)",
        "1 0 1 1",
        "2 1 2⍴'ABCD'",
    ];
    let idioms = [
        ("⊃⌽A", "⊃⊢⌽A"),
        ("⊃⌽,A", "⊃⊢⌽⊢,A"),
        ("0=≡A", "0=⊢≡A"),
        ("A/⍳⍴A", "A/⊢⍳⍴A"),
        ("⊣/A", "{⍺}/A"),
        ("⊢⌿A", "{⍵}⌿A"),
        ("{B←⍵ ⋄ (2⊃B)←7 8 ⋄ B}A", "{B←⍵ ⋄ (2⊃⊢B)←7 8 ⋄ B}A"),
        (
            "{B←⍵ ⋄ ((2 2)1⊃B)←'Q' ⋄ B}A",
            "{B←⍵ ⋄ ((2 2)1⊃⊢B)←'Q' ⋄ B}A",
        ),
        ("{0}¨A", "{⊢0}¨A"),
        ("{⍵}¨A", "{⊢⍵}¨A"),
        ("A{⍺}¨⌽A", "A{⊢⍺}¨⌽A"),
        ("7{⍺ ⍵}¨A", "7{⊢⍺ ⍵}¨A"),
        ("{⍺}¨A", "{⊢⍺}¨A"),
        ("2 1⊃¨⊂A", "2 1{⍺⊃⍵}¨⊂A"),
        ("~∘'A'¨A", "{⍵~'A'}¨A"),
        ("2∘↑¨A", "{2↑⍵}¨A"),
        ("⌽¨A", "{⌽⍵}¨A"),
        ("A,¨,A", "A{⍺,⍵}¨,A"),
        ("B⊣B←B,[1]A⊣B←A", "A,[1]A"),
    ];
    let mut script = String::new();
    for array in arrays {
        for (idiom, parts) in idioms {
            let attempt = |text: &str| format!("({{0::⎕EN ⋄ {text}}}0)");
            script += &format!("A←{array}\n'○',⍕{}≡{}\n", attempt(idiom), attempt(parts));
        }
    }
    let results = results("dyalog", &script);
    assert_eq!(results, vec!["○1"; arrays.len() * idioms.len()]);
}
