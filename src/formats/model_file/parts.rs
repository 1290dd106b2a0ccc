//! A model taken apart as a database stores it: embeddings as JSON, and scores as numbers.

use serde::{Deserialize, Serialize};
use serde_json::value::RawValue;
use sha2::{Digest, Sha256};

use super::{ModelFileError, checksum};
use crate::model::Model;

const REGION: &str = "region";
const BAND: &str = "band";
const SUMMARY: &str = "summary:";

/// The rows of one model.
#[derive(Debug, Clone)]
pub(crate) struct Parts {
    /// Of the texts and of the numbers' bits, so that it does not depend on how floats are printed.
    pub(crate) checksum: String,
    pub(crate) card: String,
    pub(crate) targets: Vec<Target>,
}

/// One calibrated answer.
#[derive(Debug, Clone)]
pub(crate) struct Target {
    /// `region`, `band` or `summary:NAME`.
    pub(crate) name: String,
    pub(crate) embedding: String,
    pub(crate) scores: Vec<f64>,
    pub(crate) cumulative_weights: Vec<f64>,
    pub(crate) tolerance: String,
}

/// The outline of a model's JSON.
#[derive(Serialize, Deserialize)]
struct Outline {
    card: Box<RawValue>,
    region: Option<Calibrated>,
    band: Option<Calibrated>,
    summaries: Vec<Calibrated>,
}

#[derive(Serialize, Deserialize)]
struct Calibrated {
    embedding: Box<RawValue>,
    calibration: Calibration,
}

#[derive(Serialize, Deserialize)]
struct Calibration {
    scores: Vec<f64>,
    cumulative_weights: Vec<f64>,
    tolerance: Box<RawValue>,
}

impl From<&Model> for Parts {
    fn from(model: &Model) -> Self {
        let Outline {
            card,
            region,
            band,
            summaries,
        } = serde_json::to_string(model)
            .and_then(|json| serde_json::from_str(&json))
            .expect("a model's JSON should have this outline");
        let summary_names = model
            .card()
            .summaries
            .iter()
            .map(|name| format!("{SUMMARY}{name}"));
        let named = (region.into_iter().map(|region| (REGION.to_owned(), region)))
            .chain(band.map(|band| (BAND.to_owned(), band)))
            .chain(summary_names.zip(summaries));
        let target = |(
            name,
            Calibrated {
                embedding,
                calibration,
            },
        )| Target {
            name,
            embedding: embedding.to_string(),
            scores: calibration.scores,
            cumulative_weights: calibration.cumulative_weights,
            tolerance: calibration.tolerance.to_string(),
        };
        let (card, targets): (_, Vec<_>) = (card.to_string(), named.map(target).collect());
        Self {
            checksum: digest(&card, &targets),
            card,
            targets,
        }
    }
}

impl Parts {
    /// The model again, with every check that a file gets.
    pub(crate) fn assemble(self) -> Result<Model, ModelFileError> {
        if self.checksum != digest(&self.card, &self.targets) {
            return Err(ModelFileError::Edited);
        }
        let json = self
            .outline()
            .and_then(|outline| serde_json::to_string(&outline));
        json.and_then(|json| serde_json::from_str(&json))
            .map_err(ModelFileError::Inconsistent)
    }

    fn outline(self) -> serde_json::Result<Outline> {
        let card = RawValue::from_string(self.card)?;
        let mut outline = Outline {
            card,
            region: None,
            band: None,
            summaries: Vec::new(),
        };
        for Target {
            name,
            embedding,
            scores,
            cumulative_weights,
            tolerance,
        } in self.targets
        {
            let calibration = Calibration {
                scores,
                cumulative_weights,
                tolerance: RawValue::from_string(tolerance)?,
            };
            let calibrated = Calibrated {
                embedding: RawValue::from_string(embedding)?,
                calibration,
            };
            match name.as_str() {
                REGION => outline.region = Some(calibrated),
                BAND => outline.band = Some(calibrated),
                _ => outline.summaries.push(calibrated),
            }
        }
        Ok(outline)
    }
}

fn digest(card: &str, targets: &[Target]) -> String {
    let mut hasher = Sha256::new();
    let mut add = |bytes: &[u8]| {
        hasher.update((bytes.len() as u64).to_le_bytes());
        hasher.update(bytes);
    };
    add(card.as_bytes());
    for target in targets {
        for text in [&target.name, &target.embedding, &target.tolerance] {
            add(text.as_bytes());
        }
        for numbers in [&target.scores, &target.cumulative_weights] {
            add(&numbers
                .iter()
                .flat_map(|number| number.to_le_bytes())
                .collect::<Vec<_>>());
        }
    }
    checksum(hasher)
}
