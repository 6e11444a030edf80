//! A workspace belongs to no one system: it can pass through all the others, and lose nothing.

use crate::support::Site;

/// Each dialect's name and level, and some lines that only it would take.
const SYSTEMS: [(&str, i64, &str); 5] = [
    ("apl360", 1970, "OWN←○1 2\n)DIGITS 15\n)GROUP BOTH HALF OWN"),
    (
        "aplsv",
        1973,
        "OWN←+\\÷⍳3\n⎕CT←1E¯5\n⎕PW←300\n⎕LX←'''HELLO'''",
    ),
    (
        "star",
        1974,
        "OWN←1E5000 0.1\nmy_list←(⊂'AB'),⊂⍳2\nZ←6⌶1 123456789012",
    ),
    (
        "aplsf",
        1979,
        "OWN←⎕AV[1 102 100 400];⎕TRAP←'→';⎕SF←'WHAT?';⎕PP←17;⎕RL←30000000000\n⎕TRAP←''",
    ),
    (
        "dyalog",
        0,
        "OWN←1J2 'ab' (2 2⍴⍳4)\nsum←{⍺+⍵}\n'ns' ⎕NS 'OWN'\n⎕PP←20\n⎕TRAP←(5 'E' '→0')",
    ),
];

/// It ends with one function suspended, beneath the half-evaluated line of another.
const COMMON: &str = "\
BITS←2 3⍴1 0
NUMBERS←¯7 2147483647,(2*40),÷3
TEXT←'IT''S A̲⍙'
NONE←0 3⍴''
∇R←HALF X;T
T←X
AGAIN:R←T÷LATE
∇
∇R←OUTER
R←(HALF 9)+0.25
∇
∇R←SECRET
R←42
⍫
OUTER";

const ENQUIRY: &str =
    "BITS\nNUMBERS\nTEXT\n⍴NONE\nOWN\nSECRET\n?1000\n)FNS\n)VARS\n)SI\nLATE←2\n→2\n";

/// What is saved, less the lines that name it and date it.
fn saved(site: &Site, name: &str) -> String {
    let mut folders = vec![site.library()];
    while let Some(folder) = folders.pop() {
        for path in std::fs::read_dir(folder)
            .unwrap()
            .map(|entry| entry.unwrap().path())
        {
            if path.is_dir() {
                folders.push(path);
            } else if path.file_stem().is_some_and(|stem| stem == name) {
                let text = std::fs::read_to_string(path).unwrap();
                let is_history = |line: &&str| {
                    ["name ", "created ", "saved ", "'times'"]
                        .iter()
                        .any(|word| line.contains(word))
                };
                return text
                    .lines()
                    .filter(|line| !is_history(line))
                    .collect::<Vec<_>>()
                    .join("\n");
            }
        }
    }
    panic!("{name} was not saved");
}

#[test]
fn a_workspace_passes_through_every_system_unchanged() {
    for (home, level, own) in SYSTEMS {
        let site = Site::new();
        let run = |input: String| site.run(&["--dialect", home], input);
        let made = run(format!("{own}\n{COMMON}\n)SAVE W0\n"));
        assert_eq!(made.out.matches("ERROR").count(), 1, "{home}: {made:?}");

        // It is saved under each of the others in turn, and loaded by a new process.
        let others = SYSTEMS
            .iter()
            .map(|system| system.1)
            .filter(|&other| other != level);
        for (step, next) in others.chain([level]).enumerate() {
            let moved = run(format!(")LOAD W{step}\n⎕ML←{next}\n)SAVE W{}\n", step + 1));
            assert_eq!(moved.status, Some(0), "{home} to {next}: {moved:?}");
        }
        assert_eq!(saved(&site, "W0"), saved(&site, "W5"), "{home}");

        let [before, after] = ["W0", "W5"].map(|name| {
            let out = run(format!(")LOAD {name}\n'FROM HERE'\n{ENQUIRY}")).out;
            out.split_once("FROM HERE").unwrap().1.to_owned()
        });
        assert!(
            before.ends_with("4.75\n") && !before.contains("ERROR"),
            "{home}: {before}"
        );
        assert_eq!(before, after, "{home}");
    }
}
