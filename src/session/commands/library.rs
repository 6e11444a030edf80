//! `)LIB` and `)DROP`.

use jiff::civil::DateTime;

use super::naming::{EXTENSION, Specification};
use super::workspaces::lock;
use super::{Refused, Reply, Words};
use crate::dialect::Naming;
use crate::library::{Library, Refusal};
use crate::session::Session;
use crate::workspace::WorkspaceId;

/// A block of TOPS-20's directory listings is 128 words of four characters.
const BLOCK: u64 = 512;
/// The switches of a listing, in the order of its columns, with their headings.
const COLUMNS: [(char, &str); 6] = [
    ('B', " BLKS"),
    ('P', "  PROT"),
    ('M', "  MODE"),
    ('C', "  CREATED  "),
    ('T', "  TIME "),
    ('A', "  ACCESSED "),
];

/// A file that a specification matches.
struct Listed {
    name: String,
    is_workspace: bool,
    bytes: u64,
    written: Option<DateTime>,
}

impl Words<'_> {
    /// The letters after slashes, to the end of the line.
    fn switches(&mut self) -> Result<String, Refused> {
        let mut switches = String::new();
        while self.take('/') {
            match self.word().as_str() {
                "L" => switches += "BPC",
                letter @ ("A" | "B" | "C" | "M" | "N" | "P" | "T") => switches += letter,
                _ => {
                    return Err(Refused::incorrect(
                        "the switches are /A /B /C /L /M /N /P and /T",
                    ));
                }
            }
        }
        self.end().map(|()| switches)
    }
}

impl Session {
    pub(super) fn drop_command(&mut self, mut words: Words) -> Reply {
        let rules = self.workspace_rules();
        if rules.naming == Naming::FileSpecification {
            let (wanted, switches) = (self.specification(&mut words)?, words.switches()?);
            self.drop_files(&wanted, &switches)?;
        } else {
            let named = self.whole_command_name(words)?;
            let id = match &named.key {
                key if rules.drop_needs_key => self.fetch(&named, lock(key.as_deref()))?.0,
                Some(_) => return Err(Refused::incorrect(")DROP takes no key")),
                None => named.id,
            };
            self.machine.world.library().remove(self.account(), &id)?;
        }
        self.reply("{now}");
        Ok(())
    }

    fn drop_files(&mut self, wanted: &Specification, switches: &str) -> Reply {
        if wanted.name.is_none() {
            return Err(Refused::incorrect("the name of a file is needed"));
        }
        let files = self.matching(wanted)?;
        if files.is_empty() {
            return Err(Refusal::NotFound.into());
        }
        for file in &files {
            if !file.is_workspace {
                self.machine
                    .drop_data_file(&file.name)
                    .map_err(Refused::of_file)?;
                continue;
            }
            let id = WorkspaceId {
                library: wanted.library,
                name: file.name.clone(),
            };
            self.machine.world.library().remove(self.account(), &id)?;
        }
        let is_wild = [&wanted.name, &wanted.extension]
            .iter()
            .any(|part| part.as_deref() == Some("*"));
        if is_wild || !switches.is_empty() {
            self.list_files("DROPPED:", &files, switches);
        }
        Ok(())
    }

    pub(super) fn list_library(&mut self, mut words: Words) -> Reply {
        let naming = self.workspace_rules().naming;
        if naming == Naming::FileSpecification {
            let (wanted, switches) = (self.specification(&mut words)?, words.switches()?);
            let public = wanted
                .library
                .filter(|&number| !Library::is_account(number));
            let device = public.map_or("DSK:".to_owned(), |number| format!("LIB{number}:"));
            self.list_files(&device, &self.matching(&wanted)?, &switches);
            return Ok(());
        }
        let library = self.library_number(&mut words);
        let folder = match naming {
            Naming::Path => WorkspaceId::of_path(words.field()?)
                .map(|id| id.name.trim_end_matches('/').to_owned() + "/"),
            _ => None,
        };
        words.end()?;
        let names = self.machine.world.library().list(self.account(), library)?;
        let folder = folder
            .as_deref()
            .filter(|&folder| folder != "./")
            .unwrap_or_default();
        let mut names: Vec<_> = names
            .iter()
            .filter_map(|name| name.strip_prefix(folder))
            .collect();
        if self.dialect().session.lists.library_across {
            names.sort_unstable();
            self.list_names(&names);
        } else {
            names.iter().for_each(|name| self.say(name));
        }
        Ok(())
    }

    /// In the order of their names. A name that is there in full is not also cut.
    fn matching(&self, wanted: &Specification) -> Result<Vec<Listed>, Refused> {
        let (library, rules) = (self.machine.world.library(), self.workspace_rules());
        let workspaces = library.list(self.account(), wanted.library)?;
        let mut names: Vec<_> = workspaces.into_iter().map(|name| (name, None)).collect();
        if wanted.library.is_none() {
            let data = self.machine.data_files().into_iter();
            names.extend(data.map(|(name, file)| (name, Some(file))));
        }
        names.sort_by(|left, right| left.0.cmp(&right.0));
        let parts = |name: &str| {
            let name = self.spelled_name(name);
            let (stem, extension) = name.split_once(['.', ',']).unwrap_or((&name, EXTENSION));
            (stem.to_owned(), extension.to_owned())
        };
        let mut stem = wanted.name.clone().unwrap_or("*".into());
        if !names.iter().any(|(name, _)| parts(name).0 == stem) {
            stem = stem.chars().take(rules.longest_name).collect();
        }
        let extension = wanted.extension.as_deref().unwrap_or(EXTENSION);
        names.retain(|(name, _)| {
            let own = parts(name);
            (stem == "*" || stem == own.0) && (extension == "*" || extension == own.1)
        });
        let listed = |(name, data): (String, Option<std::fs::Metadata>)| {
            let id = WorkspaceId {
                library: wanted.library,
                name,
            };
            let is_workspace = data.is_none();
            let file = data.or_else(|| library.metadata(self.account(), &id));
            let written = file.as_ref().and_then(|file| {
                Some(
                    jiff::ZonedDateTime::try_from(file.modified().ok()?)
                        .ok()?
                        .datetime(),
                )
            });
            Listed {
                name: id.name,
                is_workspace,
                bytes: file.map_or(0, |file| file.len()),
                written,
            }
        };
        Ok(names.into_iter().map(listed).collect())
    }

    fn list_files(&mut self, title: &str, files: &[Listed], switches: &str) {
        let columns = || {
            COLUMNS
                .iter()
                .filter(|(switch, _)| switches.contains(*switch))
        };
        let blocks = |file: &Listed| file.bytes.div_ceil(BLOCK);
        let mut lines = vec![title.to_owned()];
        if columns().next().is_some() && !switches.contains('N') {
            lines
                .push(columns().fold("   FILE   ".to_owned(), |line, (_, heading)| line + heading));
        }
        for file in files {
            let name = self.spelled_name(&file.name);
            let (stem, extension) = name.split_at(name.find(['.', ',']).unwrap_or(name.len()));
            let mut line = format!("{stem:>6}{extension:4}");
            for (switch, heading) in columns() {
                let written = |format| {
                    file.written
                        .map_or_else(String::new, |time| time.strftime(format).to_string())
                };
                let field = match switch {
                    'B' => blocks(file).to_string(),
                    // The standard protection, and the mode of a file of whole words.
                    'P' => "<057>".to_owned(),
                    'M' => "17".to_owned(),
                    'T' => written("%k:%M"),
                    _ => written(self.wording().date),
                };
                line += &format!("{field:>0$}", heading.len());
            }
            lines.push(line);
        }
        if switches.contains('B') {
            lines.push(format!("{:15}", files.iter().map(blocks).sum::<u64>()));
        }
        lines.iter().for_each(|line| self.say(line.trim_end()));
    }
}
