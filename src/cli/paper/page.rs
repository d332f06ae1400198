//! The report as plain text or as Markdown.

use crate::cli::document::{Document, Notation};
use crate::study::paper::{Finding, FindingKind, Report, Section};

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

const ABOUT_REMARKS: &str = "These are no errors. They may help a reader who recomputes the paper.";

pub fn report(report: &Report, notation: Notation) -> String {
    let mut document = Document::new(notation, WIDTH);
    let is_on_paper = !report.findings.is_empty();
    let is_page = is_on_paper && notation == Notation::Markdown;
    if is_on_paper {
        document.heading(1, "The paper, recomputed");
        document.prose(INTRODUCTION);
    }
    if is_page {
        document.prose(ORIGIN);
        document.prose(&verdict(report));
    }
    for section in &report.sections {
        document.heading(2, &section.title);
        document.table(&comparisons(section));
    }
    if is_on_paper {
        add_findings(&mut document, &report.findings);
    }
    if !is_page {
        document.prose(&verdict(report));
    }
    document.finish()
}

pub fn findings(findings: &[Finding], notation: Notation) -> String {
    let mut document = Document::new(notation, WIDTH);
    add_findings(&mut document, findings);
    document.finish()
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

fn add_findings(document: &mut Document, findings: &[Finding]) {
    let of_kind = |kind| findings.iter().filter(move |found| found.kind == kind);
    document.heading(2, "Slips");
    document.prose(ABOUT_SLIPS);
    of_kind(FindingKind::Slip).for_each(|slip| add_finding(document, slip));
    document.heading(3, "Misprints");
    let misprints = of_kind(FindingKind::Misprint);
    document.bullets(misprints.map(|found| format!("{}: {}", found.place, found.explanation)));
    document.heading(2, "Remarks");
    document.prose(ABOUT_REMARKS);
    of_kind(FindingKind::Remark).for_each(|remark| add_finding(document, remark));
}

fn add_finding(document: &mut Document, finding: &Finding) {
    let title = finding.title.unwrap_or_default();
    document.heading(3, &format!("{}: {title}", finding.place));
    document.prose(finding.explanation);
    if !finding.evidence.is_empty() {
        document.table(&finding.evidence);
    }
}
