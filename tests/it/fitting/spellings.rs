//! A table as people really save it gives the very model and scores of the clean one.

use std::fs;
use std::io::Write;

use super::{CLINIC, Desk};
use crate::support::clinic::table;

fn spellings(clean: &str) -> Vec<(&'static str, Vec<u8>)> {
    let (header, rows) = clean.split_once('\n').unwrap();
    let utf16 = |text: &str| {
        format!("\u{feff}{text}")
            .encode_utf16()
            .flat_map(u16::to_le_bytes)
            .collect()
    };
    let mut gzip = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::fast());
    gzip.write_all(clean.as_bytes()).unwrap();
    let european = format!(
        "{}\n{}",
        header.replace(',', ";"),
        rows.replace(',', ";").replace('.', ",")
    );
    let nhanes = header.replace("sex,age,weight_kg", "RIAGENDR,RIDAGEYR,BMXWT");
    vec![
        (
            "BOM and CRLF",
            format!("\u{feff}{}\r\n", clean.replace('\n', "\r\n")).into(),
        ),
        ("UTF-16 with tabs", utf16(&clean.replace(',', "\t"))),
        ("semicolons and decimal commas", european.into()),
        (
            "capitals",
            clean
                .to_uppercase()
                .replace("WEIGHT_KG", "Weight kg")
                .into(),
        ),
        (
            "a title and blank rows",
            format!(
                "Clinic export, 2024\n\n{}\n\n",
                clean.replace("\nmale", "\n,,,,,,,,,\nmale")
            )
            .into(),
        ),
        (
            "NHANES's names and codes",
            format!(
                "{nhanes}\n{}",
                rows.replace("female", "2.0").replace("male", "1")
            )
            .into(),
        ),
        (
            "initials and spaces",
            clean
                .replace("female", "F")
                .replace("male", "m")
                .replace(',', " , ")
                .into(),
        ),
        ("gzip", gzip.finish().unwrap()),
    ]
}

#[test]
fn every_spelling_of_a_table_fits_and_scores_as_the_clean_one() {
    let clean = table(120, 0);
    let desk = Desk::fitted(&clean, CLINIC);
    let (model, scores) = (
        fs::read(desk.model()).unwrap(),
        desk.score(&clean, "").success(),
    );

    for (name, bytes) in spellings(&clean) {
        desk.fit(&bytes, &format!("{CLINIC} --repeats 0")).success();
        assert!(fs::read(desk.model()).unwrap() == model, "{name}");
        assert!(desk.score(&bytes, "").success() == scores, "{name}");
    }
}
