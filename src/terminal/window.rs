//! What the full screen and a session on this computer share, apart from the paper.

use std::collections::{BTreeMap, VecDeque};

use super::Preferences;
use crate::machine::{Keystroke, Picture};

#[derive(Default)]
pub struct Window {
    /// So that help can say which keys to press.
    pub preferences: Preferences,
    /// The rows and columns of the full screen. A line editor has none.
    pub size: Option<[usize; 2]>,
    /// The width of the compare panel, while it is open.
    pub panel_width: Option<usize>,
    pub panel: Vec<String>,
    /// What is shown in place of the paper.
    pub picture: Option<Picture>,
    /// The session waits for a key. Until it does, keys stay typed ahead, so that those which
    /// follow the closing of a picture go to the next prompt.
    pub wants_key: bool,
    pub keystrokes: VecDeque<Keystroke>,
    pub function_keys: BTreeMap<u8, Vec<Keystroke>>,
}

impl Window {
    pub fn takes_keys(&self) -> bool {
        self.picture
            .as_ref()
            .is_some_and(|picture| picture.cursor.is_some())
    }
}
