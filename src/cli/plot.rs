//! `pifix plot`: the paper's figure, or correct digits against steps, as SVG.

use std::path::PathBuf;

use super::iterate::read_start;
use super::outcome::{Failure, Outcome};
use super::output::Output;
use crate::arith::Multiplier;
use crate::kernel::{Kernel, MAX_TERMS};
use crate::study::experiment::{Experiment, Fraction, Goal, MAX_DIGITS, Setup};
use crate::study::plot::{self, Curve, MAX_CURVES, PlotError};
use crate::support::number::ExactError;
use crate::support::units::Places;
use crate::support::{count, term_list};

/// Draw the paper's figure, or correct digits against steps, as SVG
///
/// The figure has sin x, S(x) and y = x from 0 to 2 pi. The paper's two are those for P = 1 and P = 4.
#[derive(clap::Args)]
#[command(after_help = "Examples:
  pifix plot -P 4 -o s.svg
  pifix plot -P 1,4,64 -o three.svg
  pifix plot --convergence -P 1..4 --start 0.5 --digits 1e6 -o convergence.svg")]
pub struct Arguments {
    /// One P, a range or a list: up to 7 values, each at most 1024 [default: 4, or 1,2,4,8 with
    /// --convergence]
    #[arg(short = 'P', long, value_name = "P", allow_negative_numbers = true)]
    terms: Option<String>,

    /// Write to FILE instead of stdout
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,

    /// Draw the proved correct digits against the steps
    #[arg(long)]
    convergence: bool,

    /// With --convergence: x_0, a decimal or a fraction
    #[arg(long, value_name = "X", default_value = "3", requires = "convergence")]
    #[arg(allow_hyphen_values = true, value_parser = Start::read)]
    start: Start,

    /// With --convergence: follow each P until it has N correct digits
    #[arg(long, value_name = "N", default_value = "100000")]
    #[arg(requires = "convergence", allow_negative_numbers = true, value_parser = read_digits)]
    digits: Places,
}

#[derive(Clone)]
struct Start {
    value: Fraction,
    /// As typed, but short enough for a title.
    label: String,
}

impl Start {
    fn read(text: &str) -> Result<Self, ExactError> {
        let typed: Vec<char> = text.chars().filter(|c| !c.is_whitespace()).collect();
        let label = match typed.len() {
            ..=22 => typed.iter().collect(),
            length => [&typed[..12], &['…'], &typed[length - 8..]]
                .concat()
                .iter()
                .collect(),
        };
        read_start(text).map(|value| Self { value, label })
    }
}

fn read_digits(text: &str) -> Result<Places, count::CountError> {
    count::parse_positive(text, MAX_DIGITS.0 as usize).map(|digits| Places(digits.get() as u64))
}

pub fn run(arguments: &Arguments) -> Result<Outcome, Failure> {
    let default = if arguments.convergence {
        "1,2,4,8"
    } else {
        "4"
    };
    let list = arguments.terms.as_deref().unwrap_or(default);
    let list = term_list::parse(list, MAX_TERMS).map_err(Failure::new)?;
    if list.len() > MAX_CURVES {
        return Err(Failure::new(PlotError::TooManyCurves(list.len())));
    }
    let output = Output::open(arguments.output.as_deref())?;
    let kernels: Result<Vec<_>, _> = list.into_iter().map(Kernel::for_terms).collect();
    let kernels = kernels.map_err(Failure::new)?;
    let svg = if arguments.convergence {
        convergence(&kernels, &arguments.start, arguments.digits)?
    } else {
        plot::figure(&kernels).map_err(Failure::new)?
    };
    output.write(|writer| writer.write_all(svg.as_bytes()))?;
    Ok(Outcome::Done)
}

fn convergence(kernels: &[Kernel], start: &Start, goal: Places) -> Result<String, Failure> {
    let multiplier = Multiplier::from_environment().map_err(Failure::new)?;
    let setup = Setup {
        start: start.value.clone(),
        steps: None,
        goal: Some(Goal::CorrectDigits(goal)),
        working_digits: Vec::new(),
    };
    let (mut curves, mut limit_name) = (Vec::new(), String::new());
    for kernel in kernels {
        let experiment =
            Experiment::new(kernel, multiplier, setup.clone()).map_err(Failure::new)?;
        let limit = experiment.start_limit().ok_or_else(|| {
            Failure::new("0 is a repelling fixed point and gains no digits; choose another start")
        })?;
        limit_name = limit.to_string();
        let mut correct_digits = vec![limit.correct_digits()];
        for row in experiment {
            correct_digits.extend(row.map_err(Failure::new)?.correct_digits());
        }
        curves.push(Curve {
            terms: kernel.terms(),
            correct_digits,
        });
    }
    let limit_name = match limit_name.len() {
        ..=12 => limit_name.replace(' ', "").replace("pi", "π"),
        _ => "the limit".to_owned(),
    };
    let title = format!("Correct digits of {limit_name}, from x₀ = {}", start.label);
    plot::convergence(&title, &curves).map_err(Failure::new)
}
