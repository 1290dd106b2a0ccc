//! A curve, with a band that holds the whole of it.

mod common;

use activity_bands::engine::{Band, Position, Settings, Space};

fn held() -> anyhow::Result<[f64; 2]> {
    let hours: Vec<f64> = (0..24).map(f64::from).collect();
    let [sample, fresh] = common::samples(|x, noise| {
        let (level, swing) = (noise.normal(), 5.0 * x + (0.5 + x) * noise.normal());
        hours
            .iter()
            .map(|hour| level + swing * (hour / 4.0).sin())
            .collect()
    })?;

    let band = Band::fit(&sample, &Space::curve(hours)?, &Settings::default())?;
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
fn a_band_holds_whole_curves() {
    common::assert_calibrated(held().unwrap());
}
