use proptest::prelude::*;

use super::*;
use crate::formats::input;

const CLEAN: &str = "id,age,weight_kg\nZoë,45,70.5\nb,30,1234.25\n";

fn open(bytes: &[u8]) -> Result<Table<'_>, TableError> {
    let is_known = |name: &str| same_name(name, "age") || same_name(name, "weight_kg");
    Table::open(input::from_upload(bytes)?, is_known)
}

fn people(bytes: impl AsRef<[u8]>) -> Result<Vec<(String, f64, f64)>, TableError> {
    let mut table = open(bytes.as_ref())?;
    let column = |name| {
        table
            .find(name)?
            .ok_or_else(|| TableError::missing_column(name, table.names()))
    };
    let (id, age, weight) = (column("id")?, column("age")?, column("weight_kg")?);
    let mut people = Vec::new();
    while let Some(row) = table.next_row()? {
        people.push((
            row.text(id)?.to_owned(),
            row.number(age)?,
            row.number(weight)?,
        ));
    }
    Ok(people)
}

fn message(bytes: impl AsRef<[u8]>) -> String {
    people(bytes).unwrap_err().to_string()
}

fn utf16(text: &str, to_bytes: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(to_bytes).collect()
}

#[test]
fn a_table_reads_the_same_however_it_was_saved() {
    let european = CLEAN.replace(',', ";").replace('.', ",");
    let saved: [Vec<u8>; _] = [
        CLEAN.into(),
        format!("\u{feff}{CLEAN}").into(),
        utf16(
            &format!("\u{feff}{}", CLEAN.replace(',', "\t")),
            u16::to_le_bytes,
        ),
        utf16(&format!("\u{feff}{CLEAN}"), u16::to_be_bytes),
        utf16(CLEAN, u16::to_le_bytes),
        encoding_rs::WINDOWS_1252.encode(CLEAN).0.into(),
        CLEAN.replace('\n', "\r\n").into(),
        CLEAN.replace('\n', "\r").into(),
        CLEAN.trim_end().into(),
        CLEAN.replace('\n', ",\n\n  \n,,,\n").into(),
        CLEAN.replace(',', " , ").replace("Zoë", " \"Zoë\"").into(),
        CLEAN.replace("age,weight_kg", "AGE ,Weight kg").into(),
        CLEAN
            .replace("1234.25", "\"1,234.25\"")
            .replace("45", "4.5E1")
            .into(),
        format!("Clinic export; March\n\nRows,2\n,Body,Body\n{CLEAN}").into(),
        format!("sep=;\n{european}").into(),
        european.replace("1234", "1.234").into(),
        european.replace("1234", "1\u{a0}234").into(),
        european.into(),
    ];
    let expected = [
        ("Zoë".to_owned(), 45.0, 70.5),
        ("b".to_owned(), 30.0, 1234.25),
    ];
    for bytes in saved {
        let text = String::from_utf8_lossy(&bytes);
        assert_eq!(
            people(&bytes).map_err(|e| e.to_string()),
            Ok(expected.to_vec()),
            "{text}"
        );
    }
}

#[test]
fn errors_give_the_line_that_an_editor_shows() {
    let text = "sep=,\nTitle\n\nid,age,weight_kg\n\"two\nlines\",1,2\n\n\nc,n/a,3\n";
    for line_end in ["\n", "\r\n", "\r"] {
        let message = message(text.replace('\n', line_end));
        assert_eq!(message, "line 9, column age: \"n/a\" is not a number");
    }
    assert!(
        message(text.replace(",1,", ",,")).starts_with("line 5, column age: the cell is empty")
    );
}

#[test]
fn a_comma_before_three_digits_is_settled_by_other_cells_or_refused() {
    let weight = |other: &str| people(format!("id;age;weight_kg\na;{other};1,234\n"));
    assert_eq!(weight("45,5").unwrap()[0].2, 1.234);
    assert_eq!(weight("45.5").unwrap()[0].2, 1234.0);
    assert!(
        weight("45")
            .unwrap_err()
            .to_string()
            .contains("\"1,234\" could be 1234 or 1.234")
    );
    assert!(message("id;age;weight_kg\na;45,5;1.234\n").contains("could be 1.234 or 1234"));
}

#[test]
fn a_table_without_names_keeps_its_preamble_and_its_first_row() {
    for (data, width) in [("7,8\n1,2\n3,4\n", 2), ("7\n1\n3\n", 1)] {
        let text = format!("--- Created by a device ---,\nStart Time 09:00:00,\n-----,\n{data}");
        let mut table = open(text.as_bytes()).unwrap();
        assert_eq!(table.preamble()[1..], ["Start Time 09:00:00", "-----"]);
        assert_eq!((table.names().len(), table.width()), (0, width));
        let row = table.next_row().unwrap().unwrap();
        assert_eq!((row.line(), row.number(0).unwrap()), (4, 7.0));
    }
}

#[test]
fn what_is_not_a_whole_table_is_named() {
    let cases: [(Vec<u8>, &str); _] = [
        ("".into(), "the file is empty"),
        ("\n ,\n".into(), "the file is empty"),
        ((0..=255).collect(), "the file is binary"),
        ("\n<!DOCTYPE html><html>".into(), "an HTML page"),
        (
            "Title\nname,years\na,1\n".into(),
            "no column id; the columns are name, years",
        ),
        (
            "id,age,Age,weight_kg\n".into(),
            "more than one column is named age",
        ),
        (
            format!("{CLEAN}c,4").into(),
            "line 4 ends after 2 of the table's 3 columns",
        ),
        (format!("{CLEAN}c,45,70,5\n").into(), "line 4 has 4 cells"),
        (
            format!("{CLEAN}c,45,inf\n").into(),
            "\"inf\" is not a number",
        ),
        (
            format!("{CLEAN}c,45,\"70\nd,1,2\n").into(),
            "line 4: a quotation mark is opened",
        ),
        (
            format!("{CLEAN}{}", "9".repeat(3 << 20)).into(),
            "line 4: the row is longer than 2 MiB",
        ),
        (
            format!("{CLEAN}{}c,1,2", "\n".repeat(3 << 20)).into(),
            "longer than 2 MiB",
        ),
        (
            format!("{CLEAN}{}{}", "c,1,2\n".repeat(200), "\0".repeat(99)).into(),
            "line 204: the file turns to zero",
        ),
        (
            b"id,age,weight_kg\n\xc8\xe2\xe0\xed,1,2\n".into(),
            "save the file as UTF-8",
        ),
    ];
    for (bytes, expected) in cases {
        let message = message(bytes);
        assert!(message.contains(expected), "{message:?} lacks {expected:?}");
    }
}

#[test]
fn the_limit_on_size_reaches_the_caller_as_itself() {
    let text = "1,2\n".repeat(200_000);
    let mut table = Table::open(
        input::from_reader(text.as_bytes(), 700_000).unwrap(),
        |_| false,
    )
    .unwrap();
    let error = std::iter::repeat_with(|| table.next_row().map(|row| assert!(row.is_some())))
        .find_map(Result::err);
    assert!(error.unwrap().is_too_large());
}

proptest! {
    #![proptest_config(ProptestConfig {
        rng_seed: proptest::test_runner::RngSeed::Fixed(1),
        ..ProptestConfig::default()
    })]

    #[test]
    fn any_number_survives_either_decimal_mark(weight in proptest::num::f64::NORMAL) {
        let text = format!("id;age;weight_kg\na;0.5;{weight:?}\n");
        prop_assert_eq!(people(&text).unwrap()[0].2, weight);
        prop_assert_eq!(people(text.replace('.', ",")).unwrap()[0].2, weight);
    }
}
