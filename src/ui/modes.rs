//! Taking the user's terminal over, and giving it back on every way out, a panic included.

use std::io::{self, stdout};
use std::sync::atomic::{AtomicBool, Ordering::SeqCst};

use crossterm::event::{DisableBracketedPaste, EnableBracketedPaste};
use crossterm::terminal::{self, EnterAlternateScreen, LeaveAlternateScreen};
use crossterm::{cursor, execute, style};

static RAW: AtomicBool = AtomicBool::new(false);
static FULL_SCREEN: AtomicBool = AtomicBool::new(false);

/// Restores the terminal when it is dropped.
pub struct Modes;

pub fn enter(full_screen: bool) -> io::Result<Modes> {
    // The message of a panic would be lost with the alternate screen, so that goes first.
    let report = std::panic::take_hook();
    std::panic::set_hook(Box::new(move |panic| {
        restore();
        report(panic);
    }));
    terminal::enable_raw_mode()?;
    RAW.store(true, SeqCst);
    let modes = Modes;
    if full_screen {
        FULL_SCREEN.store(true, SeqCst);
        execute!(stdout(), EnterAlternateScreen, EnableBracketedPaste)?;
    }
    Ok(modes)
}

pub fn is_full_screen() -> bool {
    FULL_SCREEN.load(SeqCst)
}

/// Failures are ignored: they mean that the terminal has gone.
pub fn restore() {
    if FULL_SCREEN.swap(false, SeqCst) {
        drop(execute!(
            stdout(),
            style::ResetColor,
            DisableBracketedPaste,
            LeaveAlternateScreen,
            cursor::Show
        ));
    }
    if RAW.swap(false, SeqCst) {
        drop(terminal::disable_raw_mode());
    }
}

impl Drop for Modes {
    fn drop(&mut self) {
        restore();
    }
}
