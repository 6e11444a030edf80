//! The terminal with a person at it: the full screen, or a plain line editor.
//!
//! Both are views of one `Console`, which this thread owns. The far end, the keys and the signals
//! each have a thread, and all that they do arrives here as events on one channel.

mod canvas;
mod comparison;
mod help;
mod keys;
mod look;
mod menu;
mod modes;
mod picture;
mod plain;
mod platen;
mod screen;
mod status;
#[cfg(test)]
mod tests;

use std::io;
use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};
use std::sync::mpsc::{self, Receiver, Sender};
use std::thread;
use std::time::{Duration, Instant};

use crossterm::event::{self, KeyEventKind};

pub use self::keys::Command;
#[cfg(test)]
pub use self::screen::Offscreen;
use crate::terminal::{
    self, Console, Discipline, Key, Link, Listener, Preferences, Reply, Signal, TerminalError,
    Transcript,
};

/// Keeps the preferences for later sessions, and says where.
pub type Keep = fn(&Preferences) -> Result<String, TerminalError>;
/// What runs at the other end of the line.
pub type FarEnd<'a> = Box<dyn FnOnce(Link, Receiver<Reply>) + Send + 'a>;

pub struct Live {
    pub preferences: Preferences,
    pub discipline: Discipline,
    /// Use the line editor, and not the full screen.
    pub plain: bool,
    pub log: Option<Transcript>,
    pub keep: Keep,
    /// Lines to type out, each after a key.
    pub replay: Vec<String>,
}

trait View {
    fn obey(&mut self, command: Command, console: &mut Console, now: Duration);

    /// Brings the user's terminal up to date. Gives the time at which to do so again, if any.
    fn draw(&mut self, console: &mut Console, now: Duration) -> io::Result<Option<Duration>>;

    /// Gives the user's terminal back, with the end of the session on it.
    fn close(&mut self, console: &mut Console) -> io::Result<()>;
}

enum Event {
    Command(Command),
    HangUp,
    /// There may be something new to show.
    Wake,
    Finished,
}

/// Tells of the far end's finish, even by a panic.
struct Farewell(Sender<Event>);

impl Drop for Farewell {
    fn drop(&mut self) {
        drop(self.0.send(Event::Finished));
    }
}

/// Puts a person at a terminal until its far end has finished.
pub fn run(live: Live, far_end: FarEnd) -> Result<(), TerminalError> {
    let (sender, events) = mpsc::channel();
    let signals = sender.clone();
    let _listener = Listener::start(Box::new(move |signal| {
        drop(signals.send(match signal {
            Signal::Attention => Event::Command(Command::Key(Key::Attention)),
            Signal::HangUp => Event::HangUp,
        }));
    }))?;
    let failed = TerminalError::about::<io::Error>("cannot use the terminal");
    let _modes = modes::enter(!live.plain).map_err(&failed)?;
    let mut view: Box<dyn View> = if live.plain {
        Box::new(plain::Plain::default())
    } else {
        Box::new(screen::Screen::new(live.keep).map_err(&failed)?)
    };
    let keys = sender.clone();
    (thread::Builder::new().spawn(move || read_keys(&keys))).map_err(&failed)?;
    let farewell = Farewell(sender.clone());
    let wake = Box::new(move || drop(sender.send(Event::Wake)));
    let link = Link::new(live.preferences.device, wake);
    let (replier, replies) = mpsc::channel();
    thread::scope(|scope| {
        let (preferences, discipline) = (live.preferences, live.discipline);
        let mut console = Console::new(preferences, link.clone(), replier, discipline, live.log);
        console.replay(live.replay);
        let far_link = link.clone();
        let far_end = move || {
            let _farewell = farewell;
            far_end(far_link, replies);
        };
        let far_end = terminal::spawn_session(scope, Box::new(far_end))?;
        let attended = AssertUnwindSafe(|| attend(&mut console, &mut *view, &events));
        if let Err(panic) = catch_unwind(attended) {
            // The far end may be computing, printing or reading, and must save in any case.
            link.hang_up();
            drop(console);
            terminal::join_session(far_end);
            terminal::tell("the screen has failed, and hung up; any work is saved as CONTINUE");
            resume_unwind(panic);
        }
        console.finish();
        // The window may have been closed, and then there is nobody to tell.
        drop(view.close(&mut console));
        terminal::join_session(far_end);
        Ok(())
    })
}

fn attend(console: &mut Console, view: &mut dyn View, events: &Receiver<Event>) {
    let clock = Instant::now();
    loop {
        let due = console.advance(clock.elapsed());
        let redraw = view.draw(console, clock.elapsed()).unwrap_or_else(|_| {
            console.hang_up();
            None
        });
        let first = match due.into_iter().chain(redraw).min() {
            Some(due) => events
                .recv_timeout(due.saturating_sub(clock.elapsed()))
                .ok(),
            None => events.recv().ok(),
        };
        // A flood of output must not keep a key waiting, nor a flood of keys the screen.
        for event in first.into_iter().chain(events.try_iter().take(256)) {
            match event {
                Event::Command(command) => {
                    console.advance(clock.elapsed());
                    if let Some(command) = keys::resolve(command, console, clock.elapsed()) {
                        view.obey(command, console, clock.elapsed());
                    }
                }
                Event::HangUp => console.hang_up(),
                Event::Wake => {}
                Event::Finished => return,
            }
        }
    }
}

fn read_keys(events: &Sender<Event>) {
    while let Ok(event) = event::read() {
        let command = match event {
            event::Event::Key(key) if key.kind != KeyEventKind::Release => keys::command(key),
            event::Event::Paste(text) => Some(Command::Paste(text)),
            event::Event::Resize(..) => Some(Command::Resized),
            _ => None,
        };
        if events
            .send(command.map_or(Event::Wake, Event::Command))
            .is_err()
        {
            return;
        }
    }
    drop(events.send(Event::HangUp));
}
