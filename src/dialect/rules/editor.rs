//! How a system's line editor behaves.

#[derive(Clone, Debug)]
pub struct EditorRules {
    /// A command typed in the editor is run. Otherwise it becomes a line of the function.
    pub takes_commands: bool,
    /// A definition may be opened while `⎕` waits.
    pub opens_at_input: bool,
    /// It opens what a name means now, and `∇` alone the suspended function; and it lists the
    /// function unless a request follows. Otherwise it opens the global meaning, silently.
    pub opens_visible: bool,
    pub opens_pendent: bool,
    /// The decimal places of a line's number, and what every number is below.
    pub places: u32,
    pub line_limit: u32,
    /// More places are rounded off. Otherwise they are refused.
    pub rounds_numbers: bool,
    /// A number's trailing zeros count, when the next is worked out.
    pub keeps_zeros: bool,
    /// What `[n⎕m]` does.
    pub two_numbers: TwoNumbers,
    /// `[∆n]` deletes a line, and `[n∆m]` several.
    pub deletes: bool,
    pub deletes_several: bool,
    /// What an entry does that ATTN has left empty.
    pub erased_entry: ErasedEntry,
    pub listing: ListingRules,
    /// An error is followed by the line and a caret.
    pub echoes_errors: bool,
    /// It warns of repeated names, unmatched brackets and pendent functions.
    pub warns: bool,
    /// A second label on a line is an error.
    pub refuses_two_labels: bool,
    /// What it says of text after the closing `∇`, if it takes the line.
    pub past_del: Option<&'static str>,
    /// A new name in the header leaves the old function as it was.
    pub renaming_copies: bool,
    /// The trace and stop marks outlive a change.
    pub keeps_marks: bool,
    /// A function without lines is made.
    pub makes_empty: bool,
    /// Closing makes the function anew, even if it was only listed.
    pub always_redefines: bool,
    pub calls: Calls,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum TwoNumbers {
    /// Edits the characters of line n, from column m.
    Characters(CharacterRules),
    /// Lists lines n to m. `#` may stand for `⎕`, and a search or a replacement may follow.
    Range,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct CharacterRules {
    /// The number of the leftmost column.
    pub first_column: usize,
    /// `[n⎕0]` types the line and waits at its end, with no control line.
    pub appends: bool,
    /// In the control line, `.` and `,` insert the text after them.
    pub inserts_text: bool,
    /// How long a line may grow, if the width is less.
    pub carriage: usize,
    /// Outside a definition, the request edits the last line typed.
    pub edits_last_line: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ErasedEntry {
    Ignored,
    DeletesLine,
    /// Leaves the editor, and the function as it was.
    Quits,
}

#[derive(Clone, Debug)]
pub struct ListingRules {
    /// What comes before the header, and the last line. Any `∇` is the del that closed the request.
    pub opening: &'static str,
    pub closing: &'static str,
    /// Where they are used: `[⎕]` and so on.
    pub dels: Dels,
    /// The width to which `[n]` is padded, before the blank that follows it.
    pub number_width: usize,
    /// A labelled line starts in the place of that blank.
    pub outdents: bool,
    pub next_line: NextLine,
}

/// Which listings have dels, besides the one that opening a function may give.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Dels {
    None,
    Whole,
    /// Also `[0⎕]`, and the end of `[⎕n]`.
    Ends,
}

/// The prompt after a listing of several lines.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum NextLine {
    /// The last that `[⎕n]` listed, or the one after the last of `[⎕]`.
    LastListed,
    AfterLast,
    /// The first whole number past the last line.
    Whole,
}

/// What becomes of the calls in progress when their function is changed or erased.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Calls {
    /// They follow a change only if one is on top, and the header and the labels' names stand.
    FollowFromTop,
    /// They follow unless the locals or the labels have changed.
    Follow,
    /// Nothing is damaged: the one that is suspended follows, and the others keep the old function.
    Outlive,
}
