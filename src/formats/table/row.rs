//! One row of a table: its cells as text or numbers, with errors that name the line and column.

use std::fmt::Display;

use super::error::{TableError, excerpt};
use super::number::{self, DecimalMark, NotANumber};
use super::records::Record;

/// A row with as many cells as the table has columns.
#[derive(Clone, Copy)]
pub(crate) struct Row<'t> {
    record: &'t Record,
    names: &'t [String],
    decimal_mark: Option<DecimalMark>,
}

impl<'t> Row<'t> {
    pub(super) fn new(
        record: &'t Record,
        names: &'t [String],
        decimal_mark: Option<DecimalMark>,
    ) -> Self {
        Self {
            record,
            names,
            decimal_mark,
        }
    }

    /// The line on which the row starts, from 1, as an editor numbers it.
    pub(crate) fn line(&self) -> u64 {
        self.record.line
    }

    /// The trimmed cell, to parse or compare. Use [`Row::text`] for text that is kept.
    pub(crate) fn cell(&self, column: usize) -> &'t str {
        self.record.cell(column)
    }

    /// The trimmed cell, unless its encoding could not be told.
    pub(crate) fn text(&self, column: usize) -> Result<&'t str, TableError> {
        let cell = self.cell(column);
        if cell.contains(char::REPLACEMENT_CHARACTER) {
            return Err(self.error(
                column,
                "the text's encoding is unknown: save the file as UTF-8",
            ));
        }
        Ok(cell)
    }

    /// Whether the cell is empty or a code for a missing value, such as `NA`.
    pub(crate) fn is_missing(&self, column: usize) -> bool {
        number::is_missing(self.cell(column))
    }

    /// A finite number.
    pub(crate) fn number(&self, column: usize) -> Result<f64, TableError> {
        self.optional(column, "a number")?
            .ok_or_else(|| self.is_not(column, "a number"))
    }

    /// A finite number, or `None` for a missing value.
    #[inline]
    pub(crate) fn optional_number(&self, column: usize) -> Result<Option<f64>, TableError> {
        self.optional(column, "a number")
    }

    /// As [`Row::optional_number`], with `what` the cell should be ("a count") for the message.
    #[inline]
    pub(crate) fn optional(&self, column: usize, what: &str) -> Result<Option<f64>, TableError> {
        let cell = self.cell(column);
        match number::parse(cell, self.decimal_mark) {
            Ok(number) => Ok(Some(number)),
            Err(NotANumber::Malformed) if number::is_missing(cell) => Ok(None),
            Err(NotANumber::Malformed) => Err(self.is_not(column, what)),
            Err(NotANumber::Ambiguous(one, other)) => Err(self.error(
                column,
                format_args!(
                    "\"{cell}\" could be {one} or {other}: \
                     save numbers with a decimal point and no thousands separator"
                ),
            )),
        }
    }

    /// `line 212, column axis1: "n/a" is not a count`, for `what` = "a count".
    pub(crate) fn is_not(&self, column: usize, what: &str) -> TableError {
        match self.cell(column) {
            "" => self.error(
                column,
                format_args!("the cell is empty, but must be {what}"),
            ),
            cell => self.error(column, format_args!("\"{}\" is not {what}", excerpt(cell))),
        }
    }

    /// Any other problem with a cell. A column with no name goes by its number, from 1.
    pub(crate) fn error(&self, column: usize, problem: impl Display) -> TableError {
        let name = self.names.get(column).filter(|name| !name.is_empty());
        TableError::Cell {
            line: self.line(),
            column: name.map_or_else(|| (column + 1).to_string(), |name| excerpt(name)),
            problem: problem.to_string(),
        }
    }
}
