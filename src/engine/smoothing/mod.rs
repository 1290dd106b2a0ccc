//! Weighted kernel ridge regression on landmarks, which every conditional estimate here is made of.

pub(super) mod landmarks;
mod regression;
mod ridge;
mod smoother;

use faer::{Mat, MatRef, Side};

pub(super) use regression::Regression;
pub(super) use smoother::{Smoother, Tuned};

use super::FitError;

/// Directions with a smaller share of the largest eigenvalue are rounding error.
const SMALLEST_EIGENVALUE: f64 = 1e-12;

/// The eigenvalues of a symmetric matrix, rising, and its eigenvectors.
pub(super) fn eigen(matrix: MatRef<'_, f64>) -> Result<(Vec<f64>, Mat<f64>), FitError> {
    let eigen = matrix
        .self_adjoint_eigen(Side::Lower)
        .map_err(|_| FitError::Unstable)?;
    Ok((
        eigen.S().column_vector().iter().copied().collect(),
        eigen.U().to_owned(),
    ))
}

/// `R` with `R Rᵀ = K⁺`. Similarities to the landmarks times `R` are Nyström features: their inner
/// products approximate the kernel.
pub(super) fn inverse_root(gram: MatRef<'_, f64>) -> Result<Mat<f64>, FitError> {
    let (values, vectors) = eigen(gram)?;
    let floor = SMALLEST_EIGENVALUE * values.last().ok_or(FitError::Unstable)?;
    let first = values.partition_point(|&value| value <= floor);
    Ok(Mat::from_fn(
        values.len(),
        values.len() - first,
        |row, column| vectors[(row, first + column)] / values[first + column].sqrt(),
    ))
}
