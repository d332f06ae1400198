//! `pifix compute`: proved digits of pi.

use std::num::NonZeroUsize;
use std::path::PathBuf;
use std::time::{Duration, Instant};

use sha2::{Digest, Sha256};

use super::outcome::{Failure, Outcome, note};
use super::output::Output;
use super::progress::Bar;
use crate::compute::{Calculator, ComputeError, Digits, Layout};
use crate::kernel::MAX_TERMS;
use crate::support::count::{self, CountError, counted};
use crate::support::term_list;
use crate::support::units::{Base, Places, Terms};

/// Compute digits of pi, each proved by an error bound
///
/// Prints "3.", the decimals and a newline. A summary goes to stderr. The environment variable
/// PIFIX_ARITH (avx512, avx2 or portable) forces the instructions that big products run on.
#[derive(clap::Args)]
#[command(after_help = "Examples:
  pifix compute 50
  pifix compute 1e6 -P 4 -o pi.txt --confirm
  pifix compute 1000 --group 10 --line 50
  pifix compute 10M --hex --tail 16")]
pub struct Arguments {
    /// Decimals after the point, truncated and not rounded: 4 gives 3.1415
    ///
    /// Type it as 1000000, 1_000_000, 1,000,000, 1e6, 10^6, 2^20, 500k, 1M or 1G. The largest is
    /// 10^10, if there is memory for it.
    #[arg(allow_negative_numbers = true, value_parser = read_count)]
    count: u64,

    /// Iterate with P terms, at order 2P + 1 [default: the fastest]
    #[arg(short = 'P', long, value_name = "P", allow_negative_numbers = true)]
    #[arg(value_parser = |text: &str| term_list::parse_one(text, MAX_TERMS))]
    terms: Option<Terms>,

    /// Write to FILE, which is tried first and replaced only when the digits are complete
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,

    /// Hexadecimal digits instead of decimals
    #[arg(long)]
    hex: bool,

    /// Binary digits instead of decimals: 11.001001...
    #[arg(long, conflicts_with = "hex")]
    binary: bool,

    /// Put a space after every N digits
    #[arg(long, value_name = "N", allow_negative_numbers = true, value_parser = read_width)]
    group: Option<NonZeroUsize>,

    /// Put N digits on each line
    #[arg(long, value_name = "N", allow_negative_numbers = true, value_parser = read_width)]
    line: Option<NonZeroUsize>,

    /// Print only the last N digits, without "3."
    #[arg(long, value_name = "N", allow_negative_numbers = true, value_parser = read_width)]
    tail: Option<NonZeroUsize>,

    /// Guard against faulty hardware: check the result by Bellard's formula and modulo a prime
    #[arg(long)]
    confirm: bool,

    #[command(flatten)]
    running: Running,
}

/// The flags of every subcommand that computes digits.
#[derive(clap::Args)]
pub struct Running {
    /// Run on N threads [default: all cores, or fewer for a small count]
    #[arg(long, value_name = "N", allow_negative_numbers = true)]
    #[arg(value_parser = |text: &str| count::parse_positive(text, Calculator::MAX_THREADS))]
    threads: Option<NonZeroUsize>,

    /// Print nothing but errors on stderr
    #[arg(short, long)]
    pub quiet: bool,
}

impl Running {
    /// A process can do this once.
    pub fn compute(&self, calculator: Calculator, places: Places) -> Result<Digits, ComputeError> {
        let calculator = match self.threads {
            Some(count) => calculator.threads(count),
            None => calculator,
        };
        let bar = Bar::start(self.quiet);
        let observer = |stage, done| bar.show(stage, done);
        (calculator.use_current_thread()).compute_observed(places, &observer)
    }
}

/// The limit depends on the base, so a count past it is refused later.
fn read_count(text: &str) -> Result<u64, CountError> {
    match count::parse(text, u64::MAX) {
        Err(CountError::TooLarge(largest)) => Ok(largest),
        read => read,
    }
}

fn read_width(text: &str) -> Result<NonZeroUsize, CountError> {
    let largest = Calculator::new().base(Base::Binary).max_places();
    count::parse_positive(text, largest.0 as usize)
}

impl Arguments {
    fn base(&self) -> Base {
        if self.hex {
            Base::Hexadecimal
        } else if self.binary {
            Base::Binary
        } else {
            Base::Decimal
        }
    }

    fn calculator(&self) -> Calculator {
        let calculator = Calculator::new().base(self.base()).confirm(self.confirm);
        match self.terms {
            Some(terms) => calculator.terms(terms),
            None => calculator,
        }
    }

    fn layout(&self) -> Layout {
        Layout {
            base: self.base(),
            group: self.group,
            line: self.line,
            tail: self.tail,
        }
    }
}

pub fn run(arguments: Arguments) -> Result<Outcome, Failure> {
    let start = Instant::now();
    let (calculator, layout) = (arguments.calculator(), arguments.layout());
    let (places, largest) = (Places(arguments.count), calculator.max_places());
    if places > largest {
        let (name, cause) = (
            digit_name(arguments.base()),
            CountError::TooLarge(largest.0),
        );
        return Err(Failure::new(format_args!("for {name}s, {cause}")));
    }
    let output = Output::open(arguments.output.as_deref())?;
    output.require_room(layout.size(places.0 as usize) as u64)?;

    let digits = match arguments.running.compute(calculator, places) {
        Err(fault @ ComputeError::Fault { .. }) => {
            note(format_args!(
                "error: {fault}\nThis points to a fault in the machine, so no digits were written."
            ));
            return Ok(Outcome::Refuted);
        }
        computed => computed.map_err(Failure::new)?,
    };

    let is_file = output.is_file();
    output.write(|out| layout.write(digits.fraction().as_bytes(), out))?;
    if !arguments.running.quiet {
        let hash = is_file.then(|| sha256(digits.fraction()));
        note(summary(&arguments, &digits, start.elapsed(), hash));
    }
    Ok(Outcome::Done)
}

fn sha256(text: &str) -> String {
    let hash = Sha256::digest(text);
    hash.iter().map(|byte| format!("{byte:02x}")).collect()
}

/// What one digit after the point is called.
pub fn digit_name(base: Base) -> &'static str {
    base.digit_name()
}

fn summary(arguments: &Arguments, digits: &Digits, time: Duration, hash: Option<String>) -> String {
    let (fraction, base) = (digits.fraction(), arguments.base());
    let mut lines = vec![format!(
        "{} in {:.3} s: P = {}{}, {}, {} arithmetic, {}",
        counted(fraction.len(), digit_name(base)),
        time.as_secs_f64(),
        digits.terms(),
        if digits.is_compiled() {
            ""
        } else {
            " (interpreted: no kernel for it is compiled in)"
        },
        counted(digits.steps() as usize, "step"),
        digits.arithmetic(),
        counted(digits.threads(), "thread"),
    )];
    if !fraction.is_empty() {
        let last = &fraction[fraction.len().saturating_sub(10)..];
        lines.push(format!("last digits: {last}"));
    }
    if digits.is_confirmed() {
        lines.push("confirmed by Bellard's formula, and the conversion modulo a prime".into());
    }
    lines.extend(hash.map(|hash| format!("SHA-256 of the {}s: {hash}", digit_name(base))));
    lines.join("\n")
}
