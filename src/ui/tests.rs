//! An internal error, on either thread, at the full screen. No input causes one, so the test
//! program runs itself on a pseudo-terminal, with parts that fail.

use std::io::{Read, Write};

use portable_pty::{CommandBuilder, PtySize, native_pty_system};

use super::*;
use crate::dialect::Dialect;
use crate::dialect::vocabulary::Teaching;
use crate::library::Library;
use crate::machine::{LocalWorld, Machine};
use crate::session::{Options, Session, Teacher};
use crate::terminal::Remote;
use crate::workspace::Arithmetic;

const LIBRARY: &str = "TYPEBALL_FAILING_LIBRARY";

struct Failing;

impl Teacher for Failing {
    fn answer(&self, _: &mut Machine, _: Teaching, _: &str) -> Result<(), String> {
        panic!("on purpose")
    }

    fn oversee(&self, _: &mut Machine, _: &str) {}
}

fn sit_down(library: Library) {
    let live = Live {
        preferences: Preferences::default(),
        discipline: Discipline::Lines,
        plain: false,
        log: None,
        replay: Vec::new(),
        keep: |_| panic!("on purpose"),
    };
    let far_end = |link, replies| {
        let options = Options {
            dialect: Dialect::default(),
            arithmetic: Arithmetic::Period,
            workspace_size: None,
            world: Box::new(LocalWorld::new(library)),
            teacher: &Failing,
        };
        Session::new(Box::new(Remote::new(link, replies)), options).run();
    };
    drop(catch_unwind(AssertUnwindSafe(|| {
        run(live, Box::new(far_end))
    })));
}

#[test]
fn an_internal_error_restores_the_terminal_and_saves_continue() {
    if let Some(library) = std::env::var_os(LIBRARY) {
        return sit_down(Library::open(library.into()));
    }
    // The second opens the menu, and goes up to its last item, while a function loops.
    for keys in [")HELP\r", "\x1bOS\x1b[A\r"] {
        let library = tempfile::tempdir().unwrap();
        let pty = native_pty_system().openpty(PtySize::default()).unwrap();
        let mut command = CommandBuilder::new(std::env::current_exe().unwrap());
        command.args(["--exact", "--nocapture", thread::current().name().unwrap()]);
        command.env(LIBRARY, library.path());
        let mut child = pty.slave.spawn_command(command).unwrap();
        drop(pty.slave);
        let mut output = pty.master.try_clone_reader().unwrap();
        let mut input = pty.master.take_writer().unwrap();
        let mut screen = vt100::Parser::new(24.try_into().unwrap(), 80.try_into().unwrap(), 0);
        let mut watch = |is_over: fn(&vt100::Screen) -> bool| {
            let mut bytes = [0; 4096];
            while !is_over(screen.screen())
                && let Ok(length @ 1..) = output.read(&mut bytes)
            {
                screen.process(&bytes[..length]);
            }
        };
        watch(vt100::Screen::alternate_screen);
        let last = if keys.starts_with(')') { "" } else { "→2\r" };
        write!(input, "∇F\r6×7111\r{last}∇\rF\r").unwrap();
        watch(|screen| screen.contents().contains("42666"));
        input.write_all(keys.as_bytes()).unwrap();
        watch(|_| false);
        child.wait().unwrap();
        let text = screen.screen().contents().replace('\n', "");
        assert!(!screen.screen().alternate_screen());
        assert!(
            text.contains("has failed") && text.contains("CONTINUE"),
            "{text}"
        );
        let saved = std::fs::read_to_string(library.path().join("1001/CONTINUE.tbws"));
        assert!(saved.unwrap().contains("7111"));
    }
}
