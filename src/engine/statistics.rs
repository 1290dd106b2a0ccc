//! Weighted means, variances and quantiles.

use super::Points;
use super::vectorised::dot;

pub(crate) fn mean(values: &[f64], weights: &[f64]) -> f64 {
    dot(values, weights) / weights.iter().sum::<f64>()
}

/// The weighted mean point.
pub(crate) fn centroid(points: &Points, weights: &[f64]) -> Vec<f64> {
    let total: f64 = weights.iter().sum();
    let mut sum = vec![0.0; points.dimension()];
    points.add_combination(weights, &mut sum);
    sum.into_iter().map(|sum| sum / total).collect()
}

/// The unweighted variance of each coordinate.
pub(crate) fn variances(points: &Points) -> Vec<f64> {
    let variance = |index: usize| {
        // Measured from the first value, a constant coordinate has a variance of exactly 0.
        let offsets = points.rows().map(|row| row[index] - points.row(0)[index]);
        let len = points.len() as f64;
        let mean = offsets.clone().sum::<f64>() / len;
        offsets.map(|offset| (offset - mean).powi(2)).sum::<f64>() / len
    };
    (0..points.dimension()).map(variance).collect()
}

/// Kish's effective sample size: as many equally weighted rows would give the same precision.
pub(crate) fn effective_size(weights: &[f64]) -> f64 {
    weights.iter().sum::<f64>().powi(2) / dot(weights, weights)
}

/// A weighted sample, sorted, in which each value stands at the middle of its share of the weight.
pub(crate) struct Quantiles {
    values: Vec<f64>,
    shares: Vec<f64>,
}

impl Quantiles {
    /// There must be at least one value.
    pub(crate) fn new(values: &[f64], weights: &[f64]) -> Self {
        let mut pairs: Vec<_> = values
            .iter()
            .copied()
            .zip(weights.iter().copied())
            .collect();
        pairs.sort_unstable_by(|a, b| a.0.total_cmp(&b.0));
        Self::from_lowest(pairs, weights.iter().sum())
    }

    fn from_lowest(sorted: Vec<(f64, f64)>, total: f64) -> Self {
        let mut below = 0.0;
        let at_its_share = |(value, weight): (f64, f64)| {
            below += weight;
            (value, (below - weight / 2.0) / total)
        };
        let (values, shares) = sorted.into_iter().map(at_its_share).unzip();
        Self { values, shares }
    }

    /// The quantile at a small `probability`, sorting no more of the values than that takes.
    pub(super) fn in_lower_tail(
        values: impl Iterator<Item = f64>,
        weights: &[f64],
        probability: f64,
    ) -> f64 {
        let mut pairs: Vec<_> = values.zip(weights.iter().copied()).collect();
        let total: f64 = weights.iter().sum();
        let mut count = (2.0 * probability * pairs.len() as f64) as usize + 1;
        while count < pairs.len() {
            let (lowest, ..) = pairs.select_nth_unstable_by(count, |a, b| a.0.total_cmp(&b.0));
            if lowest.iter().map(|pair| pair.1).sum::<f64>() >= probability * total {
                pairs.truncate(count + 1);
            }
            count *= 2;
        }
        pairs.sort_unstable_by(|a, b| a.0.total_cmp(&b.0));
        Self::from_lowest(pairs, total).at(probability)
    }

    pub(crate) fn at(&self, probability: f64) -> f64 {
        let next = self.shares.partition_point(|&share| share < probability);
        if next == 0 || next == self.values.len() {
            return self.values[next.saturating_sub(1)];
        }
        let along =
            (probability - self.shares[next - 1]) / (self.shares[next] - self.shares[next - 1]);
        self.values[next - 1] + along * (self.values[next] - self.values[next - 1])
    }
}

/// Where the increasing `function` crosses 0 between `low` and `high`, to the last bit or so.
pub(super) fn bisect(mut low: f64, mut high: f64, function: impl Fn(f64) -> f64) -> f64 {
    for _ in 0..f64::MANTISSA_DIGITS {
        let middle = low.midpoint(high);
        if function(middle) < 0.0 {
            low = middle
        } else {
            high = middle
        }
    }
    low.midpoint(high)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_quantile_interpolates_between_the_middles_of_the_weights() {
        let quantiles = Quantiles::new(&[30.0, 10.0, 20.0], &[2.0, 1.0, 1.0]);
        let found = [0.0, 0.125, 0.25, 0.5625, 1.0].map(|p| quantiles.at(p));
        assert_eq!(found, [10.0, 10.0, 15.0, 25.0, 30.0]);
    }

    #[test]
    fn a_tail_quantile_is_that_of_the_full_sort_even_when_the_tail_weighs_little() {
        let values: Vec<_> = (0..500).map(|i| f64::from(i * 37 % 500)).collect();
        let weights: Vec<_> = values.iter().map(|value| 1.0 + value * value).collect();
        assert_eq!(
            Quantiles::in_lower_tail(values.iter().copied(), &weights, 0.025),
            Quantiles::new(&values, &weights).at(0.025)
        );
    }
}
