//! Runs the real binary, and finds the real data.

use std::ffi::OsStr;
use std::path::{Path, PathBuf};
use std::process::Command;

/// The binary, with none of the settings that the environment could give it.
pub(crate) fn command() -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_activity-bands"));
    for setting in ["LISTEN", "DATABASE_URL", "ADMIN_TOKEN"] {
        command.env_remove(setting);
    }
    command
}

/// Runs the binary to its end.
pub(crate) fn run(arguments: impl IntoIterator<Item = impl AsRef<OsStr>>) -> Outcome {
    Outcome::of(command().args(arguments))
}

/// What a finished process left.
#[derive(Debug)]
pub(crate) struct Outcome {
    pub(crate) code: Option<i32>,
    pub(crate) stdout: String,
    pub(crate) stderr: String,
}

impl Outcome {
    pub(crate) fn of(command: &mut Command) -> Self {
        let output = command.output().expect("the command should start");
        Self {
            code: output.status.code(),
            stdout: String::from_utf8(output.stdout).expect("stdout should be UTF-8"),
            stderr: String::from_utf8(output.stderr).expect("stderr should be UTF-8"),
        }
    }

    /// Asserts exit code 0, and gives stdout.
    #[track_caller]
    pub(crate) fn success(self) -> String {
        assert_eq!(self.code, Some(0), "{}", self.stderr);
        self.stdout
    }

    /// Asserts exit code 0, and parses stdout.
    #[track_caller]
    pub(crate) fn json(self) -> serde_json::Value {
        serde_json::from_str(&self.success()).expect("stdout should be JSON")
    }

    /// Asserts exit code 1, with each of `phrases` on stderr.
    #[track_caller]
    pub(crate) fn fails_with(self, phrases: &[&str]) {
        assert_eq!(self.code, Some(1), "{self:?}");
        for phrase in phrases {
            assert!(
                self.stderr.contains(phrase),
                "{:?} lacks {phrase:?}",
                self.stderr
            );
        }
    }
}

/// A path as an argument, so that it can stand in an array beside flags.
pub(crate) fn arg(path: &Path) -> &str {
    path.to_str().expect("the path should be UTF-8")
}

/// A file or folder of the real data, such as `nhanes-2005-2006`.
pub(crate) fn real_data(name: &str) -> PathBuf {
    path_in("ACTIVITY_BANDS_DATA").join(name)
}

/// The 2005-2006 cohort, as computed independently.
pub(crate) fn golden_cohort() -> PathBuf {
    path_in("ACTIVITY_BANDS_COHORT")
}

/// A Python with `tests/requirements.txt` installed.
pub(crate) fn python() -> Command {
    Command::new(path_in("ACTIVITY_BANDS_PYTHON"))
}

fn path_in(variable: &str) -> PathBuf {
    std::env::var_os(variable)
        .unwrap_or_else(|| panic!("this test needs {variable}"))
        .into()
}
