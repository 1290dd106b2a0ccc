//! Nyström kernel ridge regression, with its bandwidth and ridge chosen by leave-one-out error.

use rayon::prelude::*;
use serde::{Deserialize, Serialize};

use super::ridge::{Data, RidgePath};
use crate::engine::kernel::nearness;
use crate::engine::statistics::variances;
use crate::engine::{Check, FitError, Points, ensure};

/// Bandwidths to try, as multiples of the covariates' spread.
const BANDWIDTHS: [f64; 7] = [0.125, 0.25, 0.5, 1.0, 2.0, 4.0, 8.0];

/// `x ↦ Σ k(x, landmarkⱼ) coefficientsⱼ`, with a Gaussian kernel.
#[derive(Debug, Clone, Serialize, Deserialize)]
pub(in crate::engine) struct Smoother {
    pub(in crate::engine) bandwidth: f64,
    pub(super) landmarks: Points,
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
