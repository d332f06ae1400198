//! Prints `3.` and the decimals of pi.

use std::f64::consts::LOG10_2;
use std::io::{self, Write};
use std::process::ExitCode;
use std::time::Instant;

use pifix_p37::arith::{Multiplier, workspace};
use pifix_p37::calculator::MAX_BITS;
use pifix_p37::cli::count;
use pifix_p37::cli::outcome::{Failure, Outcome, exit_code, note};
use pifix_p37::units::Places;
use pifix_p37::{TERMS, decimals, require_memory};

const USAGE: &str = "\
Usage: pifix-p37 COUNT

Prints pi with COUNT proved decimals after the point, truncated and not rounded.

Example: pifix-p37 1e6 > pi.txt";

fn main() -> ExitCode {
    let arguments: Vec<_> = std::env::args_os().skip(1).collect();
    exit_code(match &arguments[..] {
        [flag] if flag == "-h" || flag == "--help" => help(),
        [count] => print_pi(&count.to_string_lossy()),
        _ => Err(Failure::new(format_args!("give one count\n\n{USAGE}"))),
    })
}

fn help() -> Result<Outcome, Failure> {
    writeln!(io::stdout(), "{USAGE}")?;
    Ok(Outcome::Done)
}

fn no_threads(error: rayon::ThreadPoolBuildError) -> Failure {
    Failure::new(format_args!(
        "cannot start the threads ({error}); ask for fewer with RAYON_NUM_THREADS"
    ))
}

fn print_pi(count: &str) -> Result<Outcome, Failure> {
    let start = Instant::now();
    let largest = (MAX_BITS.0 as f64 * LOG10_2) as u64;
    let places = Places(count::parse(count, largest).map_err(Failure::new)?);
    let multiplier = Multiplier::from_environment().map_err(Failure::new)?;
    require_memory(places).map_err(Failure::new)?;
    workspace::keep_freed_memory();
    // As one of the pool's threads, this one works where it would otherwise wait.
    let pool = rayon::ThreadPoolBuilder::new().use_current_thread();
    pool.build_global().map_err(no_threads)?;
    let digits = match decimals(places, multiplier) {
        Ok(digits) => digits,
        Err(fault) => {
            note(format_args!("error: {fault}"));
            return Ok(Outcome::Refuted);
        }
    };

    let mut stdout = io::stdout().lock();
    let point = if places.0 > 0 { "." } else { "" };
    write!(stdout, "{}{point}", digits.expansion.whole)?;
    stdout.write_all(&digits.expansion.fraction)?;
    writeln!(stdout)?;

    let (steps, path) = (digits.enclosure.steps, multiplier.path());
    let time = start.elapsed();
    note(format!("P = {TERMS}, steps: {steps}, {time:.2?}, {path}"));
    Ok(Outcome::Done)
}
