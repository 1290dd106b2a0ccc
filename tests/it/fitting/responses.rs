//! Each kind of response and covariate, from a table to `score` and to the service.

use serde_json::{Value, json};

use super::{Desk, share, synthetic};
use crate::support::app::TestApp;
use crate::support::cli::arg;

type Row = fn(f64, &mut dyn FnMut() -> f64) -> Vec<f64>;

/// Fits 1,500 rows, checks the coverage of 3,000 more, and serves the model.
#[track_caller]
fn calibrated(header: &str, row: Row, flags: &str) -> (Desk, TestApp) {
    let desk = Desk::fitted(&synthetic(header, 1500, 0, row), flags);
    let held = share(
        &desk.scores(&synthetic(header, 3000, 1, row), "--coverage 0.9"),
        "in_region_0.9",
        "true",
    );
    assert!((held - 0.9).abs() < 0.045, "{flags}: {held}");
    let app = TestApp::start_with(&["--model", arg(&desk.model())]);
    (desk, app)
}

fn regions(app: &TestApp, covariates: &Value) -> Value {
    app.post(
        "/v1/models/model/regions",
        &json!({"covariates": covariates, "coverage": 0.9}),
    )
    .json(200)
}

fn is_inside(app: &TestApp, covariates: &Value, response: &Value) -> bool {
    let request = json!({"covariates": covariates, "response": response, "coverage": 0.9});
    app.post("/v1/models/model/scores", &request).json(200)["verdicts"][0]["in_depth_region"]
        .as_bool()
        .unwrap()
}

#[test]
fn a_scalars_intervals_are_just_the_values_that_score_inside() {
    let two_modes: Row = |x, noise| vec![x, x + 4.0 * noise().signum() + noise()];
    let (desk, app) = calibrated("dose,y", two_modes, "--x dose --y y");
    let dose = json!({"dose": 0.5});

    let answer = regions(&app, &dose);
    let intervals = answer["regions"][0]["intervals"].as_array().unwrap();
    assert_eq!(intervals.len(), 2, "{answer}");
    for (end, inward) in intervals
        .iter()
        .flat_map(|part| [(&part["lower"], 1e-6), (&part["upper"], -1e-6)])
    {
        assert!(is_inside(
            &app,
            &dose,
            &json!(end.as_f64().unwrap() + inward)
        ));
        assert!(!is_inside(
            &app,
            &dose,
            &json!(end.as_f64().unwrap() - inward)
        ));
    }
    let printed = intervals
        .iter()
        .map(|part| format!("[{} {}]", part["lower"], part["upper"]))
        .collect::<Vec<_>>();
    assert_eq!(
        desk.scores("dose,y\n0.5,0", "--coverage 0.9")[0]["intervals_0.9"],
        printed.join(" ")
    );
}

#[test]
fn with_no_covariates_the_region_is_a_tolerance_region() {
    let (_desk, app) = calibrated("y", |_, noise| vec![noise()], "--y y");
    let upper = |request: Value| {
        let answer = app.post("/v1/models/model/regions", &request).json(200);
        answer["regions"][0]["intervals"][0]["upper"]
            .as_f64()
            .unwrap()
    };
    let (on_average, surely) = (
        upper(json!({"coverage": 0.9})),
        upper(json!({"coverage": 0.9, "confidence": 0.95})),
    );
    assert!(
        (on_average - 1.645).abs() < 0.25 && surely > on_average,
        "{on_average} and {surely}"
    );
}

#[test]
fn a_vectors_region_follows_its_correlation_and_a_category() {
    let row: Row = |x, noise| {
        let (site, shared) = ((3.0 * x).floor(), noise());
        vec![
            site,
            shared + if site == 1.0 { 8.0 } else { 0.0 },
            1000.0 * (shared + 0.3 * noise()),
        ]
    };
    let (_desk, app) = calibrated(
        "site,a,b",
        row,
        "--x site --categorical site --y a,b --response vector",
    );
    assert!(is_inside(&app, &json!({"site": 1}), &json!([9, 1000])));
    assert!(!is_inside(&app, &json!({"site": 2}), &json!([9, 1000])));
    assert!(!is_inside(
        &app,
        &json!({"site": "1"}),
        &json!([10.5, -1500])
    ));
}

#[test]
fn a_graph_is_the_same_as_its_edges_or_as_its_whole_matrix() {
    let edges: Row = |x, noise| vec![x, x + 0.2 * noise(), 0.2 * noise(), 1.0 + 0.2 * noise()];
    let matrix = |x: f64, noise: &mut dyn FnMut() -> f64| {
        let e = edges(x, noise);
        vec![x, 0.0, e[1], e[2], e[1], 0.0, e[3], e[2], e[3], 0.0]
    };
    let flags = "--x x --y e* --response graph";
    let (desk, app) = calibrated("x,e12,e13,e23", edges, flags);
    assert!(is_inside(&app, &json!({"x": 0.5}), &json!([0.5, 0, 1])));
    assert!(!is_inside(&app, &json!({"x": 0.5}), &json!([0.5, 1, 0])));

    let whole = Desk::fitted(
        &synthetic("x,e11,e12,e13,e21,e22,e23,e31,e32,e33", 1500, 0, matrix),
        flags,
    );
    assert!(std::fs::read(whole.model()).unwrap() == std::fs::read(desk.model()).unwrap());
}

#[test]
fn a_curve_given_a_curve_gets_a_band_around_its_mean() {
    let row: Row = |x, noise| {
        vec![
            x,
            2.0 * x,
            noise() / 10.0,
            noise() / 10.0 - x,
            noise() / 10.0 - 2.0 * x,
        ]
    };
    let (_desk, app) = calibrated(
        "dose_1,dose_2,t0,t5,t20",
        row,
        "--curve-x dose_* --y t* --response curve",
    );

    let answer = regions(&app, &json!({"dose": [0.5, 1.0]}));
    assert_eq!(answer["grid"], json!([0, 5, 20]));
    for (point, mean) in [0.0, -0.5, -1.0].into_iter().enumerate() {
        let bound = |side: &str| answer["regions"][0][side][point].as_f64().unwrap() - mean;
        // Three independent points are all within 2.11 deviations nine times in ten.
        assert!(
            (bound("lower") + 0.211).abs() < 0.06 && (bound("upper") - 0.211).abs() < 0.06,
            "{answer}"
        );
    }
}

#[test]
fn the_bundled_models_regions_are_its_bands_and_every_bad_field_is_listed() {
    let (app, path) = (TestApp::start(), "/v1/models/nhanes-2005-hip-weight");
    let person = json!({"sex": "female", "age": 45, "weight_kg": 70});
    let regions = app
        .post(&format!("{path}/regions"), &json!({"covariates": person}))
        .json(200);
    let bands = app.post("/v1/bands", &person).json(200);
    assert_eq!(regions["regions"][1]["upper"], bands["bands"][1]["upper"]);
    assert_eq!(
        regions["regions"][1]["summaries"],
        bands["bands"][1]["summaries"]
    );

    let bad = json!({"covariates": {"sex": "f", "age": 17, "wieght": 70}, "response": [1, 2], "coverage": 0.9999});
    let problem = app.post(&format!("{path}/scores"), &bad).problem(422);
    let mut pointers: Vec<_> = problem["errors"]
        .as_array()
        .unwrap()
        .iter()
        .map(|error| error["pointer"].as_str().unwrap())
        .collect();
    pointers.sort_unstable();
    assert_eq!(
        pointers,
        [
            "/covariates/age",
            "/covariates/weight_kg",
            "/covariates/wieght",
            "/coverage",
            "/response"
        ]
    );
    app.post("/v1/models/nobody/regions", &json!({}))
        .problem(404);
}
