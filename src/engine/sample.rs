//! The data of a fit: covariates, responses, and how the rows were sampled.

use super::{FitError, Points};

/// Leaves 20 rows to calibrate on, the fewest that support a coverage of 0.95.
pub(crate) const FEWEST_ROWS: usize = 50;
/// Sums of squares of larger values could overflow.
pub(crate) const LARGEST_VALUE: f64 = 1e100;

/// Rows of covariates and responses, all finite, with positive weights of mean 1.
#[derive(Debug, Clone)]
pub struct Sample {
    x: Points,
    y: Points,
    weights: Vec<f64>,
    /// Each row's stratum and primary sampling unit.
    design: Option<Vec<(usize, usize)>>,
}

impl Sample {
    /// Equally weighted, independent rows.
    pub fn new(x: Points, y: Points) -> Result<Self, FitError> {
        one_for_each("covariate rows", x.len(), y.len())?;
        for (points, name) in [(&x, "covariate"), (&y, "response")] {
            let is_extreme = |value: &f64| value.is_nan() || value.abs() > LARGEST_VALUE;
            if let Some(index) = points.values().iter().position(is_extreme) {
                return Err(FitError::Data(format!(
                    "row {} has the {name} value {:?}, but values must lie within ±{LARGEST_VALUE:?}",
                    index / points.dimension() + 1,
                    points.values()[index]
                )));
            }
        }
        let weights = vec![1.0; y.len()];
        Ok(Self {
            x,
            y,
            weights,
            design: None,
        })
    }

    /// Responses with no covariates, for a tolerance region (Algorithm 1).
    pub fn unconditional(y: Points) -> Result<Self, FitError> {
        Self::new(Points::collect(0, y.rows().map(|_| [])), y)
    }

    /// Gives each row a survey weight, on any scale.
    pub fn with_weights(self, weights: Vec<f64>) -> Result<Self, FitError> {
        one_for_each("weights", weights.len(), self.len())?;
        if let Some(row) = weights
            .iter()
            .position(|&weight| !(weight > 0.0 && weight.is_finite()))
        {
            return Err(FitError::Data(format!(
                "row {} has the weight {:?}, but weights must be above 0",
                row + 1,
                weights[row]
            )));
        }
        Ok(Self {
            weights: mean_one(weights),
            ..self
        })
    }

    /// Gives each row its stratum and its primary sampling unit within it, for the bootstrap.
    pub fn with_design(self, design: Vec<(usize, usize)>) -> Result<Self, FitError> {
        one_for_each("sampling units", design.len(), self.len())?;
        Ok(Self {
            design: Some(design),
            ..self
        })
    }

    /// The covariates.
    pub fn x(&self) -> &Points {
        &self.x
    }

    /// The responses.
    pub fn y(&self) -> &Points {
        &self.y
    }

    /// The weights, scaled to mean 1.
    pub fn weights(&self) -> &[f64] {
        &self.weights
    }

    pub(super) fn len(&self) -> usize {
        self.y.len()
    }

    pub(super) fn is_conditional(&self) -> bool {
        self.x.dimension() > 0
    }

    pub(super) fn design(&self) -> Option<&[(usize, usize)]> {
        self.design.as_deref()
    }

    /// Some rows, each with its weight times its factor.
    pub(super) fn select(&self, rows: &[usize], factor: impl Fn(usize) -> f64) -> Self {
        let weights = rows.iter().map(|&row| self.weights[row] * factor(row));
        Self {
            x: self.x.select(rows),
            y: self.y.select(rows),
            weights: mean_one(weights.collect()),
            design: None,
        }
    }

    /// The same rows with other responses.
    pub(crate) fn with_responses(&self, y: Points) -> Self {
        Self {
            x: self.x.clone(),
            y,
            weights: self.weights.clone(),
            design: self.design.clone(),
        }
    }
}

/// Dividing by the largest first cannot overflow, and keeps equal weights at exactly 1.
pub(super) fn mean_one(mut weights: Vec<f64>) -> Vec<f64> {
    let largest = weights.iter().copied().fold(0.0, f64::max);
    let mean = weights.iter().map(|weight| weight / largest).sum::<f64>() / weights.len() as f64;
    for weight in &mut weights {
        *weight = *weight / largest / mean;
    }
    weights
}

fn one_for_each(what: &str, found: usize, responses: usize) -> Result<(), FitError> {
    if found == responses {
        return Ok(());
    }
    Err(FitError::Data(format!(
        "there are {found} {what} for {responses} responses"
    )))
}
