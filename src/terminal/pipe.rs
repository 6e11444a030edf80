//! The terminal with nobody at it: lines from a script or a pipe, and output to a stream.
//!
//! Output is buffered. It is flushed before any read that could block, so that a program at the
//! other end gets each answer, and by the waiting main thread, so that a long run shows progress.

use std::io::{self, ErrorKind, Read};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError, SyncSender};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::thread;
use std::time::{Duration, Instant};

use super::line::Line;
use super::spelling::Spelling;
use super::{Device, Listener, Signal, Source, TerminalError, Transcript};
use crate::attention::Attention;
use crate::charset::Row;
use crate::machine::{Entry, Manner, Model, Prompt, PromptKind, Reading, Status, Terminal};

const FLUSH_INTERVAL: Duration = Duration::from_millis(50);

/// What is run at a terminal, once the terminal is ready.
pub type Run<'a> = Box<dyn FnOnce(Box<dyn Terminal>) + Send + 'a>;

pub struct PipeOptions {
    pub device: &'static Device,
    /// The lines to type, or `None` to read standard input.
    pub lines: Option<Vec<String>>,
    pub echo: bool,
    pub log: Option<Transcript>,
}

/// Runs a session at a pipe, and waits for it.
pub fn run_piped(options: PipeOptions, run: Run) -> Result<(), TerminalError> {
    let attention = Attention::default();
    let streams = Shared(Arc::new(Mutex::new(Streams {
        output: Transcript::new(options.device, Box::new(io::stdout())),
        log: options.log,
        unreadable: None,
    })));
    let (sender, chunks) = mpsc::sync_channel(4);
    let (signalled, waker) = (attention.clone(), sender.clone());
    let _listener = Listener::start(Box::new(move |signal| match signal {
        Signal::Attention => signalled.press(),
        Signal::HangUp => {
            signalled.hang_up();
            // If the channel is full, nobody is waiting on it.
            drop(waker.try_send(Ok(Vec::new())));
        }
    }))?;
    let input = match options.lines {
        Some(lines) => Input::Lines(lines.into_iter()),
        None => {
            let reader = thread::Builder::new().spawn(move || read_standard_input(&sender));
            reader.map_err(TerminalError::about("standard input"))?;
            Input::Stream(Box::new(Source::new(options.device)), Some(chunks))
        }
    };
    let (running, finished) = mpsc::channel::<()>();
    let pipe = Pipe {
        spelling: Spelling::new(options.device),
        input,
        streams: streams.clone(),
        attention: attention.clone(),
        echo: options.echo,
        begun: false,
        deadline: None,
        timed_out: false,
    };
    thread::scope(|scope| {
        let session = move || {
            run(Box::new(pipe));
            drop(running);
        };
        let session = super::spawn_session(scope, Box::new(session))?;
        while finished.recv_timeout(FLUSH_INTERVAL) == Err(RecvTimeoutError::Timeout) {
            streams.each(&attention, Transcript::write);
        }
        streams.each(&attention, Transcript::close);
        super::join_session(session);
        streams.lock().outcome()
    })
}

/// Sends the bytes as they come, and then an empty chunk.
fn read_standard_input(chunks: &SyncSender<io::Result<Vec<u8>>>) {
    let mut buffer = vec![0; 64 << 10];
    loop {
        let chunk = match io::stdin().read(&mut buffer) {
            Err(error) if error.kind() == ErrorKind::Interrupted => continue,
            read => read.map(|length| buffer[..length].to_vec()),
        };
        let more = chunk.as_ref().is_ok_and(|bytes| !bytes.is_empty());
        if chunks.send(chunk).is_err() || !more {
            return;
        }
    }
}

struct Streams {
    output: Transcript,
    log: Option<Transcript>,
    unreadable: Option<TerminalError>,
}

impl Streams {
    fn outcome(&mut self) -> Result<(), TerminalError> {
        let output = (self.output.failure.take())
            .filter(|failure| failure.kind() != ErrorKind::BrokenPipe)
            .map(TerminalError::about("cannot write the output"));
        let log = (self.log.as_mut().and_then(|log| log.failure.take()))
            .map(TerminalError::about("cannot write the log"));
        self.unreadable
            .take()
            .or(output)
            .or(log)
            .map_or(Ok(()), Err)
    }
}

#[derive(Clone)]
struct Shared(Arc<Mutex<Streams>>);

impl Shared {
    fn lock(&self) -> MutexGuard<'_, Streams> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// Does the same to the output and the log, and gives up the run if the output has failed.
    fn each(&self, attention: &Attention, act: impl Fn(&mut Transcript)) {
        let mut streams = self.lock();
        act(&mut streams.output);
        streams.log.iter_mut().for_each(act);
        if streams.output.failure.is_some() {
            attention.abandon();
        }
    }
}

enum Input {
    Lines(std::vec::IntoIter<String>),
    /// The receiver is gone once the stream has ended.
    Stream(Box<Source>, Option<Receiver<io::Result<Vec<u8>>>>),
}

struct Pipe {
    spelling: Spelling,
    input: Input,
    streams: Shared,
    attention: Attention,
    echo: bool,
    /// Whether the first line, which may start with `#!`, has been read.
    begun: bool,
    /// When to stop waiting for the line, and whether that time has come.
    deadline: Option<Instant>,
    timed_out: bool,
}

impl Pipe {
    fn next_line(&mut self) -> Result<Option<String>, TerminalError> {
        let (source, chunks) = match &mut self.input {
            Input::Lines(lines) => return Ok(lines.next()),
            Input::Stream(source, chunks) => (source, chunks),
        };
        loop {
            if let Some(line) = source.next_line() {
                return line
                    .map(Some)
                    .map_err(TerminalError::about("standard input"));
            }
            let Some(receiver) = chunks else {
                return Ok(None);
            };
            self.streams.each(&self.attention, Transcript::flush);
            if self.attention.is_hung_up() || self.attention.is_abandoned() {
                return Ok(None);
            }
            let wait = self.deadline.map_or(Duration::MAX, |at| {
                at.saturating_duration_since(Instant::now())
            });
            let chunk = match receiver.recv_timeout(wait) {
                Err(RecvTimeoutError::Timeout) => {
                    self.timed_out = true;
                    return Ok(Some(String::new()));
                }
                received => received.unwrap_or(Ok(Vec::new())),
            };
            // ATTN while nothing ran must not stop what is typed next.
            self.attention.clear();
            let bytes = chunk.map_err(TerminalError::about("standard input"))?;
            if bytes.is_empty() {
                source.finish();
                *chunks = None;
            } else {
                source.feed(&bytes);
            }
        }
    }

    fn next_typed(&mut self) -> Option<String> {
        let line = self.next_line().unwrap_or_else(|error| {
            self.streams.lock().unreadable = Some(error);
            self.input = Input::Lines(Vec::new().into_iter());
            None
        })?;
        if !std::mem::replace(&mut self.begun, true) && line.starts_with("#!") {
            return self.next_typed();
        }
        Some(line)
    }

    /// Writes a typed line wherever the whole paper is wanted.
    fn record(&self, line: &Line, prompt: &Prompt) {
        let streams = &mut *self.streams.lock();
        let echo = self.echo.then_some(&mut streams.output);
        for transcript in echo.into_iter().chain(&mut streams.log) {
            let mut printed = match prompt.kind {
                PromptKind::Continued => prompt.carrier,
                PromptKind::Plain | PromptKind::Output => {
                    transcript.return_carrier();
                    0
                }
            };
            for row in line.fed.iter().chain([&line.ink]) {
                let cells = row.cells.iter().skip(std::mem::take(&mut printed));
                let cells = cells.cloned().collect();
                transcript.print_row(&Row { cells });
            }
        }
    }
}

impl Terminal for Pipe {
    fn print(&mut self, text: &str) {
        let text = self.spelling.spell(text);
        self.streams
            .each(&self.attention, |paper| paper.print(&text));
    }

    fn read(&mut self, prompt: &Prompt) -> Reading {
        self.read_as(prompt, Manner::default())
    }

    fn read_as(&mut self, prompt: &Prompt, manner: Manner) -> Reading {
        let row = self.spelling.spell(prompt.row);
        if !self.echo {
            let output = &mut self.streams.lock().output;
            output.return_carrier();
            if prompt.kind == PromptKind::Output {
                output.print_row(&Row::printed(&row));
            }
        }
        self.deadline = manner.limit.map(|limit| Instant::now() + limit);
        let typed = self.next_typed();
        if self.attention.is_hung_up() {
            return Reading::HangUp;
        }
        let Some(typed) = typed.filter(|_| !self.attention.is_abandoned()) else {
            return Reading::End;
        };
        let line = Line::typed_whole(prompt, manner, self.spelling, &typed);
        self.record(&line, prompt);
        let (reading, reason) = line.submit();
        if let Some(reason) = reason {
            self.warn(&reason);
        }
        let timed_out = std::mem::take(&mut self.timed_out);
        match reading {
            Reading::Entry(entry) => Reading::Entry(Entry { timed_out, ..entry }),
            reading => reading,
        }
    }

    fn attention(&self) -> Attention {
        self.attention.clone()
    }

    fn set_status(&mut self, status: &Status) {
        self.spelling.follow(status);
        self.streams.each(&self.attention, |paper| {
            paper.follow(&status.dialect.typing)
        });
    }

    fn hint(&mut self, _: &str) {}

    fn warn(&mut self, text: &str) {
        // Both streams may go to one place, and must arrive in order.
        self.streams.each(&self.attention, Transcript::write);
        if !self.attention.is_abandoned() {
            super::tell(text);
        }
    }

    fn flush(&mut self) {
        self.streams.each(&self.attention, Transcript::flush);
    }

    fn columns(&self, text: &str) -> usize {
        self.spelling.columns(text)
    }

    fn caret(&self) -> char {
        self.spelling.caret()
    }

    fn model(&self) -> Model {
        self.spelling.device.model
    }
}
