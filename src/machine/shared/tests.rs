//! Two interpreters on one broker, each on its own thread.

use std::sync::mpsc::{self, Receiver, Sender};
use std::thread;

use super::Broker;
use crate::attention::Attention;
use crate::dialect::Dialect;
use crate::library::Library;
use crate::machine::{LocalWorld, Machine, Model, Prompt, Reading, Status, Terminal};
use crate::workspace::{Arithmetic, Workspace};

/// Sends on what is printed. `None` says that a line has finished.
struct Wire(Sender<Option<String>>, Attention);

impl Terminal for Wire {
    fn print(&mut self, text: &str) {
        drop(self.0.send(Some(text.to_owned())));
    }
    fn read(&mut self, _: &Prompt) -> Reading {
        Reading::End
    }
    fn attention(&self) -> Attention {
        self.1.clone()
    }
    fn set_status(&mut self, _: &Status) {}
    fn hint(&mut self, _: &str) {}
    fn warn(&mut self, _: &str) {}
    fn flush(&mut self) {}
    fn model(&self) -> Model {
        Model::Unicode
    }
}

struct Party {
    number: u32,
    broker: Broker,
    lines: Sender<String>,
    printed: Receiver<Option<String>>,
    attention: Attention,
}

impl Party {
    fn new(broker: &Broker, number: u32) -> Self {
        let ((lines, typed), (paper, printed)) = (mpsc::channel::<String>(), mpsc::channel());
        let (attention, broker) = (Attention::default(), broker.clone());
        let wire = Wire(paper.clone(), attention.clone());
        let own = broker.clone();
        thread::spawn(move || {
            crate::array::room::set_size(100_000);
            let world = LocalWorld::on_broker(Library::open("unused".into()), own, number);
            let aplsv = Dialect::named("aplsv").unwrap();
            let workspace = Workspace::clear(aplsv, Arithmetic::Period);
            let mut machine = Machine::new(workspace, Box::new(wire), Box::new(world));
            for line in typed {
                machine.enter(&line);
                machine.console.attention.clear();
                drop(paper.send(None));
            }
        });
        Self {
            number,
            broker,
            lines,
            printed,
            attention,
        }
    }

    /// What a line prints, or `None` if it waits.
    fn attempt(&self, line: &str) -> Option<String> {
        self.lines.send(line.to_owned()).unwrap();
        let mut printed = String::new();
        loop {
            match self.printed.try_recv() {
                Ok(Some(text)) => printed += &text,
                Ok(None) => return Some(printed.trim_end().to_owned()),
                Err(_) if self.broker.is_waiting(self.number) => return None,
                Err(mpsc::TryRecvError::Empty) => thread::yield_now(),
                Err(error) => panic!("{error}"),
            }
        }
    }

    fn enter(&self, line: &str) -> String {
        self.attempt(line).unwrap_or_else(|| panic!("{line} waits"))
    }

    /// What the line that was waiting prints.
    fn finish(&self) -> String {
        let printed: String = self.printed.iter().map_while(|text| text).collect();
        printed.trim_end().to_owned()
    }

    fn interrupt(&self) {
        self.attention.press();
        self.attention.press();
        assert!(self.finish().starts_with("INTERRUPT"));
    }
}

impl Drop for Party {
    fn drop(&mut self) {
        self.attention.hang_up();
    }
}

fn strangers() -> [Party; 2] {
    let broker = Broker::default();
    [1234, 5678].map(|number| Party::new(&broker, number))
}

fn partners() -> [Party; 2] {
    let [a, b] = strangers();
    assert_eq!(a.enter("5678 ⎕SVO 'V'"), "1");
    assert_eq!(b.enter("1234 ⎕SVO 'V'"), "2");
    [a, b]
}

#[test]
fn one_sets_5_and_reads_75() {
    let [a, b] = partners();
    a.enter("V←5");
    b.enter("V←3×V*2");
    assert_eq!(a.enter("V"), "75");
}

/// Every sequence of four accesses under every row of the manual's Table 5, against the
/// manual's own formula: an access waits where `ACM∧ASM` has a 1.
#[test]
fn every_discipline_holds_back_just_what_it_should() {
    const STATES: [[u8; 4]; 3] = [[1, 0, 1, 0], [0, 1, 0, 1], [0, 0, 1, 1]];
    const INITIAL: usize = 2;
    let table = [
        ([0, 0, 0, 0], "0 0 0 0", "0 0 0 0"),
        ([0, 0, 1, 1], "0 0 1 1", "0 0 1 1"),
        ([1, 1, 0, 0], "1 1 0 0", "1 1 0 0"),
        ([1, 1, 1, 1], "1 1 1 1", "1 1 1 1"),
        ([0, 1, 1, 0], "0 1 1 0", "1 0 0 1"),
    ];
    let parties = strangers();
    let [a, b] = &parties;
    for (control, seen_by_a, seen_by_b) in table {
        for sequence in 0..4_usize.pow(4) {
            for party in &parties {
                party.enter("V←0×⎕SVR 'V'");
            }
            a.enter("5678 ⎕SVO 'V'");
            b.enter("1234 ⎕SVO 'V'");
            assert_eq!(a.enter(&format!("{seen_by_a} ⎕SVC 'V'")), seen_by_a);
            assert_eq!(b.enter("⎕SVC 'V'"), seen_by_b);
            let (mut state, mut value) = (INITIAL, 0);
            for step in 1..=4 {
                let access = sequence >> (2 * step - 2) & 3;
                let (side, sets) = (access % 2, access < 2);
                let line = if sets {
                    format!("V←{step}")
                } else {
                    "V".into()
                };
                let printed = parties[side].attempt(&line);
                let waits = control[access] & STATES[state][access] == 1;
                assert_eq!(printed.is_none(), waits, "{seen_by_a}: {sequence}, {step}");
                match printed {
                    None => parties[side].interrupt(),
                    Some(_) if sets => (state, value) = (side, step),
                    Some(printed) => {
                        assert_eq!(printed, value.to_string());
                        state = if state == side { side } else { INITIAL };
                    }
                }
            }
        }
    }
}

#[test]
fn a_wait_ends_when_the_partner_acts_or_lifts_the_control() {
    let [a, b] = partners();
    b.enter("1 ⎕SVC 'V'");
    assert_eq!(a.enter("0 ⎕SVC 'V'"), "1 1 1 1");
    assert_eq!(a.attempt("V"), None);
    a.attention.press();
    b.enter("V←1");
    a.finish();
    b.enter("V←2");
    assert_eq!(b.attempt("V←3"), None);
    assert_eq!(a.enter("V"), "2");
    b.finish();
    assert_eq!(a.enter("V"), "3");
    assert_eq!(a.attempt("V+1"), None);
    b.enter("0 ⎕SVC 'V'");
    assert_eq!(a.finish(), "4");
}

#[test]
fn a_hang_up_ends_a_wait() {
    let [a, _b] = partners();
    a.enter("1 ⎕SVC 'V'");
    assert_eq!(a.attempt("V"), None);
    a.attention.hang_up();
    a.finish();
    assert!(!a.broker.is_waiting(1234));
}

#[test]
fn surrogates_match_in_order_and_the_first_value_stands() {
    let [a, b] = strangers();
    a.enter("P←1+Q←1");
    assert_eq!(a.enter("5678 ⎕SVO 3 3⍴'P YQ YR Y'"), "1 1 1");
    assert_eq!(b.enter("⎕SVQ ⍳0"), "1234");
    assert_eq!(b.enter(",⎕SVQ 1234"), "YYY");
    b.enter("K←M←9");
    assert_eq!(b.enter("1234 ⎕SVO 3 3⍴'K YL YM Y'"), "2 2 2");
    assert_eq!(b.enter("K,L,M,⍴⎕SVQ ⍳0"), "2 1 9 0");
    assert_eq!(a.enter("R"), "9");
}

#[test]
fn a_general_offer_needs_a_specific_answer() {
    let [a, b] = strangers();
    assert_eq!(a.enter("0 ⎕SVO 'V'"), "1");
    assert_eq!(b.enter("0 ⎕SVO 'V'"), "1");
    assert_eq!(b.enter("1234 ⎕SVO 'W V'"), "2");
    assert_eq!(a.enter("5678 ⎕SVO 'X'"), "1");
    assert_eq!(b.enter("0 ⎕SVO 'X'"), "2");
}

#[test]
fn retraction_leaves_the_value_and_the_other_offer() {
    let [a, b] = partners();
    a.enter("V←7");
    assert_eq!(b.enter("⎕SVR 'V'"), "2");
    a.enter("V←8");
    assert_eq!(a.enter("⎕SVO 'V'"), "1");
    assert_eq!(b.enter("V"), "7");
    assert_eq!(b.enter("1234 ⎕SVO 'V'"), "2");
    assert_eq!(b.enter("V"), "8");
}

#[test]
fn a_value_that_does_not_fit_can_be_used_later() {
    let [a, b] = partners();
    b.enter("1 ⎕SVC 'V'");
    b.enter("BIG←60000⍴'B'");
    a.enter("V←60000⍴'A'");
    for line in ["⍴V", "⎕SVR 'V'"] {
        assert!(b.enter(line).starts_with("WS FULL"));
    }
    b.enter("BIG←0");
    assert_eq!(b.enter("⍴V"), "60000");
}

#[test]
fn over_the_quota_no_offer_is_made() {
    let [a, _b] = strangers();
    a.enter("N←'ABCDEFGHIJ'[1+⍉10 10 10⊤¯1+⍳201]");
    let refused = a.enter("5678 ⎕SVO N");
    assert!(
        refused.starts_with("INTERFACE QUOTA EXHAUSTED"),
        "{refused}"
    );
    assert_eq!(a.enter("+/⎕SVO N"), "0");
}
