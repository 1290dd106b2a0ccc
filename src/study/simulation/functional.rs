//! The paper's function-on-function regression:
//! `Y(t) = sin(πt) + ∫ X(s) 5st ds + ε₁ cos(2πt) + ε₂ sin(2πt)`.

use std::f64::consts::{PI, TAU};

use rand::RngExt;
use rand::rngs::ChaCha8Rng;
use rand_distr::StandardNormal;
use serde::Serialize;

use super::{Plan, Spread, StudyError, fit, subject};
use crate::engine::{Coverage, Points, Position, SpaceKind};
use crate::model::{Column, Dataset, Model, Response, Value, Values};

const SIZES: [usize; 3] = [500, 2000, 5000];
const COVERAGE: Coverage = Coverage::known(0.95);
const GRID_POINTS: usize = 41;
/// X is a sum of so many orthonormal polynomials, with variances from this number down to 1.
const TERMS: usize = 10;
/// Adds 0.003 to the spread of a replicate's coverage.
const TEST_POINTS: usize = 5000;

/// The share of fresh curves held, over the replicates of one size.
#[derive(Debug, Serialize)]
pub(crate) struct Row {
    pub(crate) n: usize,
    pub(crate) coverage: Coverage,
    pub(crate) depth_region: Spread,
    pub(crate) band: Spread,
}

pub(crate) fn run(plan: Plan<'_>) -> Result<Vec<Row>, StudyError> {
    let at_size = |n: usize| {
        let replicates = plan.run(&format!("n = {n}"), |rng, settings| {
            let model = fit(&dataset(draw(n, rng)), &settings)?;
            held(&model, draw(TEST_POINTS, rng))
        })?;
        let [depth_region, band] =
            [0, 1].map(|target| Spread::of(replicates.iter().map(|held| held[target])));
        Ok(Row {
            n,
            coverage: COVERAGE,
            depth_region,
            band,
        })
    };
    SIZES.into_iter().map(at_size).collect()
}

/// The shares that the depth region and the band hold.
fn held(model: &Model, (x, y): (Points, Points)) -> Result<[f64; 2], StudyError> {
    let mut counts = [0.0; 2];
    for (x, y) in x.rows().zip(y.rows()) {
        let subject = subject(model, Value::Curve(x))?;
        let bounds = model
            .band(&subject)
            .map(|band| band.bounds(COVERAGE.into()))
            .transpose()?;
        counts[0] += f64::from(model.depth(&subject, y).in_region(COVERAGE.into())?);
        counts[1] += f64::from(bounds.is_some_and(|bounds| bounds.position(y) == Position::Inside));
    }
    Ok(counts.map(|count| count / y.len() as f64))
}

fn grid() -> Vec<f64> {
    (0..GRID_POINTS)
        .map(|step| step as f64 / (GRID_POINTS - 1) as f64)
        .collect()
}

fn draw(rows: usize, rng: &mut ChaCha8Rng) -> (Points, Points) {
    let grid = grid();
    let basis: Vec<_> = grid.iter().map(|&s| legendre(s)).collect();
    let [mut x, mut y] = [GRID_POINTS; 2].map(Points::with_dimension);
    for _ in 0..rows {
        let mut normal = |deviation: f64| deviation * rng.sample::<f64, _>(StandardNormal);
        let scores: [f64; TERMS] =
            std::array::from_fn(|term| normal(((TERMS - term) as f64).sqrt()));
        x.push(basis.iter().map(|values| {
            values
                .iter()
                .zip(scores)
                .map(|(value, score)| value * score)
                .sum()
        }));
        // s is φ₁/2 + φ₂/√12, and is orthogonal to every later polynomial.
        let moment = scores[0] / 2.0 + scores[1] / 12f64.sqrt();
        let (first, second) = (normal(0.5), normal(0.75));
        y.push(grid.iter().map(|&t| {
            (PI * t).sin() + 5.0 * t * moment + first * (TAU * t).cos() + second * (TAU * t).sin()
        }));
    }
    (x, y)
}

/// The polynomials that are orthonormal on 0 to 1, by Bonnet's recursion.
fn legendre(s: f64) -> [f64; TERMS] {
    let (mut previous, mut current) = (0.0, 1.0);
    std::array::from_fn(|degree| {
        let (k, value) = (degree as f64, current);
        (previous, current) = (
            value,
            ((2.0 * k + 1.0) * (2.0 * s - 1.0) * value - k * previous) / (k + 1.0),
        );
        (2.0 * k + 1.0).sqrt() * value
    })
}

fn dataset((x, y): (Points, Points)) -> Dataset {
    let columns = |stem: &str| {
        grid()
            .iter()
            .map(|point| format!("{stem}{point}"))
            .collect()
    };
    let x = Column {
        name: "x".into(),
        values: Values::Curves {
            columns: columns("x"),
            grid: grid(),
            values: x,
        },
    };
    let response = Response {
        kind: SpaceKind::Curve,
        columns: columns("y"),
        grid: grid(),
        non_negative: false,
    };
    Dataset::new(vec![x], response, y)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_polynomials_are_orthonormal() {
        let values: Vec<_> = (0..4000)
            .map(|step| legendre((f64::from(step) + 0.5) / 4000.0))
            .collect();
        for (i, j) in (0..TERMS).flat_map(|i| (0..TERMS).map(move |j| (i, j))) {
            let product = values.iter().map(|at| at[i] * at[j]).sum::<f64>() / 4000.0;
            assert!((product - f64::from(i == j)).abs() < 1e-4, "{i} {j}");
        }
    }
}
