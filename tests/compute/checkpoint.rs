//! `pifix compute --checkpoint`, killed, damaged and refused.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::thread::sleep;
use std::time::{Duration, Instant};

use tempfile::tempdir;

use super::common::{command, run};
use super::{Running, assert_is_pi, shell};

fn compute(count: usize, folder: &Path) -> Command {
    let mut command = command(&["compute", &count.to_string(), "--checkpoint"]);
    command.arg(folder);
    command
}

fn parts(folder: &Path) -> Vec<PathBuf> {
    let files = fs::read_dir(folder)
        .into_iter()
        .flatten()
        .map(|file| file.unwrap().path());
    files
        .filter(|file| file.extension().is_some_and(|end| end == "checkpoint"))
        .collect()
}

/// Returns once it has saved something. Nobody reads its digits, so it never ends by itself.
fn started(command: &mut Command, folder: &Path) -> Running {
    let mut running = Running(command.spawn().unwrap());
    while parts(folder).is_empty() {
        assert_eq!(running.0.try_wait().unwrap(), None);
        sleep(Duration::from_millis(1));
    }
    running
}

/// Each round kills three runs, each after up to half the time of a whole one, and then finishes.
fn assert_kills_are_survived(count: usize, rounds: usize) {
    let scratch = tempdir().unwrap();
    let folder = scratch.path().join("new/state");
    let start = Instant::now();
    let unbroken = run(&mut compute(count, &folder)).exits(0);
    let whole = start.elapsed();
    assert!(!unbroken.stderr.contains("resum"), "{}", unbroken.stderr);
    assert_is_pi(&unbroken.stdout, count);

    let mut seed = 0x5C41_E551u32;
    let mut random = || {
        seed = seed.wrapping_mul(1_664_525).wrapping_add(1_013_904_223);
        f64::from(seed) / 2f64.powi(32)
    };
    for round in 0..rounds {
        for threads in ["2", "1", "3"] {
            let _killed = started(
                compute(count, &folder).args(["--threads", threads]),
                &folder,
            );
            sleep(whole.mul_f64(random() / 2.0));
        }
        let victim = (round % 2 == 1).then(|| parts(&folder).into_iter().min().unwrap());
        if let Some(victim) = &victim {
            let mut bytes = fs::read(victim).unwrap();
            let at = (random() * bytes.len() as f64) as usize;
            bytes[at] ^= 0x10;
            fs::write(victim, bytes).unwrap();
        }
        let last = run(&mut compute(count, &folder)).exits(0);
        assert_is_pi(&last.stdout, count);
        let expected = victim.map_or("resuming from ".into(), |file| {
            format!("warning: {} is damaged", file.display())
        });
        assert!(last.stderr.starts_with(&expected), "{}", last.stderr);
        assert_eq!(fs::read_dir(&folder).unwrap().count(), 0);
    }
}

#[test]
fn a_run_survives_kills_and_flipped_bytes() {
    assert_kills_are_survived(100_000, 6);
}

#[test]
#[ignore = "slow"]
fn ten_million_decimals_survive_kills_and_flipped_bytes() {
    assert_kills_are_survived(10_000_000, 2);
}

#[test]
fn a_folder_in_use_or_of_another_run_is_refused() {
    let folder = tempdir().unwrap();
    let folder = folder.path();
    let first = started(&mut compute(100_000, folder), folder);
    run(&mut compute(100_000, folder)).is_refused_with("in use by another run");
    drop(first);
    run(&mut compute(100_001, folder)).is_refused_with("is for 100,000 decimals");
    let object = &run(compute(100_000, folder).arg("--json"))
        .exits(0)
        .json_lines()[0];
    assert_eq!(object["resumed"], true);
}

#[test]
fn a_folder_that_cannot_hold_the_state_is_refused_before_the_work() {
    let folder = tempdir().unwrap();
    for (line, cause) in [
        (
            ": > file; \"$PIFIX\" compute 1G --checkpoint file",
            "cannot use file for the checkpoint: not a directory",
        ),
        (
            "ulimit -f 100; \"$PIFIX\" compute 1M --checkpoint state",
            "`ulimit -f` allows",
        ),
    ] {
        shell(&folder, line).is_refused_with(cause);
    }
}

#[test]
#[cfg(target_os = "linux")]
fn after_a_failed_write_the_next_run_goes_straight_to_the_write() {
    let folder = tempdir().unwrap();
    let line = |file| format!("\"$PIFIX\" compute 1000 --confirm --checkpoint . -o {file}");
    shell(&folder, &line("/dev/full")).is_refused_with("The checkpoint in . stays");
    let summary = shell(&folder, &line("pi.txt")).exits(0).stderr;
    assert!(
        summary.starts_with("resuming from ./pifix-digits.checkpoint"),
        "{summary}"
    );
    assert!(summary.contains("confirmed by"), "{summary}");
    assert_is_pi(
        &fs::read_to_string(folder.path().join("pi.txt")).unwrap(),
        1000,
    );
    assert_eq!(fs::read_dir(&folder).unwrap().count(), 1);
}
