//! A metric of your own: bedtimes on a clock, where 23:50 is near 00:10 and no mean makes sense.

mod common;

use activity_bands::engine::{DepthRegion, ExactEmbedding, Kernel, Metric, Settings};

/// Hours apart, the short way round.
struct Clock;

impl Metric for Clock {
    fn distance(&self, a: &[f64], b: &[f64]) -> f64 {
        let apart = (a[0] - b[0]).rem_euclid(24.0);
        apart.min(24.0 - apart)
    }
}

fn held() -> anyhow::Result<[f64; 2]> {
    let [sample, fresh] =
        common::samples(|x, noise| vec![(22.0 + 3.0 * x + (0.5 + x) * noise.normal()) % 24.0])?;

    let embed = |train: &_| ExactEmbedding::fit(train, Clock, Kernel::Laplace);
    let region = DepthRegion::fit_with(&sample, &Settings::default(), embed)?;
    common::held(&fresh, |x, y, coverage| {
        region.judge(x, y).in_region(coverage.into())
    })
}

fn main() -> anyhow::Result<()> {
    held().map(common::report)
}

#[test]
fn a_region_in_a_metric_of_your_own_holds_its_coverage() {
    common::assert_calibrated(held().unwrap());
}
