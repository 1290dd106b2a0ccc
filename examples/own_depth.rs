//! A depth of your own. This one ignores the covariate, and the conditional CDF makes up for it.

mod common;

use activity_bands::engine::{Depth, DepthRegion, Euclidean, Metric, Points, Sample, Settings};

/// High where the mean distance to some training responses is low.
struct Closeness(Points);

impl Depth for Closeness {
    fn depth(&self, _x: &[f64], y: &[f64]) -> f64 {
        let total: f64 = self
            .0
            .rows()
            .map(|other| Euclidean.distance(y, other))
            .sum();
        1.0 / (1.0 + total / self.0.len() as f64)
    }
}

fn held() -> anyhow::Result<[f64; 2]> {
    let [sample, fresh] =
        common::samples(|x, noise| vec![(0.2 + x) * noise.normal(), (0.2 + x) * noise.normal()])?;

    let learn = |train: &Sample| Points::from_rows(train.y().rows().take(100)).map(Closeness);
    let region = DepthRegion::fit_with(&sample, &Settings::default(), learn)?;
    common::held(&fresh, |x, y, coverage| {
        region.judge(x, y).in_region(coverage.into())
    })
}

fn main() -> anyhow::Result<()> {
    held().map(common::report)
}

#[test]
fn a_depth_of_your_own_is_calibrated_at_each_covariate() {
    common::assert_calibrated(held().unwrap());
}
