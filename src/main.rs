//! The `activity-bands` binary.

fn main() -> std::process::ExitCode {
    activity_bands::run()
}
