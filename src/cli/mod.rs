//! The command line: a file a subcommand. Nothing else in the crate prints.

mod count;
mod generate;
mod outcome;
mod output;
mod term_list;
mod verify;

use std::process::ExitCode;

use clap::{Parser, Subcommand};

/// Schiessl's fixed-point iteration for pi: prove it, generate kernels, compute proved digits.
#[derive(Parser)]
#[command(name = "pifix", version)]
struct CommandLine {
    #[command(subcommand)]
    command: Command,
}

#[derive(Subcommand)]
enum Command {
    Verify(verify::Arguments),
    Generate(generate::Arguments),
}

/// Runs the command that the process's arguments name.
pub fn run_command() -> ExitCode {
    outcome::exit_code(match CommandLine::parse().command {
        Command::Verify(arguments) => verify::run(&arguments),
        Command::Generate(arguments) => generate::run(arguments),
    })
}
