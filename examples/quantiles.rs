//! A distribution for each row, as its quantile function, with a mass at zero as activity has.

mod common;

use activity_bands::engine::{Band, Position, Settings, Space};

fn held() -> anyhow::Result<[f64; 2]> {
    let probabilities: Vec<f64> = (1..20).map(|step| f64::from(step) / 20.0).collect();
    let [sample, fresh] = common::samples(|x, noise| {
        let (mean, resting) = (
            400.0 * (0.4 * noise.normal() - x).exp(),
            0.4 + 0.1 * noise.normal(),
        );
        probabilities
            .iter()
            .map(|p| mean * (-(1.0 - p).ln() - resting).max(0.0))
            .collect()
    })?;

    let band = Band::fit(
        &sample,
        &Space::quantiles(probabilities)?,
        &Settings::default(),
    )?;
    common::held(&fresh, |x, y, coverage| {
        band.at(x)
            .bounds(coverage.into())
            .map(|bounds| bounds.position(y) == Position::Inside)
    })
}

fn main() -> anyhow::Result<()> {
    held().map(common::report)
}

#[test]
fn a_band_holds_whole_quantile_functions() {
    common::assert_calibrated(held().unwrap());
}
