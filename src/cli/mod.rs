//! The command line: a file per command. Results go to stdout, progress and errors to stderr.

use std::process::ExitCode;

use clap::Parser;

/// Calibrated reference bands for accelerometer activity.
#[derive(Parser)]
#[command(version)]
struct Cli {}

/// Runs the program on this process's arguments: 0 for success, 1 for failure, 2 for wrong usage.
pub fn run() -> ExitCode {
    let Cli {} = Cli::parse();
    ExitCode::SUCCESS
}
