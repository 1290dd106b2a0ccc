//! The scale on which residuals are taken.

use serde::{Deserialize, Serialize};

use super::vectorised::{exp, update};
use super::{Check, ensure};

#[derive(Debug, Clone, Copy, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub(super) enum Transform {
    Identity,
    /// `ln(1 + y / knee)` for non-negative values: linear under the knee, where zeros pile up, and
    /// logarithmic over it, where spread grows with level.
    Log {
        knee: f64,
    },
}

impl Transform {
    pub(super) fn forward(self, y: f64) -> f64 {
        match self {
            Self::Identity => y,
            // Running on in a line keeps a negative value in order, should one be asked about.
            Self::Log { knee } if y <= 0.0 => y / knee,
            Self::Log { knee } => (1.0 + y / knee).ln(),
        }
    }

    /// The inverse, which stays within the values that the response can take.
    #[inline(always)]
    pub(super) fn backward(self, z: f64) -> f64 {
        match self {
            Self::Identity => z,
            Self::Log { knee } => knee * (exp(z.max(0.0)) - 1.0),
        }
    }

    /// [`backward`](Self::backward) along a curve.
    pub(super) fn all_backward(self, mut values: Vec<f64>) -> Vec<f64> {
        if let Self::Log { knee } = self {
            update(
                &mut values,
                #[inline(always)]
                move |z| Self::Log { knee }.backward(z),
            );
        }
        values
    }

    pub(super) fn check(self) -> Check {
        ensure(
            !matches!(self, Self::Log { knee } if knee <= 0.0),
            "a knee must be above 0",
        )
    }
}
