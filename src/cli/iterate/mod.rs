//! `pifix iterate`: the paper's experiment, a row a step.

use std::io::{self, Write};

use serde::Serialize;

use super::outcome::{Failure, Outcome, note};
use crate::arith::Multiplier;
use crate::kernel::{Kernel, MAX_TERMS};
use crate::study::experiment::{
    Experiment, ExperimentError, Fraction, Goal, Limit, MAX_DIGITS, MAX_START_DIGITS, MAX_STEPS,
    Row, Setup, SignificantDigits,
};
use crate::support::count::{self, counted, with_commas};
use crate::support::number;
use crate::support::term_list;
use crate::support::units::Terms;

/// With the other defaults, this gives the paper's first table.
const DEFAULT_EPSILON: &str = "1e-900";

/// Run the iteration from any start, a row a step
///
/// Each row has x_n and |x_n - x_(n-1)|, right in all 40 digits; the correct digits, which are the
/// largest d for which x_n is proved to be within 10^-d of its limit; and the order that the last
/// three differences show. Without --steps and --epsilon, epsilon is 1e-900.
#[derive(clap::Args)]
#[command(after_help = "Examples:
  pifix iterate -P 1 --start 3 --steps 7
  pifix iterate -P 2 --start 22/7 --epsilon 1e-10000 --json
  pifix iterate -P 4 --start 3.14159265358979324 --steps 2 --working-digits 162,1458")]
pub struct Arguments {
    /// Iterate with P terms, at order 2P + 1; at most 1024
    #[arg(short = 'P', long, value_name = "P", default_value = "1")]
    #[arg(allow_negative_numbers = true)]
    #[arg(value_parser = |text: &str| term_list::parse_one(text, MAX_TERMS))]
    terms: Terms,

    /// x_0, read exactly: a decimal or a fraction, such as 3, -0.5, 1e-9 or 22/7
    #[arg(long, value_name = "X", default_value = "3")]
    #[arg(allow_hyphen_values = true, value_parser = read_start)]
    start: Fraction,

    /// Stop after N steps; at most 100000
    #[arg(long, value_name = "N", allow_negative_numbers = true, value_parser = read_steps)]
    steps: Option<u32>,

    /// Stop once |x_n - x_(n-1)| < E, the paper's rule, or after --steps if that comes first
    #[arg(long, value_name = "E", allow_hyphen_values = true, value_parser = read_epsilon)]
    epsilon: Option<Fraction>,

    /// Round each x_n once, to nearest, to this many significant digits; the last entry repeats
    /// [default: never round]
    #[arg(long, value_name = "LIST", value_delimiter = ',')]
    #[arg(allow_negative_numbers = true, value_parser = read_working_digits)]
    working_digits: Vec<SignificantDigits>,

    /// Print one JSON object a line
    #[arg(long)]
    json: bool,
}

pub fn read_start(text: &str) -> Result<Fraction, number::ExactError> {
    number::read(text, MAX_START_DIGITS).map(Fraction::from)
}

fn read_steps(text: &str) -> Result<u32, count::CountError> {
    count::parse_positive(text, MAX_STEPS as usize).map(|steps| steps.get() as u32)
}

fn read_epsilon(text: &str) -> Result<Fraction, String> {
    match number::read(text, MAX_DIGITS.0 as u32) {
        Ok(epsilon) if epsilon.is_positive() => Ok(epsilon.into()),
        Ok(_) => Err("no difference is below that; type a positive number such as 1e-100".into()),
        Err(cause) => Err(cause.to_string()),
    }
}

fn read_working_digits(text: &str) -> Result<SignificantDigits, String> {
    // As in 1,062,882, which would otherwise be read as three entries.
    if text.len() == 3 && text.starts_with('0') {
        return Err("a comma separates entries; type 1000, not 1,000".into());
    }
    let count = count::parse(text, MAX_DIGITS.0).map_err(|cause| cause.to_string())?;
    SignificantDigits::new(count).ok_or_else(|| count::CountError::Zero.to_string())
}

pub fn run(arguments: Arguments) -> Result<Outcome, Failure> {
    let epsilon = match (arguments.epsilon, arguments.steps) {
        (None, None) => Some(read_epsilon(DEFAULT_EPSILON).map_err(Failure::new)?),
        (epsilon, _) => epsilon,
    };
    let has_epsilon = epsilon.is_some();
    let setup = Setup {
        start: arguments.start,
        steps: arguments.steps,
        goal: epsilon.map(Goal::Epsilon),
        working_digits: arguments.working_digits,
    };
    let multiplier = Multiplier::from_environment().map_err(Failure::new)?;
    let kernel = Kernel::for_terms(arguments.terms).map_err(Failure::new)?;
    let experiment = Experiment::new(&kernel, multiplier, setup).map_err(with_advice)?;
    let mut heading_for = experiment.start_limit().cloned();
    introduce(&kernel, heading_for.as_ref());

    let mut stdout = io::stdout().lock();
    if !arguments.json {
        let heading = columns(["step", "x_n", "|x_n - x_(n-1)|", "correct digits", "order"]);
        writeln!(stdout, "{heading}")?;
    }
    let mut last = None;
    for row in experiment {
        let row = row.map_err(with_advice)?;
        let line = if arguments.json { json } else { table }(&row);
        writeln!(stdout, "{line}")?;
        if let (Some(old), Some(new)) = (&heading_for, &row.limit)
            && old.multiple() != new.multiple()
        {
            note(format_args!(
                "Rounding has put x_{} on the way to {new}; correct digits are now those of {new}.",
                row.step
            ));
        }
        heading_for.clone_from(&row.limit);
        last = Some(row);
    }
    if let Some(last) = last.filter(|_| has_epsilon) {
        note(verdict_on_epsilon(&last));
    }
    Ok(Outcome::Done)
}

fn with_advice(error: ExperimentError) -> Failure {
    match error {
        ExperimentError::TooPrecise { step, .. } | ExperimentError::Memory { step, .. }
            if step > 1 =>
        {
            Failure::new(format_args!("{error}; try --steps {}", step - 1))
        }
        _ => Failure::new(error),
    }
}

fn introduce(kernel: &Kernel, limit: Option<&Limit>) {
    let terms = kernel.terms();
    if !kernel.is_compiled() {
        note(format_args!(
            "P = {terms} is interpreted: no kernel for it is compiled in."
        ));
    }
    match limit {
        None => note(
            "0 is a repelling fixed point: S(0) = 0 and S'(0) = 2. \
             The iteration stays there, but leaves from any start beside it.",
        ),
        Some(limit) if *limit.multiple() != 1 => note(format_args!(
            "The start is outside (0, 2 pi), so the iteration is heading for {limit}. \
             The correct digits are those of that limit."
        )),
        Some(_) => {}
    }
}

/// The paper's rule can be met far from the limit, and the reader should hear when it was.
fn verdict_on_epsilon(last: &Row) -> String {
    let steps = counted(last.step as usize, "step");
    if !last.meets_goal {
        return format!("The difference is not yet below epsilon after {steps}.");
    }
    let caveat = match &last.limit {
        None => String::new(),
        Some(limit) if last.difference.is_zero() => format!(
            ", because rounding has brought the iteration to rest, with {} correct digits",
            with_commas(limit.correct_digits().0)
        ),
        Some(limit) if limit.is_far() => format!(
            ", but x_{} is still far from {limit}: steps are also short beside an even multiple of pi",
            last.step
        ),
        Some(_) => String::new(),
    };
    format!("The difference is below epsilon after {steps}{caveat}.")
}

fn table(row: &Row) -> String {
    let or_dash = |value: Option<String>| value.unwrap_or_else(|| "-".to_owned());
    columns([
        &row.step.to_string(),
        &row.x.to_string(),
        &row.difference.to_string(),
        &or_dash(row.correct_digits().map(|digits| digits.0.to_string())),
        &or_dash(row.order.map(|order| order.to_string())),
    ])
}

fn columns([step, x, difference, digits, order]: [&str; 5]) -> String {
    format!("{step:>4}  {x:45}  {difference:50}  {digits:>14}  {order:>8}")
}

fn json(row: &Row) -> String {
    #[derive(Serialize)]
    struct Line {
        step: u32,
        x: String,
        difference: String,
        correct_digits: Option<u64>,
        observed_order: Option<f64>,
    }
    let line = Line {
        step: row.step,
        x: row.x.to_string(),
        difference: row.difference.to_string(),
        correct_digits: row.correct_digits().map(|digits| digits.0),
        observed_order: row.order.map(|order| order.to_f64()),
    };
    serde_json::to_string(&line).expect("numbers and strings serialise")
}
