//! `pifix verify`: checks the theorem for given P, for given coefficients, or for every P.

mod coefficients;
mod derivation;
mod every_p;
mod in_order;
mod page;
mod room;
mod row;

use std::io::{self, Write};
use std::time::{Duration, Instant};

use indicatif::{ProgressBar, ProgressDrawTarget, ProgressStyle};
use num_rational::BigRational;

pub use self::page::fill;
use self::page::{Notation, Page};
use self::room::cost;
use super::outcome::{Failure, Outcome, note};
use crate::prove::{Convergence, ProofError, Theorem, series_of};
use crate::support::term_list::{self, TermListError};
use crate::support::units::Terms;

/// A derivation has 2P lines, with numbers of up to about 4P digits.
const MAX_SHOWN_TERMS: u32 = 200;

/// Check the theorem by exact differentiation
///
/// For S(x) = x + sum of c_k sin(x)^(2k-1) over k = 1..P, the theorem says that S(pi) = pi, that
/// derivatives 1 to 2P vanish at pi, and that derivative 2P+1 is ((2P-1)!!)^2.
/// Exits with 0 if it holds, 1 if it does not, and 2 on bad input.
#[derive(clap::Args)]
#[command(
    group = clap::ArgGroup::new("subject").required(true),
    override_usage = "pifix verify [OPTIONS] <P>...\n       pifix verify [OPTIONS] --coefficients <LIST>\n       pifix verify [--json] --all",
    after_help = "Examples:
  pifix verify 1..1000
  pifix verify 4 --show
  pifix verify 4 --show --latex > p4.tex
  pifix verify --coefficients \"1, 1/6, 3/41\"
  pifix verify --all"
)]
pub struct Arguments {
    /// One P, a range with both ends (1..1000, 1..=1000, 1-1000) or a list (1,2,8); at most 20000
    #[arg(value_name = "P", group = "subject", allow_negative_numbers = true)]
    terms: Vec<String>,

    /// Find the true order for these c_1, c_2, ...: fractions, integers or exact decimals, separated
    /// by commas or semicolons; - reads them from stdin
    #[arg(
        long,
        value_name = "LIST",
        group = "subject",
        allow_hyphen_values = true
    )]
    coefficients: Option<String>,

    /// Check the induction on P, with P a symbol
    #[arg(long, group = "subject")]
    all: bool,

    /// Print the derivation, for P up to 200
    #[arg(long, conflicts_with_all = ["all", "json"])]
    show: bool,

    /// Print the derivation as a LaTeX document; implies --show
    #[arg(long, conflicts_with_all = ["all", "json"])]
    latex: bool,

    /// Print one JSON object a line, with all numbers whole
    #[arg(long)]
    json: bool,
}

/// What the checker said about one series.
struct Verdict {
    terms: Terms,
    found: Convergence,
    holds: bool,
}

impl Verdict {
    fn new(terms: Terms, result: Result<Theorem, ProofError>) -> Result<Self, Failure> {
        let (found, holds) = match result {
            Ok(theorem) => (theorem.convergence().clone(), true),
            Err(ProofError::Refuted(found)) => (*found, false),
            Err(error) => return Err(Failure::new(error)),
        };
        Ok(Self {
            terms,
            found,
            holds,
        })
    }

    fn of_coefficients(list: &[BigRational]) -> Result<Self, Failure> {
        let terms = Terms::new(list.len() as u32).map_err(Failure::new)?;
        room::require_for_coefficients(list)?;
        Self::new(terms, Theorem::from_coefficients(list))
    }
}

pub fn run(arguments: &Arguments) -> Result<Outcome, Failure> {
    let notation = if arguments.latex {
        Some(Notation::Latex)
    } else {
        arguments.show.then_some(Notation::Text)
    };
    if arguments.all {
        let (report, holds) = every_p::report(arguments.json);
        return conclude(&report, holds);
    }
    if let Some(text) = &arguments.coefficients {
        let list = super::coefficients::read(text, Theorem::MAX_TERMS)?;
        return match notation {
            Some(notation) => show(&[list], notation),
            None => check_coefficients(&list, arguments.json),
        };
    }
    let list =
        term_list::parse(&arguments.terms.join(" "), Theorem::MAX_TERMS).map_err(with_advice)?;
    match notation {
        Some(notation) => show(&coefficients_to_show(&list)?, notation),
        None => check_each(&list, arguments.json),
    }
}

fn with_advice(error: TermListError) -> Failure {
    match error {
        TermListError::AboveLimit { .. } => Failure::new(format_args!(
            "{error}; `pifix verify --all` checks every P at once"
        )),
        _ => Failure::new(error),
    }
}

/// Prints a finished report. A false claim exits with 1 even if nobody reads it.
pub fn conclude(report: &str, holds: bool) -> Result<Outcome, Failure> {
    match io::stdout()
        .write_all(report.as_bytes())
        .map_err(Failure::from)
    {
        Ok(()) | Err(Failure::ClosedPipe) => Ok(outcome(holds)),
        Err(failure) => Err(failure),
    }
}

fn outcome(holds: bool) -> Outcome {
    if holds {
        Outcome::Done
    } else {
        Outcome::Refuted
    }
}

fn check_coefficients(list: &[BigRational], json: bool) -> Result<Outcome, Failure> {
    let verdict = Verdict::of_coefficients(list)?;
    let report = if json {
        row::json(&verdict) + "\n"
    } else {
        coefficients::report(list, &verdict)?
    };
    conclude(&report, verdict.holds)
}

fn coefficients_to_show(list: &[Terms]) -> Result<Vec<Vec<BigRational>>, Failure> {
    refuse_long_derivation(list.iter().max().map_or(0, |terms| terms.get() as usize))?;
    let coefficients = |&terms| {
        Ok(Theorem::prove(terms)
            .map_err(Failure::new)?
            .coefficients()
            .collect())
    };
    list.iter().map(coefficients).collect()
}

fn refuse_long_derivation(terms: usize) -> Result<(), Failure> {
    if terms > MAX_SHOWN_TERMS as usize {
        return Err(Failure::new(format_args!(
            "a derivation is printed for P up to {MAX_SHOWN_TERMS}, not {terms}; --json gives the results whole"
        )));
    }
    Ok(())
}

fn show(lists: &[Vec<BigRational>], notation: Notation) -> Result<Outcome, Failure> {
    let (mut page, mut holds) = (Page::new(notation), true);
    for list in lists {
        refuse_long_derivation(list.len())?;
        let verdict = Verdict::of_coefficients(list)?;
        let series = series_of(list).ok_or_else(|| Failure::new(ProofError::DenominatorTooLong))?;
        derivation::write(&mut page, &series, &verdict);
        holds &= verdict.holds;
    }
    conclude(&page.finish(), holds)
}

fn check_each(list: &[Terms], json: bool) -> Result<Outcome, Failure> {
    let pool = room::pool(list)?;
    let check = move |terms| {
        let verdict = Verdict::new(terms, Theorem::prove(terms))?;
        let line = if json {
            row::json(&verdict)
        } else {
            row::table(&verdict)
        };
        Ok::<_, Failure>((line, verdict.holds))
    };

    let mut stdout = io::stdout().lock();
    if !json {
        writeln!(stdout, "{}", row::heading())?;
    }
    let progress = Progress::new(list.iter().copied().map(cost).sum());
    let mut failures = 0;
    for (terms, result) in in_order::map(list, &pool, check) {
        let (line, holds) = result?;
        failures += usize::from(!holds);
        progress.bar.suspend(|| writeln!(stdout, "{line}"))?;
        progress.advance(terms, cost(terms));
    }
    drop(progress);
    match (list.len(), failures) {
        (1, _) => {}
        (count, 0) => note(format_args!(
            "The theorem holds for all {count} values of P."
        )),
        (count, _) => note(format_args!(
            "The theorem FAILS for {failures} of {count} values of P."
        )),
    }
    Ok(outcome(failures == 0))
}

/// A bar on stderr, if that is a terminal and the work lasts long enough to need one.
struct Progress {
    bar: ProgressBar,
    started: Instant,
}

impl Progress {
    const DELAY: Duration = Duration::from_millis(200);

    fn new(total_cost: u64) -> Self {
        let style = ProgressStyle::with_template("{msg} [{wide_bar}] {percent}%, {eta} left")
            .expect("the template is valid")
            .progress_chars("=> ");
        let bar = ProgressBar::with_draw_target(Some(total_cost), ProgressDrawTarget::hidden());
        Self {
            bar: bar.with_style(style),
            started: Instant::now(),
        }
    }

    fn advance(&self, done: Terms, cost: u64) {
        if self.bar.is_hidden() && self.started.elapsed() > Self::DELAY {
            self.bar.set_draw_target(ProgressDrawTarget::stderr());
        }
        self.bar.set_message(format!("P = {done}"));
        self.bar.inc(cost);
    }
}

impl Drop for Progress {
    fn drop(&mut self) {
        self.bar.finish_and_clear();
    }
}
