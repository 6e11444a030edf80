use super::*;

const SESSION: &str = include_str!("../../../tests/samples/printed-session.txt");
const PLAIN: &str = "My functions\n)ORIGIN 0\n∇R←A̲ x\nR←'ONE\n∇\nTWO',x⍴'∇' ⍝ it's ∇\n∇\n⍫B\n1∇\nA̲ 3\nV←1 2 ⋄ 3 ⋄ V[0]←⍴V\n";
const SCRIPT: &str = ":Namespace tools\n  size←3\n  fact←{ ⍝ it's\n    ⍵=0:1\n    ⍵×∇ ⍵-1\n  }\n  :namespace inner\n    ∇ r←{a}Del b\n      r←'∇'\n\n    ∇\n  :endnamespace\n:EndNamespace\n";
const KEYWORDS: &str =
    "r{<-}f x\r\n@ a {@} sign\r\nr{is}{rho}x{+\r\n+}^#IO{u+2374} & {whatever}\r\n";
const OVERLAY: &str = "z{turn x\nz{O\u{8}|L\u{8}'%`1\n";
const DEC: &str = ".dl r_f x\n\"NOTE\nR_.RO.ZA#@I2\n.DL\n";
const CDC: &str = "$DLR$ISF X\nR$IS$RO$CO\nX\n$DL\n";
const GNU: &str = "#!/usr/bin/apl --script\nx←0 0\n  ((⎕IO+1)⊃x)←\"it's\"\n⎕FC←'.,'\n⎕IO←1\n";
pub const SAMPLES: [&str; 7] = [PLAIN, SCRIPT, KEYWORDS, OVERLAY, DEC, CDC, GNU];

#[test]
fn a_plain_listing_keeps_case_and_reports_what_it_passes_over() {
    let entry = only(PLAIN, "x", "listing");
    assert_eq!(
        lines(&entry, "Ⓐ"),
        ["R←Ⓐ x", "R←'ONE\n∇\nTWO',x⍴'∇' ⍝ it's ∇"]
    );
    assert!(
        matches!(object(&entry, "B"), Some(Object::Function(function)) if function.locked && function.lines == ["B", "1"])
    );
    assert_eq!(script(&entry), ["⎕IO←0", "V←1 2", "V[0]←⍴V"]);
    assert_eq!(
        entry.warnings,
        ["what is neither a definition nor an assignment is not run: lines 1, 10-11"]
    );
}

#[test]
fn a_listing_reads_the_same_however_it_was_saved() {
    let clean = only(PLAIN, "x", "listing").image;
    let utf16: Vec<u8> = format!("\u{FEFF}{PLAIN}")
        .encode_utf16()
        .flat_map(u16::to_le_bytes)
        .collect();
    let texts = [
        format!("\u{FEFF}{}\u{1A}", PLAIN.replace('\n', "\r\n")),
        PLAIN.trim_end().replace('\n', "\r"),
        PLAIN
            .replace('⍴', "ρ")
            .replace("'ONE", "‘ONE")
            .replace("1 2", "1\u{A0}2")
            .replace(" x", "\tx"),
        PLAIN.replace("A̲", "A\u{8}_").replace('⍫', "∇\u{8}~"),
    ];
    for bytes in texts.map(String::into_bytes).into_iter().chain([utf16]) {
        assert_eq!(only(bytes, "x.aws.txt", "listing").image, clean);
    }
}

#[test]
fn a_printed_session_is_unfolded() {
    let entry = only(SESSION, "x", "listing");
    let expected = [
        "R←BANNER N;FIRST;SECOND;THIRD",
        "R←'ABCDEFGHIJKLMNOPQRSTUVWXYZ'",
        "TOP:R←R,'\n',(N⍴ 1 2 3 4 5)/'*'",
    ];
    assert_eq!(lines(&entry, "BANNER"), expected);
    assert_eq!(script(&entry), ["⎕PW←30", "SIZES←3 4 5"]);
}

#[test]
fn a_typed_session_may_insert_lines() {
    let entry = only(
        "      ∇F\n[1]   1\n[2]   3\n[1.5] 2\n[3]   ∇\n",
        "x",
        "listing",
    );
    assert_eq!(lines(&entry, "F"), ["F", "1", "2", "3"]);
}

#[test]
fn a_cut_listing_says_so() {
    assert!(
        only("∇F\n1\n∇G\n2", "x", "listing").warnings[0]
            .starts_with("line 1: the definition has no closing ∇")
    );
    assert_eq!(
        open("∇F\n\n'A\n∇".as_bytes(), "x").unwrap_err().to_string(),
        "line 3: a quote is never closed"
    );
    assert!(
        open(b"Dear reader\n", "x")
            .unwrap_err()
            .to_string()
            .contains("no definition")
    );
}

#[test]
fn dyalog_source_has_dotted_names() {
    let entry = only(SCRIPT, "x", "dyalog");
    assert_eq!(
        lines(&entry, "tools.fact"),
        ["fact←{ ⍝ it's", "    ⍵=0:1", "    ⍵×∇ ⍵-1", "  }"]
    );
    assert_eq!(
        lines(&entry, "tools.inner.Del"),
        ["r←{a}Del b", "      r←'∇'", ""]
    );
    assert_eq!(
        script(&entry),
        [
            "'tools' ⎕NS ''",
            "tools.⍎'size←3'",
            "tools.⍎'''inner'' ⎕NS '''''"
        ]
    );
    assert_eq!(
        (entry.assigned, entry.warnings),
        (vec!["tools.size".to_owned()], vec![])
    );
    assert_eq!(
        lines(&only(" r←(f Twice)x\n r←f f x\n\n", "x", "dyalog"), "Twice"),
        ["r←(f Twice)x", " r←f f x"]
    );
    assert_eq!(
        script(&only(
            "(\n 'a⋄' ⍝ one\n [1 2 ⋄ 3 4]\n)\n",
            "v.apla",
            "dyalog"
        )),
        ["v←(,(⊂'a⋄'),(⊂(↑{1/⍵}¨,(⊂1 2),(⊂3 4))))"]
    );
}

#[test]
fn a_gnu_dump_leaves_out_the_settings_that_only_it_has() {
    let entry = only(GNU, "x", "gnu-script");
    assert_eq!(script(&entry), ["x←0 0", "((⎕IO+1)⊃x)←\"it's\"", "⎕IO←1"]);
    assert_eq!(entry.foreign_settings, ["⎕FC"]);
}

#[test]
fn transliterations_become_glyphs() {
    let entry = only(KEYWORDS, "x", "aplascii");
    assert_eq!(
        lines(&entry, "f"),
        ["r←f x", "⍝ a @ sign", "r←⍴x∧⎕IO⍴ ⋄ {whatever}"]
    );
    assert_eq!(
        entry.warnings,
        ["line 3: the keyword {whatever} is not known"]
    );
    for text in [
        OVERLAY.into(),
        format!("G{}", OVERLAY.replace('\u{8}', "@")),
    ] {
        assert_eq!(
            lines(&only(text, "x", "apl11-function"), "turn"),
            ["z←turn x", "z←⌽⍞÷¯1"]
        );
    }
    assert_eq!(
        lines(&only(DEC, "x", "dec-mnemonics"), "F"),
        ["R←F X", "⍝NOTE", "R←⍴Ⓐ×⍳2"]
    );
    assert_eq!(
        lines(&only(CDC, "x", "cdc-mnemonics"), "F"),
        ["R←F X", "R←⍴X"]
    );
}

#[test]
fn a_title_is_passed_over_whatever_it_looks_like() {
    let entry = only(format!("From: a friend\n\n{KEYWORDS}"), "x", "aplascii");
    assert_eq!(lines(&entry, "f").len(), 3);
    assert_eq!(
        entry.warnings[0],
        "what stands above the header is left out: lines 1-2"
    );
    let banner = format!("{0}\n{0}\n∇F\n∇\n", "*".repeat(80));
    assert_eq!(lines(&only(banner, "x", "listing"), "F"), ["F"]);
}

#[test]
fn what_will_not_run_is_named() {
    let warnings = only("∇F\n(N⍵2)/⊥X\n→⊥1\n⍎'⊂'\n∇", "x", "listing").all_warnings(reader());
    let expected = [
        "dyadic ⍵, so these lines will not run: F[1]",
        "monadic ⊥, so these lines will not run: F[2]",
        "⍎, so these lines will not run: F[3]",
    ];
    assert_eq!(
        warnings,
        expected.map(|rest| format!("APL\\360 has no {rest}"))
    );
}

#[test]
fn no_damage_to_a_text_makes_its_reader_fail() {
    let exported = String::from_utf8(written("listing", &[period()])).unwrap();
    for text in [
        SESSION,
        PLAIN,
        SCRIPT,
        KEYWORDS,
        OVERLAY,
        &exported,
        ".DLF\nA_.RO1\n.DL\n",
    ] {
        survives_damage(text.as_bytes(), "x");
    }
    survives_damage("[1 2 ⋄ ('a' ⋄ 3)]".as_bytes(), "x.apla");
}
