//! Which rows learn, and which calibrate.

use crate::engine::random::{self, Purpose};
use crate::engine::{Algorithm, FEWEST_ROWS, FitError, Sample, Settings};

/// The rows that a score may learn from.
pub(in crate::engine) struct Learning {
    /// In random order.
    pub(in crate::engine) train: Sample,
    /// With three splits, the rows for the conditional CDF.
    pub(in crate::engine) tune: Option<Sample>,
}

impl Learning {
    pub(in crate::engine) fn for_the_cdf(&self) -> &Sample {
        self.tune.as_ref().unwrap_or(&self.train)
    }
}

/// A random 60% of the rows to learn from, in one or two parts, and 40% to calibrate on.
pub(super) struct Split {
    train: Vec<usize>,
    tune: Option<Vec<usize>>,
    holdout: Vec<usize>,
}

/// The rows that no fit with this seed calibrates on. Covariates may be scaled by these alone.
pub(crate) fn learning_rows(len: usize, seed: u64) -> Vec<usize> {
    divide(len, seed).0
}

fn divide(len: usize, seed: u64) -> (Vec<usize>, Vec<usize>) {
    let mut learning = random::permutation(len, &mut random::stream(seed, Purpose::Split, 0));
    let holdout = learning.split_off(len * 3 / 5);
    (learning, holdout)
}

impl Split {
    pub(super) fn new(sample: &Sample, settings: &Settings) -> Result<Self, FitError> {
        if sample.len() < FEWEST_ROWS {
            return Err(FitError::TooFewRows {
                rows: sample.len(),
                fewest: FEWEST_ROWS,
            });
        }
        let (mut train, holdout) = divide(sample.len(), settings.seed);
        let has_cdf = sample.is_conditional() && settings.algorithm == Algorithm::Heteroscedastic;
        let tune = (has_cdf && settings.splits == 3).then(|| train.split_off(train.len() / 2));
        Ok(Self {
            train,
            tune,
            holdout,
        })
    }

    pub(super) fn holdout(&self) -> &[usize] {
        &self.holdout
    }

    /// The learning rows, with each weight times its row's `factor`. A factor of 0 drops the row.
    pub(super) fn learning(
        &self,
        sample: &Sample,
        factor: impl Fn(usize) -> f64,
    ) -> Result<Learning, FitError> {
        let select = |rows: &Vec<usize>| {
            let drawn: Vec<_> = rows
                .iter()
                .copied()
                .filter(|&row| factor(row) > 0.0)
                .collect();
            let part = sample.select(&drawn, &factor);
            let varies = part.y().rows().any(|y| y != part.y().row(0));
            varies.then_some(part).ok_or(FitError::ConstantResponse)
        };
        Ok(Learning {
            train: select(&self.train)?,
            tune: self.tune.as_ref().map(select).transpose()?,
        })
    }
}
