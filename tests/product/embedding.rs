//! The Rust interface, as another crate sees it.

use std::time::Duration;

use typeball::{Options, Session};

fn output(session: &mut Session, line: &str) -> String {
    session.send(line).unwrap().output().to_owned()
}

#[test]
fn sessions_are_apart_and_end_with_off() {
    let mut old = Session::start("apl360", Options::default()).unwrap();
    let mut new = Session::start("dyalog", Options::default()).unwrap();
    assert_eq!(output(&mut old, "X←⎕"), "⎕:\n");
    assert_eq!(output(&mut old, "⍳3"), "");
    assert_eq!(output(&mut old, "X"), "1  2  3\n");
    let reply = new.send("X").unwrap();
    assert!(reply.output().starts_with("VALUE ERROR"));
    assert_ne!(reply.notes().count(), 0);
    assert!(old.send("1\n2").is_err());
    assert!(output(&mut old, ")OFF").contains("CONNECTED"));
    assert!(old.send("1").is_err());
    let refusal = Session::start("apl2", Options::default()).unwrap_err();
    assert!(refusal.to_string().contains("dyalog"));
}

#[test]
fn time_and_room_are_limited() {
    let options = Options::default()
        .time_limit(Duration::from_millis(500))
        .workspace_size(36_000);
    let mut session = Session::start("apl360", options).unwrap();
    for line in ["∇F", "→1", "∇"] {
        session.send(line).unwrap();
    }
    assert!(output(&mut session, "F").contains("F[1]"));
    assert!(output(&mut session, "⍴1E5⍴2.5").starts_with("WS FULL"));
}

#[test]
fn files_are_out_of_reach_unless_asked_for() {
    let folder = tempfile::tempdir().unwrap();
    let file = folder.path().join("out.apl");
    for trusted in [false, true] {
        let options = Options::default().library(folder.path()).trusted(trusted);
        let mut session = Session::start("aplsv", options).unwrap();
        if trusted {
            assert!(output(&mut session, ")LOAD KEPT").starts_with("SAVED"));
        }
        for line in ["A←1", ")SAVE KEPT", &format!(")EXPORT {}", file.display())] {
            session.send(line).unwrap();
        }
        assert_eq!(file.exists(), trusted);
    }
}

#[test]
fn a_loop_of_trapped_errors_can_be_interrupted() {
    for (dialect, trap) in [("aplsf", "⎕TRAP←'→2'"), ("dyalog", "⎕TRAP←0 'E' '→2'")] {
        let options = Options::default().time_limit(Duration::from_millis(500));
        let mut session = Session::start(dialect, options).unwrap();
        for line in ["∇F", trap, "1 2+1 2 3", "∇"] {
            session.send(line).unwrap();
        }
        assert!(output(&mut session, "F").contains("F[2]"));
    }
}
