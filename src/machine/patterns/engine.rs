//! PCRE2, behind a safe interface. All the `unsafe` of the patterns is here.
//!
//! A pattern is given a callout at its start, which runs at each position that is tried: there
//! ATTN is heard. The work at one position is bounded by the match limit, and its memory by the
//! heap limit, so no pattern runs away.

use std::cell::{Cell, RefCell};
use std::ffi::{c_int, c_void};
use std::ops::Range;
use std::ptr::null_mut;
use std::rc::Rc;

use pcre2_sys::*;

use crate::array::room;
use crate::attention::Attention;
use crate::error::{Error, ErrorKind, Result};

/// Steps at one position: PCRE's own default.
const MATCH_LIMIT: u32 = 10_000_000;
/// Machine code for a pattern repays its making once so many bytes have been searched.
const WORTH_COMPILING: usize = 4096;
const KEPT_PATTERNS: usize = 32;
/// Settings that a pattern may only have at its very start.
const OPENINGS: [&str; 8] = ["UTF", "UCP", "CR", "LF", "ANY", "BSR_", "LIMIT_", "NO"];
const CALLOUT: &str = "(?C)";

// The bindings leave this one out.
unsafe extern "C" {
    fn pcre2_set_callout_8(
        context: *mut pcre2_match_context_8,
        callout: extern "C" fn(*mut c_void, *mut c_void) -> c_int,
        data: *mut c_void,
    ) -> c_int;
}

extern "C" fn hear_attention(_: *mut c_void, attention: *mut c_void) -> c_int {
    // SAFETY: `find` passes a reference that outlives the match.
    let attention = unsafe { &*attention.cast::<Attention>() };
    if attention.is_pending() {
        PCRE2_ERROR_CALLOUT
    } else {
        0
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Flags {
    pub ignores_case: bool,
    pub multiline: bool,
    pub dot_all: bool,
    pub greedy: bool,
}

pub struct Found {
    /// Where the attempt began, which is before the match if the pattern has `\K`.
    pub attempt: usize,
    /// The whole match and then each group, in bytes.
    pub groups: Vec<Option<Range<usize>>>,
    pub whole: Range<usize>,
}

pub struct Pattern {
    pub text: String,
    flags: Flags,
    /// Of the whole match and each group. Most are empty.
    pub names: Vec<String>,
    searched: Cell<usize>,
    code: *mut pcre2_code_8,
    data: *mut pcre2_match_data_8,
    context: *mut pcre2_match_context_8,
}

thread_local! {
    static RECENT: RefCell<Vec<Rc<Pattern>>> = const { RefCell::new(Vec::new()) };
}

fn message(code: c_int) -> String {
    let mut buffer = [0; 256];
    // SAFETY: the call writes no more than the length that it is given.
    let length = unsafe { pcre2_get_error_message_8(code, buffer.as_mut_ptr(), buffer.len()) };
    String::from_utf8_lossy(&buffer[..length.max(0) as usize]).into_owned()
}

fn no_memory() -> Error {
    ErrorKind::WsFull
        .because("the pattern needs more memory than is free")
        .notable()
}

/// The length of the settings that a pattern starts with.
fn opening(text: &str) -> usize {
    let mut rest = text;
    while let Some((word, after)) = rest.strip_prefix("(*").and_then(|own| own.split_once(')'))
        && OPENINGS.iter().any(|own| word.starts_with(own))
    {
        rest = after;
    }
    text.len() - rest.len()
}

impl Pattern {
    pub fn new(text: &str, flags: Flags) -> Result<Rc<Self>> {
        RECENT.with_borrow_mut(|recent| {
            let known = recent
                .iter()
                .position(|own| own.text == text && own.flags == flags);
            let pattern = known.map_or_else(
                || Self::compile(text, flags).map(Rc::new),
                |place| Ok(recent.remove(place)),
            )?;
            recent.truncate(KEPT_PATTERNS);
            recent.insert(0, pattern.clone());
            Ok(pattern)
        })
    }

    fn compile(text: &str, flags: Flags) -> Result<Self> {
        let (settings, rest) = text.split_at(opening(text));
        let whole = format!("(*ANY){settings}{CALLOUT}{rest}");
        let switches = [
            (flags.ignores_case, PCRE2_CASELESS),
            (flags.multiline, PCRE2_MULTILINE),
            (flags.dot_all, PCRE2_DOTALL),
            (!flags.greedy, PCRE2_UNGREEDY),
        ];
        // `\C` could end a match inside a character.
        let options = switches
            .iter()
            .fold(PCRE2_UTF | PCRE2_NEVER_BACKSLASH_C, |all, &(on, bit)| {
                all | (u32::from(on) * bit)
            });
        let (mut fault, mut offset) = (0, 0);
        // SAFETY: the pattern is passed with its length, and the other pointers are to locals.
        let code = unsafe {
            pcre2_compile_8(
                whole.as_ptr(),
                whole.len(),
                options,
                &mut fault,
                &mut offset,
                null_mut(),
            )
        };
        if code.is_null() {
            return Err(ErrorKind::Domain
                .because(format!(
                    "the pattern {text} is not valid: {}",
                    message(fault)
                ))
                .notable());
        }
        // SAFETY: the code is valid. Dropping the pattern frees all three, null or not.
        let (data, context) = unsafe {
            (
                pcre2_match_data_create_from_pattern_8(code, null_mut()),
                pcre2_match_context_create_8(null_mut()),
            )
        };
        let mut pattern = Self {
            text: text.into(),
            flags,
            names: Vec::new(),
            searched: Cell::new(0),
            code,
            data,
            context,
        };
        if data.is_null() || context.is_null() {
            return Err(no_memory());
        }
        pattern.names = pattern.group_names();
        Ok(pattern)
    }

    fn group_names(&self) -> Vec<String> {
        let number = |what: u32| {
            let mut number = 0_u32;
            // SAFETY: each thing that is asked for here is a 32-bit number.
            unsafe { pcre2_pattern_info_8(self.code, what, (&raw mut number).cast()) };
            number as usize
        };
        let mut names = vec![String::new(); number(PCRE2_INFO_CAPTURECOUNT) + 1];
        let (count, size) = (
            number(PCRE2_INFO_NAMECOUNT),
            number(PCRE2_INFO_NAMEENTRYSIZE),
        );
        if count == 0 {
            return names;
        }
        let mut table: *const u8 = std::ptr::null();
        // SAFETY: the table is part of the code, and has so many entries of this size.
        let table = unsafe {
            pcre2_pattern_info_8(self.code, PCRE2_INFO_NAMETABLE, (&raw mut table).cast());
            std::slice::from_raw_parts(table, count * size)
        };
        for entry in table.chunks(size) {
            let name = entry[2..]
                .split(|&byte| byte == 0)
                .next()
                .unwrap_or_default();
            names[usize::from(u16::from_be_bytes([entry[0], entry[1]]))] =
                String::from_utf8_lossy(name).into();
        }
        names
    }

    /// The first match from a position on. An empty one at that very position may be ruled out.
    pub fn find(
        &self,
        subject: &str,
        from: usize,
        must_move: bool,
        attention: &Attention,
    ) -> Result<Option<Found>> {
        if !subject.is_char_boundary(from) {
            return Ok(None);
        }
        let before = self
            .searched
            .replace(self.searched.get().saturating_add(subject.len() - from + 1));
        let options = PCRE2_NO_UTF_CHECK | (u32::from(must_move) * PCRE2_NOTEMPTY_ATSTART);
        let kilobytes = (room::free() >> 10).clamp(1 << 10, 1 << 20) as u32;
        // SAFETY: the subject is valid UTF-8 and `from` starts a character, as the option
        // promises. The callout's reference is set afresh for each match, and outlives it.
        let outcome = unsafe {
            if before < WORTH_COMPILING && self.searched.get() >= WORTH_COMPILING {
                pcre2_jit_compile_8(self.code, PCRE2_JIT_COMPLETE);
            }
            pcre2_set_callout_8(
                self.context,
                hear_attention,
                std::ptr::from_ref(attention).cast_mut().cast(),
            );
            pcre2_set_match_limit_8(self.context, MATCH_LIMIT);
            pcre2_set_heap_limit_8(self.context, kilobytes);
            let run = |options| {
                pcre2_match_8(
                    self.code,
                    subject.as_ptr(),
                    subject.len(),
                    from,
                    options,
                    self.data,
                    self.context,
                )
            };
            match run(options) {
                PCRE2_ERROR_JIT_STACKLIMIT => run(options | PCRE2_NO_JIT),
                outcome => outcome,
            }
        };
        match outcome {
            PCRE2_ERROR_NOMATCH => Ok(None),
            PCRE2_ERROR_CALLOUT => Err(ErrorKind::Interrupt.because("ATTN was pressed")),
            PCRE2_ERROR_HEAPLIMIT | PCRE2_ERROR_NOMEMORY => Err(no_memory()),
            ..=0 => Err(ErrorKind::Limit
                .because(format!(
                    "the pattern {} runs away: {}",
                    self.text,
                    message(outcome)
                ))
                .notable()),
            set => Ok(Some(self.found(set as usize))),
        }
    }

    /// The latest match, in which no group from this one on took part.
    fn found(&self, set: usize) -> Found {
        // SAFETY: the match data was made for this pattern, and has a pair for each group.
        let (offsets, attempt) = unsafe {
            (
                std::slice::from_raw_parts(pcre2_get_ovector_pointer_8(self.data), 2 * set),
                pcre2_get_startchar_8(self.data),
            )
        };
        let pairs = offsets
            .chunks(2)
            .map(|pair| (pair[0] != usize::MAX).then(|| pair[0].min(pair[1])..pair[1]));
        let mut groups = Vec::from_iter(pairs);
        groups.resize(self.names.len(), None);
        Found {
            attempt,
            whole: groups[0].clone().unwrap_or(attempt..attempt),
            groups,
        }
    }
}

impl Drop for Pattern {
    fn drop(&mut self) {
        // SAFETY: they are this pattern's alone.
        unsafe {
            pcre2_match_context_free_8(self.context);
            pcre2_match_data_free_8(self.data);
            pcre2_code_free_8(self.code);
        }
    }
}
