//! A clustered survey that under-samples the most variable people. Only weighted calibration then
//! covers the population, and only the survey bootstrap says how surely.

use activity_bands::engine::{
    Confidence, Coverage, DepthRegion, Interval, Level, Points, Sample, Settings, Space,
};
use rand::rngs::ChaCha8Rng;
use rand::{RngExt, SeedableRng};
use rand_distr::StandardNormal;
use statrs::distribution::{ContinuousCDF, Normal};

const SURVEYS: u64 = 200;
const COVERAGE: f64 = 0.9;
/// Each kind of person: their share of the population, their share of the sample, their deviation.
const KINDS: [(f64, f64, f64); 2] = [(0.7, 0.9, 1.0), (0.3, 0.1, 3.0)];
/// The deviation of what the people of one sampling unit have in common.
const CLUSTER_DEVIATION: f64 = 0.5;

/// 30 strata, with 2 units of 40 people in each: without its design, and with it.
fn survey(seed: u64) -> anyhow::Result<[Sample; 2]> {
    let mut rng = ChaCha8Rng::seed_from_u64(seed);
    let (mut y, mut weights, mut design) = (Vec::new(), Vec::new(), Vec::new());
    for unit in 0..60 {
        let common = CLUSTER_DEVIATION * rng.sample::<f64, _>(StandardNormal);
        for _ in 0..40 {
            let (in_population, in_sample, deviation) =
                KINDS[usize::from(rng.random_bool(KINDS[1].1))];
            y.push(common + deviation * rng.sample::<f64, _>(StandardNormal));
            weights.push(in_population / in_sample);
            design.push((unit / 2, unit % 2));
        }
    }
    let plain = Sample::unconditional(Points::column(y))?;
    Ok([
        plain.clone(),
        plain.with_weights(weights)?.with_design(design)?,
    ])
}

/// The exact share of the population in a region.
fn content(region: &DepthRegion, level: Level) -> anyhow::Result<f64> {
    let mut content = 0.0;
    for Interval { lower, upper } in region.intervals(&[], level)?.unwrap_or_default() {
        for (share, _, deviation) in KINDS {
            let law = Normal::new(0.0, deviation.hypot(CLUSTER_DEVIATION))?;
            content += share * (law.cdf(upper) - law.cdf(lower));
        }
    }
    Ok(content)
}

/// The mean content unweighted and weighted, and how often confidence 0.9 reached the coverage.
fn results() -> anyhow::Result<[f64; 3]> {
    let on_average = Level::from(Coverage::new(COVERAGE)?);
    let surely = Level {
        confidence: Some(Confidence::new(0.9)?),
        ..on_average
    };
    let mut bootstrapped = Settings::default();
    bootstrapped.bootstrap = 200;

    let mut sums = [0.0; 3];
    for seed in 0..SURVEYS {
        let [plain, designed] = survey(seed)?;
        let unweighted = DepthRegion::fit(&plain, &Space::scalar(), &Settings::default())?;
        let weighted = DepthRegion::fit(&designed, &Space::scalar(), &bootstrapped)?;
        sums[0] += content(&unweighted, on_average)?;
        sums[1] += content(&weighted, on_average)?;
        sums[2] += f64::from(content(&weighted, surely)? >= COVERAGE);
    }
    Ok(sums.map(|sum| sum / SURVEYS as f64))
}

fn main() -> anyhow::Result<()> {
    let [unweighted, weighted, reached] = results()?;
    println!("coverage {COVERAGE}, over {SURVEYS} surveys");
    println!(
        "mean share of the population held: {unweighted:.3} unweighted, {weighted:.3} weighted"
    );
    println!("with confidence 0.9, {reached:.3} of the surveys reached the coverage");
    Ok(())
}

#[test]
fn weighted_calibration_covers_the_population_where_unweighted_does_not() {
    let [unweighted, weighted, reached] = results().unwrap();
    assert!(unweighted < 0.85, "{unweighted}");
    assert!((weighted - COVERAGE).abs() < 0.01, "{weighted}");
    assert!(reached > 0.84, "{reached}");
}
