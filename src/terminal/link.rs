//! The line between a live terminal and whatever is at its far end, which has its own thread.
//!
//! Output waits in a queue, so the computer runs a few lines ahead of the printer, as it did.
//! When the queue is full the computer waits. ATTN throws the queue away.

use std::collections::VecDeque;
use std::sync::mpsc::Receiver;
use std::sync::{Arc, Condvar, Mutex, MutexGuard, PoisonError};
use std::time::Instant;

use super::spelling::Spelling;
use super::{Device, Window};
use crate::attention::Attention;
use crate::machine::{
    Keystroke, Manner, Model, Picture, Prompt, PromptKind, Reading, Screen, Status, Terminal,
};

/// How many bytes may wait for a printer that is paced, and for one that is not.
const PACED_BACKLOG: usize = 400;
const FULL_SPEED_BACKLOG: usize = 16 << 10;

/// From the far end to the terminal.
#[derive(Debug)]
pub enum Message {
    Print(String),
    Read(Request),
    Status(Status),
    /// The user has said what the terminal is.
    Device(&'static Device),
    Hint(String),
    Warning(String),
}

/// A [`Prompt`] that can cross to another thread.
#[derive(Clone, Debug)]
pub struct Request {
    row: String,
    carrier: usize,
    kind: PromptKind,
    literal: bool,
    pub manner: Manner,
}

impl Request {
    pub fn new(prompt: &Prompt) -> Self {
        Self {
            row: prompt.row.into(),
            carrier: prompt.carrier,
            kind: prompt.kind,
            literal: prompt.literal,
            manner: Manner::default(),
        }
    }

    pub fn in_manner(self, manner: Manner) -> Self {
        Self { manner, ..self }
    }

    /// Whether it is the prompt of immediate execution, or that of `⎕`.
    pub fn takes_commands(&self) -> bool {
        self.kind == PromptKind::Plain && !self.literal && self.row.trim().is_empty()
    }

    pub fn prompt(&self) -> Prompt<'_> {
        Prompt {
            row: &self.row,
            carrier: self.carrier,
            kind: self.kind,
            literal: self.literal,
        }
    }
}

/// From the terminal to the far end.
#[derive(Debug, PartialEq, Eq)]
pub enum Reply {
    Reading(Reading),
    /// For a computer that takes each key as it is struck.
    Strikes(String),
    Break,
}

struct Queue {
    messages: VecDeque<Message>,
    backlog: usize,
    allowance: usize,
    device: &'static Device,
}

struct Shared {
    queue: Mutex<Queue>,
    room: Condvar,
    window: Mutex<Window>,
    /// Tells the terminal that the queue is no longer empty.
    wake: Box<dyn Fn() + Send + Sync>,
}

#[derive(Clone)]
pub struct Link {
    shared: Arc<Shared>,
    pub attention: Attention,
}

impl Link {
    pub fn new(device: &'static Device, wake: Box<dyn Fn() + Send + Sync>) -> Self {
        let queue = Mutex::new(Queue {
            messages: VecDeque::new(),
            backlog: 0,
            allowance: PACED_BACKLOG,
            device,
        });
        let room = Condvar::new();
        Self {
            shared: Arc::new(Shared {
                queue,
                room,
                window: Mutex::default(),
                wake,
            }),
            attention: Attention::default(),
        }
    }

    fn lock(&self) -> MutexGuard<'_, Queue> {
        self.shared
            .queue
            .lock()
            .unwrap_or_else(PoisonError::into_inner)
    }

    pub fn window(&self) -> MutexGuard<'_, Window> {
        self.shared
            .window
            .lock()
            .unwrap_or_else(PoisonError::into_inner)
    }

    pub fn device(&self) -> &'static Device {
        self.lock().device
    }

    pub fn send(&self, message: Message) {
        let mut queue = self.lock();
        if matches!(message, Message::Print(_)) {
            let is_full =
                |queue: &mut Queue| queue.backlog > queue.allowance && !self.attention.is_pending();
            let waited = self.shared.room.wait_while(queue, is_full);
            queue = waited.unwrap_or_else(PoisonError::into_inner);
            // After ATTN nothing prints until APL has acted on it.
            if self.attention.is_pending() && !self.attention.is_hung_up() {
                return;
            }
        }
        self.push(queue, message);
    }

    /// Prints what was typed. It does not wait, so a flood of output cannot hold up the keys.
    pub fn echo(&self, text: String) {
        self.push(self.lock(), Message::Print(text));
    }

    fn push(&self, mut queue: MutexGuard<Queue>, message: Message) {
        if let Message::Print(text) = &message {
            queue.backlog += text.len();
        }
        queue.messages.push_back(message);
        if queue.messages.len() == 1 {
            (self.shared.wake)();
        }
    }

    pub(super) fn set_device(&self, device: &'static Device) {
        self.lock().device = device;
    }

    pub(super) fn receive(&self, paced: bool) -> Option<Message> {
        let mut queue = self.lock();
        let was_full = queue.backlog > queue.allowance;
        queue.allowance = if paced {
            PACED_BACKLOG
        } else {
            FULL_SPEED_BACKLOG
        };
        let message = queue.messages.pop_front();
        if let Some(Message::Print(text)) = &message {
            queue.backlog -= text.len();
        }
        if was_full && queue.backlog <= queue.allowance {
            self.shared.room.notify_all();
        }
        message
    }

    /// Throws away the output that waits.
    pub(super) fn discard_output(&self) {
        let mut queue = self.lock();
        queue
            .messages
            .retain(|message| !matches!(message, Message::Print(_)));
        queue.backlog = 0;
        self.shared.room.notify_all();
    }

    pub fn hang_up(&self) {
        let _queue = self.lock();
        self.attention.hang_up();
        self.shared.room.notify_all();
    }
}

/// A live terminal, as a session sees it.
pub struct Remote {
    link: Link,
    replies: Receiver<Reply>,
    spelling: Spelling,
}

impl Remote {
    pub fn new(link: Link, replies: Receiver<Reply>) -> Self {
        let spelling = Spelling::new(link.device());
        Self {
            link,
            replies,
            spelling,
        }
    }

    /// The menu can change the terminal at any time.
    fn spelling(&self) -> Spelling {
        Spelling {
            device: self.link.device(),
            ..self.spelling
        }
    }
}

impl Terminal for Remote {
    fn print(&mut self, text: &str) {
        self.link.window().picture = None;
        self.link.send(Message::Print(text.into()));
    }

    fn read(&mut self, prompt: &Prompt) -> Reading {
        self.read_as(prompt, Manner::default())
    }

    fn read_as(&mut self, prompt: &Prompt, manner: Manner) -> Reading {
        if self.link.attention.is_hung_up() {
            return Reading::HangUp;
        }
        self.link.window().picture = None;
        self.link
            .send(Message::Read(Request::new(prompt).in_manner(manner)));
        match self.replies.iter().find(|reply| *reply != Reply::Break) {
            Some(Reply::Reading(reading)) => reading,
            _ => Reading::HangUp,
        }
    }

    fn attention(&self) -> Attention {
        self.link.attention.clone()
    }

    fn set_status(&mut self, status: &Status) {
        self.spelling.follow(status);
        self.link.send(Message::Status(status.clone()));
    }

    fn hint(&mut self, text: &str) {
        self.link.send(Message::Hint(text.into()));
    }

    fn warn(&mut self, text: &str) {
        self.link.send(Message::Warning(text.into()));
    }

    fn flush(&mut self) {}

    fn has_typist(&self) -> bool {
        true
    }

    fn change_to(&mut self, name: &str) {
        if let Ok(device) = Device::named(name) {
            self.link.set_device(device);
            self.link.send(Message::Device(device));
        }
    }

    fn columns(&self, text: &str) -> usize {
        self.spelling().columns(text)
    }

    fn caret(&self) -> char {
        self.spelling().caret()
    }

    fn model(&self) -> Model {
        self.link.device().model
    }

    fn keys_for(&self, glyph: char) -> Option<String> {
        self.link.window().preferences.way_to_type(glyph)
    }

    fn screen(&mut self) -> Option<&mut dyn Screen> {
        let is_full = self.link.window().size.is_some();
        is_full.then_some(self)
    }
}

impl Screen for Remote {
    fn size(&self) -> [usize; 2] {
        self.link.window().size.unwrap_or_default()
    }

    fn show(&mut self, picture: Picture) {
        self.link.window().picture = Some(picture);
        (self.link.shared.wake)();
    }

    fn key(&mut self, deadline: Option<Instant>) -> Option<Keystroke> {
        let link = &self.link;
        let key = link.attention.wait(deadline, || {
            let mut window = link.window();
            let key = window.keystrokes.pop_front();
            if key.is_some() || link.attention.is_hung_up() {
                return Some(key);
            }
            if !std::mem::replace(&mut window.wants_key, true) {
                (link.shared.wake)();
            }
            None
        });
        link.window().wants_key = false;
        key.flatten()
    }

    fn program(&mut self, key: u8, keystrokes: Vec<Keystroke>) {
        let keys = &mut self.link.window().function_keys;
        keys.insert(key, keystrokes);
        keys.retain(|_, keystrokes| !keystrokes.is_empty());
    }

    fn panel_width(&self) -> Option<usize> {
        self.link.window().panel_width
    }

    fn fill_panel(&mut self, lines: Vec<String>) {
        self.link.window().panel = lines;
        (self.link.shared.wake)();
    }
}
