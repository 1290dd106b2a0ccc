//! Depths: how central a response is among those with the same covariates.

mod compact;
mod conditional;
mod exact;
mod spatial;
mod standardise;

pub use conditional::ConditionalDepth;
pub(super) use conditional::Section;
pub use exact::{ExactEmbedding, Tuning};
pub use spatial::SpatialDepth;

use super::Points;

/// A measure of how central `y` is, given the covariates `x`.
///
/// Calibration makes any such measure into a region with the right coverage. A better one gives a
/// smaller region.
pub trait Depth: Send + Sync {
    /// At least 0, and higher for a more usual response. Depths under 1e-300 count as equal.
    fn depth(&self, x: &[f64], y: &[f64]) -> f64;

    /// The depth of each row. Override it where many are cheaper together than one by one.
    fn depths(&self, x: &Points, y: &Points) -> Vec<f64> {
        x.rows()
            .zip(y.rows())
            .map(|(x, y)| self.depth(x, y))
            .collect()
    }
}

#[cfg(test)]
mod tests;
