//! The paper's Table 1: how far conditional coverage strays from nominal, as the integral over X of
//! the squared gap.

use serde::Serialize;

use super::gam::Gam;
use super::scalar::{Setting, X_RANGE, grid, mean_over_x};
use super::{Plan, Spread, StudyError, fit, subject};
use crate::engine::{Coverage, Points, Settings, Standardise};
use crate::model::{Model, Value};

const SIZES: [usize; 2] = [1000, 3000];
const COVERAGES: [Coverage; 3] = [
    Coverage::known(0.8),
    Coverage::known(0.9),
    Coverage::known(0.95),
];
const TEST_POINTS: usize = 2000;

/// As printed in arXiv 2506.08325, by setting, coverage and size: CQR, HPD-1, HPD-2, proposed.
const PUBLISHED: [[[[f64; 4]; 2]; 3]; 2] = [
    [
        [[0.454, 0.218, 0.222, 0.031], [0.453, 0.215, 0.224, 0.034]],
        [[0.341, 0.101, 0.104, 0.026], [0.338, 0.099, 0.105, 0.029]],
        [[0.179, 0.029, 0.050, 0.011], [0.177, 0.030, 0.050, 0.012]],
    ],
    [
        [
            [0.0211, 0.0526, 0.0465, 0.0484],
            [0.0194, 0.0537, 0.0478, 0.0488],
        ],
        [
            [0.0215, 0.0256, 0.0286, 0.0291],
            [0.0193, 0.0269, 0.0294, 0.0303],
        ],
        [
            [0.0132, 0.0122, 0.0143, 0.0210],
            [0.0133, 0.0100, 0.0134, 0.0175],
        ],
    ],
];

/// One cell of the table.
#[derive(Debug, Serialize)]
pub(crate) struct Cell {
    pub(crate) setting: u8,
    pub(crate) n: usize,
    pub(crate) coverage: Coverage,
    pub(crate) paper: Published,
    pub(crate) default: Errors,
    /// Three splits and no standardising, as the paper describes its method.
    pub(crate) literal: Errors,
    /// The mean width of the shortest regions with this conditional coverage.
    pub(crate) oracle_width: f64,
}

/// The paper's errors, by its smoother.
#[derive(Debug, Serialize)]
pub(crate) struct Published {
    pub(crate) cqr: f64,
    pub(crate) hpd_1: f64,
    pub(crate) hpd_2: f64,
    pub(crate) proposed: f64,
}

impl Published {
    pub(crate) fn best(&self) -> f64 {
        self.cqr.min(self.hpd_1).min(self.hpd_2).min(self.proposed)
    }
}

#[derive(Debug, Serialize)]
pub(crate) struct Errors {
    /// From the known noise.
    pub(crate) exact: Spread,
    /// By the paper's smoother, which adds the noise of its test points.
    pub(crate) smoothed: Spread,
    pub(crate) width: Spread,
}

pub(crate) fn run(plan: Plan<'_>) -> Result<Vec<Cell>, StudyError> {
    let mut cells = Vec::new();
    for (setting, published) in [Setting::Heteroscedastic, Setting::Homoscedastic]
        .into_iter()
        .zip(PUBLISHED)
    {
        for (size, n) in SIZES.into_iter().enumerate() {
            let replicates = plan.run(
                &format!("setting {}, n = {n}", setting as u8),
                |rng, default| {
                    let (data, test) = (setting.dataset(n, rng), setting.draw(TEST_POINTS, rng));
                    let literal = Settings {
                        splits: 3,
                        standardise: Standardise::None,
                        ..default.clone()
                    };
                    let default = measure(&fit(&data, &default)?, setting, &test)?;
                    Ok([default, measure(&fit(&data, &literal)?, setting, &test)?])
                },
            )?;
            for (level, coverage) in COVERAGES.into_iter().enumerate() {
                let [default, literal] = [0, 1].map(|variant| {
                    let spread = |figure: usize| {
                        Spread::of(replicates.iter().map(|each| each[variant][level][figure]))
                    };
                    Errors {
                        exact: spread(0),
                        smoothed: spread(1),
                        width: spread(2),
                    }
                });
                let [cqr, hpd_1, hpd_2, proposed] = published[level][size];
                let paper = Published {
                    cqr,
                    hpd_1,
                    hpd_2,
                    proposed,
                };
                // Y is uniform on a stretch whose mean length is 5 in both settings.
                let oracle_width = 5.0 * coverage.get();
                cells.push(Cell {
                    setting: setting as u8,
                    n,
                    coverage,
                    paper,
                    default,
                    literal,
                    oracle_width,
                });
            }
        }
    }
    Ok(cells)
}

/// At each coverage: the exact error, the smoothed error and the mean width.
fn measure(
    model: &Model,
    setting: Setting,
    (x, y): &(Vec<f64>, Vec<f64>),
) -> Result<Vec<[f64; 3]>, StudyError> {
    let subjects: Vec<_> = x
        .iter()
        .map(|&x| subject(model, Value::Number(x)))
        .collect::<Result<_, _>>()?;
    let depths = model.depths(&subjects, &Points::column(y.clone()));
    let position = |x: f64| 2.0 * x / X_RANGE - 1.0;

    let at_coverage = |coverage: Coverage| {
        let held = x
            .iter()
            .zip(&depths)
            .map(|(&x, depth)| Ok((position(x), depth.in_region(coverage.into())?)));
        let gam = Gam::fit(&held.collect::<Result<Vec<_>, StudyError>>()?)?;
        let slices = setting.slices(model, coverage.into())?;
        let gap = |conditional: f64| X_RANGE * (conditional - coverage.get()).powi(2);
        Ok([
            mean_over_x(slices.iter().map(|slice| gap(slice.coverage))),
            mean_over_x(grid().map(|x| gap(gam.chance(position(x))))),
            mean_over_x(slices.iter().map(|slice| slice.width)),
        ])
    };
    COVERAGES.into_iter().map(at_coverage).collect()
}
