//! The Rao-Wu survey bootstrap: within each stratum, draw all but one of its sampling units.

use std::collections::BTreeMap;

use rand::RngExt;

use crate::engine::random::{self, Purpose};
use crate::engine::{FitError, Sample};

/// The rows of one primary sampling unit.
type Unit = Vec<usize>;

/// Strata of at least two units each. With no design there is one, in which each row is a unit.
pub(super) struct Resampler {
    strata: Vec<Vec<Unit>>,
    rows: usize,
}

impl Resampler {
    pub(super) fn new(sample: &Sample) -> Result<Self, FitError> {
        let mut design: BTreeMap<usize, BTreeMap<usize, Unit>> = BTreeMap::new();
        for row in 0..sample.len() {
            let (stratum, unit) = sample.design().map_or((0, row), |design| design[row]);
            design
                .entry(stratum)
                .or_default()
                .entry(unit)
                .or_default()
                .push(row);
        }
        let strata = design
            .into_values()
            .map(|units| units.into_values().collect::<Vec<_>>());

        // A stratum of one unit shows no variance of its own. Pooling such strata errs on the wide side.
        let (mut strata, lonely): (Vec<_>, Vec<_>) = strata.partition(|units| units.len() > 1);
        let lonely = lonely.concat();
        match strata.first_mut() {
            _ if lonely.len() > 1 => strata.push(lonely),
            Some(first) => first.extend(lonely),
            None => {
                let problem = "every row is in one sampling unit, but a bootstrap needs at least 2";
                return Err(FitError::Data(problem.into()));
            }
        }
        Ok(Self {
            strata,
            rows: sample.len(),
        })
    }

    /// What each row's weight is multiplied by in one replicate.
    pub(super) fn factors(&self, seed: u64, replicate: usize) -> Vec<f64> {
        let mut rng = random::stream(seed, Purpose::Bootstrap, replicate);
        let mut factors = vec![0.0; self.rows];
        for units in &self.strata {
            let draws = units.len() - 1;
            for _ in 0..draws {
                for &row in &units[rng.random_range(0..units.len())] {
                    factors[row] += units.len() as f64 / draws as f64;
                }
            }
        }
        factors
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::engine::Points;

    #[test]
    fn replicates_give_a_total_its_design_based_variance() {
        let y = [1.0, 2.0, 7.0, 4.0, 9.0, 5.0];
        let design = vec![(0, 0), (0, 0), (0, 1), (1, 0), (1, 1), (1, 2)];
        let sample = Sample::unconditional(Points::column(y.to_vec())).unwrap();
        let resampler = Resampler::new(&sample.with_design(design).unwrap()).unwrap();

        let squared_error = |replicate| {
            let total = crate::engine::vectorised::dot(&resampler.factors(0, replicate), &y);
            (total - 28.0).powi(2)
        };
        let variance = (0..20_000).map(squared_error).sum::<f64>() / 20_000.0;

        // Σ n/(n-1) Σ (unit total - stratum mean)² = 2(4 + 4) + 1.5(4 + 9 + 1).
        assert!((variance / 37.0 - 1.0).abs() < 0.04, "{variance}");
    }
}
