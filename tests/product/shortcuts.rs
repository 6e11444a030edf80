//! The evaluator's shortcuts against its plain path, on seeded random statements.
//!
//! A typed line has no formulas, and a function's line has. A text in parentheses is compiled by
//! `⍎`, and a bare one may not be. Parentheses also keep an idiom from being seen.

use crate::support::run;

const VALUES: &str = "I←3\nB←1\nX←2.5\nC←'A'\nV←4 1 2\nM←2 2⍴.5×⍳4\n";

struct Dice(u64);

impl Dice {
    fn pick<'a>(&mut self, choices: &'a str) -> &'a str {
        self.0 = self
            .0
            .wrapping_mul(6364136223846793005)
            .wrapping_add(1442695040888963407);
        let choices: Vec<&str> = choices.split(' ').collect();
        choices[(self.0 >> 33) as usize % choices.len()]
    }

    fn number(&mut self) -> &'static str {
        self.pick("0 1 2 3 ¯1 ¯7 .5 ¯2.25 1E10 2147483647 ¯2147483648 65536 1E30")
    }

    fn function(&mut self) -> &'static str {
        self.pick("+ + - - × × ÷ ⌈ ⌊ | | * = ≠ < ≥ ∧ ∨")
    }

    fn formula(&mut self, depth: u32) -> String {
        match self.pick(if depth == 0 {
            "number name"
        } else {
            "number name left left both index monadic"
        }) {
            "number" => self.number().to_owned(),
            "name" => self.pick("I I B X C V").to_owned(),
            "left" => format!(
                "{}{}{}",
                self.formula(0),
                self.function(),
                self.formula(depth - 1)
            ),
            "both" => format!(
                "({}){}{}",
                self.formula(depth - 1),
                self.function(),
                self.formula(depth - 1)
            ),
            "index" if self.pick("V M") == "V" => format!("V[{}]", self.formula(depth - 1)),
            "index" => format!("M[{};{}]", self.pick("1 2 B I"), self.formula(depth - 1)),
            _ => format!("{}{}", self.pick("- | ⌊ × ÷ ~"), self.formula(depth - 1)),
        }
    }
}

/// What is printed, without rehearsals and the lines that say where an error was.
fn results(dialect: &str, script: &str) -> Vec<String> {
    let output = run(&["--dialect", dialect], script).out;
    let output: String = output.split("REHEARSAL\n").step_by(2).collect();
    let is_result = |line: &&str| line.starts_with('○') || line.ends_with(" ERROR");
    let lines = output.lines().filter(is_result);
    lines
        .map(|line| line.trim_start_matches(['⍎', ' ']).to_owned())
        .collect()
}

#[test]
fn formulas_agree_with_instructions() {
    for dialect in ["aplsv", "dyalog"] {
        let mut dice = Dice(1970);
        let (mut plain, mut quick) = (String::new(), String::new());
        for _ in 0..400 {
            let target = dice.pick("Z← Z← V[I]← V[B]← V←V, I←");
            let statement = format!("{target}{}", dice.formula(3));
            let show = "→\n'○',⍕Z,I,V\n";
            plain += &format!("{VALUES}Z←0\n{statement}\n{show}");
            // The first run compiles the line, and the second takes it as a simple statement.
            quick += &format!(
                "∇F N\n→N\n{statement}\n∇\n{VALUES}'REHEARSAL'\nF 2\n→\n'REHEARSAL'\n{VALUES}Z←0\nF 2\n{show})ERASE F\n"
            );
        }
        let (plain, quick) = (results(dialect, &plain), results(dialect, &quick));

        assert!(plain.len() > 400);
        assert_eq!(plain, quick, "{dialect}");
    }
}

#[test]
fn simple_branches_agree_with_instructions() {
    let conditions = [
        "I<⍴V",
        "I=⍴V",
        "(⍴V)>I-1",
        "I<⍴I",
        "I<⍴M",
        "I-2",
        "I-1",
        "I=3",
        "X",
        "0=⍴V",
    ];
    let branches = ["→(C)/3", "→(C)⍴3", "→3×⍳C", "→3×C", "→(C)/⍴V"];
    for origin in 0..2 {
        let (mut plain, mut quick) = (String::new(), String::new());
        for branch in branches
            .iter()
            .flat_map(|own| conditions.map(|condition| own.replace('C', condition)))
        {
            // An assignment within it keeps a statement from being simple.
            for (script, branch) in [
                (&mut plain, branch.replace('→', "→Q←")),
                (&mut quick, branch),
            ] {
                *script += &format!(
                    "⎕IO←{origin}\n{VALUES}∇F\n{branch}\n'○2'\n'○3'\n∇\nF\n→\nF\n→\n)ERASE F\n"
                );
            }
        }
        let plain = results("aplsv", &plain);
        assert!(plain.len() > 100);
        assert_eq!(plain, results("aplsv", &quick));
    }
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
