//! The directories at the start of a full dump. They serve only to name what damage has taken.

use rustc_hash::FxHashSet;

use super::memory::Memory;
use crate::workspace::WorkspaceId;

const LIBRARY_RECORD: usize = 52;
const NO_MORE: usize = 0xFFFF_FFFF;

/// As many as can be made out.
pub fn workspaces(memory: &Memory) -> Vec<WorkspaceId> {
    let mut found = Vec::new();
    let mut seen = FxHashSet::default();
    for record in (memory.bounds.stack_start..memory.bounds.top).step_by(LIBRARY_RECORD) {
        let Ok(number @ ..NO_MORE) = memory.number(record, 4) else {
            break;
        };
        let mut link = record + 4;
        while let Ok(word) = memory.word(link)
            && word.pointer != 0
            && seen.insert(word.pointer)
        {
            let library = Some(number as u32);
            found.extend(
                memory
                    .name(word.pointer + 8)
                    .map(|name| WorkspaceId { library, name }),
            );
            link = word.pointer + 4;
        }
    }
    found
}
