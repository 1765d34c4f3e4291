//! The manual's links lead somewhere, and none of its Rust escapes the compiler.

use std::path::{Path, PathBuf};

fn root() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR"))
}

/// Each page, from the root, with its text.
fn pages() -> Vec<(PathBuf, String)> {
    let docs = root().join("docs").read_dir().unwrap().map(|entry| Path::new("docs").join(entry.unwrap().file_name()));
    let pages = docs.filter(|path| path.extension().is_some_and(|extension| extension == "md"));
    let read = |page: PathBuf| (page.clone(), std::fs::read_to_string(root().join(page)).unwrap());
    pages.chain(["README.md".into(), "CONTRIBUTING.md".into()]).map(read).collect()
}

fn has_heading(text: &str, anchor: &str) -> bool {
    let mut headings = text.lines().filter_map(|line| line.strip_prefix("##"));
    headings.any(|heading| {
        heading.trim_start_matches(['#', ' ']).to_lowercase().replace(':', "").replace(' ', "-") == anchor
    })
}

#[test]
fn every_link_leads_to_a_file_and_a_heading() {
    for (page, text) in pages() {
        for link in text.split("](").skip(1).map(|rest| rest.split(')').next().unwrap()) {
            let (file, anchor) = link.split_once('#').unwrap_or((link, ""));
            let target = root().join(if file.is_empty() { page.clone() } else { page.with_file_name(file) });
            let is_there = target.exists()
                && (anchor.is_empty() || has_heading(&std::fs::read_to_string(target).unwrap(), anchor));
            assert!(is_there, "{} links to {link}", page.display());
        }
    }
}

#[test]
fn every_page_with_rust_in_it_is_a_doctest() {
    for (page, _) in pages().into_iter().filter(|page| page.1.contains("```rust")) {
        let name = page.file_name().unwrap().to_str().unwrap();
        assert!(include_str!("../../src/lib.rs").contains(&format!("/{name}\")]")), "add {name} to `manual` in lib.rs");
    }
}
