//! A vector of two correlated numbers in different units, whose spread grows with the covariate.

mod common;

use activity_bands::engine::{DepthRegion, Settings, Space};

fn held() -> anyhow::Result<[f64; 2]> {
    let [sample, fresh] = common::samples(|x, noise| {
        let (shared, own) = (noise.normal(), noise.normal());
        vec![
            3.0 * x + (0.3 + x) * shared,
            1000.0 * (0.3 + x) * (shared + 0.5 * own),
        ]
    })?;

    let region = DepthRegion::fit(&sample, &Space::vector(2), &Settings::default())?;
    common::held(&fresh, |x, y, coverage| {
        region.judge(x, y).in_region(coverage.into())
    })
}

fn main() -> anyhow::Result<()> {
    held().map(common::report)
}

#[test]
fn a_vector_region_holds_its_coverage() {
    common::assert_calibrated(held().unwrap());
}
