//! Bounds on a number or a curve, and where a value lies against them.

use std::fmt;

use serde::Serialize;

/// Where a curve lies against a band. Touching a bound is inside.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, utoipa::ToSchema)]
#[serde(rename_all = "lowercase")]
pub enum Position {
    /// Between the bounds everywhere.
    Inside,
    /// Under the lower bound somewhere.
    Below,
    /// Over the upper bound somewhere.
    Above,
    /// Under the lower bound in one place, and over the upper in another.
    Both,
}

impl Position {
    fn new(below: bool, above: bool) -> Self {
        match (below, above) {
            (false, false) => Self::Inside,
            (true, false) => Self::Below,
            (false, true) => Self::Above,
            (true, true) => Self::Both,
        }
    }
}

impl fmt::Display for Position {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::Inside => "inside",
            Self::Below => "below",
            Self::Above => "above",
            Self::Both => "both",
        })
    }
}

/// A lower and an upper curve on the response's grid.
#[derive(Debug, Clone, PartialEq)]
pub struct Bounds {
    /// The lower bound at each grid point.
    pub lower: Vec<f64>,
    /// The upper bound at each grid point.
    pub upper: Vec<f64>,
}

impl Bounds {
    /// Where `curve`, on the same grid, lies.
    pub fn position(&self, curve: &[f64]) -> Position {
        let below = curve.iter().zip(&self.lower).any(|(y, lower)| y < lower);
        let above = curve.iter().zip(&self.upper).any(|(y, upper)| y > upper);
        Position::new(below, above)
    }

    /// The area between the bounds over `grid`, by the trapezoid rule.
    pub fn width(&self, grid: &[f64]) -> f64 {
        trapezoid(grid, &self.upper) - trapezoid(grid, &self.lower)
    }
}

/// A closed interval.
#[derive(Debug, Clone, Copy, PartialEq, Serialize, utoipa::ToSchema)]
pub struct Interval {
    /// The least value inside.
    pub lower: f64,
    /// The greatest value inside.
    pub upper: f64,
}

impl Interval {
    /// Where `value` lies.
    pub fn position(&self, value: f64) -> Position {
        Position::new(value < self.lower, value > self.upper)
    }

    /// The interval's length.
    pub fn width(&self) -> f64 {
        self.upper - self.lower
    }
}

pub(super) fn trapezoid(grid: &[f64], values: &[f64]) -> f64 {
    let cells = grid.windows(2).zip(values.windows(2));
    cells
        .map(|(t, y)| (t[1] - t[0]) * (y[0] + y[1]) / 2.0)
        .sum()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn touching_a_bound_is_inside_and_crossing_one_is_not() {
        let bounds = Bounds {
            lower: vec![0.0, 1.0],
            upper: vec![2.0, 5.0],
        };
        assert_eq!(bounds.position(&[0.0, 5.0]), Position::Inside);
        assert_eq!(bounds.position(&[0.0, 0.9]), Position::Below);
        assert_eq!(bounds.position(&[2.1, 3.0]), Position::Above);
        assert_eq!(bounds.position(&[-0.1, 5.1]), Position::Both);
        assert_eq!(bounds.width(&[0.25, 0.75]), 1.5);
    }
}
