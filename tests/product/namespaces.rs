//! Namespaces and the other things of a nested system, on their way into and out of files.

use std::fs;

use serde_json::json;

use crate::support::Site;

fn site() -> Site {
    let site = Site::new();
    fs::write(
        site.work().join("tools.apln"),
        include_str!("../samples/tools.apln"),
    )
    .unwrap();
    fs::write(
        site.work().join("nested.tbws"),
        include_str!("../samples/nested.tbws"),
    )
    .unwrap();
    site
}

#[test]
fn a_script_runs_keeps_its_source_and_names_what_is_newer() {
    let run = site().run(
        &["--load", "tools.apln"],
        "tools.total 1 5\ntools.text.greeting\n⍴⎕SRC tools\n",
    );
    assert_eq!(run.out, "4\nhello\n16\n", "{run:?}");
    for (word, place) in [
        ("monadic ≢", "tools.size[1]"),
        ("trains", "tools.mean[0]"),
        ("⊆", "tools.mean[0]"),
    ] {
        let warning = format!("has no {word}, so these lines will not run: {place}");
        assert!(run.err.contains(&warning), "{run:?}");
    }
}

#[test]
fn a_saved_workspace_is_inspected_by_dotted_paths() {
    let site = site();
    site.run(&["convert", "tools.apln", "-o", "tools.tbws"], "");
    let report: serde_json::Value =
        serde_json::from_str(&site.run(&["inspect", "tools.tbws", "--json"], "").out).unwrap();
    let workspace = &report["workspaces"][0];
    let functions = ["clip", "mean", "size", "sum", "total"].map(|name| format!("tools.{name}"));
    assert_eq!(workspace["functions"], json!(functions));
    assert_eq!(
        workspace["variables"],
        json!(["tools.limit", "tools.text.greeting"])
    );
    assert_eq!(workspace["namespaces"], json!(["tools", "tools.text"]));
}

#[test]
fn no_format_loses_a_namespace_or_a_derived_function_in_silence() {
    let site = site();
    for file in ["out.apl", "out.atf", "out.aws"] {
        for (setup, name) in [("'BOX' ⎕NS ''", "BOX"), ("SUM←+/", "SUM"), ("REFS←1 #", "")] {
            let run = site.run(
                &["--dialect", "dyalog"],
                format!("{setup}\n)EXPORT {file} REPLACE\n"),
            );
            let is_told = run.err.contains("cannot hold") || run.err.contains("left out");
            assert!(is_told && run.err.contains(name), "{file} {run:?}");
        }
    }
}

#[test]
fn the_saved_sample_resumes_inside_its_loops_and_blocks() {
    let run = site().run(
        &["--load", "nested.tbws"],
        "⎕SI\n#.rate←10\n→⎕LC\n#.shop\n⎕TPOOL\n",
    );
    let words = Vec::from_iter(run.out.split_whitespace());
    assert_eq!(words.join(" "), "price bill 60 [Shop] 7", "{run:?}");
}
