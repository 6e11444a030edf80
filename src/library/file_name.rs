//! From any APL name to a file name that stays in its folder, and back.
//!
//! Capitals and digits stand for themselves, `_a` for a lower-case letter, `+A` for an underscored
//! one and `%2206%` for anything else. So names differ even where the file system ignores case.

use crate::charset::{underscored, without_underscore};

/// File systems allow 255 bytes, and an extension must fit too.
const LONGEST: usize = 200;

pub fn file_name(name: &str) -> String {
    let mut file = String::new();
    for (index, character) in name.chars().enumerate() {
        match (character, without_underscore(character)) {
            (_, Some(letter)) => file.extend(['+', letter]),
            ('a'..='z', _) => file.extend(['_', character]),
            ('A'..='Z' | '0'..='9', _) if index > 0 || !is_device(name) => file.push(character),
            _ => file += &format!("%{:X}%", character as u32),
        }
    }
    if file.is_empty() || file.len() > LONGEST {
        let hash = fingerprint(&file);
        file.truncate(LONGEST);
        file += &format!("~{hash:016X}");
    }
    file
}

/// The name that has this file name, unless there is none or it was too long to be kept whole.
pub(super) fn name_of_file(file: &str) -> Option<String> {
    let mut name = String::new();
    let mut characters = file.chars();
    while let Some(character) = characters.next() {
        name.push(match character {
            '+' => underscored(characters.next()?)?,
            '_' => characters.next()?,
            '%' => {
                let digits: String = characters.by_ref().take_while(|&c| c != '%').collect();
                char::from_u32(u32::from_str_radix(&digits, 16).ok()?)?
            }
            _ => character,
        });
    }
    (file_name(&name) == file).then_some(name)
}

/// Windows keeps these names in every folder, whatever the extension.
fn is_device(name: &str) -> bool {
    matches!(name, "CON" | "PRN" | "AUX" | "NUL")
        || matches!(
            name.as_bytes(),
            [b'C', b'O', b'M', b'0'..=b'9'] | [b'L', b'P', b'T', b'0'..=b'9']
        )
}

/// FNV-1a. It is part of file names, so it cannot be a hash that a release of Rust may change.
fn fingerprint(text: &str) -> u64 {
    text.bytes().fold(0xCBF2_9CE4_8422_2325, |hash, byte| {
        (hash ^ u64::from(byte)).wrapping_mul(0x100_0000_01B3)
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn names_stay_distinct_and_inside() {
        let names = [
            "AB", "Ab", "AⒷ", "A_B", "A+B", "../A", "/", ".", "∆⍙", "NUL", "A\0",
        ];
        let files: std::collections::BTreeSet<String> = names
            .iter()
            .map(|name| {
                let file = file_name(name);
                assert!(
                    file.bytes()
                        .all(|byte| byte.is_ascii_alphanumeric() || b"_+%".contains(&byte))
                );
                assert_eq!(name_of_file(&file).as_deref(), Some(*name));
                file.to_uppercase()
            })
            .collect();
        assert_eq!(files.len(), names.len());
    }

    #[test]
    fn long_names_are_cut_and_still_differ() {
        let [first, second] = ["A", "B"].map(|last| file_name(&("∆".repeat(77) + last)));
        assert!(first.len() < 240 && first != second);
    }
}
