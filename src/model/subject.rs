//! A person's covariates, checked against a model's.

use super::{Covariate, Domain, Model, Value};
use crate::engine::LARGEST_VALUE;

/// Covariates that a model can answer for.
#[derive(Debug, Clone, Default)]
pub(crate) struct Subject {
    pub(super) x: Vec<f64>,
    beyond_range: Vec<CovariateError>,
    thin: Vec<String>,
}

/// A covariate that is missing, of the wrong kind or out of range.
#[derive(Debug, Clone, thiserror::Error)]
#[error("{detail}")]
pub(crate) struct CovariateError {
    pub(crate) name: String,
    /// A whole sentence, which starts with the name.
    pub(crate) detail: String,
}

impl Model {
    /// Looks up each of the model's covariates by name, and reports all that are bad.
    pub(crate) fn subject<'a>(
        &self,
        mut value_of: impl FnMut(&str) -> Option<Value<'a>>,
    ) -> Result<Subject, Vec<CovariateError>> {
        let mut subject = Subject::default();
        let mut errors = Vec::new();
        for covariate in &self.card.covariates {
            let value = value_of(&covariate.name);
            let admitted = value.filter(|value| !is_extreme(*value));
            match admitted.and_then(|value| covariate.encode(value, &mut subject.x)) {
                Some(()) => subject.note_if_unusual(covariate, value),
                None => errors.push(refusal(covariate, value)),
            }
        }
        if errors.is_empty() {
            return Ok(subject);
        }
        errors.append(&mut subject.beyond_range);
        Err(errors)
    }
}

impl Subject {
    /// Covariates for which an answer would be an extrapolation. A clinician is refused one.
    pub(crate) fn beyond_range(&self) -> &[CovariateError] {
        &self.beyond_range
    }

    /// A warning for each covariate that is in range, but where the cohort has few people.
    pub(crate) fn thin(&self) -> &[String] {
        &self.thin
    }

    fn note_if_unusual(&mut self, covariate: &Covariate, value: Option<Value<'_>>) {
        let (Domain::Number { range, usual, .. }, Some(Value::Number(number))) =
            (&covariate.domain, value)
        else {
            return;
        };
        if !range.contains(number) {
            self.beyond_range.push(refusal(covariate, value));
        } else if let Some(usual) = usual.filter(|usual| !usual.contains(number)) {
            let (name, unit) = (&covariate.name, unit(covariate));
            self.thin.push(format!(
                "{name} is {number}, and 98% of the reference cohort lie within {usual}{unit}: \
                 this answer rests on few people"
            ));
        }
    }
}

fn is_extreme(value: Value<'_>) -> bool {
    let is_extreme = |number: &f64| number.is_nan() || number.abs() > LARGEST_VALUE;
    match value {
        Value::Number(number) => is_extreme(&number),
        Value::Text(_) => false,
        Value::Curve(curve) => curve.iter().any(is_extreme),
    }
}

fn refusal(covariate: &Covariate, value: Option<Value<'_>>) -> CovariateError {
    let found = match value {
        None => "missing".to_owned(),
        // `Debug` keeps 1e300 short, where `Display` prints every digit.
        Some(Value::Number(number)) => format!("{number:?}").trim_end_matches(".0").to_owned(),
        Some(Value::Text(text)) => format!("{:?}", text.chars().take(60).collect::<String>()),
        Some(Value::Curve(curve)) => format!("a list of {} values", curve.len()),
    };
    let allowed = match &covariate.domain {
        Domain::Number { range, .. } if matches!(value, Some(Value::Number(_))) => {
            format!("this model covers {range}{}", unit(covariate))
        }
        Domain::Number { range, .. } => format!("must be a number from {range}"),
        Domain::Category { levels } => format!("must be {}", levels.join(" or ")),
        Domain::Curve { columns, .. } => format!(
            "must be a list of {} numbers within ±{LARGEST_VALUE:?}",
            columns.len()
        ),
    };
    let name = covariate.name.clone();
    CovariateError {
        detail: format!("{name} is {found}, but {allowed}"),
        name,
    }
}

fn unit(covariate: &Covariate) -> &'static str {
    match covariate.name.as_str() {
        "age" => " years",
        "weight_kg" => " kg",
        _ => "",
    }
}
