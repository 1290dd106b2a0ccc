//! The import of the real files, against cohorts computed independently.

use std::fs;

use serde::Deserialize;
use serde_json::json;

use super::survey::{Rows, Survey, column, read_rows};
use crate::support::app::TestApp;
use crate::support::cli::{self, Outcome, arg, golden_cohort, python, real_data};

/// Every column of `expected` must match: quantiles exactly, other numbers to nine digits.
#[track_caller]
fn assert_matches(found: &Rows, expected: &Rows) {
    assert_eq!(found.len(), expected.len());
    for (found, expected) in found.iter().zip(expected) {
        for (name, cell) in expected {
            let is_same = match (found[name].parse::<f64>(), cell.parse::<f64>()) {
                (Ok(ours), Ok(theirs)) if name.starts_with('q') => ours == theirs,
                (Ok(ours), Ok(theirs)) => (ours - theirs).abs() <= 1e-9 * theirs.abs(),
                _ => found[name] == *cell,
            };
            assert!(
                is_same,
                "{name} of {}: {} is not {cell}",
                found["id"], found[name]
            );
        }
    }
}

#[test]
#[ignore = "needs ACTIVITY_BANDS_DATA and ACTIVITY_BANDS_COHORT"]
fn the_2005_cohort_is_the_golden_one() {
    let survey = Survey::empty();
    let printed = Outcome::of(
        survey
            .command_on(&real_data("nhanes-2005-2006"))
            .arg("--json"),
    )
    .json();
    let left = printed["rules"]
        .as_array()
        .unwrap()
        .iter()
        .map(|rule| &rule["people_left"]);
    assert!(
        left.skip(2).eq(&[4596, 4223, 3149, 3137, 2983, 2327]),
        "{printed}"
    );
    assert_matches(&read_rows(&survey.out()), &read_rows(&golden_cohort()));
}

#[test]
#[ignore = "needs ACTIVITY_BANDS_DATA"]
fn twelve_people_a_row_a_minute_come_out_as_they_do_a_row_a_day() {
    let (real, survey) = (real_data("nhanes-2005-2006"), Survey::empty());
    let copy = |from: &str, to: &str| survey.write(to, fs::read(real.join(from)).unwrap());
    for name in [
        "DEMO_D.XPT",
        "BMX_D.XPT",
        "DIQ_D.XPT",
        "MCQ_D.csv.xz",
        "PAXINTEN_D.csv.xz",
    ] {
        copy(name, name);
    }
    let widest = [
        "--max-age",
        "85",
        "--valid-days",
        "1",
        "--wear-minutes",
        "1",
        "--keep-chronic",
    ];
    let mut by_day = survey.cohort(&widest);
    by_day.retain(|row| row["id"].as_str() <= "31154");

    copy("PAXRAW_D_first12.xpt.xz", "PAXRAW_D.xpt.xz");
    let printed = survey.import(&[&widest[..], &["--json"]].concat()).json();
    assert_eq!(printed["rules"][2]["people_left"], 12);
    assert!(by_day.len() >= 10, "{}", column(&by_day, "id"));
    assert_eq!(read_rows(&survey.out()), by_day);
}

#[test]
#[ignore = "needs ACTIVITY_BANDS_DATA and ACTIVITY_BANDS_PYTHON"]
fn synthetic_wrist_minutes_are_imported_fitted_served_and_assessed() {
    let survey = Survey::empty();
    let script = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/synthetic_minutes.py");
    let tables = real_data("nhanes-2011-2014");
    Outcome::of(python().args([
        script,
        arg(&tables),
        arg(survey.folder()),
        "--adults",
        "300",
        "300",
    ]))
    .success();
    let cohort = survey.cohort(&["--allow-missing-minutes"]);
    assert!(cohort.len() > 300);
    assert_matches(&cohort, &read_rows(&survey.folder().join("expected.csv")));

    let (table, model) = (survey.out(), survey.folder().join("model.json"));
    let fit = "--x sex,age,weight_kg --y q0* --response quantiles --weights survey_weight \
               --summaries mean_intensity,sedentary_share,mvpa_minutes --name synthetic-wrist";
    cli::run(
        ["fit", arg(&table), "--out", arg(&model)]
            .into_iter()
            .chain(fit.split(' ')),
    )
    .success();
    let app = TestApp::start_with(&["--model", arg(&model)]);
    let card = app.get("/v1/models/synthetic-wrist");
    assert!(
        card.text().contains("NHANES 2011-2014") && card.text().contains("19.614"),
        "{}",
        card.text()
    );

    // Five days, each worn for 700 minutes that lie on the centre of the band, or at a fifth of it.
    let mut request = json!({"model": "synthetic-wrist", "sex": "female", "age": 45, "weight_kg": 70, "coverage": 0.9});
    let bands = app.post("/v1/bands", &request).json(200);
    let [probabilities, center] =
        ["probabilities", "center"].map(|name| Vec::<f64>::deserialize(&bands[name]).unwrap());
    let intensity = |minute: usize| {
        let probability = (minute % 1440 + 1) as f64 / 700.0;
        center[probabilities
            .partition_point(|&p| p < probability)
            .min(center.len() - 1)]
    };
    let wear: Vec<_> = (0..5 * 1440).map(|minute| minute % 1440 < 700).collect();
    for (scale, position) in [(1.0, "inside"), (0.2, "below")] {
        let values: Vec<_> = (0..wear.len())
            .map(|minute| scale * intensity(minute))
            .collect();
        request["placement"] = json!("wrist");
        request["unit"] = json!("mims");
        request["minutes"] =
            json!({"start": "2024-03-04T00:00:00", "values": values, "wear": wear});
        let answer = app.post("/v1/assessments", &request).json(200);
        assert_eq!(answer["patient"]["wear_minutes"], 3500);
        assert_eq!(answer["verdicts"][0]["position"], position);
    }
    request["placement"] = json!("hip");
    app.post("/v1/assessments", &request).problem(422);
}
