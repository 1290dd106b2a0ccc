use proptest::prelude::*;
use proptest::test_runner::RngSeed;
use serde_json::Value;

use super::*;
use crate::engine::{Confidence, Coverage};

fn level(coverage: f64, confidence: Option<f64>) -> Level {
    Level {
        coverage: Coverage::new(coverage).unwrap(),
        confidence: confidence.map(|sure| Confidence::new(sure).unwrap()),
    }
}

/// Each score is its own rank.
fn ranks(n: usize) -> Calibration {
    let scores: Vec<_> = (1..=n).map(|rank| rank as f64).collect();
    Calibration::new(&scores, &vec![0.1; n])
        .unwrap()
        .with_beta_law_if(true)
}

#[test]
fn ranks_are_those_of_exact_fractions_and_of_the_beta_law() {
    let table = include_str!("../../../../tests/fixtures/golden/ranks.csv");
    assert!(table.lines().count() > 500);
    for line in table.lines().skip(1) {
        let cells: Vec<Option<f64>> = line.split(',').map(|cell| cell.parse().ok()).collect();
        let (calibration, coverage) = (ranks(cells[0].unwrap() as usize), cells[1].unwrap());
        let found = [None, Some(0.9), Some(0.95)]
            .map(|sure| calibration.threshold(level(coverage, sure)).ok());
        assert_eq!(found, cells[2..], "{line}");
    }
}

#[test]
fn tied_weighted_scores_give_the_independent_thresholds_and_p_values() {
    let golden: Value = serde_json::from_str(include_str!(
        "../../../../tests/fixtures/golden/weighted-conformal.json"
    ))
    .unwrap();
    let numbers = |key: &str| Vec::<f64>::deserialize(&golden[key]).unwrap();
    let calibration = Calibration::new(&numbers("scores"), &numbers("weights")).unwrap();

    for case in golden["thresholds"].as_array().unwrap() {
        let found = calibration.threshold(level(case["coverage"].as_f64().unwrap(), None));
        assert_eq!(found.ok(), case["threshold"].as_f64(), "{case}");
    }
    for case in golden["p_values"].as_array().unwrap() {
        let found = calibration.p_value(case["score"].as_f64().unwrap());
        assert!(
            (found - case["p_value"].as_f64().unwrap()).abs() < 1e-12,
            "{case}"
        );
    }
}

#[test]
fn a_refusal_names_the_highest_level_that_is_answered() {
    let calibration = ranks(20);
    let refusal = |coverage, confidence| {
        calibration
            .threshold(level(coverage, confidence))
            .unwrap_err()
            .to_string()
    };

    assert_eq!(
        refusal(0.99, None),
        "coverage is 0.99, but this model supports at most 0.9523"
    );
    assert_eq!(calibration.threshold(level(0.9523, None)), Ok(20.0));
    assert_eq!(
        refusal(0.9, Some(0.9)),
        "confidence is 0.9, but at coverage 0.9 this model supports at most 0.8784"
    );
    assert_eq!(calibration.threshold(level(0.9, Some(0.8784))), Ok(20.0));
}

#[test]
fn weighted_rows_have_no_confidence_without_a_bootstrap() {
    let calibration = Calibration::new(&[1.0, 2.0, 3.0], &[1.0, 2.0, 2.0])
        .unwrap()
        .with_beta_law_if(true);
    assert_eq!(
        calibration.threshold(level(0.1, Some(0.5))),
        Err(Unsupported::NoBootstrap)
    );
}

fn rows() -> impl Strategy<Value = Vec<(f64, f64)>> {
    prop::collection::vec(((-20..20).prop_map(f64::from), 0.1..10.0), 1..80)
}

fn calibrate(rows: &[(f64, f64)], scale: f64) -> Calibration {
    let (scores, weights): (Vec<_>, Vec<_>) = rows
        .iter()
        .map(|&(score, weight)| (score, scale * weight))
        .unzip();
    Calibration::new(&scores, &weights).unwrap()
}

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(0), ..ProptestConfig::default() })]

    #[test]
    fn reordering_scores_or_rescaling_weights_changes_no_threshold(
        (rows, shuffled) in rows().prop_flat_map(|rows| (Just(rows.clone()), Just(rows).prop_shuffle())),
        scale in 1e-6..1e6,
        coverage in 0.01..0.99,
    ) {
        let level = level(coverage, None);
        prop_assert_eq!(calibrate(&rows, 1.0).threshold(level).ok(), calibrate(&shuffled, scale).threshold(level).ok());
    }

    #[test]
    fn a_score_is_within_the_threshold_just_when_its_p_value_is_over_the_miscoverage(
        rows in rows(),
        score in (-42..42).prop_map(|half| f64::from(half) / 2.0),
        coverage in 0.01..0.99,
    ) {
        let calibration = calibrate(&rows, 1.0);
        let threshold = calibration.threshold(level(coverage, None)).unwrap_or(f64::INFINITY);
        prop_assert_eq!(score <= threshold, calibration.p_value(score) > 1.0 - coverage);
    }
}
