//! How a subcommand ends, and the exit code that says so.

use std::fmt::Display;
use std::io::{self, Write};
use std::process::ExitCode;

/// The subcommand ran to its end.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Outcome {
    /// Done, or the claim holds.
    Done,
    /// A claim is false, and the subcommand has said which.
    Refuted,
}

/// The subcommand stopped early.
#[derive(Debug)]
pub enum Failure {
    /// The reader of stdout has left, as `head` does.
    ClosedPipe,
    /// Bad input, a limit or an I/O failure.
    Message(String),
}

impl Failure {
    pub fn new(cause: impl Display) -> Self {
        Self::Message(cause.to_string())
    }
}

/// For writes to stdout. An error on a file should name the file, through [`Failure::new`].
impl From<io::Error> for Failure {
    fn from(error: io::Error) -> Self {
        match error.kind() {
            io::ErrorKind::BrokenPipe => Self::ClosedPipe,
            _ => Self::Message(format!("cannot write the output: {error}")),
        }
    }
}

/// Writes a line to stderr. Unlike `eprintln!`, it survives a closed stderr.
pub fn note(line: impl Display) {
    let _ = writeln!(io::stderr(), "{line}");
}

pub fn exit_code(result: Result<Outcome, Failure>) -> ExitCode {
    match result {
        Ok(Outcome::Done) | Err(Failure::ClosedPipe) => ExitCode::SUCCESS,
        Ok(Outcome::Refuted) => ExitCode::from(1),
        Err(Failure::Message(cause)) => {
            note(format_args!("error: {cause}"));
            ExitCode::from(2)
        }
    }
}
