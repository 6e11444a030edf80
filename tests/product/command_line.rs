//! What the command says of itself: help, suggestions, completions and the man page.

use crate::support::{Site, run};

/// The commands that a help text lists.
fn commands(help: &str) -> Vec<&str> {
    let listed = help.lines().skip_while(|line| *line != "Commands:").skip(1);
    let names = listed.map_while(|line| line.split_whitespace().next());
    names.filter(|&name| name != "help").collect()
}

#[test]
fn every_command_has_help_completions_and_a_place_in_the_man_page() {
    let version = format!("typeball {}\n", env!("CARGO_PKG_VERSION"));
    assert_eq!(run(&["--version"], "").out, version);
    let (help, page) = (run(&["--help"], "").out, run(&["man"], "").out);
    let scripts = ["bash", "zsh", "fish"].map(|shell| run(&["completions", shell], "").out);
    assert!(page.contains(".TH typeball 1") && page.contains("EXIT STATUS"));
    assert!(commands(&help).len() >= 8);
    for command in commands(&help) {
        assert!(run(&[command, "--help"], "").out.contains("Example: "));
        assert!(page.contains(&format!(".SH \"TYPEBALL {}\"", command.to_uppercase())));
        for script in &scripts {
            assert!(script.contains(command) && script.contains("la36"));
        }
    }
}

#[test]
fn a_slip_is_answered_with_the_right_word() {
    for (call, right) in [
        ("--dialec star", "'--dialect'"),
        ("--dialect dialog", "'dyalog'"),
        ("--terminal la63", "'la36'"),
        ("inspct file", "'inspect'"),
        ("serv", "'serve'"),
    ] {
        let run = run(&call.split(' ').collect::<Vec<_>>(), "");
        assert_eq!(run.status, Some(2));
        assert!(run.err.contains(right), "{call}: {}", run.err);
    }
}

#[test]
fn the_format_of_a_loaded_file_may_be_named() {
    let site = Site::new();
    std::fs::write(site.work().join("w"), "A←7\n").unwrap();
    let run = |format| site.run(&["--load", "w", "--from", format], "A\n");
    assert_eq!(run("listing").out, "7\n");
    assert_eq!(run("tty").status, Some(2));
}
