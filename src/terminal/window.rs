//! What the full screen and a session on this computer share, apart from the paper.

use super::Preferences;

#[derive(Default)]
pub struct Window {
    /// So that help can say which keys to press.
    pub preferences: Preferences,
    /// The rows and columns of the full screen. A line editor has none.
    pub size: Option<[usize; 2]>,
    /// The width of the compare panel, while it is open.
    pub panel_width: Option<usize>,
    pub panel: Vec<String>,
}
