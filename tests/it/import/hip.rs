//! The 2005-2006 rules, the options, and what is refused.

use std::fs;
use std::io::{Cursor, Write};

use serde_json::Value;
use zip::write::SimpleFileOptions;

use super::survey::{Survey, column, day_line};
use crate::support::cli::{self, Outcome, arg};
use crate::support::transport;

/// Participant 3's device is out of calibration, and participant 2 has no recording.
const WEARERS: [u32; 7] = [1, 3, 4, 5, 6, 7, 8];

/// Counts of 105, 110 ... 3,100 from 08:00 to 18:00, on five days; participant 4 has three such days.
fn count(id: u32, day: u32, minute: u32) -> u32 {
    let is_worn = day < if id == 4 { 3 } else { 5 } && (480..1080).contains(&minute);
    if is_worn { 100 + 5 * (minute - 479) } else { 0 }
}

fn calibration(id: u32) -> u32 {
    if id == 3 { 2 } else { 1 }
}

/// Each of participants 1 to 7 fails one rule, in the rules' order. Participant 8 passes.
pub(super) fn survey() -> Survey {
    let survey = Survey::empty();
    survey.add_cycle('D', 4, &[1, 2, 3, 4, 5, 6, 7, 8]);
    survey.edit("DEMO_D.csv", "\n1,40,", "\n1,17,");
    survey.edit("BMX_D.csv", "\n5,70.5,24.1", "\n5,70.5,");
    survey.edit("DEMO_D.csv", "\n6,40,NA", "\n6,40,1");
    survey.edit("MCQ_D.csv", "\n7,2,", "\n7,1,");

    let mut days = day_line("SEQN,PAXCAL,PAXSTAT", |minute| format!("MIN{}", minute + 1));
    for (id, day) in WEARERS
        .into_iter()
        .flat_map(|id| (0..7).map(move |day| (id, day)))
    {
        days += &day_line(&format!("{id},{},1", calibration(id)), |minute| {
            count(id, day, minute).to_string()
        });
    }
    survey.write("PAXINTEN_D.csv", days);
    survey
}

/// The minutes of these participants in CDC's layout.
pub(super) fn paxraw_of(ids: &[u32]) -> Vec<u8> {
    let columns = [
        ("SEQN", 5),
        ("PAXSTAT", 4),
        ("PAXCAL", 4),
        ("PAXN", 5),
        ("PAXINTEN", 5),
    ];
    let week = |&id: &u32| {
        (0..10_080).map(move |n| [id, 1, calibration(id), n + 1, count(id, n / 1440, n % 1440)])
    };
    transport::write(&columns, ids.iter().flat_map(week))
}

pub(super) fn paxraw() -> Vec<u8> {
    paxraw_of(&WEARERS)
}

pub(super) fn zipped(bytes: &[u8], options: SimpleFileOptions) -> Vec<u8> {
    let mut writer = zip::ZipWriter::new(Cursor::new(Vec::new()));
    writer.start_file("paxraw_d.xpt", options).unwrap();
    writer.write_all(bytes).unwrap();
    writer.finish().unwrap().into_inner()
}

#[test]
fn each_rule_removes_its_person_and_the_sidecar_records_it() {
    let survey = survey();
    let printed = survey.import(&["--json"]).json();
    let rules = printed["rules"].as_array().unwrap();
    assert!(
        rules
            .iter()
            .map(|rule| &rule["people_left"])
            .eq(&[8, 7, 6, 5, 4, 3, 2, 1]),
        "{rules:?}"
    );

    let sidecar = fs::read(survey.out().with_added_extension("source.json")).unwrap();
    assert_eq!(serde_json::from_slice::<Value>(&sidecar).unwrap(), printed);
    assert!(
        survey
            .import(&[])
            .success()
            .contains("      1       2  not pregnant\n")
    );
}

#[test]
fn a_row_holds_the_figures_of_the_worn_minutes() {
    let rows = survey().cohort(&["--sedentary-below", "1605"]);
    for (name, expected) in [
        ("id", "8"),
        ("sex", "female"),
        ("weight_kg", "70.5"),
        ("survey_weight", "3001"),
        ("unit", "counts"),
        ("placement", "hip"),
        ("valid_days", "5"),
        ("wear_minutes", "3000"),
        ("mean_intensity", "1602.5"),
        ("sedentary_share", "0.5"),
        ("mvpa_minutes", "217"),
        ("q0.07", "310"),
        ("q0.995", "3085"),
        ("sedentary_below", "1605"),
        ("mvpa_from", "2020"),
    ] {
        assert_eq!(column(&rows, name), expected, "{name}");
    }
}

#[cfg(unix)]
#[test]
fn a_cohort_sent_to_stdout_is_all_that_goes_there() {
    let survey = survey();
    survey.import(&[]).success();
    let log = survey.folder().join("log");
    fs::write(&log, "earlier\n").unwrap();

    let mut command = cli::command();
    command.args([
        "import",
        "nhanes",
        arg(survey.folder()),
        "--out",
        "/dev/stdout",
    ]);
    Outcome::of(command.stdout(fs::File::options().append(true).open(&log).unwrap())).success();
    let table = fs::read_to_string(survey.out()).unwrap();
    assert_eq!(
        fs::read_to_string(log).unwrap(),
        format!("earlier\n{table}")
    );
}

#[test]
fn options_widen_and_narrow_the_cohort() {
    let survey = survey();
    let ids = |flags: &[&str]| column(&survey.cohort(flags), "id");
    assert_eq!(ids(&["--min-age", "17"]), "1 8");
    assert_eq!(ids(&["--min-age", "6", "--max-age", "39"]), "1");
    assert_eq!(ids(&["--valid-days", "3"]), "4 8");
    assert_eq!(ids(&["--keep-chronic"]), "7 8");
}

#[test]
fn options_that_cannot_hold_are_refused() {
    let survey = survey();
    survey.is_refused(
        &["--wear-minutes", "601"],
        &["nobody meets all the rules", "601 or more minutes"],
    );
    survey.is_refused(
        &["--min-age", "81"],
        &["--min-age 81 is above --max-age 80"],
    );
    survey.is_refused(&["--mvpa-from", "50"], &["are 100 and 50"]);
    survey.is_refused(&["--keep-sleep"], &["only to --cycle 2011-2014"]);
    assert_eq!(survey.import(&["--valid-days", "8"]).code, Some(2));
    assert_eq!(survey.import(&["--cycle", "2003-2004"]).code, Some(2));
}

#[test]
fn a_row_a_minute_in_a_zip_of_any_letter_case_gives_the_same_cohort() {
    let survey = survey();
    let flags = ["--valid-days", "3", "--keep-chronic"];
    let expected = survey.cohort(&flags);
    survey.take("PAXINTEN_D.csv");
    survey.write(
        "paxraw_d.ZIP",
        zipped(&paxraw(), SimpleFileOptions::default()),
    );
    assert_eq!(survey.cohort(&flags), expected);
}

#[test]
fn damaged_minutes_are_named() {
    let (survey, whole) = (survey(), paxraw());
    let mut zeroed = whole.clone();
    zeroed[500_000..].fill(0);
    for (bytes, cause) in [
        (whole[..500_001].to_vec(), "the file is truncated"),
        (zeroed, "zero-filled tail"),
        (
            b"<!DOCTYPE html><title>Page Not Found</title>".to_vec(),
            "an HTML page",
        ),
        (paxraw_of(&[1, 3, 1]), "participant 1 has earlier rows"),
        (
            paxraw_of(&[1, 1]),
            "row 10081, column PAXN: minute 1 follows minute 10080",
        ),
        (
            paxraw_of(&[21_005]),
            "participant 21005 is not in DEMO_D: the tables are of different cycles",
        ),
    ] {
        survey.write("PAXRAW_D.xpt", bytes);
        survey.is_refused(&[], &["PAXRAW_D.xpt: ", cause]);
    }
}

#[test]
fn damaged_tables_are_named() {
    for (file, old, new, cause) in [
        ("BMX_D.csv", "BMXBMI", "BMXHT", "there is no column BMXBMI"),
        (
            "BMX_D.csv",
            "\n8,",
            "\n7,",
            "line 9, column SEQN: participant 7 has an earlier row",
        ),
        (
            "BMX_D.csv",
            "\n8,70.5",
            "\n8,-70.5",
            "line 9, column BMXWT: -70.5 is not above 0",
        ),
        (
            "DEMO_D.csv",
            "NA,4,",
            "NA,3,",
            "the table is of another cycle",
        ),
        (
            "DIQ_D.csv",
            "\n8,3",
            "",
            "no row for 1 of the people examined, first SEQN 8",
        ),
        (
            "DIQ_D.csv",
            "\n8,3",
            "\n8,Yes",
            "line 9, column DIQ010: \"Yes\" is not a number",
        ),
        (
            "MCQ_D.csv",
            "\n1,",
            "\n62161,",
            "the tables are of different cycles",
        ),
        (
            "PAXINTEN_D.csv",
            ",0,105,",
            ",0,-5,",
            "line 2, column MIN481: -5 is not a whole number from 0 to 32767",
        ),
        (
            "PAXINTEN_D.csv",
            ",1005,",
            ",1.005,",
            "1.005 is not a whole number",
        ),
        ("PAXINTEN_D.csv", "\n3,", "\n1,", "eighth day"),
    ] {
        let survey = survey();
        survey.edit(file, old, new);
        survey.is_refused(&[], &[file, cause]);
    }
}

#[test]
fn missing_tables_are_named_together_and_two_surveys_need_a_choice() {
    let survey = survey();
    survey.add_cycle('G', 7, &[11]);
    survey.take("BMX_D.csv");
    survey.take("PAXINTEN_D.csv");
    survey.is_refused(&[], &["choose one with --cycle"]);
    survey.is_refused(
        &["--cycle", "2005-2006"],
        &["lacks BMX_D, PAXRAW_D", "--download"],
    );
}
