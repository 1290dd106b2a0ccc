//! The command line: a file per command. Results go to stdout, progress and errors to stderr.

mod import;
mod logging;
mod progress;
mod serve;
mod stdout;

use std::io::{self, Write};
use std::process::ExitCode;

use clap::{Parser, Subcommand};

/// Calibrated reference bands for accelerometer activity. With no command, runs `serve`.
#[derive(Parser)]
#[command(version, args_conflicts_with_subcommands = true)]
struct Cli {
    #[command(subcommand)]
    command: Option<Command>,
    #[command(flatten)]
    serve: serve::Args,
}

#[derive(Subcommand)]
enum Command {
    /// Run the HTTP service and its dashboard
    Serve(serve::Args),
    /// Build a cohort table from a survey's files
    #[command(subcommand)]
    Import(import::Source),
}

impl Command {
    fn run(self) -> anyhow::Result<()> {
        match self {
            Self::Serve(args) => serve::run(args),
            Self::Import(source) => import::run(source),
        }
    }
}

/// Runs the program on this process's arguments: 0 for success, 1 for failure, 2 for wrong usage.
pub fn run() -> ExitCode {
    let Cli { command, serve } = Cli::parse();
    match command.unwrap_or(Command::Serve(serve)).run() {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            // With stderr closed too, the exit code is all that is left to say it.
            let _ = writeln!(io::stderr(), "error: {error:#}");
            ExitCode::FAILURE
        }
    }
}
