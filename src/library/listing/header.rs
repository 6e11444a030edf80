//! Finds the name in any system's header, including those that cannot be defined here.

use std::sync::LazyLock;

use regex::Regex;

use super::scan::Scan;
use crate::charset::without_underscore;

pub fn is_name_part(character: char) -> bool {
    character.is_alphanumeric() && !matches!(character, '⍺' | '⍵')
        || matches!(character, '∆' | '⍙' | '_' | '¯')
        || without_underscore(character).is_some()
}

pub fn is_name(text: &str) -> bool {
    text.starts_with(|first: char| !first.is_ascii_digit() && first != '¯')
        && text.chars().all(is_name_part)
}

/// The name of a function or operator, or of a dfn from its first line.
pub fn function_name(header: &str) -> Option<&str> {
    /// An axis, an optional argument, a list of names or an operator with its operands; or a name.
    static PARTS: LazyLock<Option<Regex>> =
        LazyLock::new(|| Regex::new(r"\[[^\]]*\]|\{[^}]*\}|\([^)]*\)|[^ \[{(]+").ok());
    let call = header[..Scan::of(header).code_end].split(';').next()?;
    let call = match call.split_once('←') {
        Some((name, body)) if is_dfn(body) => {
            return Some(name.trim()).filter(|name| is_name(name));
        }
        Some((_, call)) => call,
        None => call,
    };
    let parts = PARTS.as_ref()?.find_iter(call).map(|part| part.as_str());
    let parts: Vec<&str> = parts.filter(|part| !part.starts_with('[')).collect();
    let is_names = |part: &&str| {
        part.trim_matches(['(', ')', '{', '}'])
            .split_whitespace()
            .all(is_name)
    };
    let name = match parts[..] {
        _ if !parts.iter().all(is_names) => return None,
        [left, right] if !left.starts_with('(') || right.starts_with('(') || is_name(right) => left,
        [name] | [_, name, _] => name,
        _ => return None,
    };
    let operator = name
        .strip_prefix('(')
        .and_then(|inner| inner.trim_end_matches(')').split_whitespace().nth(1));
    Some(operator.unwrap_or(name)).filter(|name| is_name(name))
}

/// Whether what follows an arrow is a dfn, and not a header's optional left argument.
fn is_dfn(body: &str) -> bool {
    let Some(inside) = body.trim_start().strip_prefix('{') else {
        return false;
    };
    !inside
        .split_once('}')
        .is_some_and(|(left, rest)| is_name(left.trim()) && !rest.trim().is_empty())
}

/// Whether a text is one function without dels. A title can look like a header, so this needs
/// more: a result, a local, or the function's name for the file's.
pub fn bare_header<'a>(
    mut lines: impl Iterator<Item = &'a str> + Clone,
    file: &str,
    expected: bool,
) -> bool {
    let has_dels = lines.clone().any(|line| {
        let line = line.trim();
        line.strip_prefix('∇').is_some_and(|rest| {
            rest.is_empty() || function_name(rest).is_some() && !line.contains(['⍺', '⍵'])
        })
    });
    let Some(first) =
        lines.find(|line| !line.trim().is_empty() && !line.trim_start().starts_with('⍝'))
    else {
        return false;
    };
    let is_dfn = first.split_once('←').is_some_and(|(_, body)| is_dfn(body));
    function_name(first).is_some_and(|name| {
        !has_dels
            && !is_dfn
            && (expected || first.contains(['←', ';']) || name.eq_ignore_ascii_case(file))
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_name_is_found_in_every_kind_of_header() {
        let headers = [
            "F",
            "F X;A",
            " Z←A F B ⍝ why",
            "z←L F[X] R",
            "{r}←{a}F(b c)",
            "(a b)←x(f F g)y",
            "r←(f F)y",
            "r←{a} F b",
            "F←{⍵}",
            "F←{",
        ];
        for header in headers {
            assert_eq!(function_name(header), Some("F"), "{header}");
        }
        for line in ["X←1", "A B C D", "Z←A+B", "", "Subject: F"] {
            assert_eq!(function_name(line), None, "{line}");
        }
    }
}
