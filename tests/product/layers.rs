//! The shape of the source: modules in layers, and no test for a system's name outside `dialect`.

use std::fs;
use std::path::{Path, PathBuf};

use regex::Regex;

fn source() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("src")
}

/// Each file of a module, without its tests.
fn files(path: &Path) -> Vec<(PathBuf, String)> {
    if path.file_stem().is_some_and(|stem| stem == "tests") {
        return Vec::new();
    }
    if let Ok(folder) = fs::read_dir(path) {
        return folder
            .flat_map(|entry| files(&entry.unwrap().path()))
            .collect();
    }
    if path.extension().is_some_and(|own| own != "rs") {
        return Vec::new();
    }
    let path = path.with_extension("rs");
    let text = fs::read_to_string(&path).unwrap();
    let code = text.split("#[cfg(test)]\nmod tests {").next().unwrap();
    vec![(path, code.to_owned())]
}

fn modules() -> Vec<String> {
    let root = fs::read_to_string(source().join("lib.rs")).unwrap();
    let declared = Regex::new(r"(?m)^(#\[cfg\(test\)\]\n)?(?:pub )?mod (\w+);").unwrap();
    let found = declared
        .captures_iter(&root)
        .filter(|found| found.get(1).is_none());
    found.map(|found| found[2].to_owned()).collect()
}

#[test]
fn a_module_uses_only_those_declared_before_it() {
    let modules = modules();
    assert!(modules.len() > 10);
    let used = Regex::new(r"\bcrate::(\w+)").unwrap();
    for (place, module) in modules.iter().enumerate() {
        for (path, code) in files(&source().join(module)) {
            for found in used.captures_iter(&code) {
                let is_later = modules[place + 1..].iter().any(|later| *later == found[1]);
                assert!(!is_later, "{} uses {}", path.display(), &found[1]);
            }
        }
    }
}

#[test]
fn only_the_descriptions_know_which_system_this_is() {
    let asked = Regex::new(r#"dialect(\(\))?\.(name|title|level) *[=!]= *["\d]"#).unwrap();
    for module in modules().iter().filter(|module| *module != "dialect") {
        for (path, code) in files(&source().join(module)) {
            assert!(
                !asked.is_match(&code),
                "{} asks which system",
                path.display()
            );
        }
    }
}
