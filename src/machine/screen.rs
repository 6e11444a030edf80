//! What a terminal can do besides printing, if it fills a screen.

pub trait Screen {
    /// The width of the panel that compares each line, if it is open.
    fn panel_width(&self) -> Option<usize>;

    fn fill_panel(&mut self, lines: Vec<String>);
}
