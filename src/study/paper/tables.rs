//! Tables in the layout of `paper-check/tables.tsv`, and the experiments behind them.

use super::{Comparison, PaperError, Section};
use crate::arith::Multiplier;
use crate::kernel::{Kernel, MAX_TERMS};
use crate::study::experiment::{
    Decimal, Experiment, Fraction, MAX_DIGITS, MAX_START_DIGITS, MAX_STEPS, Row, Setup,
    SignificantDigits,
};
use crate::support::number;
use crate::support::units::Terms;

const COLUMNS: [&str; 6] = ["P", "start", "step", "working_digits", "x", "difference"];

#[derive(Debug, thiserror::Error)]
pub enum TableError {
    #[error("there are no rows")]
    Empty,
    #[error("line {0}: {1}")]
    Line(usize, String),
}

/// The rows of one experiment, as printed.
#[derive(Debug)]
pub struct Table {
    pub terms: Terms,
    pub start: String,
    pub setup: Setup,
    /// x_n and its difference, from n = 1.
    values: Vec<[Printed; 2]>,
}

#[derive(Debug)]
struct Printed {
    text: String,
    value: Fraction,
}

impl Printed {
    fn read(column: &str, text: &str, limit: u32) -> Result<Self, String> {
        let value = number::read(text, limit).map_err(|cause| format!("{column}: {cause}"))?;
        Ok(Self {
            text: text.to_owned(),
            value: value.into(),
        })
    }

    fn beside(&self, subject: String, computed: &Decimal) -> Comparison {
        Comparison {
            subject,
            printed: self.text.clone(),
            computed: computed.to_string(),
            agrees: self.value.equals(&computed.into()),
        }
    }
}

/// A table begins at each step 1. Comments, blank lines and the heading are passed over.
pub fn parse(text: &str) -> Result<Vec<Table>, TableError> {
    let mut tables = Vec::new();
    for (number, line) in (1..).zip(text.trim_start_matches('\u{feff}').lines()) {
        let fields: Vec<_> = line.split_whitespace().collect();
        if fields.first().is_some_and(|first| !first.starts_with('#')) && fields != COLUMNS {
            add_row(&mut tables, &fields).map_err(|cause| TableError::Line(number, cause))?;
        }
    }
    if tables.is_empty() {
        return Err(TableError::Empty);
    }
    Ok(tables)
}

fn add_row(tables: &mut Vec<Table>, fields: &[&str]) -> Result<(), String> {
    let &[terms, start, step, digits, x, difference] = fields else {
        return Err(format!("expected the columns {}", COLUMNS.join(", ")));
    };
    let terms = Terms::new(count("P", terms, MAX_TERMS)?).map_err(|cause| cause.to_string())?;
    let step = count("step", step, MAX_STEPS)?;
    if step == 1 {
        tables.push(Table {
            terms,
            start: start.to_owned(),
            setup: Setup::exact(Printed::read("start", start, MAX_START_DIGITS)?.value, 1),
            values: Vec::new(),
        });
    }
    let table = tables.last_mut().filter(|table| {
        (table.terms, &*table.start, table.values.len() + 1) == (terms, start, step as usize)
    });
    let table = table.ok_or("a row must be step 1, or the next step of the same P and start")?;

    let limit = MAX_DIGITS.0 as u32;
    if step > 1 && (digits == "-") != table.setup.working_digits.is_empty() {
        return Err("working_digits must be - in all rows of a table, or in none".into());
    }
    if digits != "-" {
        let digits = SignificantDigits::new(count("working_digits", digits, limit)?.into());
        table.setup.working_digits.extend(digits);
    }
    table.setup.steps = Some(step);
    table.values.push([
        Printed::read("x", x, limit)?,
        Printed::read("difference", difference, limit)?,
    ]);
    Ok(())
}

fn count(column: &str, text: &str, largest: u32) -> Result<u32, String> {
    let count = text.parse().ok().filter(|n| (1..=largest).contains(n));
    count.ok_or_else(|| format!("{column}: expected a whole number from 1 to {largest}"))
}

/// Runs an experiment to its end.
pub fn rows(terms: Terms, setup: &Setup, multiplier: Multiplier) -> Result<Vec<Row>, PaperError> {
    let kernel = Kernel::for_terms(terms)?;
    let experiment = Experiment::new(&kernel, multiplier, setup.clone())?;
    Ok(experiment.collect::<Result<_, _>>()?)
}

impl Table {
    /// Each printed value beside the one in `rows`, which come from this table's setup.
    pub fn beside(&self, number: usize, rows: &[Row]) -> Section {
        assert_eq!(rows.len(), self.values.len(), "a setup runs all its steps");
        let compare = |(row, [x, difference]): (&Row, &[Printed; 2])| {
            let n = row.step;
            [
                x.beside(format!("x_{n}"), &row.x),
                difference.beside(format!("|x_{n} - x_{}|", n - 1), &row.difference),
            ]
        };
        let rounding = match self.setup.working_digits[..] {
            [] => "without rounding",
            _ => "rounded once a step",
        };
        let (terms, start) = (self.terms, &self.start);
        Section {
            title: format!("Table {number}: P = {terms} from {start}, {rounding}"),
            comparisons: rows.iter().zip(&self.values).flat_map(compare).collect(),
        }
    }
}
