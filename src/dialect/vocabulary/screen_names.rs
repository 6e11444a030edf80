//! Dyalog's names for the editor, forms and keys of the full screen.

use super::system_names::{service, setting};
use super::{Meaning, Service, Setting, Systems, Word, word};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ScreenService {
    Edit,
    Read,
    Dimensions,
    Label,
    FunctionKey,
}

const fn own(own: ScreenService, arguments: u8) -> Meaning {
    service(Service::Screen(own), arguments)
}

const DYALOG: Systems = Systems::DYALOG;

#[rustfmt::skip]
pub(super) static NAMES: &[Word<&str, Meaning>] = &[
    word("⎕ED", own(ScreenService::Edit, 1), "edit objects", DYALOG),
    word("⎕ED", own(ScreenService::Edit, 2), "edit objects of given types", DYALOG),
    word("⎕SM", setting(Setting::Form), "screen map", DYALOG),
    word("⎕SR", own(ScreenService::Read, 1), "screen read", DYALOG),
    word("⎕SR", own(ScreenService::Read, 2), "screen read with exit keys", DYALOG),
    word("⎕SD", own(ScreenService::Dimensions, 0), "screen dimensions", DYALOG),
    word("⎕KL", own(ScreenService::Label, 1), "key label", DYALOG),
    word("⎕PFKEY", own(ScreenService::FunctionKey, 1), "query a function key", DYALOG),
    word("⎕PFKEY", own(ScreenService::FunctionKey, 2), "program a function key", DYALOG),
];
