//! APL*STAR's commands and editor, following its manual.

use crate::dialect::apl360::session as ibm;
use crate::dialect::vocabulary::{Command, Setting};
use crate::dialect::{
    Abbreviation, Calls, Complaint, Dels, EditorRules, ErasedEntry, IndicatorRules, Leftovers,
    ListRules, ListingRules, Locals, Naming, NextLine, SessionRules, SizeRules, TwoNumbers,
    Wording, WorkspaceRules,
};

pub const RULES: SessionRules = SessionRules {
    abbreviation: Abbreviation::Unique(usize::MAX),
    wording: WORDING,
    workspaces: WORKSPACES,
    lists: ListRules {
        collation: "0A_Ⓐa∆⍙",
        starting_letters: usize::MAX,
        bounded: true,
        library_across: false,
        leftovers: Leftovers::Below,
    },
    indicator: IndicatorRules {
        place_width: Some(0),
        suspended: " *",
        locals: Locals::Below,
    },
    editor: EDITOR,
    numeric_settings: true,
    least_by_command: &[(Setting::Width, 30), (Setting::Link, 2)],
    barred_in_programs: &[Command::Save, Command::Drop],
    ..ibm::RULES
};

const WORKSPACES: WorkspaceRules = WorkspaceRules {
    naming: Naming::PlainName,
    longest_name: 7,
    private_continue: true,
    identification_locks: true,
    keeps_lock: true,
    drop_needs_key: true,
    copies_several: true,
    copy_retypes: false,
    copies_members_alone: false,
    lasts: |setting| setting == Setting::Width,
    size: Some(SizeRules {
        clear: 52_736,
        // The manual says about 256 pages, and not how large they are.
        most: 256 * 4096,
        unit: 16,
        overhead: 0,
        lasts: false,
    }),
    ..ibm::WORKSPACES
};

const WORDING: Wording = Wording {
    stamp: "{date} %H:%M:%S",
    date: "%y/%m/%d",
    greeting: &["APL*STAR V1.1"],
    farewell: &[],
    identified: "{stamp:17} {name}",
    renamed: "{stamp:17} {name}",
    loaded: "SAVED {stamp}",
    loaded_again: Some("SAVED {stamp} {name}"),
    copied: "SAVED {stamp}",
    told: Some("{it}"),
    changed: "{it}",
    missing: "OBJECTS NOT FOUND",
    protected: "OBJECTS NOT COPIED",
    complaints,
    ..ibm::WORDING
};

fn complaints(complaint: Complaint) -> (u16, &'static str) {
    let words = match complaint {
        Complaint::TooLarge => "DOMAIN ERROR",
        Complaint::NameInUse => "NOT GROUPED - NAME IN USE",
        Complaint::NotGroup => "OBJECT NOT FOUND\n{it}",
        Complaint::NotLocked => "WS NOT LOCKED",
        Complaint::NotSaved => "NOT SAVED - THIS WS IS {name}",
        Complaint::Improper => "WS LOAD ONLY",
        Complaint::Edit => "EDIT ERROR",
        other => return ibm::complaints(other),
    };
    (0, words)
}

const EDITOR: EditorRules = EditorRules {
    takes_commands: false,
    opens_pendent: true,
    rounds_numbers: false,
    keeps_zeros: true,
    two_numbers: TwoNumbers::Range,
    erased_entry: ErasedEntry::Ignored,
    listing: ListingRules {
        opening: "∇",
        closing: "∇",
        dels: Dels::Whole,
        number_width: 0,
        outdents: false,
        next_line: NextLine::Whole,
    },
    echoes_errors: false,
    renaming_copies: true,
    always_redefines: false,
    calls: Calls::Follow,
    ..ibm::EDITOR
};
