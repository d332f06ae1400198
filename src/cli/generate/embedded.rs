//! The modules of pifix that a generated project gets a copy of, so that they are kept in one place.

macro_rules! with_their_text {
    ($($path:literal,)*) => {
        &[$(($path, include_str!(concat!("../../../", $path))),)*]
    };
}

/// Each keeps its path. They may use each other, and the crates in `templates/crate/Cargo.toml.txt`.
const MODULES: &[(&str, &str)] = with_their_text![
    "src/arith/ball.rs",
    "src/arith/fixed_point.rs",
    "src/compute/engine/kernel_arithmetic.rs",
    "src/arith/lanes/avx2.rs",
    "src/arith/lanes/avx512.rs",
    "src/arith/lanes/mod.rs",
    "src/arith/limbs.rs",
    "src/arith/linear.rs",
    "src/arith/magnitude.rs",
    "src/arith/matrix.rs",
    "src/arith/mod.rs",
    "src/arith/multiplier.rs",
    "src/arith/arena.rs",
    "src/arith/recurrence/batch.rs",
    "src/arith/recurrence/mod.rs",
    "src/arith/cached_factor.rs",
    "src/arith/root.rs",
    "src/arith/forks.rs",
    "src/arith/transform/carries.rs",
    "src/arith/transform/columns.rs",
    "src/arith/transform/field.rs",
    "src/arith/transform/grid.rs",
    "src/arith/transform/layout.rs",
    "src/arith/transform/mod.rs",
    "src/arith/transform/passes.rs",
    "src/arith/transform/prime.rs",
    "src/arith/transform/recombine.rs",
    "src/arith/transform/roots.rs",
    "src/arith/transform/rows.rs",
    "src/arith/transform/shape.rs",
    "src/arith/transform/spectrum.rs",
    "src/arith/transform/tile.rs",
    "src/arith/transform/truncated.rs",
    "src/arith/workspace.rs",
    "src/compute/engine/iteration.rs",
    "src/compute/engine/mod.rs",
    "src/compute/engine/progress.rs",
    "src/compute/engine/resources.rs",
    "src/support/count.rs",
    "src/cli/outcome.rs",
    "src/compute/engine/radix.rs",
    "src/kernel/arithmetic.rs",
    "src/kernel/exact.rs",
    "src/support/memory/cgroup.rs",
    "src/support/memory/mod.rs",
    "src/compute/engine/sine/euclid.rs",
    "src/compute/engine/sine/lambert.rs",
    "src/compute/engine/sine/mod.rs",
    "src/compute/engine/sine/pade.rs",
    "src/compute/engine/sine/pieces.rs",
    "src/compute/engine/sine/polynomial.rs",
    "src/compute/engine/sine/powers.rs",
    "src/compute/engine/sine/rotation.rs",
    "src/compute/engine/sine/work.rs",
    "src/prove/convergence.rs",
    "src/prove/fraction.rs",
    "src/prove/polynomial.rs",
    "src/prove/ring.rs",
    "src/prove/rule.rs",
    "src/prove/series.rs",
    "src/prove/theorem.rs",
    "src/support/units.rs",
];

/// Paths and texts.
pub fn modules() -> impl Iterator<Item = (&'static str, String)> {
    MODULES
        .iter()
        .map(|&(path, text)| (path, without_tests(text)))
}

/// A module's unit tests come last, and need helpers that stay behind.
fn without_tests(module: &str) -> String {
    let module = module.replace("\r\n", "\n");
    let end = module
        .find("\n#[cfg(test)]\nmod tests")
        .unwrap_or(module.len());
    module[..end].trim_end().to_owned() + "\n"
}

#[cfg(test)]
mod tests {
    use std::path::Path;

    use super::*;

    /// Copied whole, with any subfolders.
    const FOLDERS: [&str; 5] = [
        "src/arith",
        "src/compute/engine",
        "src/compute/engine/radix",
        "src/support/memory",
        "src/compute/engine/sine",
    ];

    fn sources_in(folder: &str) -> Vec<String> {
        let entries = Path::new(env!("CARGO_MANIFEST_DIR"))
            .join(folder)
            .read_dir()
            .unwrap();
        let names = entries.map(|entry| entry.unwrap().file_name().into_string().unwrap());
        names
            .filter(|name| name != "tests" && name != "tests.rs")
            .flat_map(|name| match name.rsplit_once('.') {
                Some((_, "rs")) => vec![format!("{folder}/{name}")],
                Some(_) => Vec::new(),
                None => sources_in(&format!("{folder}/{name}")),
            })
            .collect()
    }

    #[test]
    fn the_list_has_every_source_file_of_the_copied_folders() {
        let mut sources: Vec<String> = FOLDERS.into_iter().flat_map(sources_in).collect();
        sources.retain(|source| MODULES.iter().all(|(path, _)| path != source));
        assert!(
            sources.is_empty(),
            "add {sources:?} to MODULES in {}",
            file!()
        );
    }

    #[test]
    fn nothing_but_tests_is_cut_from_a_module() {
        for ((path, copy), (_, original)) in modules().zip(MODULES) {
            let cut = original.lines().skip(copy.lines().count());
            let items = cut.filter(|line| line.starts_with(char::is_alphabetic));
            assert!(items.count() <= 1, "the tests must come last in {path}");
            assert!(!copy.contains("mod tests"), "{path}");
        }
    }
}
