//! A synthetic survey in a temporary folder, and the cohort that the import makes of it.

use std::collections::HashMap;
use std::fs;
use std::io::Read;
use std::path::{Path, PathBuf};
use std::process::Command;

use tempfile::TempDir;

use crate::support::cli::{Outcome, command};

/// A cohort's rows, each by column name.
pub(super) type Rows = Vec<HashMap<String, String>>;

/// Reads a cohort table, plain or `.xz`.
pub(super) fn read_rows(path: &Path) -> Rows {
    let file = fs::File::open(path).unwrap();
    let plain: Box<dyn Read> = match path.extension() {
        Some(end) if end == "xz" => Box::new(liblzma::read::XzDecoder::new(file)),
        _ => Box::new(file),
    };
    csv::Reader::from_reader(plain)
        .deserialize()
        .map(Result::unwrap)
        .collect()
}

/// The cells of one column, joined by spaces.
pub(super) fn column(rows: &Rows, name: &str) -> String {
    rows.iter()
        .map(|row| row[name].as_str())
        .collect::<Vec<_>>()
        .join(" ")
}

/// A line of CSV: `start`, then a cell for each minute of a day, counted from 0.
pub(super) fn day_line(start: &str, cell: impl Fn(u32) -> String) -> String {
    format!(
        "{start},{}\n",
        (0..1440).map(cell).collect::<Vec<_>>().join(",")
    )
}

/// A folder of survey files, and another for the output.
pub(super) struct Survey {
    files: TempDir,
    output: TempDir,
}

impl Survey {
    pub(super) fn empty() -> Self {
        Self {
            files: TempDir::new().unwrap(),
            output: TempDir::new().unwrap(),
        }
    }

    /// Adds a cycle's tables for healthy women of 40, numbered `ids`.
    pub(super) fn add_cycle(&self, letter: char, release: u32, ids: &[u32]) {
        let table = |topic: &str, names: &str, cells: &str| {
            let rows: String = ids.iter().map(|id| format!("{id},{cells}\n")).collect();
            self.write(
                &format!("{topic}_{letter}.csv"),
                format!("SEQN,{names}\n{rows}"),
            );
        };
        table(
            "DEMO",
            "RIDAGEYR,RIDEXPRG,SDDSRVYR,RIAGENDR,WTMEC2YR,SDMVSTRA,SDMVPSU",
            &format!("40,NA,{release},2,3001,44,1"),
        );
        table("BMX", "BMXWT,BMXBMI", "70.5,24.1");
        table(
            "MCQ",
            "MCQ220,MCQ160B,MCQ160C,MCQ160D,MCQ160E,MCQ160F,MCQ160G",
            "2,2,2,2,2,9,NA",
        );
        table("DIQ", "DIQ010", "3");
        table("PAXHD", "PAXSTS", "1");
    }

    pub(super) fn folder(&self) -> &Path {
        self.files.path()
    }

    pub(super) fn write(&self, name: &str, bytes: impl AsRef<[u8]>) {
        fs::write(self.folder().join(name), bytes).unwrap();
    }

    /// Removes a file, and gives its bytes.
    pub(super) fn take(&self, name: &str) -> Vec<u8> {
        let path = self.folder().join(name);
        let bytes = fs::read(&path).unwrap();
        fs::remove_file(path).unwrap();
        bytes
    }

    /// Replaces the first `old` in a file.
    pub(super) fn edit(&self, name: &str, old: &str, new: &str) {
        let text = String::from_utf8(self.take(name)).unwrap();
        assert!(text.contains(old), "{name} lacks {old:?}");
        self.write(name, text.replacen(old, new, 1));
    }

    pub(super) fn out(&self) -> PathBuf {
        self.output.path().join("cohort.csv")
    }

    /// The import of `folder` into this survey's output.
    pub(super) fn command_on(&self, folder: &Path) -> Command {
        let mut command = command();
        command
            .env_clear()
            .args(["import", "nhanes"])
            .arg(folder)
            .arg("--out")
            .arg(self.out());
        command
    }

    pub(super) fn import(&self, flags: &[&str]) -> Outcome {
        Outcome::of(self.command_on(self.folder()).args(flags))
    }

    /// The cohort that these flags give.
    #[track_caller]
    pub(super) fn cohort(&self, flags: &[&str]) -> Rows {
        self.import(flags).success();
        read_rows(&self.out())
    }

    /// Asserts that the import fails with these phrases, and leaves no output.
    #[track_caller]
    pub(super) fn is_refused(&self, flags: &[&str], phrases: &[&str]) {
        self.import(flags).fails_with(phrases);
        assert_eq!(fs::read_dir(self.output.path()).unwrap().count(), 0);
    }
}
