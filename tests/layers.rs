//! Each folder of src/ imports only those that docs/architecture.md allows it.

use std::fs;
use std::path::Path;

/// A folder, and all that it may know.
const LAYERS: [(&str, &[&str]); 8] = [
    ("support", &[]),
    ("prove", &["support"]),
    ("kernel", &["support", "prove"]),
    ("generate", &["support", "prove", "kernel"]),
    ("arith", &["support"]),
    ("compute", &["support", "kernel", "arith"]),
    ("study", &["support", "prove", "kernel", "arith", "compute"]),
    ("check", &["support", "arith", "compute"]),
];

/// The first names of the paths in `source` that start at the crate's root. The file is `depth` modules
/// below that root, so as many `super`s also reach it.
fn imports(source: &str, depth: usize) -> Vec<&str> {
    let climb = "super::".repeat(depth);
    let code = source
        .lines()
        .filter(|line| !line.trim_start().starts_with("//"));
    // Inside an inline module, which is indented, `super` stays within the file.
    let paths = code.flat_map(|line| {
        let from_root = line.split("crate::").skip(1);
        from_root
            .chain(
                line.split(&climb)
                    .skip(1)
                    .filter(|_| !line.starts_with(' ')),
            )
            .collect::<Vec<_>>()
    });
    let is_name = |letter: char| letter.is_alphanumeric() || letter == '_';
    paths
        .map(|path| &path[..path.find(|letter| !is_name(letter)).unwrap_or(path.len())])
        .collect()
}

/// The imports under `path` that `folder` must not have. A group `crate::{..}` would hide them, so it is one too.
fn forbidden(path: &Path, depth: usize, folder: &str, allowed: &[&str]) -> Vec<String> {
    if path.is_dir() {
        let entries = fs::read_dir(path)
            .unwrap()
            .map(|entry| entry.unwrap().path());
        let below = |entry: &Path| depth + usize::from(!entry.ends_with("mod.rs"));
        return entries
            .flat_map(|entry| forbidden(&entry, below(&entry), folder, allowed))
            .collect();
    }
    let source = fs::read_to_string(path).unwrap();
    let is_known = |name: &&str| [folder, "testing"].contains(name) || allowed.contains(name);
    let unknown = imports(&source, depth)
        .into_iter()
        .filter(|name| !is_known(name));
    unknown
        .map(|name| format!("{}: crate::{name}", path.display()))
        .collect()
}

#[test]
fn no_folder_imports_one_that_it_must_not_know() {
    let src = Path::new(env!("CARGO_MANIFEST_DIR")).join("src");
    let folders = fs::read_dir(&src)
        .unwrap()
        .filter(|entry| entry.as_ref().unwrap().path().is_dir());
    assert_eq!(
        folders.count(),
        LAYERS.len() + 1,
        "each folder needs its place in LAYERS"
    );
    // The command may know all of them.
    for (folder, allowed) in LAYERS {
        assert_eq!(forbidden(&src.join(folder), 1, folder, allowed), [""; 0]);
    }
}

#[test]
fn an_import_is_found_however_it_is_written() {
    let source = "use crate::kernel::Plan;\nuse super::super::cli;\nlet x = crate::study::f();\nuse crate::{a, b};";
    assert_eq!(imports(source, 2), ["kernel", "cli", "study", ""]);
    let compute = Path::new(env!("CARGO_MANIFEST_DIR")).join("src/compute");
    assert!(!forbidden(&compute, 1, "compute", &["support", "kernel"]).is_empty());
}
