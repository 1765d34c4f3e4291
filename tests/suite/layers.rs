//! Imports point down the layers of `docs/architecture.md`.

use std::path::{Path, PathBuf};

/// The top-level modules, lowest first. Those of one layer do not import each other.
const LAYERS: &[&[&str]] = &[
    &["error", "steps", "parallel"],
    &["math"],
    &["text"],
    &["disk"],
    &["heightmap"],
    &["drainage"],
    &["search", "surface"],
    &["earthworks"],
    &["goal"],
    &["landform"],
    &["finish", "shading"],
    &["patches", "programs", "sketch", "shapes", "planet_wars"],
    &["battlefield"],
    &["recipe"],
    &["files"],
    &["plugin"],
    &["render", "physics"],
    &["plugin_groups"],
    &["editor"],
];

const NEEDS_BEVY: [&str; 3] = ["bevy", "bevy_egui", "avian3d"];

fn layer_of(module: &str) -> Option<usize> {
    LAYERS.iter().position(|layer| layer.contains(&module))
}

/// What a file at `path`, under `src`, imports that it may not. A name that is no module's would hide its layer.
fn faults(path: &Path, text: &str) -> Vec<String> {
    let module = path.iter().next().unwrap().to_str().unwrap().trim_end_matches(".rs");
    let Some(layer) = layer_of(module) else { return vec![format!("{module} is in no layer")] };
    let to_the_root = "super::".repeat(path.iter().count());
    let (mut faults, mut is_in_tests) = (Vec::new(), false);
    for line in text.lines().map(|line| line.split("//").next().unwrap()) {
        // Any layer may derive this, where the feature that brings Bevy is on.
        let line = line.replace("feature = \"plugin\", derive(bevy::reflect::Reflect)", "");
        // A module of tests is one level further down.
        is_in_tests |= line.starts_with("mod tests");
        let line = line.replace(&format!("{}{to_the_root}", if is_in_tests { "super::" } else { "" }), "crate::");
        for route in line.split(|sign: char| !sign.is_alphanumeric() && !"_:".contains(sign)) {
            let is_allowed = match route.split("::").collect::<Vec<_>>()[..] {
                ["crate", other, ..] => other == module || layer_of(other).is_some_and(|other| other < layer),
                [other, _, ..] if NEEDS_BEVY.contains(&other) => Some(layer) >= layer_of("plugin"),
                ["rayon", "prelude" | "join" | "current_num_threads", ..] => module == "parallel",
                _ => true,
            };
            faults.extend((!is_allowed).then(|| format!("{} imports {route}", path.display())));
        }
    }
    faults
}

fn rust_files(folder: &Path) -> Vec<PathBuf> {
    let paths = folder.read_dir().unwrap().map(|entry| entry.unwrap().path());
    let files = paths.flat_map(|path| if path.is_dir() { rust_files(&path) } else { vec![path] });
    files.filter(|file| file.extension().is_some_and(|extension| extension == "rs")).collect()
}

#[test]
fn imports_point_down() {
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).join("src");
    let mut files = rust_files(&root);
    // The command is a crate of its own, so the compiler keeps it to the public API.
    files.retain(|file| !file.starts_with(root.join("bin")) && !file.ends_with("lib.rs"));
    let of_file = |file: &PathBuf| faults(file.strip_prefix(&root).unwrap(), &std::fs::read_to_string(file).unwrap());
    assert!(files.len() > LAYERS.len());
    assert_eq!(files.iter().flat_map(of_file).collect::<Vec<_>>(), [""; 0]);
}

#[test]
fn every_way_of_pointing_up_or_across_is_caught() {
    let wrong = [
        ("goal/fit.rs", "use crate::patches::Genome;"),
        ("patches.rs", "let program = crate::programs::Program::default();"),
        ("patches/stock.rs", "use super::super::sketch;"),
        ("heightmap.rs", "use crate::Goal;"),
        ("heightmap.rs", "use crate::{goal, math};"),
        ("recipe.rs", "#[derive(bevy::prelude::Component)]"),
        ("goal/fit.rs", "use rayon::prelude::*;"),
        ("newcomer.rs", ""),
    ];
    for (path, line) in wrong {
        assert_eq!(faults(Path::new(path), line).len(), 1, "{line}");
    }
    assert!(faults(Path::new("goal/fit.rs"), "use {super::Goal, crate::math::lerp}; // crate::plugin").is_empty());
}
