//! Finds a table's separator and its header from its first rows.

use std::cmp::Reverse;

use super::number;
use super::records::Record;

/// From least to most preferred on a tie: commas also turn up inside numbers and text.
const SEPARATORS: [u8; 4] = *b"|,;\t";

/// Takes Excel's `sep=;` off the first line, leaving the line so that the others keep their numbers.
pub(super) fn take_declared_separator(sample: &mut Vec<u8>) -> Option<u8> {
    let line = sample.split(|&byte| byte == b'\n').next()?;
    let unquoted = line.strip_prefix(b"\"").unwrap_or(line);
    let (&separator, keyword) = unquoted.get(..5)?.split_last()?;
    if !keyword.eq_ignore_ascii_case(b"sep=") || !separator.is_ascii() {
        return None;
    }
    sample.drain(..line.len());
    Some(separator)
}

/// The separator that splits the longest run of lines into one same number of cells. Only a run
/// counts, since a decimal comma in a title would tip the balance between semicolons and commas.
pub(super) fn likeliest_separator(sample: &[u8]) -> u8 {
    let agreeing_lines = |separator: u8| {
        let mut counts = Vec::new();
        let (mut count, mut is_quoted, mut is_blank) = (0, false, true);
        for &byte in sample {
            is_quoted ^= byte == b'"';
            is_blank &= byte.is_ascii_whitespace();
            count += usize::from(byte == separator && !is_quoted);
            if byte == b'\n' {
                counts.extend((!is_blank).then_some(count));
                (count, is_quoted, is_blank) = (0, false, true);
            }
        }
        let runs = counts.chunk_by(|a, b| a == b).filter(|run| run[0] > 0);
        runs.map(<[_]>::len).max()
    };
    let present = SEPARATORS
        .into_iter()
        .filter(|separator| sample.contains(separator));
    let scored = present.filter_map(|separator| Some((separator, agreeing_lines(separator)?)));
    scored
        .max_by_key(|&(_, lines)| lines)
        .map_or(b',', |(separator, _)| separator)
}

/// Where the table starts.
pub(super) struct Layout {
    pub(super) preamble_rows: usize,
    pub(super) has_header: bool,
}

impl Layout {
    /// The header is the row with the most known names. Failing that, it is the row of words above
    /// the first full row that holds a number.
    pub(super) fn find(rows: &[Record], is_known: impl Fn(&str) -> bool) -> Self {
        let width = usual_width(rows);
        let is_full = |row: &Record| row.width() >= width;
        let has_number = |row: &Record| row.cells().any(number::is_numeric);
        let known_names = |row: &Record| row.cells().filter(|cell| is_known(cell)).count();

        let named = rows
            .iter()
            .enumerate()
            .map(|(index, row)| (known_names(row), is_full(row), Reverse(index)))
            .filter(|&(names, is_full, _)| names > 1 || (names == 1 && is_full))
            .max();
        if let Some((_, _, Reverse(header))) = named {
            return Self {
                preamble_rows: header,
                has_header: true,
            };
        }

        let Some(data) = rows.iter().position(|row| is_full(row) && has_number(row)) else {
            let preamble_rows = rows.iter().position(is_full).unwrap_or(0);
            return Self {
                preamble_rows,
                has_header: true,
            };
        };
        let has_words = |row: &Record| row.cells().any(|cell| cell.contains(char::is_alphabetic));
        let has_header = rows[..data]
            .last()
            .is_some_and(|row| is_full(row) && has_words(row));
        Self {
            preamble_rows: data - usize::from(has_header),
            has_header,
        }
    }
}

/// The median of the last three widths: those rows are past any titles, and one may be a footer.
fn usual_width(rows: &[Record]) -> usize {
    let mut widths: Vec<_> = rows.iter().rev().take(3).map(Record::width).collect();
    widths.sort_unstable();
    widths.get(widths.len() / 2).copied().unwrap_or(0)
}
