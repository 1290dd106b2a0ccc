//! The simultaneous band: bounds that hold the whole of a curve.
//!
//! A depth region cannot be drawn, so the band has a conformal score of its own: the farther of the
//! curve's largest drop under the centre and its largest rise over it, each through its own CDF.

mod rounding;
mod shape;

use rayon::prelude::*;
use serde::{Deserialize, Serialize};

pub(super) use shape::Shape;

use super::bounds::trapezoid;
use super::cdf::{Cdf, ConditionalCdf};
use super::conformal::{Conformal, Learning, Score, Stored};
use super::outliers::tamed;
use super::smoothing::{Regression, landmarks};
use super::statistics::{Quantiles, centroid};
use super::transform::Transform;
use super::{
    Bounds, Check, FitError, LARGEST_VALUE, Level, Points, Sample, Settings, Space, SpaceKind,
    Unsupported, ensure,
};

/// The share of residuals beyond each side's spread.
const TAIL: f64 = 0.025;
/// The least spread, as a share of the largest. Where most curves are 0, a tiny spread would let
/// that stretch decide every verdict.
const LEAST_SPREAD: f64 = 0.4;

/// A band for a curve or a quantile function, at any covariates and coverage.
///
/// Its coverage is the chance that the *whole* curve lies inside. The bounds of non-negative
/// quantile functions are such functions too, rounded outward to four significant digits.
#[derive(Debug, Clone, Serialize, Deserialize)]
#[serde(transparent)]
pub struct Band(Conformal<BandScore>);

#[derive(Debug, Clone, Serialize, Deserialize)]
struct BandScore {
    transform: Transform,
    shape: Shape,
    center: Regression,
    below: Side,
    above: Side,
}

/// How far curves stray from the centre in one direction.
#[derive(Debug, Clone, Serialize, Deserialize)]
struct Side {
    /// At each grid point; negative for the side below.
    spread: Vec<f64>,
    cdf: ConditionalCdf,
}

/// The band at one value of the covariates.
#[derive(Debug)]
pub struct BandAt<'a> {
    band: &'a Band,
    /// The centre on the transformed scale.
    mean: Vec<f64>,
    center: Vec<f64>,
    below: Cdf<'a>,
    above: Cdf<'a>,
}

impl Band {
    /// `space` must be a [curve](Space::curve) or [quantiles](Space::quantiles).
    pub fn fit(sample: &Sample, space: &Space, settings: &Settings) -> Result<Self, FitError> {
        if space.grid().is_empty() {
            return Err(FitError::Settings(
                "a band needs a response that is a curve or a quantile function".into(),
            ));
        }
        space.admit(sample.y())?;
        let is_intensity =
            space.kind() == SpaceKind::Quantiles && sample.y().values().iter().all(|&y| y >= 0.0);
        let shape = if is_intensity {
            Shape::Quantiles {
                ceiling: LARGEST_VALUE,
            }
        } else {
            Shape::Free
        };
        Conformal::fit(sample, settings, |rows| {
            BandScore::fit(rows, space.grid(), shape, settings)
        })
        .map(Self)
    }

    /// Clips the bounds of non-negative quantile functions to the most that can be measured.
    pub(crate) fn with_ceiling(mut self, most: f64) -> Self {
        if let Shape::Quantiles { ceiling } = &mut self.0.embedding.shape {
            *ceiling = most;
        }
        self
    }

    /// The band for the covariates `x`.
    ///
    /// # Panics
    /// If `x` is not as long as the sample's covariates.
    pub fn at(&self, x: &[f64]) -> BandAt<'_> {
        assert_eq!(
            x.len(),
            self.covariates(),
            "x must have a value for each covariate"
        );
        let BandScore {
            transform,
            shape,
            center,
            below,
            above,
        } = &self.0.embedding;
        let mean = center.at(x);
        let center = shape.center(transform.all_backward(mean.clone()));
        BandAt {
            band: self,
            mean,
            center,
            below: below.cdf.at(x),
            above: above.cdf.at(x),
        }
    }

    pub(crate) fn supports(&self, level: Level) -> Result<(), Unsupported> {
        self.0.calibration.threshold(level).map(drop)
    }

    pub(crate) fn covariates(&self) -> usize {
        self.0.embedding.center.covariates()
    }

    pub(crate) fn grid_len(&self) -> usize {
        self.0.embedding.below.spread.len()
    }
}

impl BandAt<'_> {
    /// The typical curve. It lies inside the bounds at every level.
    pub fn center(&self) -> &[f64] {
        &self.center
    }

    /// The bounds at a level. Those of a higher coverage hold those of a lower one.
    pub fn bounds(&self, level: Level) -> Result<Bounds, Unsupported> {
        let Conformal {
            embedding,
            calibration,
        } = &self.band.0;
        let threshold = calibration.threshold(level)?;
        let bound = |side: &Side, cdf: &Cdf<'_>| {
            let excess = cdf.score(threshold).max(0.0);
            let points = self.mean.iter().zip(&side.spread);
            embedding.transform.all_backward(
                points
                    .map(|(mean, spread)| mean + excess * spread)
                    .collect(),
            )
        };
        let bounds = Bounds {
            lower: bound(&embedding.below, &self.below),
            upper: bound(&embedding.above, &self.above),
        };
        Ok(embedding.shape.bounds(bounds, &self.center))
    }
}

impl BandScore {
    fn fit(
        rows: &Learning,
        grid: &[f64],
        shape: Shape,
        settings: &Settings,
    ) -> Result<Self, FitError> {
        let (x, y, weights) = (rows.train.x(), rows.train.y(), rows.train.weights());
        let transform = match shape {
            Shape::Quantiles { .. } => Transform::Log {
                knee: trapezoid(grid, &centroid(&tamed(y), weights)),
            },
            Shape::Free => Transform::Identity,
        };
        let (z, landmarks) = rayon::join(
            || y.map(|y| transform.forward(y)),
            || landmarks::choose(x, settings),
        );
        let (center, own) = Regression::fit(x, &z, weights, &landmarks)?;
        let fresh = rows
            .tune
            .as_ref()
            .map(|tune| center.residuals(tune, transform));

        let side = |direction| {
            let spread = spread(&own, weights, direction);
            let residuals = fresh.as_ref().unwrap_or(&own).rows();
            let excesses: Vec<_> = residuals
                .map(|residual| excess(residual, &spread))
                .collect();
            ConditionalCdf::fit(rows.for_the_cdf(), &excesses, settings)
                .map(|cdf| Side { spread, cdf })
        };
        let (below, above) = rayon::join(|| side(-1.0), || side(1.0));
        Ok(Self {
            transform,
            shape,
            center,
            below: below?,
            above: above?,
        })
    }
}

/// The residuals' tail quantile at each grid point, in `direction` (1 or -1).
fn spread(residuals: &Points, weights: &[f64], direction: f64) -> Vec<f64> {
    let reach = |index| {
        -Quantiles::in_lower_tail(
            residuals.rows().map(|row| -direction * row[index]),
            weights,
            TAIL,
        )
    };
    let reaches: Vec<_> = (0..residuals.dimension()).map(reach).collect();
    let largest = reaches
        .iter()
        .fold(0.0, |largest, reach| reach.abs().max(largest));
    reaches
        .iter()
        .map(|reach| direction * reach.max(LEAST_SPREAD * largest))
        .collect()
}

/// The most spreads by which a curve strays to one side.
fn excess(residual: &[f64], spread: &[f64]) -> f64 {
    residual
        .iter()
        .zip(spread)
        .map(|(r, spread)| r / spread)
        .fold(f64::NEG_INFINITY, f64::max)
}

impl Score for BandScore {
    fn scores(&self, sample: &Sample) -> Vec<f64> {
        let score = |(x, y)| {
            let residual = self.center.residual(x, y, self.transform);
            let z = |side: &Side| side.cdf.at(x).z(excess(&residual, &side.spread));
            z(&self.below).max(z(&self.above))
        };
        sample
            .x()
            .par_rows()
            .zip(sample.y().par_rows())
            .map(score)
            .collect()
    }
}

impl Stored for BandScore {
    fn check(&self) -> Check {
        let (covariates, len) = (self.center.covariates(), self.below.spread.len());
        self.transform.check()?;
        self.shape.check()?;
        self.center.check(covariates, len)?;
        for (side, direction) in [(&self.below, -1.0), (&self.above, 1.0)] {
            let points_away = side.spread.iter().all(|spread| direction * spread > 0.0);
            ensure(
                side.spread.len() == len && points_away,
                "a band's spreads must lead away from its centre",
            )?;
            side.cdf.check(covariates)?;
        }
        Ok(())
    }
}
