//! The paper's two scalar settings. X is uniform on 0 to 5, and Y is uniform given X.

use rand::RngExt;
use rand::rngs::ChaCha8Rng;

use super::{StudyError, subject};
use crate::engine::{Interval, Level, Points, SpaceKind};
use crate::model::{Column, Dataset, Model, Response, Value, Values};

pub(super) const X_RANGE: f64 = 5.0;
/// The cells of the midpoint rule for integrals over X.
const CELLS: u32 = 200;

#[derive(Debug, Clone, Copy)]
pub(super) enum Setting {
    /// Y = 3 + exp(X) + εX, with ε uniform on -1 to 1.
    Heteroscedastic = 1,
    /// Y = X + ε, with ε uniform on 0 to 5.
    Homoscedastic = 2,
}

/// What a model's region is at one value of X.
pub(super) struct Slice {
    /// The exact chance that it holds Y.
    pub(super) coverage: f64,
    pub(super) width: f64,
}

impl Setting {
    fn support(self, x: f64) -> Interval {
        match self {
            Self::Heteroscedastic => Interval {
                lower: 3.0 + x.exp() - x,
                upper: 3.0 + x.exp() + x,
            },
            Self::Homoscedastic => Interval {
                lower: x,
                upper: x + 5.0,
            },
        }
    }

    /// The X and the Y of each row.
    pub(super) fn draw(self, rows: usize, rng: &mut ChaCha8Rng) -> (Vec<f64>, Vec<f64>) {
        let row = |_| {
            let x = X_RANGE * rng.random::<f64>();
            let support = self.support(x);
            (x, support.lower + support.width() * rng.random::<f64>())
        };
        (0..rows).map(row).unzip()
    }

    pub(super) fn dataset(self, rows: usize, rng: &mut ChaCha8Rng) -> Dataset {
        let (values, y) = self.draw(rows, rng);
        dataset(
            vec![Column {
                name: "x".into(),
                values: Values::Numbers { values, log: false },
            }],
            y,
        )
    }

    /// A slice at each point of the [`grid`].
    pub(super) fn slices(self, model: &Model, level: Level) -> Result<Vec<Slice>, StudyError> {
        let slice = |x| {
            let (parts, support) = (intervals(model, x, level)?, self.support(x));
            let overlap = |part: &Interval| {
                (part.upper.min(support.upper) - part.lower.max(support.lower)).max(0.0)
            };
            let coverage = parts.iter().map(overlap).sum::<f64>() / support.width();
            Ok(Slice {
                coverage,
                width: parts.iter().map(Interval::width).sum(),
            })
        };
        grid().map(slice).collect()
    }
}

pub(super) fn dataset(covariates: Vec<Column>, y: Vec<f64>) -> Dataset {
    let response = Response {
        kind: SpaceKind::Scalar,
        columns: vec!["y".into()],
        grid: Vec::new(),
        non_negative: false,
    };
    Dataset::new(covariates, response, Points::column(y))
}

pub(super) fn intervals(model: &Model, x: f64, level: Level) -> Result<Vec<Interval>, StudyError> {
    Ok(model
        .intervals(&subject(model, Value::Number(x))?, level)?
        .unwrap_or_default())
}

pub(super) fn grid() -> impl Iterator<Item = f64> {
    (0..CELLS).map(|cell| X_RANGE * (f64::from(cell) + 0.5) / f64::from(CELLS))
}

/// The mean over X of a value at each point of the [`grid`].
pub(super) fn mean_over_x(values: impl Iterator<Item = f64>) -> f64 {
    values.sum::<f64>() / f64::from(CELLS)
}
