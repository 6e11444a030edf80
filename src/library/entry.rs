//! What a reader finds in a file, and the ways of building it that the readers share.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::array::Value;
use crate::dialect::Dialect;
use crate::number::{self, Format};
use crate::syntax::continues_name;
use crate::workspace::{Definition, Image, Object, ScriptLine, WorkspaceId};

/// The settings that mean here what they meant in APL2 and its followers.
const COMMON_SETTINGS: [&str; 6] = ["⎕IO", "⎕CT", "⎕PP", "⎕PW", "⎕RL", "⎕LX"];

#[derive(Debug, Default)]
pub struct Contents {
    pub workspaces: Vec<Entry>,
    /// What is wrong with the file, apart from the workspaces that could be read.
    pub warnings: Vec<String>,
    /// The workspaces that it should hold and that could not be read, each with the cause.
    pub lost: Vec<(WorkspaceId, String)>,
}

/// One workspace of a file.
#[derive(Debug)]
pub struct Entry {
    pub id: WorkspaceId,
    pub saver: Option<u32>,
    pub image: Image,
    /// The names that the image's script gives values to.
    pub assigned: Vec<String>,
    /// System variables of the file that no system here has.
    pub foreign_settings: Vec<String>,
    pub warnings: Vec<String>,
}

impl From<Entry> for Contents {
    fn from(entry: Entry) -> Self {
        Self {
            workspaces: vec![entry],
            ..Self::default()
        }
    }
}

impl Contents {
    /// Everything that is wrong with the file itself.
    pub fn complaints(&self) -> Vec<String> {
        let lost = self
            .lost
            .iter()
            .map(|(id, cause)| format!("{id} is lost: {cause}"));
        lost.chain(self.warnings.iter().cloned()).collect()
    }
}

/// The system in which APL2's programs come nearest to running.
pub(super) fn apl2() -> Option<&'static Dialect> {
    Dialect::at_level(3).or_else(modern)
}

/// The system for programs that need lower case and nested arrays.
pub(super) fn modern() -> Option<&'static Dialect> {
    Dialect::named("dyalog")
}

/// What can be typed of a name that came from a file.
pub(super) fn typable(name: &str) -> String {
    let name: String = name
        .chars()
        .filter(|&character| continues_name(character))
        .collect();
    if crate::syntax::is_name(&name) {
        name
    } else {
        format!("W{name}")
    }
}

impl Entry {
    pub fn new(id: WorkspaceId, image: Image) -> Self {
        let (assigned, foreign_settings, warnings) = Default::default();
        Self {
            id,
            saver: None,
            image,
            assigned,
            foreign_settings,
            warnings,
        }
    }

    pub(super) fn named(name: &str) -> Self {
        Self::new(
            WorkspaceId {
                library: None,
                name: name.into(),
            },
            Image::empty(),
        )
    }

    /// The identification by which a command can reach it.
    pub fn typable_id(&self) -> WorkspaceId {
        WorkspaceId {
            library: self.id.library,
            name: typable(&self.id.name),
        }
    }

    pub(super) fn warn(&mut self, warning: impl Into<String>) {
        self.warnings.push(warning.into());
    }

    pub(super) fn define(&mut self, name: impl Into<String>, object: Object) {
        self.image.objects.push((name.into(), object));
    }

    pub(super) fn define_function(
        &mut self,
        name: impl Into<String>,
        lines: Vec<String>,
        locked: bool,
    ) {
        self.define(
            name,
            Object::Function(Definition {
                lines,
                locked,
                ..Definition::default()
            }),
        );
    }

    /// Keeps an assignment for the session to evaluate.
    pub(super) fn assign(&mut self, name: String, number: usize, text: String) {
        self.assigned.push(name);
        self.image.script.push(ScriptLine { number, text });
    }

    /// Whether this is a system variable of APL2 that has no counterpart. If so, it is noted.
    pub(super) fn is_foreign_setting(&mut self, name: &str) -> bool {
        let is_foreign =
            name.starts_with('⎕') && !COMMON_SETTINGS.contains(&&*name.to_ascii_uppercase());
        self.foreign_settings
            .extend(is_foreign.then(|| name.to_owned()));
        is_foreign
    }

    /// Defines a variable of another APL, which may be one of its system variables.
    pub(super) fn define_variable(&mut self, name: &str, value: Value) {
        if !name.starts_with('⎕') {
            return self.define(name, Object::Variable(value));
        }
        if !self.is_foreign_setting(name) {
            let name = name.to_ascii_uppercase();
            match setting(&name, &value) {
                Some(value) => self.define(name, Object::Variable(value)),
                None => self.warn(format!(
                    "{name} has no valid value, and is left as in a clear workspace"
                )),
            }
        }
    }

    /// Leaves one meaning to each name: the last, as if the file had been typed.
    pub(super) fn settle(&mut self) {
        let mut places = FxHashMap::default();
        for (name, object) in std::mem::take(&mut self.image.objects) {
            let next = self.image.objects.len();
            let place = *places.entry(name.clone()).or_insert(next);
            if place == next {
                self.define(name, object);
            } else if std::mem::replace(&mut self.image.objects[place].1, object)
                != self.image.objects[place].1
            {
                self.warn(format!(
                    "{name} is defined more than once; the last is kept"
                ));
            }
        }
        for names in [&mut self.assigned, &mut self.foreign_settings] {
            let mut seen = FxHashSet::default();
            names.retain(|name| seen.insert(name.clone()));
        }
        if !self.foreign_settings.is_empty() {
            let names = self.foreign_settings.join(" ");
            self.warn(format!(
                "system variables with no counterpart here are left out: {names}"
            ));
        }
    }
}

/// A value in the form in which a workspace keeps this setting.
pub(super) fn setting(name: &str, value: &Value) -> Option<Value> {
    if matches!(name, "⎕LX" | "⎕SF" | "⎕ERROR") {
        let characters = value.chars().or(value.is_empty().then_some(&[]))?;
        return Some(Value::text(&String::from_iter(characters)));
    }
    let number = match value.items().next().filter(|_| value.len() == 1)? {
        Value::Bit(bit) => u8::from(bit).into(),
        Value::Int(int) if name != "⎕CT" => return (int >= 0).then_some(Value::Int(int)),
        Value::Int(int) => int as f64,
        Value::Float(format, bits) => number::to_f64(format, bits),
        _ => return None,
    };
    match name {
        _ if number < 0.0 => None,
        "⎕CT" => Some(Value::Float(Format::Double, number.to_bits())),
        _ => (number.fract() == 0.0).then_some(Value::Int(number as i64)),
    }
}
