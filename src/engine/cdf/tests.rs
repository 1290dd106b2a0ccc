use rand::RngExt;
use rand_distr::StandardNormal;
use statrs::distribution::{ContinuousCDF, Normal};

use super::*;
use crate::engine::Points;
use crate::engine::random::{Purpose, stream};

const KINDS: [CdfKind; 3] = [CdfKind::Gamlss, CdfKind::Knn, CdfKind::NadarayaWatson];

/// Fits scores of `score(x, z)`, with x uniform on -1 to 1 and z standard normal.
fn fit(cdf: CdfKind, score: fn(f64, f64) -> f64) -> ConditionalCdf {
    let mut rng = stream(0, Purpose::Simulation, 0);
    let x: Vec<f64> = (0..5000).map(|_| rng.random_range(-1.0..1.0)).collect();
    let scores: Vec<_> = x
        .iter()
        .map(|&x| score(x, rng.sample(StandardNormal)))
        .collect();
    let sample = Sample::new(Points::column(x), Points::column(scores.clone())).unwrap();
    ConditionalCdf::fit(
        &sample,
        &scores,
        &Settings {
            cdf,
            ..Settings::default()
        },
    )
    .unwrap()
}

/// The largest gap between the fitted and the true CDF, for a score that rises with z.
fn worst_gap(cdf: CdfKind, score: fn(f64, f64) -> f64) -> f64 {
    let (fitted, chance) = (fit(cdf, score), |z| Normal::standard().cdf(z));
    let points = [-0.7, -0.3, 0.0, 0.3, 0.7]
        .into_iter()
        .flat_map(|x| [-1.6, -0.7, 0.0, 0.7, 1.6].map(|z| (x, z)));
    points
        .map(|(x, z)| (chance(fitted.at(&[x]).z(score(x, z))) - chance(z)).abs())
        .fold(0.0, f64::max)
}

#[test]
fn each_estimator_recovers_a_curved_location_and_a_growing_scale() {
    // Ignoring x would be off by 0.35.
    let score = |x: f64, z: f64| (0.8 * (3.0 * x).sin() + (0.4 * x).exp() * z).exp();
    for (cdf, tolerance) in KINDS.into_iter().zip([0.05, 0.09, 0.07]) {
        let gap = worst_gap(cdf, score);
        assert!(gap < tolerance, "{cdf:?} is off by {gap}");
    }
}

#[test]
fn the_gamlss_follows_a_skew_that_changes_with_the_covariate() {
    let gap = worst_gap(CdfKind::Gamlss, |x, z| {
        (z.asinh() + 0.9 * x).sinh() - (0.9 * x).sinh()
    });
    assert!(gap < 0.035, "{gap}");
}

#[test]
fn every_cdf_rises_strictly_and_inverts_even_with_ties_and_far_out() {
    let scores: [fn(f64, f64) -> f64; 3] = [|x, z| x + z, |x, z| (x + z).max(0.0), |_, _| 2.0];
    for (cdf, score) in KINDS
        .into_iter()
        .flat_map(|cdf| scores.map(|score| (cdf, score)))
    {
        let fitted = fit(cdf, score);
        assert_eq!(fitted.check(1), Ok(()));
        for x in [-50.0, 0.2, 1.0] {
            let (at, values) = (
                fitted.at(&[x]),
                [-1e3, -9.0, -0.5, 0.0, 0.01, 2.0, 9.0, 1e3],
            );
            assert!(
                values.map(|value| at.z(value)).is_sorted_by(|a, b| a < b),
                "{cdf:?}"
            );
            for value in values {
                let back = at.score(at.z(value));
                assert!(
                    (back - value).abs() < 1e-6 * (1.0 + value.abs()),
                    "{cdf:?}: {value} came back as {back}"
                );
            }
        }
    }
}
