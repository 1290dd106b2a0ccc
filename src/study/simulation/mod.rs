//! The paper's simulations. The truth is known, so coverage can be computed and not only estimated.
//! Every model here comes from the same fit as a user's, with the default settings unless stated.

pub(crate) mod functional;
mod gam;
mod scalar;
pub(crate) mod table_1;
pub(crate) mod tolerance;

use rand::RngExt;
use rand::rngs::ChaCha8Rng;
use serde::Serialize;

use super::{Progress, StudyError, in_parallel};
use crate::engine::random::{self, Purpose};
use crate::engine::{FitError, Settings, Unsupported};
use crate::model::{Dataset, Model, Subject, Value};

/// How much to simulate.
#[derive(Clone, Copy)]
pub(crate) struct Plan<'a> {
    pub(crate) replicates: usize,
    pub(crate) seed: u64,
    pub(crate) progress: Progress<'a>,
}

impl Plan<'_> {
    /// The result of each replicate. Every stage sees the same random streams, so that two methods
    /// are compared on the same data.
    fn run<T: Send>(
        self,
        stage: &str,
        replicate: impl Fn(&mut ChaCha8Rng, Settings) -> Result<T, StudyError> + Sync,
    ) -> Result<Vec<T>, StudyError> {
        in_parallel(stage, self.replicates, self.progress, |index| {
            let mut rng = random::stream(self.seed, Purpose::Simulation, index);
            let settings = Settings {
                seed: rng.random(),
                ..Settings::default()
            };
            replicate(&mut rng, settings)
        })
    }
}

/// A figure over the replicates.
#[derive(Debug, Clone, Copy, Serialize)]
pub(crate) struct Spread {
    pub(crate) mean: f64,
    pub(crate) standard_deviation: f64,
    /// Of the mean.
    pub(crate) standard_error: f64,
}

impl Spread {
    fn of(values: impl IntoIterator<Item = f64>) -> Self {
        let values: Vec<_> = values.into_iter().collect();
        let count = values.len() as f64;
        let mean = values.iter().sum::<f64>() / count;
        let variance = values
            .iter()
            .map(|value| (value - mean).powi(2))
            .sum::<f64>()
            / (count - 1.0);
        Self {
            mean,
            standard_deviation: variance.sqrt(),
            standard_error: (variance / count).sqrt(),
        }
    }
}

fn fit(data: &Dataset, settings: &Settings) -> Result<Model, StudyError> {
    Ok(Model::fit(data, Default::default(), settings)?)
}

/// The subject whose only covariate, if the model has one, is `x`.
fn subject(model: &Model, x: Value<'_>) -> Result<Subject, StudyError> {
    Ok(model
        .subject(|_| Some(x))
        .map_err(|errors| FitError::Data(errors[0].to_string()))?)
}

impl From<Unsupported> for StudyError {
    fn from(error: Unsupported) -> Self {
        FitError::Settings(error.to_string()).into()
    }
}
