//! Tolerance regions: the share of the population that a region holds, from sample to sample.

use rand::RngExt;
use rand_distr::StandardNormal;
use serde::Serialize;
use statrs::distribution::{ContinuousCDF, Normal};
use statrs::function::beta::beta_reg;

use super::scalar::{self, Setting, mean_over_x};
use super::{Plan, Spread, StudyError, fit};
use crate::engine::{Confidence, Coverage, Interval, Level, Settings};
use crate::model::Model;

const ROWS: usize = 1000;
/// With 400 rows to calibrate on, the threshold at 0.9 has rank ⌈0.9 × 401⌉ = 361.
const BETA_LAW: (f64, f64) = (361.0, 40.0);
const REPLICATES: usize = 200;
const ON_AVERAGE: Level = Level {
    coverage: Coverage::known(0.9),
    confidence: None,
};
const SURELY: Level = Level {
    confidence: Some(Confidence::known(0.9)),
    ..ON_AVERAGE
};

#[derive(Debug, Serialize)]
pub(crate) struct Report {
    pub(crate) n: usize,
    pub(crate) coverage: Coverage,
    pub(crate) regions: Vec<Region>,
    pub(crate) beta_law: BetaLaw,
}

#[derive(Debug, Serialize)]
pub(crate) struct Region {
    pub(crate) method: &'static str,
    pub(crate) confidence: Option<Confidence>,
    /// The share of the population held.
    pub(crate) content: Spread,
    /// The share of samples whose content reached the coverage.
    pub(crate) reached: f64,
    pub(crate) width: f64,
}

/// Algorithm 1's contents by expectation, against the law that they should follow.
#[derive(Debug, Serialize)]
pub(crate) struct BetaLaw {
    pub(crate) shape: (f64, f64),
    pub(crate) mean: f64,
    pub(crate) standard_deviation: f64,
    /// The Kolmogorov-Smirnov distance.
    pub(crate) distance: f64,
    /// The distance that the true law passes in 1 run of 20.
    pub(crate) critical_distance: f64,
}

/// A region's content and mean width.
type Size = (f64, f64);

pub(crate) fn run(plan: Plan<'_>) -> Result<Report, StudyError> {
    let unconditional = plan.run("Algorithm 1", |rng, settings| {
        let y = (0..ROWS).map(|_| rng.sample(StandardNormal)).collect();
        let model = fit(&scalar::dataset(Vec::new(), y), &settings)?;
        Ok([
            normal_size(&model, ON_AVERAGE)?,
            normal_size(&model, SURELY)?,
        ])
    })?;
    let conditional = plan.run("Algorithm 4", |rng, settings| {
        let data = Setting::Heteroscedastic.dataset(ROWS, rng);
        let bootstrapped = fit(
            &data,
            &Settings {
                bootstrap: REPLICATES,
                ..settings.clone()
            },
        )?;
        Ok([
            conditional_size(&fit(&data, &settings)?)?,
            conditional_size(&bootstrapped)?,
        ])
    })?;

    let region = |method, level: Level, replicates: &[[Size; 2]], which: usize| {
        let sizes = replicates.iter().map(|sizes| sizes[which]);
        Region {
            method,
            confidence: level.confidence,
            content: Spread::of(sizes.clone().map(|(content, _)| content)),
            reached: Spread::of(
                sizes
                    .clone()
                    .map(|(content, _)| f64::from(content >= level.coverage.get())),
            )
            .mean,
            width: Spread::of(sizes.map(|(_, width)| width)).mean,
        }
    };
    Ok(Report {
        n: ROWS,
        coverage: ON_AVERAGE.coverage,
        regions: vec![
            region("Algorithm 1, by expectation", ON_AVERAGE, &unconditional, 0),
            region("Algorithm 1, Beta rank", SURELY, &unconditional, 1),
            region("Algorithm 2, Beta rank", SURELY, &conditional, 0),
            region("Algorithm 4, bootstrap", SURELY, &conditional, 1),
        ],
        beta_law: beta_law(
            unconditional
                .iter()
                .map(|[(content, _), _]| *content)
                .collect(),
        ),
    })
}

fn normal_size(model: &Model, level: Level) -> Result<Size, StudyError> {
    let parts = scalar::intervals(model, 0.0, level)?;
    let mass =
        |part: &Interval| Normal::standard().cdf(part.upper) - Normal::standard().cdf(part.lower);
    Ok((
        parts.iter().map(mass).sum(),
        parts.iter().map(Interval::width).sum(),
    ))
}

fn conditional_size(model: &Model) -> Result<Size, StudyError> {
    let slices = Setting::Heteroscedastic.slices(model, SURELY)?;
    Ok((
        mean_over_x(slices.iter().map(|slice| slice.coverage)),
        mean_over_x(slices.iter().map(|slice| slice.width)),
    ))
}

fn beta_law(mut contents: Vec<f64>) -> BetaLaw {
    contents.sort_unstable_by(f64::total_cmp);
    let ((a, b), count) = (BETA_LAW, contents.len() as f64);
    let gap = |(rank, content): (usize, &f64)| {
        let expected = beta_reg(a, b, content.clamp(0.0, 1.0));
        (expected - (rank as f64 + 0.5) / count).abs() + 0.5 / count
    };
    BetaLaw {
        shape: BETA_LAW,
        mean: a / (a + b),
        standard_deviation: (a * b / (a + b + 1.0)).sqrt() / (a + b),
        distance: contents.iter().enumerate().map(gap).fold(0.0, f64::max),
        critical_distance: 1.358 / count.sqrt(),
    }
}
