//! `pifix generate`

#[path = "../generate/files/check.rs"]
mod check;
#[path = "../generate/project/embedded.rs"]
mod embedded;
#[path = "../generate/files/folder.rs"]
mod folder;
#[path = "../generate/project/manifest.rs"]
mod manifest;
#[path = "../generate/project/mod.rs"]
mod project;
#[path = "../generate/files/request.rs"]
mod request;

use std::io::{self, Write};
use std::path::{Path, PathBuf};

use super::outcome::{Failure, Outcome, note};
use crate::generate::{self, KernelFormat};
use crate::kernel::{KernelError, MAX_TERMS};
use crate::support::term_list;
use crate::support::units::Terms;
use request::Request;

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

/// Why the command ended early.
enum Stop {
    /// The theorem or the plan did not pass its check.
    Unproved(KernelError),
    Failed(Failure),
}

impl From<KernelError> for Stop {
    fn from(error: KernelError) -> Self {
        match error {
            KernelError::TooManyTerms(_) => Self::Failed(Failure::new(error)),
            KernelError::Unproved(_) | KernelError::WrongPlan(_) => Self::Unproved(error),
        }
    }
}

impl From<Failure> for Stop {
    fn from(failure: Failure) -> Self {
        Self::Failed(failure)
    }
}

pub fn run(arguments: Arguments) -> Result<Outcome, Failure> {
    generate(&arguments).or_else(|stop| match stop {
        Stop::Unproved(error) => {
            note(format_args!("error: {error}; nothing was written"));
            Ok(Outcome::Refuted)
        }
        Stop::Failed(failure) => Err(failure),
    })
}

fn generate(arguments: &Arguments) -> Result<Outcome, Stop> {
    let format = match (arguments.bare, arguments.coq) {
        (true, _) => KernelFormat::BareRust,
        (_, true) => KernelFormat::Coq,
        _ => KernelFormat::Rust,
    };
    let orders = || term_list::parse(&arguments.terms.join(" "), MAX_TERMS).map_err(Failure::new);
    if let Some(folder) = &arguments.check {
        let orders = (!arguments.terms.is_empty()).then(orders).transpose()?;
        return check::run(folder, orders.map(|orders| Request::new(orders, format)));
    }
    if let Some(folder) = &arguments.out {
        write_kernels(folder, Request::new(orders()?, format), arguments.force)?;
    } else if let Some(folder) = &arguments.project {
        project::write(folder, only(&orders()?)?, arguments.force)?;
    } else {
        let source = generate::generate(only(&orders()?)?, format)?;
        io::stdout()
            .write_all(source.as_bytes())
            .map_err(Failure::from)?;
    }
    Ok(Outcome::Done)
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

fn write_kernels(folder: &Path, request: Request, force: bool) -> Result<(), Stop> {
    let files = request.files()?;
    folder::write(folder, &files, force)?;
    note(format_args!(
        "Wrote {} to {}",
        count_of_files(files.len()),
        folder.display()
    ));
    if request.format == KernelFormat::BareRust {
        for name in check::orphans(folder, &[request], &files)? {
            note(format_args!(
                "warning: mod.rs does not list {name}, so nothing uses it"
            ));
        }
    }
    Ok(())
}

fn count_of_files(count: usize) -> String {
    format!("{count} file{}", if count == 1 { "" } else { "s" })
}

/// A path as one word of a command that the user may paste into a shell.
fn shell_word(path: &Path) -> String {
    let mut text = path.display().to_string();
    if text.starts_with('-') {
        text.insert_str(0, "./");
    }
    if text
        .chars()
        .all(|c| c.is_alphanumeric() || "/._-".contains(c))
    {
        text
    } else {
        format!("'{}'", text.replace('\'', r"'\''"))
    }
}
