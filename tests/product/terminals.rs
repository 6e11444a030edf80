//! The terminals' own bytes on a pipe, printouts, and a line to a server on loopback.

use std::io::{BufRead, BufReader, Read, Write};
use std::net::{TcpListener, TcpStream};
use std::thread::JoinHandle;

use crate::screen_seat::{ATTENTION, LEFT, Seat};
use crate::support::{Site, run};

#[test]
fn a_matrix_can_be_typed_in_keywords_escapes_or_the_key_paired_code() {
    let expected = run(&["--dialect", "aplsv", "-e", "2 3⍴⍳6"], "").out;
    assert_eq!(expected.split_whitespace().collect::<String>(), "123456");
    for (terminal, line) in [
        ("tty", "2 3.RO.IO6\n"),
        ("tty", "2 3@R@I6\r\n"),
        ("key", "2 3RI6\r"),
    ] {
        assert_eq!(
            run(&["--dialect", "aplsv", "--terminal", terminal], line).out,
            expected
        );
    }
}

#[test]
fn each_terminal_answers_in_its_own_code() {
    let exchanges: [(&str, &[u8], &[u8]); 7] = [
        ("key", b"KM\x08O[aK\n", b"O\x08M[a\n"),
        ("bit", b"KM\x08O@aK\n", b"O\x08M@a\n"),
        ("key", b"\xb2-\xb2\x8d\n\0\0", b"4\n"),
        ("la36", b"KRK\n", b"\x0eR\n\x0f"),
        ("4013", b"\x1b\x0eKRK\n", b"\x1b\x0eR\n\x1b\x0f"),
        (
            "2741",
            b"\x02\x0e\x3b\x3e\x03\x2d\x0f",
            b"\x0e\x02\x3e\x01\x2d",
        ),
        ("2741-ebcd", b"\x02\x20\x02\x2d", b"\x04\x2d"),
    ];
    for (terminal, typed, printed) in exchanges {
        assert_eq!(
            run(&["--terminal", terminal], typed).out.as_bytes(),
            printed,
            "{terminal}"
        );
    }
    let unicode = run(&["--terminal", "2741"], "⍳3\n");
    assert_eq!(unicode.status, Some(2));
    assert!(
        unicode
            .err
            .contains("line 1: the byte E2 is not in the 2741's six-bit code")
    );
}

#[test]
fn star_takes_its_mnemonics_at_every_terminal() {
    let star = |terminal, line| run(&["--dialect", "star", "--terminal", terminal], line).out;
    assert_eq!(star("unicode", "$QT$io$AA$QT\n"), "⍳a\n");
    assert_eq!(star("tty", "'$IO$AA'\n"), "$IO$AA\n");
    assert_eq!(star("key", "K~io~nmK\n"), "I~nm\n");
}

#[test]
fn convert_translates_text_between_codes() {
    let site = Site::new();
    std::fs::write(site.work().join("text"), "A̲←⌽⍳3\n").unwrap();
    let convert = |arguments: &str| site.run(&arguments.split(' ').collect::<Vec<_>>(), "");
    assert_eq!(convert("convert text --to 2741 -o coded").status, Some(0));
    assert_eq!(
        convert("convert coded --from 2741 --to tty -o -").out,
        ".ZA_.RV.IO3\n"
    );
    assert_eq!(
        convert("convert coded --from 2741 --to tty --dialect star -o -").out,
        "$AA$IS$RT$IO3\n"
    );
    assert!(
        convert("convert coded --from 2741 -o text")
            .err
            .contains("--force")
    );
    assert!(
        convert("convert coded --from 2741 --to listing -o new")
            .err
            .contains("a step of its own")
    );
}

#[test]
fn a_log_is_printed_as_pdf_or_svg() {
    let site = Site::new();
    site.run(&["--log", "log"], "○\u{8}Q\n70 1⍴'Q'\n");
    for name in ["out.pdf", "out.svg"] {
        assert_eq!(site.run(&["print", "log", "-o", name], "").status, Some(0));
    }
    let read = |name| {
        String::from_utf8_lossy(&std::fs::read(site.work().join(name)).unwrap()).into_owned()
    };
    assert!(read("out.pdf").contains("/Count 2") && read("out.pdf").contains("/FontFile2"));
    let svg = read("out.svg");
    assert!(svg.contains("'#u25CB' x='103.2' y='45'") && svg.contains("'#u51' x='103.2' y='45'"));

    let refused = site.run(&["print", "log", "-o", "new.pdf", "--font", "log"], "");
    assert!(refused.err.contains("not a TrueType or OpenType font") && refused.status == Some(2));
    assert!(!site.work().join("new.pdf").exists());
}

/// Answers one call on loopback, and gives the address to call.
fn serve(serve: impl FnOnce(TcpStream) + Send + 'static) -> (String, JoinHandle<()>) {
    let listener = TcpListener::bind("127.0.0.1:0").unwrap();
    let address = listener.local_addr().unwrap().to_string();
    (
        address,
        std::thread::spawn(move || serve(listener.accept().unwrap().0)),
    )
}

fn expect(line: &mut TcpStream, expected: &[u8]) {
    let mut received = vec![0; expected.len()];
    line.read_exact(&mut received).unwrap();
    assert_eq!(received, expected);
}

#[test]
fn a_piped_connection_translates_both_ways() {
    let (address, server) = serve(|mut line| {
        let mut typed = String::new();
        BufReader::new(&line).read_line(&mut typed).unwrap();
        assert_eq!(typed, "a[O\x08MI3\r\n");
        line.write_all(b"@3 O\x08M\r\n").unwrap();
    });
    let answer = run(&["connect", &address, "--terminal", "key"], "a←⌽⍳3\n");
    server.join().unwrap();
    assert_eq!((answer.out.as_str(), answer.status), ("¯3 ⌽\n", Some(0)));
}

#[test]
fn a_live_connection_speaks_telnet_and_follows_the_font() {
    let (address, server) = serve(|mut line| {
        line.write_all(b"\xff\xfb\x01login: ").unwrap();
        expect(&mut line, b"\xff\xfd\x01me\r\n");
        line.write_all(b"me\r\n\x0eR\x1b[2J\r\n").unwrap();
        expect(&mut line, b"O\x08M\x03");
        line.write_all(b"bye\r\n").unwrap();
    });
    let site = Site::new();
    let mut seat = Seat::new(&site, &["connect", &address, "--terminal", "la36"], &[]);
    seat.wait_for("login:");
    seat.press("me\r");
    seat.wait_for_rows(&["login: me", "⍴←2∘"]);
    seat.press(&format!("`o{LEFT}|{ATTENTION}"));
    seat.wait_for_exit();
    server.join().unwrap();
    assert!(seat.rows().contains(&"BYE".into()));
}

#[test]
fn a_2741_frames_its_transmissions() {
    let (address, server) = serve(|mut line| {
        expect(&mut line, b"\x0b\x02\x3b\x02\x2d\x0f");
        line.write_all(b"\x0b\x08\x2d\x3f\x0f").unwrap();
    });
    assert_eq!(
        run(&["connect", &address, "--terminal", "2741"], "2+2\n").out,
        "4\n"
    );
    server.join().unwrap();
}
