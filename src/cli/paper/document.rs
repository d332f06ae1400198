//! The report as plain text or as Markdown.

use crate::cli::document::fill;
use crate::study::paper::{MISPRINTS, Report, Section};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Format {
    Text,
    Markdown,
}

const WIDTH: usize = 100;

const INTRODUCTION: &str = "Alois Schiessl, \"A fixed-point iteration method for the number Pi with \
    arbitrary odd order of convergence based on the sine function\", arXiv:2603.15680v1. Where the \
    paper gives a formula in P, \"printed\" is that formula's value. Correct digits are the largest \
    d for which an iterate is proved to be within 10^-d of pi.";

const ORIGIN: &str = "This page is the output of `pifix paper --markdown`, and a test keeps it so. \
    [tables.tsv](tables.tsv) holds the printed tables, and [coq](coq/README.md) a proof of the \
    theorem for every P.";

const ABOUT_SLIPS: &str = "None of these touches the theorem or the method. They are listed for \
    readers who follow the paper line by line.";

pub fn write(report: &Report, format: Format) -> String {
    let mut document = Document {
        format,
        blocks: Vec::new(),
    };
    let is_on_paper = !report.slips.is_empty();
    if is_on_paper {
        document.heading(1, "The paper, recomputed");
        document.prose(INTRODUCTION);
        if format == Format::Markdown {
            document.prose(ORIGIN);
            document.prose(&verdict(report));
        }
    }
    for section in &report.sections {
        document.heading(2, &section.title);
        document.table(&comparisons(section));
    }
    if is_on_paper {
        slips(&mut document, report);
    }
    if !(is_on_paper && format == Format::Markdown) {
        document.prose(&verdict(report));
    }
    document.blocks.join("\n\n") + "\n"
}

fn verdict(report: &Report) -> String {
    let count = report.comparisons().count();
    match report.disagreements() {
        0 => format!("All {count} values and claims agree with what pifix computes."),
        1 => format!("1 of {count} values and claims DIFFERS from what pifix computes."),
        wrong => format!("{wrong} of {count} values and claims DIFFER from what pifix computes."),
    }
}

fn comparisons(section: &Section) -> Vec<Vec<String>> {
    let rows = section.comparisons.iter().map(|item| {
        let verdict = if item.agrees { "agrees" } else { "DIFFERS" };
        [&item.subject, &item.printed, &item.computed, verdict]
    });
    let rows = [["", "printed", "computed", ""]].into_iter().chain(rows);
    rows.map(|row| row.map(str::to_owned).into()).collect()
}

fn slips(document: &mut Document, report: &Report) {
    document.heading(2, "Slips");
    document.prose(ABOUT_SLIPS);
    for slip in &report.slips {
        document.heading(3, slip.title);
        document.prose(slip.explanation);
        document.table(&slip.evidence);
    }
    document.heading(3, "Misprints");
    let item = |text: &str| fill(text, WIDTH, "- ", "  ");
    document.blocks.push(MISPRINTS.map(item).join("\n"));
}

struct Document {
    format: Format,
    blocks: Vec<String>,
}

impl Document {
    fn heading(&mut self, level: usize, title: &str) {
        self.blocks.push(match (self.format, level) {
            (Format::Markdown, _) => format!("{} {title}", "#".repeat(level)),
            (Format::Text, 3..) => format!("* {title}"),
            (Format::Text, _) => {
                let rule = if level == 1 { "=" } else { "-" };
                format!("{title}\n{}", rule.repeat(title.chars().count()))
            }
        });
    }

    fn prose(&mut self, prose: &str) {
        self.blocks.push(fill(prose, WIDTH, "", ""));
    }

    /// The first row is the heading.
    fn table(&mut self, rows: &[Vec<String>]) {
        let lines = match self.format {
            Format::Text => aligned(rows),
            Format::Markdown => piped(rows),
        };
        self.blocks.push(lines.join("\n"));
    }
}

fn aligned(rows: &[Vec<String>]) -> Vec<String> {
    let length = |cell: &String| cell.chars().count();
    // One very long cell should not push all the other rows aside.
    let width = |column: usize| {
        let lengths = rows.iter().map(|row| length(&row[column]));
        lengths.max().unwrap_or(0).min(WIDTH)
    };
    let widths: Vec<_> = (0..rows[0].len()).map(width).collect();
    let line = |row: &Vec<String>| {
        let cells = row.iter().zip(&widths);
        let line: String = cells.map(|(cell, &w)| format!("  {cell:w$}")).collect();
        line.trim_end().to_owned()
    };
    rows.iter().map(line).collect()
}

fn piped(rows: &[Vec<String>]) -> Vec<String> {
    let line = |row: &Vec<String>| {
        let cells: Vec<_> = row.iter().map(|cell| cell.replace('|', r"\|")).collect();
        format!("| {} |", cells.join(" | "))
    };
    let mut lines: Vec<_> = rows.iter().map(line).collect();
    lines.insert(1, "|---".repeat(rows[0].len()) + "|");
    lines
}
