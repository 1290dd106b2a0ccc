use proptest::prelude::*;
use proptest::test_runner::RngSeed;
use serde::Deserialize;

use super::compact::{CompactEmbedding, Features};
use super::*;
use crate::engine::kernel::Similarity;
use crate::engine::smoothing::Smoother;
use crate::engine::{Euclidean, Kernel, Sample, Space};

#[derive(Deserialize)]
struct Golden {
    probabilities: Vec<f64>,
    x: Vec<Vec<f64>>,
    y: Vec<Vec<f64>>,
    weights: Vec<f64>,
    x_bandwidth: f64,
    y_bandwidth: f64,
    ridge: f64,
    query_x: Vec<Vec<f64>>,
    query_y: Vec<Vec<f64>>,
    embedding_weights: Vec<Vec<f64>>,
    conditional_depth: ByKernel,
    unconditional_depth: ByKernel,
}

#[derive(Deserialize)]
struct ByKernel {
    gaussian: Vec<f64>,
    laplace: Vec<f64>,
}

#[track_caller]
fn assert_close(found: &[f64], expected: &[f64], tolerance: f64) {
    assert_eq!(found.len(), expected.len());
    assert!(
        found
            .iter()
            .zip(expected)
            .all(|(a, b)| (a - b).abs() < tolerance),
        "{found:?} is not {expected:?}"
    );
}

#[test]
fn weights_and_depths_match_an_independent_computation() {
    let golden: Golden = serde_json::from_str(include_str!(
        "../../../tests/fixtures/golden/embedding.json"
    ))
    .unwrap();
    let space = Space::quantiles(golden.probabilities).unwrap();
    let [y, query_y] = [golden.y, golden.query_y]
        .map(|rows| space.all_coordinates(&Points::from_rows(rows).unwrap()));
    let [x, query_x] = [golden.x, golden.query_x].map(|rows| Points::from_rows(rows).unwrap());
    let tuning = Tuning {
        x_bandwidth: golden.x_bandwidth,
        y_bandwidth: golden.y_bandwidth,
        ridge: golden.ridge,
    };
    let no_x = Sample::unconditional(query_y.clone()).unwrap();

    for (sample, queries, expected) in [
        (
            Sample::new(x, y.clone()),
            &query_x,
            golden.conditional_depth,
        ),
        (
            Sample::unconditional(y),
            no_x.x(),
            golden.unconditional_depth,
        ),
    ] {
        let sample = sample
            .unwrap()
            .with_weights(golden.weights.clone())
            .unwrap();
        for (kernel, depths) in [
            (Kernel::Gaussian, expected.gaussian),
            (Kernel::Laplace, expected.laplace),
        ] {
            let embedding =
                ExactEmbedding::with_tuning(&sample, Euclidean, kernel, tuning).unwrap();
            assert_close(&embedding.depths(queries, &query_y), &depths, 1e-9);
            for (x, weights) in queries
                .rows()
                .zip(&golden.embedding_weights)
                .filter(|(x, _)| !x.is_empty())
            {
                assert_close(&embedding.weights(x), weights, 1e-9);
            }
        }
    }
}

#[test]
fn spatial_depth_in_the_plane_is_one_minus_the_squared_mean_direction() {
    let y = Points::from_rows([[3.0, 4.0], [0.0, 2.0], [-7.0, 0.0]]).unwrap();
    let depth = SpatialDepth::new(&Sample::unconditional(y).unwrap(), Euclidean);
    // The unit vectors from the origin sum to (-0.4, 1.8).
    assert_close(
        &[depth.depth(&[], &[0.0, 0.0])],
        &[1.0 - (0.16 + 3.24) / 9.0],
        1e-12,
    );
}

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(0), cases: 64, ..ProptestConfig::default() })]

    #[test]
    fn the_compact_embedding_with_every_point_a_landmark_is_the_exact_one(
        rows in prop::collection::vec(([-2.0..2.0, -2.0..2.0], [-2.0..2.0, -2.0..2.0], 0.2..5.0), 5..25),
        (x, y) in ([-2.0..2.0, -2.0..2.0], [-2.0..2.0, -2.0..2.0]),
        kernel in prop::sample::select(&[Kernel::Gaussian, Kernel::Laplace][..]),
        ridge in 1e-3..1.0,
    ) {
        let (xs, ys, weights): (Vec<_>, Vec<_>, Vec<_>) = rows.into_iter().collect();
        let [xs, ys] = [xs, ys].map(|rows| Points::from_rows(rows).unwrap());
        let sample = Sample::new(xs.clone(), ys.clone()).unwrap().with_weights(weights).unwrap();
        let tuning = Tuning { x_bandwidth: 0.7, y_bandwidth: 0.6, ridge };
        let exact = ExactEmbedding::with_tuning(&sample, Euclidean, kernel, tuning).unwrap();

        let similarity = Similarity::new(Euclidean, kernel, tuning.y_bandwidth).unwrap();
        let features = Features::new(&similarity, &ys, &ys).unwrap();
        let tuned = Smoother::fit_at((&xs, &features.values, sample.weights()), &xs, (tuning.x_bandwidth, ridge));
        let (compact, own_depths) = CompactEmbedding::assemble(similarity, ys, &features, tuned);

        assert_close(&[compact.depth(&x, &y)], &[exact.depth(&x, &y)], 1e-7);
        assert_close(&own_depths, &exact.leave_one_out().unwrap(), 1e-7);
    }
}
