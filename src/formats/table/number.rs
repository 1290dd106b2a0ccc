//! Numbers as spreadsheets write them: `1234.5`, `1234,5`, `1,234.5`, `1.234,5`, `1 234,5`.

/// What a table writes between a number's whole part and its fraction.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum DecimalMark {
    Point,
    Comma,
}

impl DecimalMark {
    /// The mark that these cells use beyond doubt, unless they use both or neither.
    pub(super) fn shown_by<'a>(cells: impl Iterator<Item = &'a str>) -> Option<Self> {
        let mut marks = cells
            .filter(|cell| cell.contains(['.', ',']))
            .filter_map(
                |cell| match (Self::Point.read(cell), Self::Comma.read(cell)) {
                    (Some(_), None) => Some(Self::Point),
                    (None, Some(_)) => Some(Self::Comma),
                    _ => None,
                },
            );
        let first = marks.next()?;
        marks.all(|mark| mark == first).then_some(first)
    }

    /// Reads `text` with this mark, and any other punctuation as grouping thousands.
    fn read(self, text: &str) -> Option<f64> {
        let (mark, other) = match self {
            Self::Point => ('.', ','),
            Self::Comma => (',', '.'),
        };
        let is_grouping =
            |c: char| c == other || matches!(c, ' ' | '\u{a0}' | '\u{202f}' | '\'' | '’');
        let (whole, fraction) = text.split_once(mark).unwrap_or((text, ""));
        if let Some((first, rest)) = whole.split_once(is_grouping) {
            let first = first.trim_start_matches(['-', '+']);
            let is_leading_group = (1..=3).contains(&first.len()) && !first.starts_with('0');
            if !is_leading_group || rest.split(is_grouping).any(|group| group.len() != 3) {
                return None;
            }
        }
        let mut plain = whole.replace(is_grouping, "");
        if whole.len() < text.len() {
            plain.extend([".", fraction]);
        }
        finite(&plain)
    }
}

/// Why a cell gave no number.
#[derive(Debug, PartialEq)]
pub(super) enum NotANumber {
    Malformed,
    /// It reads as one number with a decimal point and as another with a decimal comma.
    Ambiguous(f64, f64),
}

/// Reads a cell of a table whose other cells show `mark`.
#[inline]
pub(super) fn parse(text: &str, mark: Option<DecimalMark>) -> Result<f64, NotANumber> {
    match small_whole_number(text) {
        Some(number) => Ok(f64::from(number)),
        None => parse_any(text, mark),
    }
}

/// Most cells of a recording are a few digits.
#[inline]
fn small_whole_number(text: &str) -> Option<u32> {
    if !(1..=9).contains(&text.len()) {
        return None;
    }
    text.bytes().try_fold(0, |number, byte| {
        byte.is_ascii_digit()
            .then(|| number * 10 + u32::from(byte - b'0'))
    })
}

fn parse_any(text: &str, mark: Option<DecimalMark>) -> Result<f64, NotANumber> {
    if mark != Some(DecimalMark::Comma)
        && let Some(number) = finite(text)
    {
        return Ok(number);
    }
    match (DecimalMark::Point.read(text), DecimalMark::Comma.read(text)) {
        (None, None) => Err(NotANumber::Malformed),
        (Some(number), None) | (None, Some(number)) => Ok(number),
        (Some(by_point), Some(by_comma)) if by_point == by_comma => Ok(by_point),
        (Some(by_point), Some(by_comma)) => match mark {
            Some(DecimalMark::Point) => Ok(by_point),
            // `1.234` stays in doubt: programs write decimal points whatever the locale.
            Some(DecimalMark::Comma) if text.contains(',') => Ok(by_comma),
            _ => Err(NotANumber::Ambiguous(by_point, by_comma)),
        },
    }
}

fn finite(text: &str) -> Option<f64> {
    text.parse().ok().filter(|number: &f64| number.is_finite())
}

pub(super) fn is_numeric(text: &str) -> bool {
    parse(text, None) != Err(NotANumber::Malformed)
}

/// An empty cell, or how R, pandas, SAS and databases write a missing value.
pub(super) fn is_missing(text: &str) -> bool {
    ["", "NA", "NaN", ".", "null"]
        .iter()
        .any(|code| text.eq_ignore_ascii_case(code))
}
