//! What is known of a curve's shape, which its bounds can share at no cost in coverage.

use serde::{Deserialize, Serialize};

use super::rounding::Rounder;
use crate::engine::{Bounds, Check, ensure};

#[derive(Debug, Clone, Copy, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub(in crate::engine) enum Shape {
    Free,
    /// Never falling, and between 0 and the ceiling.
    Quantiles {
        ceiling: f64,
    },
}

impl Shape {
    pub(in crate::engine) fn center(self, mut center: Vec<f64>) -> Vec<f64> {
        if let Self::Quantiles { ceiling } = self {
            let (mut rounder, mut highest) = (Rounder::new(), 0.0);
            for value in &mut center {
                highest = value.max(highest);
                *value = rounder.nearest(highest).min(ceiling);
            }
        }
        center
    }

    /// A curve that never falls stays over every earlier lower bound and under every later upper
    /// one, so tightening to those loses none.
    pub(in crate::engine) fn bounds(self, mut bounds: Bounds, center: &[f64]) -> Bounds {
        if let Self::Quantiles { ceiling } = self {
            let (mut rounder, mut highest, mut lowest) = (Rounder::new(), 0.0, ceiling);
            for (lower, &center) in bounds.lower.iter_mut().zip(center) {
                highest = lower.max(highest);
                *lower = rounder.down(highest).min(center);
            }
            for (upper, &center) in bounds.upper.iter_mut().zip(center).rev() {
                lowest = upper.min(lowest);
                *upper = rounder.up(lowest).min(ceiling).max(center);
            }
        }
        bounds
    }

    pub(super) fn check(self) -> Check {
        ensure(
            !matches!(self, Self::Quantiles { ceiling } if ceiling <= 0.0),
            "a ceiling must be above 0",
        )
    }
}
