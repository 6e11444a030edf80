//! Routines against the instructions, on seeded random programs.
//!
//! A function with a stop has no routine, even if it never comes to that line, and nothing has one
//! under the profiler. Each program is run until it is hot, and is then given awkward values.
//! All that it prints must agree: results, errors, carets and the state indicator.

use crate::dice::Dice;
use crate::support::run;

const VALUES: &str = "I←3\nJ←¯5\nB←1\nX←2\nV←4 1 2\nW←⍳0\nM←2 2⍴⍳4\n";
const PROFILER: &str = "Q←⎕PROFILE 'start'";
const UPSETS: &str = "I←2147483647 I←¯2147483648 I←2.5 I←,2 I←'A' J←1E10 J←0 J←3 B←0 B←2 B←,1 \
                      X←.1 X←1E75 X←⍳2 X←⍳0 V←V÷4 V←'ABC' V←V>1 V←2↑V V←W←V,V W←'' W←.5 M←M÷2 M←,M";

/// Expressions (`e`), conditions (`c`) and what they are made of. `n` is a name.
const EXPRESSIONS: [(char, &str); 7] = [
    (
        'e',
        "n¦k¦nfe¦nfe¦kfe¦(e)fe¦97|e¦97|e¦V[s]¦M[1+2|e;1+B]¦me¦(c)",
    ),
    ('c', "n>k¦nre¦kre¦(e)re¦B¦(c)∧c¦~c¦0=3|e"),
    ('s', "1¦1+3|e¦1+3|n¦1+3|n¦1+B"),
    ('k', "1¦0¦2¦3¦7¦¯1¦¯4¦100¦1¦2¦3¦.5¦65536"),
    ('f', "+¦+¦+¦-¦-¦×¦|¦⌈¦⌊"),
    ('r', "<¦≤¦=¦≥¦>¦≠"),
    ('m', "-¦|¦⌊¦×"),
];
const ASSIGNMENTS: (char, &str) = (
    'a',
    "T←e¦Z←e¦Z←97|Z+e¦I←97|e¦J←e¦B←c¦V[s]←e¦M[1+B;2]←e¦W←W,e¦Z←e+T←e¦Z←(T←e)fT¦Z←T+X←7|e",
);

fn program(dice: &mut Dice, text: &str, own: &[(char, &str)]) -> String {
    dice.expand(text, &[own, &EXPRESSIONS].concat(), 6)
}

/// Runs a definition and a call, with and without what keeps routines away.
fn agree(dialect: &str, seed: u64, call: &str, damper: &str, define: impl Fn(&mut Dice) -> String) {
    let mut dice = Dice(seed);
    let mut script = String::new();
    for _ in 0..25 {
        script += &format!(")CLEAR\n{}DAMPER\n", define(&mut dice));
        for round in 0..14 {
            let upset = if round < 6 { "" } else { dice.pick(UPSETS) };
            script += &format!("{VALUES}{upset}\n{call}\n)SI\n→\n→\nI\nJ\nB\nX\nV\n+/,W=W\nM\n");
        }
        script += "'DONE'\n";
    }
    let arguments = ["--dialect", dialect];
    let plain = run(&arguments, script.replace("DAMPER", damper)).out;
    let quick = run(&arguments, script.replace("DAMPER", "")).out;
    assert_eq!(plain.matches("DONE").count(), 25);
    let errors = plain.matches(" ERROR").count();
    assert!((5..200).contains(&errors), "{dialect}: {errors} errors");
    let outputs = plain.split("DONE").zip(quick.split("DONE"));
    for ((plain, quick), text) in outputs.zip(script.split("'DONE'")) {
        assert_eq!(plain, quick, "{dialect}:\n{text}");
    }
    assert_eq!(plain.len(), quick.len());
}

#[test]
fn functions_with_branches_agree() {
    // P and E use their caller's locals, and D repeats names.
    let text = "∇Z←A G N;T\nT←Z←A\na\n→(c)/0\na\n→0\nZ\n∇\n\
                ∇P N;T\nT←Z←N\na\n→0\nZ\n∇\n\
                ∇R←E;X\nR←X←T\na\n→0\nZ\n∇\n\
                ∇Z←D Z;U;U\n→(N>2)/3\nZ←U←nfk\nU←1\n→0\nZ\n∇\n\
                ∇Z←F N;T;K\nZ←T←K←0\n→(N<1)/0\nL1:t\nb\nt\nt\nL2:t\n→(3>K←K+1)/L1\nu\n→0\nZ\n∇\n";
    let rules = [
        ASSIGNMENTS,
        ('n', "N¦I¦J¦B¦X¦T¦Z¦Z"),
        (
            't',
            "a¦a¦a¦Z←(e) G e¦Z←n+I G e¦T←(n G 2)-J G e¦P e¦Z←E+n¦Z←nfE¦T←D e",
        ),
        ('b', "→(c)/L2¦→(c)⍴L2¦→L2×⍳c¦→L2¦→(I<⍴V)/L2¦→L2-c¦→(c)/7"),
        ('u', "Z←Z+F N-1¦Z←(F N-1)fe¦Z←nfF N-1¦Z←97|(F N-2)+F N-1"),
    ];
    for (dialect, seed) in [("apl360", 1), ("aplsv", 2), ("star", 3), ("aplsf", 4)] {
        let damper = match dialect {
            "star" => ")STOP F 11\n)STOP G 6\n)STOP P 4\n)STOP E 4\n)STOP D 5",
            _ => "S∆F←11\nS∆G←6\nS∆P←4\nS∆E←4\nS∆D←5",
        };
        agree(dialect, seed, "F 4", damper, |dice| {
            program(dice, text, &rules)
        });
    }
}

#[test]
fn control_structures_agree() {
    let text = "∇Z←F N;T;K;Q\nZ←T←K←0\n:IF N<1 ⋄ :RETURN ⋄ :ENDIF\n\
                :WHILE 3>K←K+1\nt\nt\n:ENDWHILE\nt\nZ←Z+F N-1\n∇\n";
    let rules = [
        ASSIGNMENTS,
        ('n', "N¦I¦J¦B¦X¦T¦Z¦Z"),
        (
            't',
            "a¦a ⋄ a¦Z+←e¦W,←e¦:IF c\nt\n:ENDIF¦:IF c\na\n:ELSEIF c\nt\n:ELSE\na\n:ENDIF¦\
             :IF c\n:ANDIF c\nt\n:ENDIF¦:IF c\n:ORIF c\na\n:ENDIF¦:FOR T :IN V\nt\n:ENDFOR¦\
             :FOR T :IN ⍳3\na\n:IF c ⋄ :LEAVE ⋄ :ENDIF\n:ENDFOR¦Q←0\n:REPEAT\na\n:UNTIL 2<Q←Q+1",
        ),
    ];
    agree("dyalog", 5, "F 4", PROFILER, |dice| {
        program(dice, text, &rules)
    });
}

#[test]
fn dfns_agree() {
    let text = "G←{⍺←k ⋄ T←⍺f⍵ ⋄ c:e ⋄ T←e ⋄ e}\n\
                F←{T←⍵ ⋄ ⍵<1:e ⋄ T←e ⋄ t ⋄ u}\n\
                H←{T←⍵ ⋄ K←{⍵<1:T ⋄ c:∇ ⍵-1 ⋄ 97|e+∇ ⍵-1} ⋄ (K 70)+F ⍵}\n";
    let rules = [
        ('n', "⍵¦I¦J¦B¦X¦T¦T"),
        ('t', "T←e¦T←G e¦T←(e)G e¦(⍵<2)∧c:G e¦(⍵<2)∧c:T←e¦U←T+T←e"),
        (
            'u',
            "∇ ⍵-1¦F ⍵-1¦T+∇ ⍵-1¦(∇ ⍵-1)fe¦T G ∇ ⍵-1¦97|(∇ ⍵-2)+∇ ⍵-1",
        ),
    ];
    agree("dyalog", 6, "H 6\nG¨⍳5", PROFILER, |dice| {
        program(dice, text, &rules)
    });
}

#[test]
fn a_deep_failure_leaves_every_level_and_can_be_saved_and_resumed() {
    let script = "∇Z←F N;T\nT←N×2\n→(N>0)/MORE\nZ←1÷D\n→0\nMORE:Z←T+1+F N-1\n∇\n\
                  D←1\nF 150\nD←0\nF 150\n⍴⎕LC\n)SAVE DEEP\n)CLEAR\n)LOAD DEEP\nD←.5\n→⎕LC\n";
    let out = run(&["--dialect", "aplsv"], script).out;
    let numbers: Vec<&str> = out
        .lines()
        .filter(|own| own.parse::<u32>().is_ok())
        .collect();
    assert_eq!(numbers, ["22801", "151", "22802"]);
}

#[test]
fn a_hot_function_sees_its_callee_redefined() {
    let script = "∇Z←G N\nZ←N+1\n∇\n∇Z←F N\nZ←0\nL:Z←G Z\n→(0<N←N-1)/L\n∇\n\
                  F 100\n⎕FX 2 6⍴'Z←G N Z←N+2 '\nF 100\n)ERASE G\nG←5\nF 100\n";
    let out = run(&["--dialect", "aplsv"], script).out;
    assert!(out.starts_with("100\nG\n200\nSYNTAX ERROR\nF[2]"), "{out}");
}
