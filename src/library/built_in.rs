//! Library 1, which is compiled in from `workspaces/` and searched after everything else.

use super::refusal::Result;
use super::{Loaded, saved};
use crate::workspace::WorkspaceId;

const NUMBER: u32 = 1;

macro_rules! workspaces {
    ($($name:literal),*) => {
        &[$(($name, include_str!(concat!("../../workspaces/", $name, ".tbws")))),*]
    };
}

/// In the order of `)LIB`.
static WORKSPACES: &[(&str, &str)] = workspaces![
    "LEARN", "HISTORY", "DRILL", "TYPING", "PLOT", "STATS", "WSFNS", "DISPLAY", "LIFE", "LANDER",
    "HUNT", "SHARE"
];

fn shelf(library: Option<u32>) -> impl Iterator<Item = &'static (&'static str, &'static str)> {
    WORKSPACES.iter().filter(move |_| library == Some(NUMBER))
}

pub(super) fn names(library: Option<u32>) -> Vec<String> {
    shelf(library).map(|&(name, _)| name.to_owned()).collect()
}

pub(super) fn load(id: &WorkspaceId) -> Option<Result<Loaded>> {
    let (_, text) = shelf(id.library).find(|(name, _)| name.eq_ignore_ascii_case(&id.name))?;
    let warnings = Vec::new();
    Some(saved::read(&mut text.as_bytes()).map(|(_, image)| Loaded { image, warnings }))
}
