use super::*;

fn try_report(phrases: &str, right: &Value) -> Result<Value> {
    report(&Value::text(phrases), right, &system("dyalog").style())
}

/// The rows of `⎕FMT` of a vector, each followed by a bar.
fn column(phrases: &str, floats: &str) -> String {
    let right = system("dyalog").floats(floats);
    rows(try_report(phrases, &right)).join("|") + "|"
}

fn try_dollar(phrases: &str, items: &[Value]) -> Result<Value> {
    dollar(&Value::text(phrases), items, &system("aplsf").style())
}

#[test]
fn qualifiers() {
    for (phrases, floats, expected) in [
        ("I3", "2.5 ¯99 ¯100", "  3|¯99|***|"),
        ("BR<-=>I4", "0 7", "-=-=|-=-7|"),
        ("CF9.1", "¯12345.67 999", "¯12,345.7|    999.0|"),
        ("ZCI9", "4321 ¯5", "0,004,321|¯0000,005|"),
        ("LI4", "¯8", "¯8  |"),
        ("K¯2CS<.,,.>F8.1", "123456", " 1.234,6|"),
        ("M<(>N<)>P<+>Q< >I5", "¯3 0", "  (3)|  +0 |"),
        (
            "O<NONE>O0.3<LOW>F5.1",
            "0 .30000000000000004 1",
            " NONE|  LOW|  1.0|",
        ),
        ("S<*#0*>ZI3", "5 5000", "**5|###|"),
        ("E9.2", "1 ¯1E100", "  1.0E0  | ¯1.0E100|"),
    ] {
        assert_eq!(column(phrases, floats), expected, "{phrases}");
    }
}

#[test]
fn patterns() {
    assert_eq!(
        column("G<99:99>", "905 0 12345 ¯1"),
        "09:05|00:00|*****|*****|"
    );
    assert_eq!(
        column("G<[ZZ-ZZ]>", "901 1200 0"),
        "[ 9-01]|[12   ]|[     ]|"
    );
    assert_eq!(column("K2G<Z,ZZ9.99>", "1234.5 .07"), "1,234.50|    0.07|");
}

#[test]
fn the_list_is_reused_and_short_columns_are_blank() {
    let items = [ints(&[1, 2]), reshape(&[1, 2], ints(&[3, 4]))];
    let expected = [" 1/3.0; 4/", " 2/   ;  /"];
    assert_eq!(rows(try_dollar("I2,⍞/⍞,F3.1,⍝;⍝", &items)), expected);
    assert_eq!(
        rows(try_report("I2,</>,F3.1,⊂;⊃", &strand(items))),
        expected
    );
}

#[test]
fn groups_and_tabs() {
    let row = [reshape(&[1, 4], Value::ints(1..=4))];
    assert_eq!(rows(try_dollar("I1,2(2X1,I1),I2", &row)), ["1  2  3 4"]);
    assert_eq!(
        rows(try_report("T4,I1,X¯3,I1,T0,I1,T1,I1", &row[0])),
        ["42 13"]
    );
}

#[test]
fn malformed_lists_are_errors() {
    let deep = "(".repeat(100_000);
    for phrases in [
        "",
        "I",
        "I0",
        "I2,",
        "I2I2",
        "F5",
        "F3.2",
        "E5.0",
        "<A",
        "<A>",
        "0I2",
        "(I2",
        "CA1",
        "X¯1,I2",
        "S<.>I2",
        "O1E<A>I2",
        "I99999999999999999999",
        &deep,
    ] {
        assert_eq!(failure(try_report(phrases, &ints(&[1]))), ErrorKind::Format);
    }
    for phrases in ["T1,I2", "K1I2", "BE9.2", "((((I2))))"] {
        assert_eq!(
            failure(try_dollar(phrases, &[ints(&[1])])),
            ErrorKind::Syntax
        );
    }
}

#[test]
fn data_must_suit_its_phrase() {
    assert_eq!(rows(try_report("A2", &Value::text("XY"))), [" X", " Y"]);
    for (phrases, right) in [
        ("A1", ints(&[1])),
        ("I1", Value::text("X")),
        ("I1", complex(1.0, 1.0)),
    ] {
        assert_eq!(failure(try_report(phrases, &right)), ErrorKind::Domain);
    }
    let huge = try_report("I1000000000", &ints(&[1, 2]));
    assert_eq!(failure(huge), ErrorKind::WsFull);
}
