//! `pifix generate`

use std::io::{self, Write};
use std::path::{Path, PathBuf};

use super::outcome::{Failure, Outcome, note};
use crate::generate::files::{FilesError, Request, check, folder};
use crate::generate::{self, KernelFormat, project};
use crate::kernel::{KernelError, MAX_TERMS};
use crate::support::count::counted;
use crate::support::units::Terms;
use crate::support::{term_list, threads};

const EXAMPLES: &str = "\
Examples:
  pifix generate 4 > p4.rs              A kernel that needs only rug
  pifix generate 1..8,64 --out kernels  A file for each P
  pifix generate --check kernels        Are those files still what pifix would write?
  pifix generate 37 --crate pi37        A whole calculator, as a Cargo project
  pifix generate 4 --coq > p4.v         The same plan, with a lemma for Coq";

/// Write the kernel for any P, or a whole calculator around it
///
/// A kernel is straight-line Rust that evaluates S for one P. Nothing is written unless the theorem
/// holds for that P and the kernel's plan gives the theorem's polynomial.
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
#[command(group = clap::ArgGroup::new("writing").args(["out", "project"]))]
pub struct Arguments {
    /// The number of terms, from 1 to 1024. With --out or --check, also ranges and lists: 1..8,16
    #[arg(
        value_name = "P",
        required_unless_present = "check",
        allow_negative_numbers = true
    )]
    terms: Vec<String>,

    /// Write a file for each P into this folder, such as p4.rs
    #[arg(long, value_name = "DIR")]
    out: Option<PathBuf>,

    /// Write a Cargo project that computes proved digits of pi with this P
    #[arg(long = "crate", value_name = "DIR", conflicts_with_all = ["bare", "coq"])]
    project: Option<PathBuf>,

    /// Fail if a file in DIR is stale, missing or orphaned [default: generated]
    ///
    /// Without P, the files in the folder say which orders and which format to expect.
    #[arg(long, value_name = "DIR", num_args = 0..=1, default_missing_value = "generated")]
    #[arg(conflicts_with_all = ["out", "project", "force"])]
    check: Option<PathBuf>,

    /// Leave out the trait and the support for rug; with --out, add a mod.rs that lists the kernels
    #[arg(long, requires = "terms")]
    bare: bool,

    /// Write the plan for Coq, with a lemma that it sums the series
    #[arg(long, requires = "terms", conflicts_with = "bare")]
    coq: bool,

    /// Replace files that pifix did not write, and let --crate use a folder that is not empty
    #[arg(long, requires = "writing")]
    force: bool,
}

pub fn run(arguments: Arguments) -> Result<Outcome, Failure> {
    let format = match (arguments.bare, arguments.coq) {
        (true, _) => KernelFormat::BareRust,
        (_, true) => KernelFormat::Coq,
        _ => KernelFormat::Rust,
    };
    let orders = || term_list::parse(&arguments.terms.join(" "), MAX_TERMS).map_err(Failure::new);
    if let Some(folder) = &arguments.check {
        let orders = (!arguments.terms.is_empty()).then(orders).transpose()?;
        let request = orders.map(|orders| Request::new(orders, format));
        let report = threads::on_all_cores(|| check::run(folder, request));
        return report.map_or_else(failed, |report| print_report(folder, &report));
    }
    let written = if let Some(folder) = &arguments.out {
        let request = Request::new(orders()?, format);
        threads::on_all_cores(|| write_kernels(folder, request, arguments.force))
    } else if let Some(folder) = &arguments.project {
        write_project(folder, only(&orders()?)?, arguments.force)
    } else {
        match generate::generate(only(&orders()?)?, format) {
            Ok(source) => Ok(io::stdout().write_all(source.as_bytes())?),
            Err(error) => Err(error.into()),
        }
    };
    written.map_or_else(failed, |()| Ok(Outcome::Done))
}

/// A theorem or a plan that fails its check is a refuted claim, and no error of the user's.
fn failed(error: FilesError) -> Result<Outcome, Failure> {
    if let FilesError::Kernel(KernelError::Unproved(_) | KernelError::WrongPlan(_)) = error {
        note(format_args!("error: {error}; nothing was written"));
        return Ok(Outcome::Refuted);
    }
    Err(Failure::new(error))
}

fn only(orders: &[Terms]) -> Result<Terms, Failure> {
    match orders {
        [terms] => Ok(*terms),
        _ => Err(Failure::new(format_args!(
            "{} values of P were given; give one, or use --out DIR for a kernel each",
            orders.len()
        ))),
    }
}

fn write_kernels(folder: &Path, request: Request, force: bool) -> Result<(), FilesError> {
    let files = request.files()?;
    folder::write(folder, &files, force)?;
    note(format!(
        "Wrote {} to {}",
        counted(files.len(), "file"),
        folder.display()
    ));
    if request.format == KernelFormat::BareRust {
        for name in check::orphans(folder, &[request], &files)? {
            note(format!(
                "warning: mod.rs does not list {name}, so nothing uses it"
            ));
        }
    }
    Ok(())
}

fn write_project(folder: &Path, terms: Terms, force: bool) -> Result<(), FilesError> {
    project::write(folder, terms, force)?;
    note(format_args!(
        "Wrote a calculator with P = {terms}. To run it:\n  cd {} && cargo run --release -- 1000000",
        shell_word(folder)
    ));
    Ok(())
}

fn print_report(folder: &Path, report: &check::Report) -> Result<Outcome, Failure> {
    if report.outdated.is_empty() && report.orphans.is_empty() {
        let count = counted(report.expected, "file");
        writeln!(io::stdout(), "{}: {count}, up to date", folder.display())?;
        return Ok(Outcome::Done);
    }
    let orphans = (report.orphans.iter()).map(|name| ("orphaned", folder.join(name)));
    for (fault, path) in report.outdated.iter().cloned().chain(orphans) {
        // The verdict must reach the exit code even if nobody reads the list.
        let _ = writeln!(io::stdout(), "{fault}: {}", path.display());
    }
    for request in report
        .requests
        .iter()
        .filter(|_| !report.outdated.is_empty())
    {
        let (arguments, folder) = (request.arguments(), shell_word(folder));
        note(format!(
            "To rewrite: pifix generate {arguments} --out {folder}"
        ));
    }
    if !report.orphans.is_empty() {
        note("No command that was checked writes the orphaned files; remove them.");
    }
    Ok(Outcome::Refuted)
}

/// A path as one word of a command that the user may paste into a shell.
fn shell_word(path: &Path) -> String {
    let text = path.display().to_string();
    let text = if text.starts_with('-') {
        format!("./{text}")
    } else {
        text
    };
    shlex::try_quote(&text)
        .expect("an argument has no zero byte")
        .into_owned()
}
