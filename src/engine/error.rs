//! Why a fit is refused, and why a stored one is.

/// Data or settings that no calibrated answer can come from.
#[derive(Debug, Clone, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum FitError {
    /// Too few rows to both learn and calibrate.
    #[error("there are {rows} rows, but a fit needs at least {fewest}")]
    TooFewRows {
        /// The rows given.
        rows: usize,
        /// The rows needed.
        fewest: usize,
    },
    /// An exact embedding costs the cube of its rows.
    #[error(
        "an exact embedding takes at most {most} training rows, but there are {rows}: \
         use the compact embedding"
    )]
    TooManyRows {
        /// The training rows given.
        rows: usize,
        /// The limit.
        most: usize,
    },
    /// There is no spread to put a region around.
    #[error("the response is the same in every training row, but must vary")]
    ConstantResponse,
    /// A value or a shape that is not allowed.
    #[error("{0}")]
    Data(String),
    /// Settings that do not suit each other, or the response.
    #[error("{0}")]
    Settings(String),
    /// The arithmetic broke down.
    #[error("the fit is numerically unstable: rescale the columns, and look for extreme values")]
    Unstable,
}

/// Whether a stored fit's parts agree; if not, what should have held.
pub(crate) type Check = Result<(), &'static str>;

pub(crate) fn ensure(holds: bool, requirement: &'static str) -> Check {
    holds.then_some(()).ok_or(requirement)
}
