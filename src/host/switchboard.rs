//! Which ports are in use, and by whom.

use std::collections::BTreeMap;
use std::sync::{Arc, Condvar, Mutex, PoisonError};

use super::line::Line;
use super::lock;
use crate::machine::User;

pub struct Switchboard {
    ports: u32,
    board: Mutex<Board>,
    vacated: Condvar,
}

#[derive(Default)]
pub struct Board {
    calls: BTreeMap<u32, Call>,
    closed: bool,
    /// The operator's `)HI`, and the last `)PA`.
    pub greeting: Option<String>,
    pub announcement: Option<String>,
}

struct Call {
    line: Arc<Line>,
    user: Option<User>,
}

impl Switchboard {
    pub fn new(ports: u32) -> Self {
        Self {
            ports,
            board: Mutex::default(),
            vacated: Condvar::new(),
        }
    }

    pub fn with<T>(&self, act: impl FnOnce(&mut Board) -> T) -> T {
        act(&mut lock(&self.board))
    }

    /// Gives a call the lowest free port, if there is one.
    pub fn connect(&self, line: &Arc<Line>) -> Option<u32> {
        let mut board = lock(&self.board);
        let port =
            (1..=self.ports).find(|port| !board.closed && !board.calls.contains_key(port))?;
        let (line, user) = (line.clone(), None);
        board.calls.insert(port, Call { line, user });
        Some(port)
    }

    pub fn disconnect(&self, port: u32) {
        lock(&self.board).calls.remove(&port);
        self.vacated.notify_all();
    }

    pub fn seat(&self, port: u32, user: Option<User>) {
        if let Some(call) = lock(&self.board).calls.get_mut(&port) {
            call.user = user;
        }
    }

    /// Everyone who is signed on, in order of port.
    pub fn users(&self) -> Vec<User> {
        let board = lock(&self.board);
        let mut users: Vec<User> = board
            .calls
            .values()
            .filter_map(|call| call.user.clone())
            .collect();
        users.sort_by_key(|user| user.port);
        users
    }

    pub fn signed_on_lines(&self) -> Vec<Arc<Line>> {
        let board = lock(&self.board);
        let calls = board.calls.values().filter(|call| call.user.is_some());
        calls.map(|call| call.line.clone()).collect()
    }

    /// The line at a port, and whether anyone is signed on there.
    pub fn line(&self, port: u32) -> Option<(Arc<Line>, bool)> {
        let board = lock(&self.board);
        let is_at = |&(&own, call): &(&u32, &Call)| {
            call.user.as_ref().map_or(own, |user| user.port) == port
        };
        let (_, call) = board.calls.iter().find(is_at)?;
        Some((call.line.clone(), call.user.is_some()))
    }

    /// Hangs up every line, and waits until all the ports are free.
    pub fn close(&self) {
        let mut board = lock(&self.board);
        board.closed = true;
        for call in board.calls.values() {
            call.line.cut_off("the host is stopping");
        }
        let emptied = self
            .vacated
            .wait_while(board, |board| !board.calls.is_empty());
        drop(emptied.unwrap_or_else(PoisonError::into_inner));
    }
}
