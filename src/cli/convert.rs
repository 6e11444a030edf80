//! `typeball convert`: from any readable format to any writable one.
//!
//! Several workspaces go into one tape, or else into a folder laid out as a library is. Every
//! name is checked before anything is written.

use std::path::{Path, PathBuf};

use rustc_hash::FxHashSet;

use super::inspect::{Input, format_parser};
use super::translate::{Form, Translation};
use crate::attention::Attention;
use crate::charset::to_unicode;
use crate::library::{self, Entry, Format, file_name};
use crate::session::evaluate_script;
use crate::syntax::Reader;
use crate::terminal::tell;
use crate::workspace::Arithmetic;

#[derive(Debug, clap::Args)]
pub struct Arguments {
    #[command(flatten)]
    input: Input,

    /// The file to write, or the folder for several workspaces
    #[arg(short, long, value_name = "OUT")]
    output: PathBuf,

    /// The format or terminal's code to write [default: by OUT's extension (.apl .aws .tap .atf), or else typeball]
    #[arg(long, value_name = "FORMAT", value_parser = format_parser(Format::is_writable), ignore_case = true)]
    to: Option<Form>,

    /// Overwrite files that exist
    #[arg(long)]
    force: bool,
}

pub fn convert(arguments: &Arguments) -> Result<(), String> {
    let Arguments {
        input,
        output,
        to,
        force,
    } = arguments;
    if let Some(translation) = Translation::between(input.from, *to) {
        let translated = translation.run(&input.file, output, input.reader().dialect, *force);
        return translated.map_err(|error| error.0);
    }
    let format = to.map_or_else(|| Ok(Format::for_path(output)), Form::format)?;
    let (reader, (_, contents)) = (input.reader(), input.read()?);
    contents
        .complaints()
        .iter()
        .for_each(|complaint| tell(complaint));
    let names_folder = output.is_dir()
        || output
            .as_os_str()
            .to_string_lossy()
            .ends_with(std::path::is_separator);
    let files = if !names_folder && (format.holds_many || contents.workspaces.len() == 1) {
        vec![(output.clone(), contents.workspaces)]
    } else {
        contents
            .workspaces
            .into_iter()
            .map(|entry| (shelved(output, &entry, format), vec![entry]))
            .collect()
    };
    let mut taken = FxHashSet::default();
    for (path, entries) in &files {
        if !force && path.symlink_metadata().is_ok() {
            return Err(format!("{} exists; --force overwrites it", path.display()));
        }
        if let Some(entry) = entries
            .iter()
            .find(|entry| !taken.insert(entry.typable_id().to_string()))
        {
            return Err(format!(
                "two workspaces are both named {}; convert them one at a time",
                entry.id
            ));
        }
    }
    for (path, entries) in files {
        let entries = entries
            .into_iter()
            .map(|entry| evaluated(entry, reader))
            .collect::<Result<Vec<_>, _>>()?;
        if let Some(folder) = path.parent().filter(|_| path != *output) {
            std::fs::create_dir_all(folder)
                .map_err(|error| format!("cannot make {}: {error}", folder.display()))?;
        }
        let warnings = library::write_file(&path, format, &entries, reader)
            .map_err(|refusal| to_unicode(&refusal.to_string()))?;
        warnings
            .iter()
            .for_each(|warning| tell(&format!("{}: {warning}", path.display())));
    }
    Ok(())
}

fn shelved(root: &Path, entry: &Entry, format: &Format) -> PathBuf {
    let id = entry.typable_id();
    let folder = id
        .library
        .map_or_else(|| root.into(), |number| root.join(number.to_string()));
    folder.join(format!("{}.{}", file_name(&id.name), format.extension))
}

fn evaluated(entry: Entry, reader: Reader) -> Result<Entry, String> {
    let (id, saver) = (entry.id.clone(), entry.saver);
    let mut loaded = entry.into_loaded(reader);
    let evaluation = evaluate_script(
        &mut loaded,
        reader.dialect,
        Arithmetic::Period,
        &Attention::default(),
    );
    evaluation.map_err(|error| format!("{id}: {}", error.cause()))?;
    loaded
        .warnings
        .iter()
        .for_each(|warning| tell(&format!("{id}: {warning}")));
    Ok(Entry {
        saver,
        ..Entry::new(id, loaded.image)
    })
}
