//! `pifix paper`: what the paper prints, beside what pifix computes.

mod page;

use std::fmt::Display;
use std::fs::File;
use std::path::{Path, PathBuf};

use serde::Serialize;

use super::document::Notation;
use super::outcome::{Failure, Outcome};
use super::verify::conclude;
use crate::arith::Multiplier;
use crate::study::paper::{Finding, FindingKind, PaperError, Report};
use crate::support::memory::Bytes;
use crate::support::{text, threads};

const MAX_FILE: Bytes = Bytes(16_000_000);

/// Recompute every claim and number of the paper
///
/// Shows what the paper prints beside what pifix computes: the theorem, the coefficients, the form
/// of S'' and both tables. Then lists the paper's slips, none of which touches its result,
/// and some remarks.
/// Exits with 0 if all values agree, 1 if one does not, and 2 on bad input.
#[derive(clap::Args)]
#[command(after_help = "Examples:
  pifix paper
  pifix paper --markdown > paper-check/README.md
  pifix paper --slips --json
  pifix paper --tables my-tables.tsv")]
pub struct Arguments {
    /// Check only the tables in FILE, a TSV or CSV with the columns P, start, step, working_digits (or -),
    /// x and difference, the last two to 40 significant digits
    #[arg(long, value_name = "FILE")]
    tables: Option<PathBuf>,

    /// Print only the slips, misprints and remarks
    #[arg(long, conflicts_with = "tables")]
    slips: bool,

    /// Print the report as Markdown
    #[arg(long, conflicts_with = "json")]
    markdown: bool,

    /// Print one JSON object for each value compared, or with --slips for each slip
    #[arg(long)]
    json: bool,
}

pub fn run(arguments: &Arguments) -> Result<Outcome, Failure> {
    let multiplier = Multiplier::from_environment().map_err(Failure::new)?;
    let report = threads::on_all_cores(|| match &arguments.tables {
        None => Report::on_paper(multiplier).map_err(Failure::new),
        Some(path) => Report::on_tables(&read(path)?, multiplier).map_err(|error| match error {
            PaperError::Table(_) => Failure::new(format_args!("{}: {error}", path.display())),
            _ => Failure::new(error),
        }),
    })?;
    let notation = match arguments.markdown {
        true => Notation::Markdown,
        false => Notation::Text,
    };
    let text = match (arguments.json, arguments.slips) {
        (true, false) => json(&report),
        (true, true) => report.findings.iter().map(finding_as_json).collect(),
        (false, false) => page::report(&report, notation),
        (false, true) => page::findings(&report.findings, notation),
    };
    conclude(&text, report.disagreements() == 0)
}

fn read(path: &Path) -> Result<String, Failure> {
    let failure =
        |cause: &dyn Display| Failure::new(format!("cannot read {}: {cause}", path.display()));
    let file = File::open(path).map_err(|cause| failure(&cause))?;
    text::read(file, MAX_FILE).map_err(|cause| failure(&cause))
}

fn finding_as_json(finding: &Finding) -> String {
    #[derive(Serialize)]
    struct Line<'a> {
        kind: &'a str,
        place: &'a str,
        title: Option<&'a str>,
        explanation: &'a str,
        evidence: &'a [Vec<String>],
    }
    let line = Line {
        kind: match finding.kind {
            FindingKind::Slip => "slip",
            FindingKind::Misprint => "misprint",
            FindingKind::Remark => "remark",
        },
        place: finding.place,
        title: finding.title,
        explanation: finding.explanation,
        evidence: &finding.evidence,
    };
    serde_json::to_string(&line).expect("strings serialise") + "\n"
}

fn json(report: &Report) -> String {
    #[derive(Serialize)]
    struct Line<'a> {
        section: &'a str,
        subject: &'a str,
        printed: &'a str,
        computed: &'a str,
        agrees: bool,
    }
    let lines = report.sections.iter().flat_map(|section| {
        section.comparisons.iter().map(|comparison| Line {
            section: &section.title,
            subject: &comparison.subject,
            printed: &comparison.printed,
            computed: &comparison.computed,
            agrees: comparison.agrees,
        })
    });
    let serialise = |line| serde_json::to_string(&line).expect("strings serialise") + "\n";
    lines.map(serialise).collect()
}
