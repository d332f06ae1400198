//! `pifix completions` and `pifix man`: what clap knows of the commands, for shells and for man.

use std::io::{self, Write};

use clap::Command;
use clap_complete::Shell;
use clap_mangen::Man;

use super::outcome::{Failure, Outcome};

/// Print the script that completes pifix's commands in a shell
#[derive(clap::Args)]
#[command(after_help = "Examples:
  source <(pifix completions bash)
  pifix completions fish > ~/.config/fish/completions/pifix.fish")]
pub struct Arguments {
    /// The shell
    shell: Shell,
}

/// Print the manual page
#[derive(clap::Args)]
#[command(after_help = "Examples:
  pifix man | man -l -
  pifix man > ~/.local/share/man/man1/pifix.1")]
pub struct ManArguments {}

pub fn run(arguments: Arguments, mut command: Command) -> Result<Outcome, Failure> {
    // clap_complete panics when a write fails, so it writes to memory.
    let mut script = Vec::new();
    clap_complete::generate(arguments.shell, &mut command, "pifix", &mut script);
    io::stdout().write_all(&script)?;
    Ok(Outcome::Done)
}

/// One page for all subcommands, so that there is one file to install.
pub fn run_man(command: Command) -> Result<Outcome, Failure> {
    let mut command = command.disable_help_subcommand(true);
    command.build();
    let (top, mut page) = (Man::new(command.clone()), Vec::new());
    top.render_title(&mut page)?;
    top.render_name_section(&mut page)?;
    top.render_synopsis_section(&mut page)?;
    top.render_description_section(&mut page)?;
    top.render_options_section(&mut page)?;
    for subcommand in command.get_subcommands() {
        writeln!(
            page,
            ".SH \"PIFIX {}\"",
            subcommand.get_name().to_uppercase()
        )?;
        page.extend(subsections(subcommand)?.bytes());
    }
    io::stdout().write_all(&page)?;
    Ok(Outcome::Done)
}

fn subsections(subcommand: &Command) -> io::Result<String> {
    let (man, mut text) = (Man::new(subcommand.clone()), Vec::new());
    man.render_synopsis_section(&mut text)?;
    man.render_description_section(&mut text)?;
    man.render_options_section(&mut text)?;
    man.render_extra_section(&mut text)?;
    let text = String::from_utf8_lossy(&text).replace("\n.SH ", "\n.SS ");
    // Examples keep their lines.
    Ok(text.replace(".SS EXTRA\n", ".PP\n.nf\n") + ".fi\n")
}
