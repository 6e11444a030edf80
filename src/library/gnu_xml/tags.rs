//! Finds the tags and attributes of a GNU APL workspace.
//!
//! The files are not well formed, and line ends in attributes matter, so no XML parser will do.

use crate::library::refusal::{Result, unreadable};

pub struct Tag<'a> {
    /// With its slash, if it is a closing tag.
    pub name: &'a str,
    attributes: Vec<(&'a str, &'a str)>,
    /// It closes itself.
    pub is_empty: bool,
}

impl<'a> Tag<'a> {
    pub fn get(&self, name: &str) -> Option<&'a str> {
        self.attributes
            .iter()
            .find(|(own, _)| *own == name)
            .map(|&(_, value)| value)
    }

    pub fn number<T: std::str::FromStr>(&self, name: &str) -> Result<T> {
        let number = self.get(name).and_then(|value| value.trim().parse().ok());
        number.ok_or_else(|| unreadable(format!("a {} has no proper {name}", self.name)))
    }
}

/// The tags up to `</Workspace>`.
pub fn tags(mut rest: &str) -> Result<Vec<Tag<'_>>> {
    let cut = || unreadable("the file is cut short: it has no </Workspace>");
    let mut tags = Vec::new();
    loop {
        rest = rest.split_once('<').ok_or_else(cut)?.1;
        if rest.starts_with("!--") {
            rest = rest.split_once("-->").ok_or_else(cut)?.1;
            continue;
        }
        let name;
        (name, rest) = rest.split_at(rest.find([' ', '\n', '\r', '>']).ok_or_else(cut)?);
        if name == "/Workspace" {
            return Ok(tags);
        }
        let mut attributes = Vec::new();
        let before = loop {
            let (before, after) = rest.split_at(rest.find(['"', '>']).ok_or_else(cut)?);
            rest = &after[1..];
            if after.starts_with('>') {
                break before;
            }
            let value;
            (value, rest) = rest.split_once('"').ok_or_else(cut)?;
            attributes.push((
                before
                    .trim_end_matches('=')
                    .rsplit(char::is_whitespace)
                    .next()
                    .unwrap_or_default(),
                value,
            ));
        };
        let is_empty = before.ends_with('/') || name.ends_with('/');
        tags.push(Tag {
            name: name.trim_end_matches('/'),
            attributes,
            is_empty,
        });
    }
}
