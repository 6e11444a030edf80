//! Dyalog's source text: a function to a file, `:Namespace` scripts, arrays in array notation,
//! and folders of these, in which a folder is a namespace.

use std::path::Path;

use super::files::{LARGEST_TEXT, read_whole};
use super::files::{children, name_of};
use super::format::Source;
use super::listing::{self, Parser};
use super::refusal::{Result, unreadable};
use super::{Entry, Format, Refusal, entry};
use crate::syntax::Reader;

const FUNCTION_FILES: [&str; 3] = ["aplf", "aplo", "ufn"];
const OTHER_FILES: [&str; 5] = ["dyalog", "apln", "aplc", "apli", "apla"];
/// Folders, and the brackets of array notation, nest no deeper.
const DEEPEST: usize = 32;

pub(super) static FORMAT: Format = Format {
    name: "dyalog",
    title: "Dyalog source",
    recognise: |source| {
        let lines = source.head().lines().map(str::trim);
        let opens_script = |line: &str| {
            let word = line.split_whitespace().next().unwrap_or_default();
            [":namespace", ":class", ":interface"]
                .iter()
                .any(|keyword| word.eq_ignore_ascii_case(keyword))
        };
        let first = lines
            .clone()
            .find(|line| !line.is_empty() && !line.starts_with('⍝'))
            .unwrap_or_default();
        is_source(source.extension) && !first.is_empty()
            || lines.clone().any(opens_script)
            || first.replace(' ', "").contains("←{") && listing::function_name(first).is_some()
            || source.head().contains('←') && listing::bare_header(lines, source.name, false)
    },
    read: |source| {
        let mut entry = source.entry();
        entry.image.dialect = entry::modern();
        read_into(&mut entry, source, &[])?;
        listing::require_something(entry)
    },
    ..Format::READ_ONLY
};

fn is_source(extension: &str) -> bool {
    FUNCTION_FILES.contains(&extension) || OTHER_FILES.contains(&extension)
}

fn extension_of(path: &Path) -> String {
    path.extension()
        .unwrap_or_default()
        .to_string_lossy()
        .to_lowercase()
}

fn read_into(entry: &mut Entry, source: &Source, spaces: &[String]) -> Result<()> {
    let text = source.text()?;
    let is_array = source.extension == "apla";
    let lines = if is_array {
        Vec::new()
    } else {
        listing::numbered(&text)
    };
    let mut parser = Parser::new(entry, source.reader.dialect, lines);
    parser.spaces = spaces.into();
    if is_array {
        let pieces = notation(&mut text.chars(), None, 0)?;
        parser.assign(
            1,
            &[source.name],
            &format!("{}←{}", source.name, pieces.join(" ").trim()),
        );
        return Ok(());
    }
    parser.parse_file(source.name, FUNCTION_FILES.contains(&source.extension))
}

/// `None` unless the folder has source files in it, or in the folders just below.
pub(super) fn read_folder(folder: &Path, reader: Reader) -> Result<Option<Entry>> {
    let mut near = children(folder)?;
    near.extend(
        near.clone()
            .iter()
            .filter_map(|inner| children(inner).ok())
            .flatten(),
    );
    if !near.iter().any(|path| is_source(&extension_of(path))) {
        return Ok(None);
    }
    let mut entry = Entry::named(&name_of(
        &folder.canonicalize().unwrap_or_else(|_| folder.into()),
    ));
    entry.image.dialect = entry::modern();
    read_tree(&mut entry, folder, reader, &mut Vec::new())?;
    entry.settle();
    Ok(Some(entry))
}

fn read_tree(
    entry: &mut Entry,
    folder: &Path,
    reader: Reader,
    spaces: &mut Vec<String>,
) -> Result<()> {
    for path in children(folder)? {
        let (name, extension, known) = (name_of(&path), extension_of(&path), entry.warnings.len());
        if path.is_dir()
            && !path.is_symlink()
            && spaces.len() < DEEPEST
            && listing::function_name(&name) == Some(&name)
        {
            let mut parser = Parser::new(entry, reader.dialect, Vec::new());
            parser.spaces = spaces.clone();
            parser.assign(0, &[], &format!("'{name}' ⎕NS ''"));
            spaces.push(name);
            read_tree(entry, &path, reader, spaces)?;
            spaces.pop();
            continue;
        }
        let read = match path.is_file() && is_source(&extension) {
            true => {
                read_whole(&path, LARGEST_TEXT).map_err(|error| Refusal::reading(&path, &error))
            }
            false => Err(unreadable("it is not Dyalog source")),
        };
        if let Err(refusal) = read.and_then(|bytes| {
            read_into(
                entry,
                &Source::new(&bytes, &name, &extension, reader),
                spaces,
            )
        }) {
            entry.warn(format!("left out: {refusal}"));
        }
        for warning in &mut entry.warnings[known..] {
            *warning = format!("{}: {warning}", path.display());
        }
    }
    Ok(())
}

/// Array notation is newer than 13.0, so it is turned into an expression. This gives the pieces
/// between separators, up to a closing bracket.
fn notation(
    characters: &mut std::str::Chars,
    closing: Option<char>,
    depth: usize,
) -> Result<Vec<String>> {
    let mut pieces = vec![String::new()];
    loop {
        let last = pieces.len() - 1;
        match characters.next() {
            next if next == closing => return Ok(pieces),
            None => return Err(unreadable("a bracket of the array is never closed")),
            Some('\'') => {
                pieces[last] += &format!(
                    "'{}'",
                    String::from_iter(characters.take_while(|&next| next != '\''))
                )
            }
            Some(separator @ ('⋄' | '\n' | '⍝')) => {
                if separator == '⍝' {
                    characters.find(|&next| next == '\n');
                }
                pieces.push(String::new());
            }
            Some(':') => return Err(unreadable("a namespace in array notation is not read")),
            Some('(' | '[') if depth == DEEPEST => {
                return Err(unreadable("the array nests too deeply"));
            }
            Some(opening @ ('(' | '[')) => {
                let closing = if opening == '(' { ')' } else { ']' };
                let inner = notation(characters, Some(closing), depth + 1)?;
                let items = inner
                    .iter()
                    .map(|item| item.trim())
                    .filter(|item| !item.is_empty());
                let vector = items
                    .map(|item| format!("(⊂{item})"))
                    .collect::<Vec<_>>()
                    .join(",");
                pieces[last] += &match (&inner[..], opening) {
                    ([only], _) => format!("{opening}{only}{closing}"),
                    (_, '(') => format!("(,{vector})"),
                    _ => format!("(↑{{1/⍵}}¨,{vector})"),
                };
            }
            Some(character) => pieces[last].push(character),
        }
    }
}
