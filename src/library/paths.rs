//! The dotted names of an image's objects. A saved workspace knows its namespaces by number.

use rustc_hash::FxHashMap;

use super::literal::cannot_hold;
use crate::array::Value;
use crate::workspace::{Image, Object, numbered};

/// Longer paths are not worked out, since every name inside repeats the path.
const LONGEST: usize = 1000;

/// What stands before the names in each namespace.
pub struct Paths(FxHashMap<u32, String>);

impl Paths {
    /// A namespace goes by the first name that refers to it, with its own name before all others.
    pub fn of(image: &Image) -> Self {
        let records = image.records.iter().filter(|record| record.tag == "space");
        let homes: FxHashMap<u32, (u32, String)> = records
            .filter_map(|own| {
                Some((
                    own.number(0).ok()?,
                    (own.number(1).ok()?, own.text(2).ok()?),
                ))
            })
            .collect();
        let mut references: FxHashMap<u32, Vec<(&str, u32)>> = FxHashMap::default();
        for (name, object) in &image.objects {
            if let Object::Variable(Value::Space(space)) = object {
                let (holder, name) = numbered(name).unwrap_or((0, name));
                references.entry(holder).or_default().push((name, space.0));
            }
        }
        let mut paths = FxHashMap::from_iter([(0, String::new())]);
        for only_own_names in [true, false] {
            let mut waiting = Vec::from_iter(paths.keys().copied());
            waiting.sort_by(|left, right| right.cmp(left));
            while let Some(holder) = waiting.pop() {
                for &(name, space) in references.get(&holder).into_iter().flatten() {
                    let is_own = homes
                        .get(&space)
                        .is_some_and(|home| home.0 == holder && home.1 == name);
                    if (is_own || !only_own_names)
                        && !paths.contains_key(&space)
                        && paths[&holder].len() < LONGEST
                    {
                        paths.insert(space, format!("{}{name}.", paths[&holder]));
                        waiting.push(space);
                    }
                }
            }
        }
        Self(paths)
    }

    pub fn dotted(&self, name: &str) -> String {
        match numbered(name) {
            Some((space, name)) => format!(
                "{}{name}",
                self.0.get(&space).map_or("[Namespace].", String::as_str)
            ),
            None => name.to_owned(),
        }
    }
}

/// For the writer of a format without namespaces: fails if the image has any, and names one.
pub(super) fn refuse_namespaces(image: &Image) -> std::io::Result<()> {
    let objects = || image.objects.iter();
    let reference = objects().find(|(name, object)| {
        !name.contains('.') && matches!(object, Object::Variable(Value::Space(_)))
    });
    let what = match (reference, objects().find(|(name, _)| name.contains('.'))) {
        (Some((name, _)), _) => format!("the namespace {name}"),
        (_, Some((name, _))) => {
            format!("{}, which is in a namespace", Paths::of(image).dotted(name))
        }
        _ => return Ok(()),
    };
    Err(cannot_hold(format!("{what}; typeball's own format can")))
}
