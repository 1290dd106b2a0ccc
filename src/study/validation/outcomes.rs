//! Whether each of a model's answers held each row.

use crate::engine::{Coverage, FitError, Interval, Level, Position, Unsupported};
use crate::model::{Dataset, Model, Subject};

/// What befell one row, or the mean of that over repeats or people.
#[derive(Debug, Clone, Copy)]
pub(super) struct Outcome {
    pub(super) held: f64,
    pub(super) below: Option<f64>,
    pub(super) above: Option<f64>,
    pub(super) width: Option<f64>,
}

impl Outcome {
    pub(super) const ZERO: Self = Self {
        held: 0.0,
        below: Some(0.0),
        above: Some(0.0),
        width: Some(0.0),
    };

    fn of_bounds(position: Position, width: f64) -> Self {
        let is = |side| Some(f64::from(position == side || position == Position::Both));
        Self {
            held: f64::from(position == Position::Inside),
            below: is(Position::Below),
            above: is(Position::Above),
            width: Some(width),
        }
    }

    pub(super) fn add(&mut self, other: &Self, share: f64) {
        let sum = |total: Option<f64>, value: Option<f64>| Some(total? + share * value?);
        self.held += share * other.held;
        self.below = sum(self.below, other.below);
        self.above = sum(self.above, other.above);
        self.width = sum(self.width, other.width);
    }
}

/// For each target in turn, each row's outcome.
type Outcomes = Vec<Vec<Outcome>>;

/// The names of a model's answers, in the order of their outcomes.
pub(super) fn targets(data: &Dataset) -> impl Iterator<Item = &str> {
    let band = (!data.response.grid.is_empty()).then_some("band");
    band.into_iter()
        .chain(["depth_region"])
        .chain(data.summaries.iter().map(|(name, _)| name.as_str()))
}

/// The outcomes at each coverage; `None` at one that the model does not support.
pub(super) fn judge(
    model: &Model,
    test: &Dataset,
    coverages: &[Coverage],
) -> Result<Vec<Option<Outcomes>>, FitError> {
    let subject = |row| {
        model
            .subject(|name| test.value(row, name))
            .map_err(|errors| FitError::Data(errors[0].to_string()))
    };
    let subjects: Vec<Subject> = (0..test.len()).map(subject).collect::<Result<_, _>>()?;
    let mut by_coverage = vec![Some(vec![Vec::new(); targets(test).count()]); coverages.len()];

    for (row, (subject, depth)) in subjects
        .iter()
        .zip(model.depths(&subjects, &test.y))
        .enumerate()
    {
        let (band, summaries) = (
            model.band(subject),
            model.summaries(subject).collect::<Vec<_>>(),
        );
        let record = |level: Level, outcomes: &mut Outcomes| {
            let mut found = Vec::with_capacity(outcomes.len());
            if let Some(band) = &band {
                let bounds = band.bounds(level)?;
                found.push(Outcome::of_bounds(
                    bounds.position(test.y.row(row)),
                    bounds.width(&test.response.grid),
                ));
            }
            let length = model
                .intervals(subject, level)?
                .map(|parts| parts.iter().map(Interval::width).sum::<f64>());
            let (held, width) = (
                f64::from(depth.in_region(level)?),
                length.filter(|length| length.is_finite()),
            );
            found.push(Outcome {
                held,
                below: None,
                above: None,
                width,
            });
            for (summary, (_, values)) in summaries.iter().zip(&test.summaries) {
                let interval = summary.interval(level)?;
                found.push(Outcome::of_bounds(
                    interval.position(values[row]),
                    interval.width(),
                ));
            }
            outcomes
                .iter_mut()
                .zip(found)
                .for_each(|(target, outcome)| target.push(outcome));
            Ok::<_, Unsupported>(())
        };
        for (outcomes, &coverage) in by_coverage.iter_mut().zip(coverages) {
            outcomes.take_if(|outcomes| record(coverage.into(), outcomes).is_err());
        }
    }
    Ok(by_coverage)
}
