//! Follows quotes, comments and braces through a statement, which may take several lines.

#[derive(Clone, Debug, Default)]
pub struct Scan {
    pub in_quotes: bool,
    pub in_comment: bool,
    pub braces: usize,
    /// Where the last line's comment starts, or else its length.
    pub code_end: usize,
    /// Where in the last line a del stands that ends the code, outside any braces.
    pub final_del: Option<usize>,
    /// Where in the last line the diamonds stand that are outside any braces.
    pub diamonds: Vec<usize>,
}

pub fn is_del(character: char) -> bool {
    matches!(character, '∇' | '⍫')
}

impl Scan {
    pub fn of(line: &str) -> Self {
        let mut scan = Self::default();
        scan.line(line);
        scan
    }

    /// Takes a line that starts afresh, or inside quotes that are still open.
    pub fn line(&mut self, line: &str) {
        (self.in_comment, self.final_del, self.code_end) = (false, None, line.len());
        self.diamonds.clear();
        let last_double_quote = line.rfind('"');
        let mut in_double_quotes = false;
        for (at, character) in line.char_indices() {
            if in_double_quotes {
                in_double_quotes = character != '"';
                continue;
            }
            match character {
                '\'' => self.in_quotes = !self.in_quotes,
                ' ' => continue,
                _ if self.in_quotes => {}
                // GNU APL's other kind of string.
                '"' => in_double_quotes = last_double_quote != Some(at),
                '⍝' => {
                    (self.in_comment, self.code_end) = (true, at);
                    return;
                }
                '{' => self.braces += 1,
                '}' => self.braces = self.braces.saturating_sub(1),
                '⋄' if self.braces == 0 => self.diamonds.push(at),
                _ => {}
            }
            self.final_del =
                (is_del(character) && !self.in_quotes && self.braces == 0).then_some(at);
        }
    }
}
