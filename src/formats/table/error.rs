//! What can be wrong with a table, in words that lead to the cell.

use std::io;

use crate::formats::input::InputError;

/// Why a table could not be read. The caller adds the file's name.
#[derive(Debug, thiserror::Error)]
pub(crate) enum TableError {
    #[error(transparent)]
    Input(#[from] InputError),
    #[error("the file is empty")]
    Empty,
    #[error("the file is binary, not a table in text: export it as CSV")]
    Binary,
    #[error("the file is an HTML page, not a table")]
    WebPage,
    #[error("line {line}: the file turns to zero bytes, as an interrupted download or copy does")]
    ZeroFilled { line: u64 },
    #[error("line {line}: the row is longer than {} MiB; is a quotation mark left open?", limit >> 20)]
    RowTooLong { line: u64, limit: usize },
    #[error("line {line}: a quotation mark is opened and never closed")]
    OpenQuote { line: u64 },
    #[error("line {line}: the file has over a million blank rows")]
    EndlessBlanks { line: u64 },
    #[error(
        "line {line} has {cells} cells, but the table has {columns} columns; \
         is a comma in a number or a text left unquoted?"
    )]
    TooManyCells {
        line: u64,
        cells: usize,
        columns: usize,
    },
    #[error(
        "line {line} ends after {cells} of the table's {columns} columns; \
         is it a note and not a row, or is the file truncated?"
    )]
    TooFewCells {
        line: u64,
        cells: usize,
        columns: usize,
    },
    #[error("there is no column {name}; {found}")]
    MissingColumn { name: String, found: String },
    #[error("more than one column is named {0}")]
    RepeatedColumn(String),
    #[error("line {line}, column {column}: {problem}")]
    Cell {
        line: u64,
        column: String,
        problem: String,
    },
}

impl TableError {
    /// Whether the input passed its limit on decompressed bytes.
    pub(crate) fn is_too_large(&self) -> bool {
        matches!(self, Self::Input(InputError::TooLarge { .. }))
    }

    /// Says that `name` is not among `names`, and what is.
    pub(crate) fn missing_column(name: &str, names: &[String]) -> Self {
        const SHOWN: usize = 16;
        let shown: Vec<_> = names.iter().take(SHOWN).map(|name| excerpt(name)).collect();
        let found = match names.len() {
            0 => "the table has no row of column names".to_owned(),
            1..=SHOWN => format!("the columns are {}", shown.join(", ")),
            all => format!(
                "the columns are {} and {} more",
                shown.join(", "),
                all - SHOWN
            ),
        };
        Self::MissingColumn {
            name: name.to_owned(),
            found,
        }
    }
}

impl From<io::Error> for TableError {
    fn from(error: io::Error) -> Self {
        Self::Input(error.into())
    }
}

/// A user's text made fit for a message: short, and with no control characters.
pub(crate) fn excerpt(text: &str) -> String {
    const LONGEST: usize = 40;
    let printable = |letter: char| {
        if letter.is_control() {
            '\u{fffd}'
        } else {
            letter
        }
    };
    let mut short: String = text.chars().take(LONGEST).map(printable).collect();
    if text.chars().nth(LONGEST).is_some() {
        short.push('…');
    }
    short
}
