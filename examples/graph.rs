//! A weighted graph of two communities, which draw apart as the covariate grows.

mod common;

use activity_bands::engine::{DepthRegion, Kernel, Settings, Space};

const NODES: usize = 6;

fn held() -> anyhow::Result<[f64; 2]> {
    let [sample, fresh] = common::samples(|x, noise| {
        let edges = (0..NODES).flat_map(|from| (from + 1..NODES).map(move |to| (from, to)));
        let strength = |(from, to): (usize, usize)| if from % 2 == to % 2 { x } else { -x };
        edges
            .map(|edge| (strength(edge) + 0.3 * noise.normal()).exp())
            .collect()
    })?;

    let mut settings = Settings::default();
    settings.kernel = Kernel::Laplace;
    let region = DepthRegion::fit(&sample, &Space::graph(NODES), &settings)?;
    common::held(&fresh, |x, y, coverage| {
        region.judge(x, y).in_region(coverage.into())
    })
}

fn main() -> anyhow::Result<()> {
    held().map(common::report)
}

#[test]
fn a_graph_region_holds_its_coverage() {
    common::assert_calibrated(held().unwrap());
}
