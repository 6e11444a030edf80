//! APL\360's commands and editor, as recorded from XM6.

use crate::dialect::{
    Abbreviation, Calls, CharacterRules, Complaint, Dels, EditorRules, ErasedEntry, IndicatorRules,
    Leftovers, ListRules, ListingRules, Locals, Naming, NextLine, SessionRules, TwoNumbers,
    Wording, WorkspaceRules,
};

pub const RULES: SessionRules = SessionRules {
    abbreviation: Abbreviation::First(4),
    wording: WORDING,
    workspaces: WORKSPACES,
    lists: ListRules {
        collation: "A∆Ⓐ⍙_a0",
        starting_letters: 3,
        bounded: false,
        library_across: false,
        leftovers: Leftovers::Joined,
    },
    indicator: IndicatorRules {
        place_width: None,
        suspended: "*",
        locals: Locals::AsWritten,
    },
    editor: EDITOR,
    numeric_settings: false,
    least_by_command: &[],
    tells_symbols: false,
    blocks_messages: false,
    barred_in_programs: &[],
    line_break: "\n",
    asks_terminal: false,
    diverts_output: false,
};

pub const WORKSPACES: WorkspaceRules = WorkspaceRules {
    naming: Naming::Name,
    longest_name: 11,
    continuation: "CONTINUE",
    always_resumes: false,
    resumes_latent: true,
    private_continue: false,
    identification_locks: false,
    keeps_lock: false,
    drop_needs_key: false,
    needs_closed_definition: true,
    save_interrupts_input: false,
    resumes_silently: false,
    keeps_history: false,
    copies_several: false,
    copy_retypes: true,
    copy_spares_pendent: false,
    copies_members_alone: true,
    lasts: |_| false,
    size: None,
};

pub const WORDING: Wording = Wording {
    stamp: "  %k.%M.%S {date}",
    date: "%m/%d/%y",
    clock_separator: '.',
    greeting: &[],
    greets_clear: false,
    farewell: &[
        "{port}{now} {initials}",
        "CONNECTED {connected:10}  TO DATE {all connected:10}",
        "CPU TIME  {computed:10}  TO DATE {all computed:10}",
    ],
    cleared: "CLEAR WS",
    identified: "{name}",
    renamed: "WAS {name}",
    saved: "{stamp}",
    saved_again: "{stamp} {name}",
    continued: "{stamp} {name}",
    loaded: "SAVED{stamp}",
    loaded_again: None,
    copied: "SAVED{stamp}",
    told: None,
    changed: "WAS {it}",
    missing: "NOT FOUND:",
    protected: "",
    not_erased: "",
    open_not_erased: None,
    complaints,
    numbers_complaints: false,
    echoes_commands: false,
    complains_to_programs: true,
};

pub fn complaints(complaint: Complaint) -> (u16, &'static str) {
    use Complaint::*;
    let words = match complaint {
        UnknownCommand | File | FileSystem(_) | NoFile | Parameter | TooLarge | NoNamespace
        | Threads | Thread => "INCORRECT COMMAND",
        OpenDefinition => "NOT WITH OPEN DEFINITION",
        NameInUse => "NOT GROUPED, NAME IN USE",
        NotGroup => "",
        ObjectNotFound => "OBJECT NOT FOUND",
        Locked | NotLocked | Sealed => "WS LOCKED",
        NotSaved => "NOT SAVED, THIS WS IS {name}",
        QuotaUsedUp => "NOT SAVED, WS QUOTA USED UP",
        Improper | NoDevice => "IMPROPER LIBRARY REFERENCE",
        NoSpace => "NO SPACE",
        NotFound | Unreadable => "WS NOT FOUND",
        WsFull => "WS FULL",
        SymbolTableFull => "SYMBOL TABLE FULL",
        Damage => "SI DAMAGE",
        Definition | Edit | Label | Unbalanced => "DEFN ERROR",
        TooLongToEdit => "",
    };
    (0, words)
}

pub const CHARACTERS: CharacterRules = CharacterRules {
    first_column: 1,
    appends: false,
    inserts_text: false,
    // The 2741's writing line.
    carriage: 130,
    edits_last_line: false,
};

pub const EDITOR: EditorRules = EditorRules {
    takes_commands: true,
    opens_at_input: false,
    opens_visible: false,
    opens_pendent: false,
    places: 4,
    line_limit: 10_000,
    rounds_numbers: true,
    keeps_zeros: false,
    two_numbers: TwoNumbers::Characters(CHARACTERS),
    deletes: false,
    deletes_several: false,
    erased_entry: ErasedEntry::DeletesLine,
    listing: ListingRules {
        opening: "    ∇ ",
        closing: "    ∇",
        dels: Dels::Whole,
        number_width: 5,
        outdents: true,
        next_line: NextLine::LastListed,
    },
    echoes_errors: true,
    warns: false,
    refuses_two_labels: false,
    past_del: None,
    renaming_copies: false,
    keeps_marks: true,
    makes_empty: true,
    always_redefines: true,
    calls: Calls::FollowFromTop,
};
