//! `pifix paper`: what the paper prints, beside what pifix computes.

mod document;

use std::fs::File;
use std::io::Read;
use std::path::{Path, PathBuf};

use serde::Serialize;

use self::document::Format;
use super::outcome::{Failure, Outcome};
use super::verify::conclude;
use crate::arith::Multiplier;
use crate::study::paper::{PaperError, Report};

const MAX_FILE_MEGABYTES: u64 = 16;

/// Recompute every claim and number of the paper
///
/// Shows what the paper prints beside what pifix computes: the theorem, the coefficients, the form
/// of S'' and both tables. Then lists the paper's slips, none of which touches its result.
/// Exits with 0 if all values agree, 1 if one does not, and 2 on bad input.
#[derive(clap::Args)]
#[command(after_help = "Examples:
  pifix paper
  pifix paper --markdown > paper-check/README.md
  pifix paper --tables my-tables.tsv")]
pub struct Arguments {
    /// Check only the tables in FILE, which has the columns P, start, step, working_digits (or -),
    /// x and difference, the last two to 40 significant digits
    #[arg(long, value_name = "FILE")]
    tables: Option<PathBuf>,

    /// Print the report as Markdown
    #[arg(long, conflicts_with = "json")]
    markdown: bool,

    /// Print one JSON object for each value compared
    #[arg(long)]
    json: bool,
}

pub fn run(arguments: &Arguments) -> Result<Outcome, Failure> {
    let multiplier = Multiplier::from_environment().map_err(Failure::new)?;
    let report = match &arguments.tables {
        None => Report::on_paper(multiplier).map_err(Failure::new)?,
        Some(path) => Report::on_tables(&read(path)?, multiplier).map_err(|error| match error {
            PaperError::Table(_) => Failure::new(format_args!("{}: {error}", path.display())),
            _ => Failure::new(error),
        })?,
    };
    let text = match (arguments.json, arguments.markdown) {
        (true, _) => json(&report),
        (_, true) => document::write(&report, Format::Markdown),
        _ => document::write(&report, Format::Text),
    };
    conclude(&text, report.disagreements() == 0)
}

fn read(path: &Path) -> Result<String, Failure> {
    let failure = |cause| Failure::new(format_args!("cannot read {}: {cause}", path.display()));
    let (mut bytes, limit) = (Vec::new(), MAX_FILE_MEGABYTES * 1_000_000);
    match File::open(path).and_then(|file| file.take(limit + 1).read_to_end(&mut bytes)) {
        Err(cause) => Err(failure(cause.to_string())),
        Ok(length) if length as u64 > limit => Err(failure(format!(
            "it is above the limit of {MAX_FILE_MEGABYTES} MB"
        ))),
        Ok(_) => Ok(String::from_utf8_lossy(&bytes).into_owned()),
    }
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
