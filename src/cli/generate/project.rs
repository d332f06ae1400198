//! `generate --crate`: a Cargo project that computes pi with one kernel.

use std::path::Path;

use askama::Template;

use super::request::File;
use super::{Stop, embedded, folder};
use crate::cli::outcome::{Failure, note};
use crate::generate::{self, KernelFormat};
use crate::kernel::KernelError;
use crate::support::units::Terms;

#[derive(Template)]
#[template(path = "crate/Cargo.toml.txt", escape = "none")]
struct Manifest {
    terms: Terms,
    rust_version: &'static str,
}

#[derive(Template)]
#[template(path = "crate/README.md.txt", escape = "none")]
struct Readme {
    terms: Terms,
    pifix_version: &'static str,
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
    let (rust_version, pifix_version) = (env!("CARGO_PKG_RUST_VERSION"), env!("CARGO_PKG_VERSION"));
    let written = [
        (".gitignore", "/target\n".to_owned()),
        (
            "Cargo.toml",
            Manifest {
                terms,
                rust_version,
            }
            .to_string(),
        ),
        (
            "README.md",
            Readme {
                terms,
                pifix_version,
            }
            .to_string(),
        ),
        (
            "LICENSE-APACHE",
            include_str!("../../../LICENSE-APACHE").to_owned(),
        ),
        (
            "LICENSE-MIT",
            include_str!("../../../LICENSE-MIT").to_owned(),
        ),
        ("src/lib.rs", Library { terms }.to_string()),
        ("src/main.rs", Main { terms }.to_string()),
        (
            "src/tests.rs",
            include_str!("../../../templates/crate/tests.rs.txt").to_owned(),
        ),
        (
            "src/kernel/generated.rs",
            generate::generate(terms, KernelFormat::BareRust)?,
        ),
    ];
    let files = written.into_iter().chain(embedded::modules());
    Ok(files
        .map(|(name, text)| File {
            name: name.to_owned(),
            text,
        })
        .collect())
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
                assert!(section(&ours, "[dependencies]").contains(&line), "{line}");
            }
        }
        assert_eq!(
            section(theirs, "[profile.release]"),
            section(&ours, "[profile.release]")
        );
    }
}
