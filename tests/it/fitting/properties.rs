//! What holds of every fit, on seeded random data of any size, scale and settings.

use activity_bands::engine::{
    Algorithm, Band, CdfKind, CentralInterval, Coverage, DepthRegion, EmbeddingKind, Level, Points,
    Sample, Settings, Space,
};
use proptest::prelude::*;
use proptest::test_runner::RngSeed;
use rand::rngs::ChaCha8Rng;
use rand::{RngExt, SeedableRng};
use serde::Serialize;
use serde::de::DeserializeOwned;

const GRID: [f64; 6] = [0.05, 0.3, 0.5, 0.8, 0.95, 0.99];

/// Weighted quantile functions with a mass at zero, on two covariates.
fn sample() -> impl Strategy<Value = Sample> {
    (any::<u64>(), 80..300usize, -6..8i32, 0.0..1.5f64).prop_map(
        |(seed, rows, magnitude, resting)| {
            let mut rng = ChaCha8Rng::seed_from_u64(seed);
            let x: Vec<_> = (0..rows)
                .map(|_| [rng.random_range(-2.0..2.0), f64::from(rng.random::<bool>())])
                .collect();
            let y = x.iter().map(|x| {
                let scale = 10f64.powi(magnitude) * (x[0] + rng.random_range(0.0..2.0f64)).exp();
                let resting = resting * rng.random::<f64>();
                GRID.map(|p| scale * (-(1.0 - p).ln() - resting).max(0.0))
            });
            let y = Points::from_rows(y).unwrap();
            let weights = (0..rows).map(|_| rng.random_range(1.0..3.0)).collect();
            Sample::new(Points::from_rows(&x).unwrap(), y)
                .unwrap()
                .with_weights(weights)
                .unwrap()
        },
    )
}

fn settings() -> impl Strategy<Value = Settings> {
    let cdf = prop::sample::select(&[CdfKind::Gamlss, CdfKind::Knn, CdfKind::NadarayaWatson][..]);
    (any::<u64>(), cdf, 0..3, prop::bool::weighted(0.2)).prop_map(
        |(seed, cdf, variant, is_exact)| {
            let mut settings = Settings::default();
            (settings.seed, settings.cdf) = (seed, cdf);
            match variant {
                0 => settings.algorithm = Algorithm::Homoscedastic,
                splits => settings.splits = splits as u8 + 1,
            }
            if is_exact {
                settings.embedding = EmbeddingKind::Exact;
            }
            settings
        },
    )
}

/// Covariates in and far beyond the sample's, and two rising levels.
fn question() -> impl Strategy<Value = ([f64; 2], [Level; 2])> {
    let level = |coverage| Level::from(Coverage::new(coverage).unwrap());
    ([-6.0..6.0, 0.0..1.0], 0.01..0.5, 0.5..0.9)
        .prop_map(move |(x, low, high)| (x, [level(low), level(high)]))
}

fn saved<T: Serialize + DeserializeOwned>(fitted: &T) -> T {
    serde_json::from_str(&serde_json::to_string(fitted).unwrap()).unwrap()
}

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(0), cases: 64, max_shrink_iters: 0, ..ProptestConfig::default() })]

    #[test]
    fn bands_are_finite_non_negative_monotone_ordered_and_nested(sample in sample(), settings in settings(), (x, levels) in question()) {
        let band = Band::fit(&sample, &Space::quantiles(GRID.to_vec()).unwrap(), &settings).unwrap();
        let at = band.at(&x);
        let [inner, outer] = levels.map(|level| at.bounds(level).unwrap());

        let curves = [&outer.lower[..], &inner.lower, at.center(), &inner.upper, &outer.upper];
        for curve in curves {
            prop_assert!(curve.is_sorted() && curve[0] >= 0.0 && curve.iter().all(|value| value.is_finite()));
        }
        prop_assert!((0..GRID.len()).all(|point| curves.map(|curve| curve[point]).is_sorted()));
        prop_assert_eq!(saved(&band).at(&x).bounds(levels[1]).unwrap(), outer);
    }

    #[test]
    fn in_region_agrees_with_the_p_value_and_the_least_depth(sample in sample(), settings in settings(), (_, levels) in question()) {
        let region = DepthRegion::fit(&sample, &Space::quantiles(GRID.to_vec()).unwrap(), &settings).unwrap();
        let reopened = saved(&region);
        for (x, y) in sample.x().rows().zip(sample.y().rows()).take(20) {
            let (judged, again) = (region.judge(x, y), reopened.judge(x, y));
            prop_assert_eq!((judged.depth(), judged.p_value()), (again.depth(), again.p_value()));
            for level in levels {
                let (is_inside, least) = (judged.in_region(level).unwrap(), region.least_depth(x, level).unwrap());
                prop_assert_eq!(is_inside, judged.p_value() > 1.0 - level.coverage.get());
                prop_assert!(is_inside == (judged.depth() >= least) || (judged.depth() / least - 1.0).abs() < 1e-6);
            }
        }
    }

    #[test]
    fn an_interval_holds_its_median_and_the_centiles_that_it_should(sample in sample(), settings in settings(), (x, levels) in question()) {
        let tops = Points::column(sample.y().rows().map(|y| y[GRID.len() - 1]).collect());
        let fitted = CentralInterval::fit(&Sample::new(sample.x().clone(), tops.clone()).unwrap(), &settings).unwrap();
        let at = fitted.at(&x);
        let [inner, outer] = levels.map(|level| at.interval(level).unwrap());

        prop_assert!([0.0, outer.lower, inner.lower, at.median(), inner.upper, outer.upper].is_sorted());
        prop_assert_eq!(saved(&fitted).at(&x).interval(levels[1]).unwrap(), outer);
        for value in tops.rows().take(20).map(|row| row[0]) {
            let is_central = (at.centile(value) - 50.0).abs() < 50.0 * levels[1].coverage.get();
            prop_assert_eq!(is_central, (outer.lower..=outer.upper).contains(&value));
        }
    }
}
