//! APLSF's commands and editor under TOPS-20, following its manual and recordings of edit 435.

use crate::dialect::apl360::session as ibm;
use crate::dialect::{
    Abbreviation, CharacterRules, Complaint, Dels, EditorRules, ErasedEntry, IndicatorRules,
    Leftovers, ListRules, ListingRules, Locals, Naming, NextLine, SessionRules, SizeRules,
    TwoNumbers, Wording, WorkspaceRules,
};

pub const RULES: SessionRules = SessionRules {
    abbreviation: Abbreviation::Unique(4),
    wording: WORDING,
    workspaces: WORKSPACES,
    lists: ListRules {
        collation: "0∆A⍙Ⓐ_a",
        starting_letters: usize::MAX,
        leftovers: Leftovers::AtTabs,
        ..ibm::RULES.lists
    },
    indicator: IndicatorRules {
        place_width: Some(6),
        suspended: " *",
        locals: Locals::Backwards,
    },
    editor: EDITOR,
    line_break: "\r\u{b}",
    asks_terminal: true,
    diverts_output: true,
    ..ibm::RULES
};

/// 512 words of four characters.
const PAGE: usize = 2048;
/// What is not free in a clear workspace of 40 pages.
const OVERHEAD: usize = 8688;

const WORKSPACES: WorkspaceRules = WorkspaceRules {
    naming: Naming::FileSpecification,
    longest_name: 6,
    continuation: "CONTIN",
    always_resumes: true,
    private_continue: true,
    identification_locks: true,
    keeps_lock: true,
    needs_closed_definition: false,
    resumes_silently: true,
    keeps_history: true,
    copies_several: true,
    copy_retypes: false,
    copy_spares_pendent: true,
    lasts: |setting| setting.spelling() == "⎕GAG",
    size: Some(SizeRules {
        clear: 40 * PAGE - OVERHEAD,
        most: 352 * PAGE - OVERHEAD,
        unit: PAGE,
        overhead: OVERHEAD,
        lasts: true,
    }),
    ..ibm::WORKSPACES
};

const WORDING: Wording = Wording {
    stamp: " %k:%M:%S {date}",
    date: "%e-%^b-%y",
    clock_separator: ':',
    greeting: &[
        "APL-20 DECSYSTEM-20 APLSF {version}",
        "TTY{line}){time} {weekday} {today} {user} {directory}",
    ],
    greets_clear: true,
    farewell: &[
        "TTY{line}){now}",
        "CONNECTED {connected:9} CPU TIME {computed:9}",
        "{statements} STATEMENTS {operations} OPERATIONS",
    ],
    saved: "{stamp} {disk} PGS{mark}",
    saved_again: "{stamp} {disk} PGS {name}{mark}",
    continued: "{stamp} {disk} PGS{mark}",
    loaded: "SAVED {stamp} {core}P{mark}",
    copied: "SAVED {stamp} {core}P",
    told: Some("{it}"),
    missing: "OBJECTS NOT FOUND:",
    protected: "NOT COPIED:",
    open_not_erased: Some("NOT ERASED: {it}"),
    complaints,
    numbers_complaints: true,
    echoes_commands: true,
    ..ibm::WORDING
};

fn complaints(complaint: Complaint) -> (u16, &'static str) {
    use Complaint::*;
    match complaint {
        Improper => (0, "IMPROPER LIBRARY REFERENCE"),
        NotFound | NoFile => (1, "WS NOT FOUND"),
        WsFull | SymbolTableFull => (3, "WS FULL"),
        Definition | Edit => (5, "DEFN ERROR"),
        Label => (6, "LABEL ERROR"),
        Damage => (13, "POSSIBLE SI DAMAGE"),
        Unbalanced => (16, "UNBALANCED DELIMITER"),
        NoDevice => (19, "DEVICE DOES NOT EXIST"),
        UnknownCommand | OpenDefinition | Threads | Thread => (21, "INCORRECT COMMAND"),
        Parameter | TooLarge | NotGroup | ObjectNotFound | NoNamespace => {
            (22, "INCORRECT PARAMETER")
        }
        Locked | NotLocked | Sealed => (23, "WS LOCKED"),
        NameInUse => (24, "NOT GROUPED, NAME IN USE"),
        QuotaUsedUp | NoSpace => (41, "NO ROOM ON THIS FILE STRUCTURE OR QUOTA EXCEEDED"),
        TooLongToEdit => (47, "LINE TOO LONG TO EDIT"),
        Unreadable => (57, "FILE DOES NOT CONTAIN A WORKSPACE"),
        File => (58, "I/O ERROR"),
        FileSystem(number) => (
            number,
            super::errors::message(crate::error::ErrorKind::Event(number)),
        ),
        NotSaved => (60, "WS NOT SAVED, THIS WORKSPACE IS {name}"),
    }
}

const EDITOR: EditorRules = EditorRules {
    opens_at_input: true,
    places: 3,
    line_limit: 1000,
    rounds_numbers: false,
    two_numbers: TwoNumbers::Characters(CharacterRules {
        first_column: 0,
        appends: true,
        inserts_text: false,
        carriage: 0,
        edits_last_line: true,
    }),
    deletes: true,
    erased_entry: ErasedEntry::Ignored,
    listing: ListingRules {
        opening: "    ∇  ",
        dels: Dels::Ends,
        number_width: 6,
        next_line: NextLine::AfterLast,
        ..ibm::EDITOR.listing
    },
    refuses_two_labels: true,
    past_del: Some("ALL PAST DEL IGNORED."),
    keeps_marks: false,
    makes_empty: false,
    always_redefines: false,
    ..ibm::EDITOR
};
