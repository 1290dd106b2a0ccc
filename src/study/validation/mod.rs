//! Repeated cross-validation: every row is judged by models that never saw it.

mod estimate;
mod groups;
mod outcomes;

use rand::RngExt;

use self::estimate::Survey;
use self::outcomes::Outcome;
use super::{Progress, StudyError, in_parallel};
use crate::engine::random::{self, Purpose};
use crate::engine::{Coverage, FEWEST_ROWS, Settings};
use crate::model::{Dataset, Measured, Model, ModelName, Validation};

pub(super) struct Plan<'a> {
    pub(super) folds: usize,
    pub(super) repeats: usize,
    pub(super) coverages: &'a [Coverage],
    pub(super) name: &'a ModelName,
    pub(super) settings: &'a Settings,
}

impl Plan<'_> {
    pub(super) fn fewest_rows(&self) -> usize {
        (FEWEST_ROWS * self.folds)
            .div_ceil(self.folds - 1)
            .max(self.folds)
    }

    /// The rows that a fold tests, those that it fits, and how. No answer here needs a bootstrap.
    fn fold(&self, rows: usize, index: usize) -> (Vec<usize>, Vec<usize>, Settings) {
        let mut rng = random::stream(self.settings.seed, Purpose::Folds, index / self.folds);
        let places = random::permutation(rows, &mut rng);
        let (test, train) =
            (0..rows).partition(|&row| places[row] % self.folds == index % self.folds);
        let seed = rng.random::<u64>().wrapping_add(index as u64);
        (
            test,
            train,
            Settings {
                seed,
                bootstrap: 0,
                bootstrap_refit: false,
                ..self.settings.clone()
            },
        )
    }
}

pub(super) fn cross_validate(
    data: &Dataset,
    plan: &Plan<'_>,
    progress: Progress<'_>,
) -> Result<Validation, StudyError> {
    let Plan {
        folds,
        repeats,
        coverages,
        ..
    } = *plan;
    if data.len() < plan.fewest_rows() {
        return Err(StudyError::TooFewRows {
            rows: data.len(),
            folds,
            fewest: plan.fewest_rows(),
        });
    }
    let tested = in_parallel("validating", folds * repeats, progress, |index| {
        let (test, train, settings) = plan.fold(data.len(), index);
        let model = Model::fit(&data.select(&train), plan.name.clone(), &settings)
            .map_err(StudyError::Fold)?;
        let outcomes = outcomes::judge(&model, &data.select(&test), coverages)?;
        Ok::<_, StudyError>((test, outcomes))
    })?;

    let (survey, groups) = (Survey::new(data), groups::of(data));
    let everyone = groups::Members {
        name: "all".into(),
        rows: (0..data.len()).collect(),
    };
    let mut results = Vec::new();
    for (place, target) in outcomes::targets(data).enumerate() {
        for (level, &coverage) in coverages.iter().enumerate() {
            // Repeats judge the same people again, so they are averaged within each person.
            let mut outcomes = vec![Outcome::ZERO; data.len()];
            let added = tested.iter().try_for_each(|(rows, by_coverage)| {
                let judged = rows.iter().zip(&by_coverage[level].as_ref()?[place]);
                judged.for_each(|(&row, outcome)| outcomes[row].add(outcome, 1.0 / repeats as f64));
                Some(())
            });
            if added.is_some() && repeats > 0 {
                let measure = |members| survey.measure(members, &outcomes);
                let (target, overall) = (target.to_owned(), measure(&everyone));
                results.push(Measured {
                    target,
                    coverage,
                    overall,
                    groups: groups.iter().map(measure).collect(),
                });
            }
        }
    }
    Ok(Validation {
        folds,
        repeats,
        results,
    })
}
