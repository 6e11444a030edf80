//! Formats that can be recognised but not read, each with what to ask for instead.

use super::format::Source;

pub(super) fn advice(source: &Source) -> Option<&'static str> {
    let bytes = source.bytes;
    let at = |offset: usize, mark: &[u8]| {
        bytes
            .get(offset..)
            .is_some_and(|rest| rest.starts_with(mark))
    };
    let has = |text: &str| source.head().contains(text);
    Some(if at(0, &[0xAA, 0x03]) || source.extension == "dws" {
        "it is a Dyalog .dws workspace, an unpublished memory image; \
         export it from Dyalog as source text (]LINK.Export or ]SAVE)"
    } else if at(16, b"APL2 WS") {
        "it is a binary workspace of IBM APL2, whose format is unpublished; \
         write a transfer file from APL2 with )OUT"
    } else if at(0, b"9PWSIS 0 ") {
        "it is in the Workspace Interchange Standard, whose character translation is not known here; \
         export a listing or an APL2 transfer file instead"
    } else if at(0, &[0x1F, 0x8B]) || at(0, b"PK\x03\x04") || at(0, b"BZh") || at(0, b"\xFD7zXZ") {
        "it is compressed or is an archive; unpack it first"
    } else if source.extension == "aws" && !bytes.is_empty() {
        "it is no APL\\360 dump tape. If it is a workspace of APLX or APL*PLUS, whose formats are \
         unpublished, write a transfer file from there with )OUT"
    } else if source
        .head()
        .lines()
        .any(|line| line.trim_start().starts_with('"'))
        && (has("$GO") || has("$RH"))
    {
        "it is in the transliteration of APL\\MTS, of which too little is known; \
         list the functions in APL characters instead"
    } else {
        return None;
    })
}
