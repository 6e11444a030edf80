//! The lines that Up and Down recall.

const LINES_KEPT: usize = 1_000;

#[derive(Debug, Default)]
pub struct History {
    lines: Vec<String>,
    /// The line on show, and what had been typed before the first Up.
    recalled: Option<(usize, String)>,
}

impl History {
    pub fn add(&mut self, line: String) {
        self.recalled = None;
        if line.trim().is_empty() || self.lines.last() == Some(&line) {
            return;
        }
        if self.lines.len() == LINES_KEPT {
            self.lines.remove(0);
        }
        self.lines.push(line);
    }

    pub fn earlier(&mut self, typed: String) -> Option<String> {
        let (index, _) = self.recalled.get_or_insert((self.lines.len(), typed));
        *index = index.checked_sub(1)?;
        self.lines.get(*index).cloned()
    }

    pub fn later(&mut self) -> Option<String> {
        let (index, _) = self.recalled.as_mut()?;
        *index += 1;
        let line = self.lines.get(*index).cloned();
        line.or_else(|| self.recalled.take().map(|(_, typed)| typed))
    }
}
