//! Recomputes what Schiessl's paper prints and claims.
//!
//! | file | job |
//! |---|---|
//! | `algebra` | the theorem, the coefficients and the form of S'' |
//! | `sheet`, `tables` | reads the printed tables, and runs their experiments again |
//! | `claims` | what the text says about those experiments |
//! | `finding`, `slips`, `remarks` | what the report says about places in the paper |
//! | `numerics` | the values that those need beyond the tables |

mod algebra;
mod claims;
mod finding;
mod numerics;
mod remarks;
mod sheet;
mod slips;
mod tables;

use std::fmt::Display;

pub use finding::{Finding, FindingKind};
pub use sheet::TableError;

use crate::arith::Multiplier;
use crate::kernel::KernelError;
use crate::prove::ProofError;
use crate::study::experiment::{ExperimentError, Row, Setup};
use crate::support::units::Terms;

const PRINTED_TABLES: &str = include_str!("../../../paper-check/tables.tsv");

/// Something that the paper prints, beside what pifix finds.
#[derive(Clone, Debug)]
pub struct Comparison {
    pub subject: String,
    pub printed: String,
    pub computed: String,
    pub agrees: bool,
}

impl Comparison {
    /// For values that are equal exactly if they are written alike.
    fn of(subject: impl Display, printed: impl Display, computed: impl Display) -> Self {
        let (printed, computed) = (printed.to_string(), computed.to_string());
        Self {
            subject: subject.to_string(),
            agrees: printed == computed,
            printed,
            computed,
        }
    }
}

pub struct Section {
    pub title: String,
    pub comparisons: Vec<Comparison>,
}

pub struct Report {
    pub sections: Vec<Section>,
    /// Empty in a report on tables alone.
    pub findings: Vec<Finding>,
}

/// Why there is no report. A wrong value is no error, but a [`Comparison`] that does not agree.
#[derive(Debug, thiserror::Error)]
pub enum PaperError {
    #[error(transparent)]
    Table(#[from] TableError),
    #[error(transparent)]
    Experiment(#[from] ExperimentError),
    #[error(transparent)]
    Kernel(#[from] KernelError),
    #[error(transparent)]
    Proof(#[from] ProofError),
    #[error("an enclosure is too wide to decide the digits of a value")]
    Undecided,
}

impl Report {
    /// Everything in the paper.
    pub fn on_paper(multiplier: Multiplier) -> Result<Self, PaperError> {
        let [first, second] =
            <[_; 2]>::try_from(tables::parse(PRINTED_TABLES)?).expect("the paper has two tables");
        let unrounded = Setup {
            working_digits: Vec::new(),
            ..second.setup.clone()
        };
        let runs = Runs {
            first: tables::rows(first.terms, &first.setup, multiplier)?,
            second: tables::rows(second.terms, &second.setup, multiplier)?,
            second_exact: tables::rows(second.terms, &unrounded, multiplier)?,
        };
        let mut sections = algebra::sections()?;
        sections.extend([
            first.beside(1, &runs.first),
            second.beside(2, &runs.second),
            claims::section(&second, &runs, multiplier)?,
        ]);
        let mut findings = slips::all(&runs, multiplier)?;
        findings.extend(remarks::all(&runs));
        Ok(Self { sections, findings })
    }

    /// Only the tables in `text`, which has the layout of `paper-check/tables.tsv`.
    pub fn on_tables(text: &str, multiplier: Multiplier) -> Result<Self, PaperError> {
        let mut sections = Vec::new();
        for (number, table) in (1..).zip(tables::parse(text)?) {
            let rows = tables::rows(table.terms, &table.setup, multiplier)?;
            sections.push(table.beside(number, &rows));
        }
        Ok(Self {
            sections,
            findings: Vec::new(),
        })
    }

    pub fn comparisons(&self) -> impl Iterator<Item = &Comparison> {
        self.sections.iter().flat_map(|part| &part.comparisons)
    }

    pub fn disagreements(&self) -> usize {
        self.comparisons().filter(|item| !item.agrees).count()
    }
}

/// The paper's experiments, run again.
struct Runs {
    /// P = 1, from 3.
    first: Vec<Row>,
    /// P = 4, at the paper's working digits.
    second: Vec<Row>,
    /// The same without rounding.
    second_exact: Vec<Row>,
}

const fn terms(count: u32) -> Terms {
    match Terms::new(count) {
        Ok(terms) => terms,
        Err(_) => panic!("P is at least 1"),
    }
}
