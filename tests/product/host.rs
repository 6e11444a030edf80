//! Users of a host: signing on and off, messages, shared variables, libraries and the operator.

use std::io::BufRead;

use regex::Regex;

use crate::host_calls::*;
use crate::support::{Site, run};

const APLSV: &[&str] = &["--dialect", "aplsv"];
const MOMENT: &str = r"[ \d]\d\.\d\d\.\d\d \d\d/\d\d/\d\d";

#[track_caller]
fn assert_like(text: &str, pattern: &str) {
    let pattern = format!("^{}$", pattern.replace("MOMENT", MOMENT));
    assert!(Regex::new(&pattern).unwrap().is_match(text), "{text:?}");
}

#[test]
fn a_user_signs_on_and_off_and_the_bill_adds_up() {
    let site = club();
    let host = Host::start(&site, &[]);
    let mut ann = host.call();
    ann.type_line("HELLO");
    assert_eq!(ann.enter(")FNS"), "INCORRECT SIGN-ON");
    assert_like(
        &ann.enter(")1234:secret"),
        r"001\) MOMENT ANN\n\n   A P L \\ 3 6 0",
    );
    assert_eq!(ann.enter(")1234"), "ALREADY SIGNED ON");
    assert_eq!(ann.enter("(⌶29),⌶23"), "1234  1");
    ann.enter("5⌶330");
    ann.type_line(")OFF HOLD:NEW");
    ann.until("CPU TIME");
    ann.until("\n");
    assert_eq!(ann.enter(ANN), "NUMBER NOT IN SYSTEM");
    ann.enter(")1234:NEW");
    ann.type_line(")OFF:");
    let bill = ann.rest();
    assert_like(
        &bill,
        r"001  MOMENT ANN\nCONNECTED    0.00.\d\d  TO DATE    0.00.\d\d\nCPU TIME     0.00.00  TO DATE    0.00.00\n",
    );
    let (session, total) = bill.lines().nth(1).unwrap()[10..]
        .split_once("  TO DATE ")
        .unwrap();
    assert!(total > session, "{bill}");
    host.sign_on(")1234");
}

#[test]
fn a_wrong_lock_and_a_number_in_use_are_refused() {
    let site = club();
    let host = Host::start(&site, &[]);
    let (_ann, mut stranger) = (host.sign_on(ANN), host.call());
    assert_eq!(stranger.enter(ANN), "NUMBER IN USE");
    for sign_on in [")5678:WRONG", ")1234", ")4321:SECRET"] {
        assert_eq!(stranger.enter(sign_on), "NUMBER NOT IN SYSTEM");
    }
    stranger.type_line(")314159:GUESS");
    assert!(stranger.rest().contains("too many sign-ons"));
}

#[test]
fn messages_wait_for_return_and_a_reply_unlocks_the_keyboard() {
    let site = club();
    let host = Host::start(&site, APLSV);
    let (mut ann, mut bob) = (host.sign_on(ANN), host.sign_on(BOB));
    assert_eq!(ann.enter(")PORTS"), "001 ANN\n002 BOB");
    assert_eq!(ann.enter("⎕UL,1↑⎕AI"), "2 1234");
    assert_eq!(ann.enter(")MSGN 9 ANYONE"), "001: ANYONE\nSENT");

    ann.type_line(")MSG 2 LUNCH?");
    assert_eq!(first_message(&mut bob), "001:R\u{332}LUNCH?");
    assert_eq!(ann.until("\n"), "SENT\n");
    assert_eq!(bob.enter(")MSGN 1 AT NOON"), "SENT");
    assert_eq!(ann.answer(), "002: AT NOON");

    bob.enter(")MSG OFF");
    ann.type_line(")MSGN 2 LATER");
    assert_eq!(bob.enter("1"), "1");
    let heard = bob.enter(")MSG ON");
    let heard = if heard.is_empty() {
        first_message(&mut bob)
    } else {
        heard
    };
    assert_eq!(
        (heard.as_str(), ann.answer().as_str()),
        ("001: LATER", "SENT")
    );

    ann.send(")MSGN 2 NEVER\n\x03");
    assert_eq!(ann.answer(), "MESSAGE LOST");
    assert_eq!(bob.enter("1"), "1");
}

/// Presses RETURN until something prints.
fn first_message(caller: &mut Caller) -> String {
    std::iter::repeat_with(|| caller.enter(""))
        .find(|printed| !printed.is_empty())
        .unwrap()
}

#[test]
fn one_sets_5_and_reads_75_and_a_hang_up_retracts() {
    let site = club();
    let host = Host::start(&site, APLSV);
    let (mut ann, mut bob) = (host.sign_on(ANN), host.sign_on(BOB));
    assert_eq!(ann.enter("5678 ⎕SVO 'V'"), "1");
    assert_eq!(bob.enter("1234 ⎕SVO 'V'"), "2");
    bob.enter("1 ⎕SVC 'V'");
    bob.type_line("V←3×V*2");
    ann.enter("V←5");
    assert_eq!(ann.enter("V"), "75");
    bob.answer();
    bob.type_line("V");
    drop(bob);
    let mut bob = std::iter::repeat_with(|| host.call())
        .find_map(|mut bob| (bob.enter(BOB) != "NUMBER IN USE").then_some(bob))
        .unwrap();
    assert_eq!(ann.enter("⎕SVO 'V'"), "1");
    assert_eq!(bob.enter("V"), "75");
}

#[test]
fn one_cannot_replace_or_drop_anothers_workspace_or_load_their_continue() {
    let site = club();
    let host = Host::start(&site, APLSV);
    let (mut ann, mut bob) = (host.sign_on(ANN), host.sign_on(BOB));
    for line in ["X←42", ")SAVE MINE", ")SAVE 7 OURS", ")SAVE CONTINUE"] {
        ann.enter(line);
    }
    for name in ["1234 MINE", "7 OURS"] {
        assert!(bob.enter(&format!(")LOAD {name}")).starts_with("SAVED"));
        bob.enter("X←0");
        for line in [")SAVE".to_owned(), format!(")DROP {name}")] {
            assert_eq!(bob.enter(&line), "IMPROPER LIBRARY REFERENCE");
        }
        ann.enter(&format!(")LOAD {name}"));
        assert_eq!(ann.enter("X"), "42");
    }
    for level in [1973, 1970] {
        bob.enter(&format!("⎕ML←{level}"));
        for line in [")LOAD 1234 CONTINUE", ")COPY 1234 CONTINUE", ")LIB 1234"] {
            assert_eq!(bob.enter(line), "IMPROPER LIBRARY REFERENCE");
        }
    }
}

#[test]
fn the_operator_greets_addresses_and_keeps_the_accounts() {
    let site = club();
    let host = Host::start(&site, &[]);
    let mut operator = host.sign_on(OPERATOR);
    operator.enter(")HI DOWN AT 18.00");
    let (mut ann, greeting) = host.greeted(ANN);
    assert!(
        greeting.starts_with("OPR: DOWN AT 18.00\n002)"),
        "{greeting}"
    );
    assert_eq!(ann.enter(")PORTS"), "OPR OPR\n002 ANN");
    for line in [
        ")PA HA",
        ")ADD 2222 EVE:X",
        ")DELETE 5678",
        ")LOCK 5678",
        ")BOUNCE 1",
    ] {
        assert_eq!(ann.enter(line), "INCORRECT COMMAND");
    }

    ann.define("SPIN", &["X←⎕←'GO'", "→2"]);
    ann.type_line("SPIN");
    ann.until("GO\n");
    assert_eq!(operator.enter(")PA COFFEE"), "PA!: COFFEE");
    assert_eq!(ann.until("\n"), "PA!: COFFEE\n");
    assert_eq!(operator.enter(")DELETE 1234"), "NUMBER IN USE");
    operator.enter(")BOUNCE 2");
    assert!(ann.rest().contains("the operator has ended this call"));
    assert_eq!(host.sign_on(ANN).enter("X"), "GO");

    assert_eq!(operator.enter(")ADD 2222 EVE"), "INCORRECT COMMAND");
    for line in [")ADD 2222 EVE:APPLE 3", ")LOCK 2222", ")DELETE 5678"] {
        assert_eq!(operator.enter(line), "");
    }
    let mut eve = host.call();
    assert_eq!(eve.enter(BOB), "NUMBER NOT IN SYSTEM");
    assert_eq!(eve.enter(")2222:APPLE"), "NUMBER LOCKED OUT");
    eve.type_line(")OPR LET ME IN");
    let plea = first_message(&mut operator);
    assert_like(&plea, "00[23]:R\u{332}LET ME IN");
    operator.enter(")UNLOCK 2222");
    assert_eq!(
        operator.enter(&format!(")MSG {} TRY NOW", &plea[..3])),
        "SENT"
    );
    assert_eq!(eve.answer(), "SENT\nOPR: TRY NOW");
    assert!(eve.enter(")2222:APPLE").contains(" EVE\n"));
}

#[test]
fn accounts_are_kept_from_the_command_line_while_the_host_runs() {
    let site = Site::new();
    let mut host = Host::start(&site, &[]);
    let advice = (&mut host.log).lines().next().unwrap().unwrap();
    assert!(advice.contains("typeball account add"), "{advice}");
    let account = |arguments: &[&str], input| site.run(&[&["account"], arguments].concat(), input);
    assert_eq!(account(&["add", "1234", "ANN"], "FIRST\n").status, Some(0));
    for (arguments, input, cause) in [
        (&["add", "1234", "ANN"][..], "X\n", "already"),
        (&["add", "999", "ANN"], "X\n", "public"),
        (&["add", "2000", "ANN"], "", "no lock"),
        (&["add", "2000", "ANN"], "A B\n", "letters and digits"),
        (&["add", "2000", "A\x1b[2J"], "X\n", "a name"),
        (&["lock", "2000"], "X\n", "no such account"),
    ] {
        let refused = account(arguments, input);
        assert!(
            refused.status == Some(2) && refused.err.contains(cause),
            "{refused:?}"
        );
    }
    account(&["lock", "1234"], "SECRET\n");
    let record = std::fs::read_to_string(site.library().join("1234/account/record.json")).unwrap();
    assert!(record.contains("$argon2id$") && !record.contains("SECRET"));
    account(&["lock", "1234", "--out"], "");
    assert_like(&account(&["list"], "").out, "1234 +ANN .*locked out\n");
    assert_eq!(host.call().enter(ANN), "NUMBER LOCKED OUT");
    account(&["unlock", "1234"], "");

    let mut ann = host.sign_on(ANN);
    ann.enter(")SAVE KEPT");
    assert!(account(&["remove", "1234"], "").err.contains("signed on"));
    ann.type_line(")OFF");
    ann.rest();
    assert_eq!(account(&["remove", "1234"], "").status, Some(0));
    assert!(site.library().join("1234.removed-1/KEPT.tbws").exists());
    assert_eq!(account(&["list"], "").out, "");
}

#[test]
fn the_lone_user_signs_on_with_any_number() {
    let site = Site::new();
    let first = site.run(
        &["--authentic"],
        "2+2\n)12\n)4321:ANY\n⌶22\nX←7\n)CONTINUE\n",
    );
    assert_like(
        &first.out,
        r"NUMBER NOT IN SYSTEM\n001\) MOMENT USER\n\n   A P L \\ 3 6 0\n\n3[56]\d\d\d\n.* CONTINUE\n001 .*\nCONNECTED .*\nCPU TIME .*\n",
    );
    let second = site.run(&["--authentic"], ")4321\nX\n⍳10000\n");
    assert_like(&second.out, r"(?s).*6 0\n\nSAVED  MOMENT\n7\nWS FULL\n.*");
    assert_eq!(run(&["-e", ")PA HELLO"], "").out, "INCORRECT COMMAND\n");
}
