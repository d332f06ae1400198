//! The `pifix` command.

fn main() -> std::process::ExitCode {
    pifix::run_command()
}
