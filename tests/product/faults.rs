//! A computer that lets typeball down, and files that would command the user's terminal.

use std::fs;
use std::io::{BufRead, BufReader, Write};
use std::os::unix::fs::PermissionsExt;

use crate::support::Site;

fn shelf(site: &Site) -> Vec<String> {
    let entries = fs::read_dir(site.library().join("1001")).unwrap().flatten();
    let mut names: Vec<_> = entries
        .map(|own| own.file_name().into_string().unwrap())
        .collect();
    names.retain(|name| name != ".lock");
    names
}

#[test]
fn a_full_disk_keeps_the_old_copy_and_the_active_workspace() {
    let site = Site::new();
    site.run(&[], "X←7\n)SAVE W\n");
    let lines = ")LOAD W\nX←?30000⍴1000\n)SAVE\n)CONTINUE\n)EXPORT out.apl\n⍴X\n)LOAD W\nX\n";
    let run = site.run_limited("-f 8", &[], lines);
    assert_eq!(run.out.matches("NO SPACE").count(), 3, "{run:?}");
    assert!(run.out.contains("\n30000\n") && run.out.ends_with("\n7\n"));
    assert_eq!(run.err.matches("cannot write").count(), 3);
    assert_eq!(shelf(&site), ["W.tbws"]);
    assert_eq!(fs::read_dir(site.work()).unwrap().count(), 0);
}

#[test]
fn a_log_that_cannot_be_written_is_reported() {
    let run = Site::new().run_limited("-f 1", &["--log", "paper"], "⍳9000\n");
    assert!(run.out.ends_with("9000\n") && run.err.contains("cannot write the log"));
}

#[test]
fn a_missing_library_is_empty_until_a_save_makes_it() {
    let site = Site::new();
    let run = site.run(&["--library", "a/b"], ")LIB\n)LOAD W\nX←1\n)SAVE W\n)LIB\n");
    assert!(run.out.starts_with("WS NOT FOUND\n") && run.out.ends_with("\nW\n"));
}

#[test]
fn a_library_that_cannot_be_written_refuses_and_the_work_can_be_exported() {
    let site = Site::new();
    site.run(&[], "X←7\n)SAVE W\n");
    let folder = site.library().join("1001");
    let permit = |mode| fs::set_permissions(&folder, PermissionsExt::from_mode(mode)).unwrap();
    permit(0o555);
    // Permissions do not bind the superuser.
    fs::remove_file(folder.join(".lock"))
        .and_then(|()| fs::create_dir(folder.join(".lock")))
        .ok();
    let run = site.run(
        &[],
        ")LOAD W\nX←X+1\n)SAVE\n)DROP W\n)EXPORT out\n)LOAD W\nX\n",
    );
    permit(0o755);
    assert_eq!(run.err.matches("cannot write").count(), 2, "{run:?}");
    assert!(run.out.ends_with("\n7\n"));
    assert_eq!(site.run(&["--load", "out"], "X\n").out, "8\n");
}

#[test]
fn two_processes_that_save_one_name_leave_one_whole_copy() {
    let site = Site::new();
    std::thread::scope(|scope| {
        for mark in [3, 4] {
            let lines = format!("A←B←2000⍴{mark} 9\n)WSID W\n)SAVE\n)COPY W\n'=';∧/A=B\n");
            let site = &site;
            scope.spawn(move || {
                let run = site.run(&[], lines.repeat(20));
                assert_eq!((run.status, run.out.matches("=1").count()), (Some(0), 20));
            });
        }
    });
    assert_eq!(shelf(&site), ["W.tbws"]);
}

#[test]
fn a_kill_at_any_point_of_a_save_leaves_a_whole_copy() {
    let site = Site::new();
    site.run(&[], "A←B←?20000⍴1000\n)SAVE W\n");
    for delay in 0..8 {
        let mut child = site.command(&[]).spawn().unwrap();
        let lines = format!(")LOAD W\n{}", "A←B←1⌽A\n)SAVE\n".repeat(500));
        child
            .stdin
            .as_mut()
            .unwrap()
            .write_all(lines.as_bytes())
            .unwrap();
        let mut output = BufReader::new(child.stdout.take().unwrap());
        output.read_line(&mut String::new()).unwrap();
        std::thread::sleep(std::time::Duration::from_millis(7 * delay));
        child.kill().unwrap();
        child.wait().unwrap();
        let run = site.run(&[], ")LOAD W\n+/A=B\n)SAVE\n");
        assert!(run.out.contains("\n20000\n"), "{run:?}");
        assert_eq!(shelf(&site), ["W.tbws"]);
    }
}

#[test]
fn a_newer_workspace_is_left_alone_and_so_is_the_active_one() {
    let site = Site::new();
    site.run(&[], "X←7\n)SAVE W\n");
    let (path, newer) = (
        site.library().join("1001/W.tbws"),
        "typeball workspace 99\nend\n",
    );
    fs::write(&path, newer).unwrap();
    let run = site.run(&[], "X←8\n)LOAD W\n)COPY W\n)SAVE W\nX\n");
    assert_eq!(run.err.matches("version 99").count(), 2, "{run:?}");
    assert!(run.out.ends_with("\n8\n"));
    assert_eq!(fs::read_to_string(path).unwrap(), newer);
}

/// It would set the window's title, by both forms of the introducer, and reverse the text.
const COMMANDING: &str = "\x1b]0;x\x07\u{9d}0;x\u{9c}\u{202e}";

#[test]
fn what_is_quoted_from_a_file_cannot_command_the_terminal() {
    let site = Site::new();
    let name = format!("w{COMMANDING}");
    let listing = format!("∇F\n{COMMANDING}\n∇\nA[{COMMANDING}]←1\n∇{COMMANDING}\n∇\n");
    fs::write(site.work().join(&name), listing).unwrap();
    let line = "⎕UCS 27 93 48 59 120 7 157";
    for arguments in [
        &["inspect", &name][..],
        &["inspect", "--json", &name],
        &["inspect", "--from", "typeball", &name],
        &["convert", &name, "-o", "out"],
        &["--load", &name],
        &["compare", line],
        &["compare", "--json", line],
        &["explain", "--dialect", "dyalog", line],
    ] {
        let run = site.run(arguments, "");
        let text = run.out + &run.err;
        let commands = |own: char| own != '\n' && own.is_control() || own == '\u{202e}';
        assert!(
            !text.is_empty() && !text.contains(commands),
            "{arguments:?}: {text:?}"
        );
    }
}

#[test]
fn a_log_cannot_break_a_printout() {
    let site = Site::new();
    let markup = "</g><script>]]>&amp;'\" endstream ) Tj /JavaScript (\\";
    fs::write(site.work().join("log"), format!("{COMMANDING}{markup}\n")).unwrap();
    for output in ["out.svg", "out.pdf"] {
        let run = site.run(&["print", "log", "-o", output], "");
        assert!(
            run.status == Some(0) && !run.err.contains('\x1b'),
            "{run:?}"
        );
        let bytes = fs::read(site.work().join(output)).unwrap();
        let text = String::from_utf8_lossy(&bytes).to_lowercase();
        assert!(!text.contains("script>") && !text.contains("javascript"));
        assert!(output.ends_with("pdf") || text.is_ascii() && !text.contains('\x1b'));
    }
}

#[test]
fn a_recursion_that_filled_the_workspace_with_one_array_loads_again() {
    let site = crate::support::Site::new();
    let options = |size| ["--dialect", "dyalog", "--ws-size", size];
    let depth = |printed: &str| printed.lines().last().unwrap().parse::<u32>().unwrap();
    site.run(&options("50K"), "∇F X\nF X\n∇\nF ⍳500\n)SAVE DEEP\n");
    let loaded = site.run(&options("60K"), ")LOAD DEEP\n⍴⎕LC\n");
    assert!(depth(&loaded.out) > 400, "{loaded:?}");
}
