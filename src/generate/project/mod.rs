//! `generate --crate`: a Cargo project that computes pi with one kernel.

use std::path::Path;

use askama::Template;

use super::manifest::Manifest;
use super::request::File;
use super::{Stop, embedded, folder};
use crate::cli::outcome::{Failure, note};
use crate::generate::{self, KernelFormat};
use crate::kernel::KernelError;
use crate::support::units::Terms;

#[derive(Template)]
#[template(path = "crate/Cargo.toml.txt", escape = "none")]
struct CargoToml {
    terms: Terms,
    inherited: Manifest,
}

#[derive(Template)]
#[template(path = "crate/README.md.txt", escape = "none")]
struct Readme {
    terms: Terms,
}

#[derive(Template)]
#[template(path = "crate/lib.rs.txt", escape = "none")]
struct Library {
    terms: Terms,
}

#[derive(Template)]
#[template(path = "crate/main.rs.txt", escape = "none")]
struct Main {
    terms: Terms,
}

/// Single files that a project takes as they are.
const COPIES: [(&str, &str); 6] = [
    (".gitignore", "/target\n"),
    ("LICENSE-APACHE", include_str!("../../../LICENSE-APACHE")),
    ("LICENSE-MIT", include_str!("../../../LICENSE-MIT")),
    (
        "src/cli/outcome.rs",
        include_str!("../../../src/cli/outcome.rs"),
    ),
    ("src/testing.rs", include_str!("../../../src/testing.rs")),
    (
        "src/tests.rs",
        include_str!("../../../templates/crate/tests.rs.txt"),
    ),
];

pub fn write(folder: &Path, terms: Terms, force: bool) -> Result<(), Stop> {
    let files = files(terms)?;
    folder::create(folder)?;
    if !force && !folder::names(folder)?.is_empty() {
        return Err(Failure::new(format_args!(
            "{} is not empty; name a new folder, or write over its files with --force",
            folder.display()
        ))
        .into());
    }
    folder::write(folder, &files, force)?;
    note(format_args!(
        "Wrote a calculator with P = {terms}. To run it:\n  cd {} && cargo run --release -- 1000000",
        super::shell_word(folder)
    ));
    Ok(())
}

fn files(terms: Terms) -> Result<Vec<File>, KernelError> {
    let inherited = Manifest::of_pifix();
    let kernel = generate::generate(terms, KernelFormat::BareRust)?;
    let written = [
        ("Cargo.toml", CargoToml { terms, inherited }.to_string()),
        ("README.md", Readme { terms }.to_string()),
        ("src/kernel/generated.rs", kernel),
        ("src/lib.rs", Library { terms }.to_string()),
        ("src/main.rs", Main { terms }.to_string()),
    ];
    let copies = COPIES.map(|(name, text)| (name, text.to_owned()));
    let single = written.into_iter().chain(copies).map(|(name, text)| File {
        name: name.to_owned(),
        text,
    });
    let modules = embedded::modules().into_iter().map(|(name, text)| File {
        text: text.to_owned() + addition_to(&name),
        name,
    });
    Ok(single.chain(modules).collect())
}

/// What a copied module exports in a project only.
fn addition_to(module: &str) -> &'static str {
    match module {
        "src/arith/mod.rs" => include_str!("../../../templates/crate/arith.rs.txt"),
        "src/kernel/mod.rs" => include_str!("../../../templates/crate/kernel.rs.txt"),
        _ => "",
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_project_has_the_dependencies_and_the_release_profile_of_pifix() {
        let files = files(Terms::new(4).unwrap()).unwrap();
        let theirs = &files
            .iter()
            .find(|file| file.name == "Cargo.toml")
            .unwrap()
            .text;
        let ours =
            std::fs::read_to_string(concat!(env!("CARGO_MANIFEST_DIR"), "/Cargo.toml")).unwrap();
        let section = |manifest: &str, name: &str| -> Vec<String> {
            let body = manifest.lines().skip_while(|line| *line != name).skip(1);
            let settings = body.take_while(|line| !line.starts_with('['));
            settings
                .filter(|line| line.contains(" = "))
                .map(str::to_owned)
                .collect()
        };
        for name in ["[dependencies]", "[dev-dependencies]"] {
            assert!(!section(theirs, name).is_empty());
            for line in section(theirs, name) {
                assert!(section(&ours, name).contains(&line), "{line}");
            }
        }
        assert_eq!(
            section(theirs, "[profile.release]"),
            section(&ours, "[profile.release]")
        );
    }
}
