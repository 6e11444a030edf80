//! Dyalog's commands and line editor, following the Language Reference of version 10.

use crate::dialect::apl360::session as ibm;
use crate::dialect::vocabulary::Extent;
use crate::dialect::{
    Abbreviation, Calls, CharacterRules, Complaint, Dels, EditorRules, ErasedEntry, IndicatorRules,
    Leftovers, ListRules, ListingRules, Naming, NextLine, SessionRules, TwoNumbers, Wording,
    WorkspaceRules,
};

pub const RULES: SessionRules = SessionRules {
    abbreviation: Abbreviation::None,
    wording: WORDING,
    workspaces: WorkspaceRules {
        naming: Naming::Path,
        longest_name: usize::MAX,
        resumes_latent: false,
        private_continue: true,
        keeps_lock: true,
        copies_several: true,
        copy_retypes: false,
        lasts: |setting| setting.extent() == Extent::Session,
        ..ibm::WORKSPACES
    },
    lists: ListRules {
        // As in `⎕AV`.
        collation: "_a0∆A⍙Ⓐ",
        starting_letters: usize::MAX,
        bounded: false,
        library_across: true,
        leftovers: Leftovers::Singly,
    },
    indicator: IndicatorRules {
        place_width: Some(0),
        ..ibm::RULES.indicator
    },
    editor: EDITOR,
    ..ibm::RULES
};

const SAVED: &str = "{name} saved {stamp}";

const WORDING: Wording = Wording {
    stamp: "%a %b %e %H:%M:%S %Y",
    farewell: &[],
    cleared: "clear ws",
    identified: "is {name}",
    renamed: "was {name}",
    saved: SAVED,
    saved_again: SAVED,
    continued: SAVED,
    loaded: SAVED,
    copied: SAVED,
    told: Some("is {it}"),
    changed: "was {it}",
    missing: "not found",
    protected: "not copied",
    not_erased: "not found",
    complaints,
    complains_to_programs: false,
    ..ibm::WORDING
};

fn complaints(complaint: Complaint) -> (u16, &'static str) {
    use Complaint::*;
    let words = match complaint {
        UnknownCommand | File | FileSystem(_) | NoFile | Parameter | TooLarge | NotGroup => {
            "incorrect command"
        }
        OpenDefinition => "cannot save with windows open",
        NameInUse => "Name already exists",
        NoNamespace => "Namespace does not exist",
        NotSaved => "not saved this ws is {name}",
        // The manual has no words for this.
        Threads => "cannot save with threads running",
        Thread => "Can't switch, this thread is {it}",
        QuotaUsedUp | Improper | NoSpace => "cannot create",
        NotFound | ObjectNotFound | Locked | NotLocked | Sealed | NoDevice => "ws not found",
        Unreadable => "bad ws",
        WsFull | SymbolTableFull => "ws too large",
        Definition | Edit | Label | TooLongToEdit | Unbalanced => "defn error",
        Damage => "",
    };
    (0, words)
}

const EDITOR: EditorRules = EditorRules {
    takes_commands: false,
    opens_visible: true,
    opens_pendent: true,
    places: 3,
    rounds_numbers: false,
    two_numbers: TwoNumbers::Characters(CharacterRules {
        appends: true,
        inserts_text: true,
        carriage: 32_767,
        ..ibm::CHARACTERS
    }),
    deletes: true,
    deletes_several: true,
    erased_entry: ErasedEntry::Quits,
    listing: ListingRules {
        opening: "     ∇ ",
        closing: "     ∇",
        dels: Dels::None,
        number_width: 6,
        outdents: true,
        next_line: NextLine::AfterLast,
    },
    echoes_errors: false,
    warns: true,
    renaming_copies: true,
    keeps_marks: false,
    always_redefines: false,
    calls: Calls::Outlive,
    ..ibm::EDITOR
};
