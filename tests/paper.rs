//! `pifix paper`, through the real binary.

mod common;

use std::fs;

use common::{Run, command, pifix, run};

const TABLES: &str = include_str!("../paper-check/tables.tsv");

/// The first table and two rows of the second, which take no time.
fn quick_tables() -> String {
    TABLES.lines().take(11).collect::<Vec<_>>().join("\n")
}

fn check_tables(text: &str, flags: &[&str]) -> Run {
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("t.tsv"), text).unwrap();
    run(command(&["paper", "--tables", "t.tsv"])
        .args(flags)
        .current_dir(&folder))
}

#[test]
fn the_report_is_current_from_any_folder() {
    let folder = tempfile::tempdir().unwrap();
    let report = run(command(&["paper", "--markdown"]).current_dir(&folder))
        .exits(0)
        .stdout;
    assert!(
        report == include_str!("../paper-check/README.md"),
        "stale: run `pifix paper --markdown > paper-check/README.md`. It is now:\n{report}"
    );
    let rows: Vec<Vec<_>> = TABLES
        .lines()
        .skip(2)
        .map(|row| row.split('\t').collect())
        .collect();
    let printed: Vec<_> = rows.iter().flat_map(|row| &row[4..]).collect();
    assert_eq!(printed.len(), 26);
    for value in printed {
        assert!(report.contains(&format!("| {value} | {value} | agrees |")));
    }
    for exact_difference in ["1.4574e-162", "1.0967e-1063053"] {
        assert!(report.contains(exact_difference));
    }
}

#[test]
fn one_altered_digit_exits_1_and_is_pointed_at() {
    assert!(
        check_tables(&quick_tables(), &[])
            .exits(0)
            .stdout
            .contains("All 18 values")
    );
    for (printed, altered, subject) in [
        ("501975927", "501975928", "x_3"),
        ("801452e-903", "801452e-904", "|x_7 - x_6|"),
        ("618036e-162", "618037e-162", "|x_2 - x_1|"),
        ("\t162\t", "\t163\t", "|x_2 - x_1|"),
    ] {
        let tables = quick_tables().replace(printed, altered);
        let lines = check_tables(&tables, &["--json"]).exits(1).json_lines();
        let wrong = lines.iter().filter(|line| line["agrees"] == false);
        assert_eq!(
            wrong.map(|line| &line["subject"]).collect::<Vec<_>>(),
            [subject]
        );
        let text = check_tables(&tables, &[]).exits(1).stdout;
        assert!(text.contains("1 of 18 values and claims DIFFERS"), "{text}");
    }
}

#[test]
fn values_are_compared_as_numbers() {
    check_tables(
        &quick_tables().replace("e-", "E-0").replace('\n', "\r\n"),
        &[],
    )
    .exits(0);
}

#[test]
fn a_bad_table_is_refused_at_its_line() {
    for (text, cause) in [
        ("# nothing\n", "t.tsv: there are no rows"),
        ("\n1 3 1 - 3.1", "line 2: expected the columns"),
        ("0 3 1 - 3 1", "line 1: P: expected a whole number"),
        ("1 3 2 - 3 1", "line 1: a row must be step 1"),
        ("1 3 1 - 3 1\n2 3 2 - 3 1", "line 2: a row must be step 1"),
        ("1 3 1 - 3 1\n1 3 2 9 3 1", "line 2: working_digits must be"),
        ("1 3 1 - 3 x", "line 1: difference: expected"),
    ] {
        check_tables(text, &[]).is_refused_with(cause);
    }
    pifix(&["paper", "--tables", "no-such.tsv"]).is_refused_with("cannot read no-such.tsv");
}
