//! The command line: a file a subcommand. Nothing else in the crate prints.

mod check;
mod coefficients;
mod completions;
mod compute;
mod document;
mod generate;
mod iterate;
mod outcome;
mod output;
mod paper;
mod plot;
mod progress;
mod verify;

use std::process::ExitCode;

use clap::{CommandFactory, Parser, Subcommand};

use crate::arith::workspace;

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
    Compute(compute::Arguments),
    Check(check::Arguments),
    Iterate(iterate::Arguments),
    Paper(paper::Arguments),
    Plot(plot::Arguments),
    Completions(completions::Arguments),
    Man(completions::ManArguments),
}

/// Runs the command that the process's arguments name.
pub fn run_command() -> ExitCode {
    let command = CommandLine::parse().command;
    if matches!(command, Command::Compute(_) | Command::Check(_)) {
        // The allocator may be tuned only while there is no other thread.
        workspace::keep_freed_memory();
    }
    outcome::exit_code(match command {
        Command::Verify(arguments) => verify::run(&arguments),
        Command::Generate(arguments) => generate::run(arguments),
        Command::Compute(arguments) => compute::run(arguments),
        Command::Check(arguments) => check::run(arguments),
        Command::Iterate(arguments) => iterate::run(arguments),
        Command::Paper(arguments) => paper::run(&arguments),
        Command::Plot(arguments) => plot::run(&arguments),
        Command::Completions(arguments) => completions::run(arguments, CommandLine::command()),
        Command::Man(_) => completions::run_man(CommandLine::command()),
    })
}
