//! What the examples share: synthetic rows, and a count of how many a region holds.

use activity_bands::engine::{Coverage, Points, Sample};
use rand::rngs::ChaCha8Rng;
use rand::{RngExt, SeedableRng};
use rand_distr::StandardNormal;

/// The share that every example's region should hold.
pub(crate) const COVERAGE: f64 = 0.9;

/// Seeded noise.
pub(crate) struct Noise(ChaCha8Rng);

impl Noise {
    pub(crate) fn normal(&mut self) -> f64 {
        self.0.sample(StandardNormal)
    }
}

/// A sample to fit and a fresh one to test on, with one covariate that is uniform on 0 to 1.
pub(crate) fn samples(
    respond: impl Fn(f64, &mut Noise) -> Vec<f64>,
) -> anyhow::Result<[Sample; 2]> {
    let mut noise = Noise(ChaCha8Rng::seed_from_u64(0));
    let mut draw = || {
        let x: Vec<f64> = (0..4000).map(|_| noise.0.random()).collect();
        let y = Points::from_rows(x.iter().map(|&x| respond(x, &mut noise)))?;
        Sample::new(Points::column(x), y)
    };
    Ok([draw()?, draw()?])
}

/// The share of `fresh` that `holds` is true of, where x is under a half and where it is over.
pub(crate) fn held<E: std::error::Error + Send + Sync + 'static>(
    fresh: &Sample,
    holds: impl Fn(&[f64], &[f64], Coverage) -> Result<bool, E>,
) -> anyhow::Result<[f64; 2]> {
    let mut halves = [(0.0, 0.0); 2];
    for (x, y) in fresh.x().rows().zip(fresh.y().rows()) {
        let (held, all) = &mut halves[usize::from(x[0] > 0.5)];
        *held += f64::from(holds(x, y, Coverage::new(COVERAGE)?)?);
        *all += 1.0;
    }
    Ok(halves.map(|(held, all)| held / all))
}

pub(crate) fn report([low, high]: [f64; 2]) {
    println!("coverage {COVERAGE}: held {low:.3} of fresh rows at low x, and {high:.3} at high x");
}

/// Sampling alone gives each half a standard error of about 0.013.
#[cfg(test)]
pub(crate) fn assert_calibrated(halves: [f64; 2]) {
    assert!(
        halves.iter().all(|held| (held - COVERAGE).abs() < 0.04),
        "{halves:?}"
    );
}
