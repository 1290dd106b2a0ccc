//! Nyström kernel ridge regression, with its bandwidth and ridge chosen by leave-one-out error.

use faer::Mat;
use rayon::prelude::*;
use serde::{Deserialize, Serialize};

use super::{eigen, inverse_root};
use crate::engine::kernel::{gaussian, nearness};
use crate::engine::statistics::variances;
use crate::engine::vectorised::{dot, squared_distance, sum_over_pairs};
use crate::engine::{Check, FitError, Points, ensure};

/// Bandwidths to try, as multiples of the covariates' spread.
const BANDWIDTHS: [f64; 7] = [0.125, 0.25, 0.5, 1.0, 2.0, 4.0, 8.0];
/// Ridges to try run from 1e-10 to 10 in half decades.
const RIDGE_STEPS: usize = 23;
/// Leave-one-out error charges 2/n for each degree of freedom, and now and then picks a fit that
/// follows the noise. Charging this many more lowered the error of conditional coverage on synthetic
/// data with uniform, normal, skewed and bimodal noise.
const CAUTION: f64 = 3.0;
/// A row that the fit passes through says nothing of how well it predicts.
const MOST_LEVERAGE: f64 = 1.0 - 1e-9;
/// Rows taken at a time, so that their residuals stay in the processor's cache.
const BLOCK_ROWS: usize = 256;

/// `x ↦ Σ k(x, landmarkⱼ) coefficientsⱼ`, with a Gaussian kernel.
#[derive(Debug, Clone, Serialize, Deserialize)]
pub(in crate::engine) struct Smoother {
    pub(in crate::engine) bandwidth: f64,
    landmarks: Points,
    pub(in crate::engine) coefficients: Points,
}

/// A smoother, with what its fit learnt on the way.
pub(in crate::engine) struct Tuned {
    pub(in crate::engine) smoother: Smoother,
    pub(in crate::engine) ridge: f64,
    /// Each row's target minus its prediction from all the other rows.
    pub(in crate::engine) residuals: Points,
}

impl Smoother {
    pub(in crate::engine) fn fit(
        x: &Points,
        targets: &Points,
        weights: &[f64],
        landmarks: &Points,
    ) -> Result<Tuned, FitError> {
        let spread = variances(x).iter().sum::<f64>().sqrt();
        let spread = if spread > 0.0 { spread } else { 1.0 };
        let data = &Data::new(x, targets, weights, landmarks);
        let candidates = BANDWIDTHS.par_iter().map(|factor| {
            let path = RidgePath::new(data, factor * spread)?;
            let (ridge, risk) = path.best_ridge();
            Ok((path, ridge, risk))
        });
        // A tie goes to the later, wider bandwidth, however the threads share the work.
        let best = candidates.try_reduce_with(|a, b| Ok(if a.2 < b.2 { a } else { b }));
        let (path, ridge, _) = best.unwrap_or(Err(FitError::Unstable))?;
        Ok(path.solve(ridge))
    }

    /// Adds the prediction at `x` to `sum`.
    pub(in crate::engine) fn add_prediction(&self, x: &[f64], sum: &mut [f64]) {
        self.coefficients
            .add_combination(&nearness(x, &self.landmarks, self.bandwidth), sum);
    }

    pub(in crate::engine) fn covariates(&self) -> usize {
        self.landmarks.dimension()
    }

    pub(in crate::engine) fn check(&self, covariates: usize, outputs: usize) -> Check {
        ensure(self.bandwidth > 0.0, "a bandwidth must be above 0")?;
        ensure(
            self.covariates() == covariates,
            "landmarks must match the covariates",
        )?;
        // Kernels are at most 1, so this sum bounds every prediction.
        let total: f64 = self.coefficients.values().iter().map(|c| c.abs()).sum();
        ensure(total.is_finite(), "coefficients must have a finite sum")?;
        let shape = (self.coefficients.len(), self.coefficients.dimension());
        ensure(
            outputs > 0 && shape == (self.landmarks.len(), outputs),
            "coefficients must have a row for each landmark and a column for each output",
        )
    }
}

/// What the fits at every bandwidth share.
struct Data<'a> {
    targets: &'a Points,
    weights: &'a [f64],
    landmarks: &'a Points,
    /// Squared distances, from the rows and from the landmarks themselves.
    to_landmarks: Points,
    among_landmarks: Points,
    /// The targets' weighted sum of squares.
    total: f64,
}

impl<'a> Data<'a> {
    fn new(x: &Points, targets: &'a Points, weights: &'a [f64], landmarks: &'a Points) -> Self {
        Self {
            targets,
            weights,
            landmarks,
            to_landmarks: landmarks.squared_distances_from(x),
            among_landmarks: landmarks.squared_distances_from(landmarks),
            total: targets
                .rows()
                .zip(weights)
                .map(|(row, weight)| weight * dot(row, row))
                .sum(),
        }
    }
}

/// The fits at one bandwidth, in features that are orthogonal under the weights. There a ridge only
/// shrinks each feature's coefficient, so trying another takes no new solve.
struct RidgePath<'a> {
    data: &'a Data<'a>,
    bandwidth: f64,
    /// From similarities to the landmarks, to features.
    to_features: Mat<f64>,
    features: Points,
    /// Each feature's weighted sum of squares.
    strengths: Vec<f64>,
    /// Each feature's weighted inner product with the targets.
    moments: Points,
}

impl<'a> RidgePath<'a> {
    fn new(data: &'a Data<'a>, bandwidth: f64) -> Result<Self, FitError> {
        let root = inverse_root(data.among_landmarks.map(gaussian(bandwidth)).matrix())?;
        let raw = Points::product(
            data.to_landmarks.map(gaussian(bandwidth)).matrix(),
            root.as_ref(),
        );
        let weighted = raw.weighted(data.weights);
        let weighted = weighted.matrix().transpose();

        let (strengths, rotation) = eigen((weighted * raw.matrix()).as_ref())?;
        Ok(Self {
            data,
            bandwidth,
            to_features: &root * &rotation,
            features: Points::product(raw.matrix(), rotation.as_ref()),
            strengths: strengths
                .into_iter()
                .map(|strength| strength.max(0.0))
                .collect(),
            moments: Points::product(
                rotation.transpose(),
                (weighted * data.targets.matrix()).as_ref(),
            ),
        })
    }

    /// The best ridge and its leave-one-out risk. Generalised cross-validation is nearly free and
    /// nearly the same, so the search starts at its minimum and walks downhill.
    fn best_ridge(&self) -> (f64, f64) {
        let ridge = |step: usize| 10f64.powf(step as f64 / 2.0 - 10.0);
        let guesses = (0..RIDGE_STEPS).map(|step| (step, self.generalised_risk(ridge(step))));
        let start = guesses
            .min_by(|a, b| a.1.total_cmp(&b.1))
            .map_or(0, |(step, _)| step);

        let mut best = (start, self.risk(ridge(start)));
        for direction in [1, -1] {
            while let Some(step) = best
                .0
                .checked_add_signed(direction)
                .filter(|&step| step < RIDGE_STEPS)
            {
                match self.risk(ridge(step)) {
                    risk if risk < best.1 => best = (step, risk),
                    _ => break,
                }
            }
            if best.0 != start {
                break;
            }
        }
        (ridge(best.0), best.1)
    }

    fn shrinkage(&self, ridge: f64) -> Vec<f64> {
        let penalty = self.features.len() as f64 * ridge;
        self.strengths
            .iter()
            .map(|strength| (strength + penalty).recip())
            .collect()
    }

    fn generalised_risk(&self, ridge: f64) -> f64 {
        let shrinkage = self.shrinkage(ridge);
        let terms = self.moments.rows().zip(&self.strengths).zip(&shrinkage);
        let explained: f64 = terms
            .map(|((moment, strength), shrink)| {
                dot(moment, moment) * shrink * (2.0 - strength * shrink)
            })
            .sum();
        let leverage = self.mean_leverage(&shrinkage);
        (self.data.total - explained).max(0.0) * (1.0 + CAUTION * leverage)
            / (1.0 - leverage).powi(2)
    }

    fn risk(&self, ridge: f64) -> f64 {
        let mut risk = 0.0;
        self.leave_one_out(ridge, |row, fitted, inflation| {
            let error = squared_distance(self.data.targets.row(row), fitted);
            risk += self.data.weights[row] * error * inflation * inflation;
        });
        risk * (1.0 + CAUTION * self.mean_leverage(&self.shrinkage(ridge)))
    }

    /// The fit's degrees of freedom, as a share of the rows.
    fn mean_leverage(&self, shrinkage: &[f64]) -> f64 {
        dot(&self.strengths, shrinkage) / self.features.len() as f64
    }

    /// Visits each row's fitted value, with the factor that turns its residual into the one that a
    /// fit without the row would leave.
    fn leave_one_out(&self, ridge: f64, mut visit: impl FnMut(usize, &[f64], f64)) {
        let shrinkage = self.shrinkage(ridge);
        let coefficients = self.moments.weighted(&shrinkage);
        for start in (0..self.features.len()).step_by(BLOCK_ROWS) {
            let block = self
                .features
                .matrix()
                .subrows(start, BLOCK_ROWS.min(self.features.len() - start));
            for (row, fitted) in (start..).zip(Points::product(block, coefficients.matrix()).rows())
            {
                let reach = sum_over_pairs(self.features.row(row), &shrinkage, |f, shrink| {
                    f * f * shrink
                });
                let leverage = self.data.weights[row] * reach;
                visit(row, fitted, (1.0 - leverage.min(MOST_LEVERAGE)).recip());
            }
        }
    }

    fn solve(&self, ridge: f64) -> Tuned {
        let targets = self.data.targets;
        let mut residuals = Points::with_dimension(targets.dimension());
        self.leave_one_out(ridge, |row, fitted, inflation| {
            residuals.push(
                targets
                    .row(row)
                    .iter()
                    .zip(fitted)
                    .map(|(y, fit)| (y - fit) * inflation),
            );
        });
        let coefficients = self.moments.weighted(&self.shrinkage(ridge));
        let smoother = Smoother {
            bandwidth: self.bandwidth,
            landmarks: self.data.landmarks.clone(),
            coefficients: Points::product(self.to_features.as_ref(), coefficients.matrix()),
        };
        Tuned {
            smoother,
            ridge,
            residuals,
        }
    }
}

#[cfg(test)]
impl Smoother {
    /// A fit with no tuning.
    pub(in crate::engine) fn fit_at(
        (x, targets, weights): (&Points, &Points, &[f64]),
        landmarks: &Points,
        (bandwidth, ridge): (f64, f64),
    ) -> Tuned {
        RidgePath::new(&Data::new(x, targets, weights, landmarks), bandwidth)
            .unwrap()
            .solve(ridge)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_closed_form_residual_is_that_of_a_fit_without_the_row() {
        let x = Points::column((0..30).map(|i| f64::from(i) / 10.0).collect());
        let y = x.map(|x| x.sin() + (50.0 * x).cos());
        let weights: Vec<_> = (0..30).map(|i| 0.5 + f64::from(i % 3)).collect();
        let landmarks = Points::column(vec![0.0, 1.0, 2.0, 3.0]);
        let fit = |weights| Smoother::fit_at((&x, &y, weights), &landmarks, (0.8, 0.01));

        let mut without = weights.clone();
        without[7] = 0.0;
        let mut predicted = [0.0];
        fit(&without)
            .smoother
            .add_prediction(x.row(7), &mut predicted);

        let residual = fit(&weights).residuals.row(7)[0];
        assert!((y.row(7)[0] - predicted[0] - residual).abs() < 1e-10);
    }
}
