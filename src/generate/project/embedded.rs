//! The folders of pifix's source that a generated project gets a copy of, unit tests included.
//!
//! Cargo watches each embedded file, but no folder. That is enough: a new module comes with a `mod`
//! line in a file that is watched.

use include_dir::{Dir, DirEntry, include_dir};

/// Each keeps its path. Outside `cfg(feature = "cli")`, they use only each other and the crates
/// that pifix needs without that feature.
static FOLDERS: [(&str, Dir); 5] = [
    (
        "src/support",
        include_dir!("$CARGO_MANIFEST_DIR/src/support"),
    ),
    ("src/prove", include_dir!("$CARGO_MANIFEST_DIR/src/prove")),
    ("src/kernel", include_dir!("$CARGO_MANIFEST_DIR/src/kernel")),
    ("src/arith", include_dir!("$CARGO_MANIFEST_DIR/src/arith")),
    (
        "src/compute/engine",
        include_dir!("$CARGO_MANIFEST_DIR/src/compute/engine"),
    ),
];

/// The path and the text of every Rust file in the folders.
pub fn modules() -> Vec<(String, &'static str)> {
    let mut modules = Vec::new();
    for (root, folder) in &FOLDERS {
        let mut entries: Vec<&DirEntry> = folder.entries().iter().collect();
        while let Some(entry) = entries.pop() {
            entries.extend(entry.children());
            let path = format!("{root}/{}", entry.path().display());
            let text = entry.as_file().and_then(|file| file.contents_utf8());
            // An editor's backup may lie among the sources.
            modules.extend(
                text.filter(|_| path.ends_with(".rs"))
                    .map(|text| (path, text)),
            );
        }
    }
    modules
}
