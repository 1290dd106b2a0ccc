//! A scalar with two modes. Its region comes as two intervals, with the empty middle left out.

use activity_bands::engine::{Coverage, DepthRegion, Interval, Points, Sample, Settings, Space};
use rand::rngs::ChaCha8Rng;
use rand::{RngExt, SeedableRng};
use rand_distr::StandardNormal;

/// The 0.9 region at x = 1, where the modes are -3 and 5, each with a deviation of 1.
fn region_at_one() -> anyhow::Result<Vec<Interval>> {
    let mut rng = ChaCha8Rng::seed_from_u64(0);
    let x: Vec<f64> = (0..3000).map(|_| rng.random_range(0.0..2.0)).collect();
    let respond =
        |x: &f64| x + if rng.random() { 4.0 } else { -4.0 } + rng.sample::<f64, _>(StandardNormal);
    let y = x.iter().map(respond).collect();
    let sample = Sample::new(Points::column(x), Points::column(y))?;

    let region = DepthRegion::fit(&sample, &Space::scalar(), &Settings::default())?;
    Ok(region
        .intervals(&[1.0], Coverage::new(0.9)?.into())?
        .unwrap_or_default())
}

fn main() -> anyhow::Result<()> {
    for Interval { lower, upper } in region_at_one()? {
        println!("{lower:.2} to {upper:.2}");
    }
    Ok(())
}

#[test]
fn a_bimodal_response_gives_an_interval_around_each_mode() {
    let intervals = region_at_one().unwrap();
    assert_eq!(intervals.len(), 2, "{intervals:?}");
    for (interval, mode) in intervals.iter().zip([-3.0, 5.0]) {
        assert!(
            (interval.lower - (mode - 1.645)).abs() < 0.5,
            "{interval:?}"
        );
        assert!(
            (interval.upper - (mode + 1.645)).abs() < 0.5,
            "{interval:?}"
        );
    }
}
