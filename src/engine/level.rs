//! How much a region must hold, and how surely.

use std::fmt;
use std::str::FromStr;

use serde::{Deserialize, Serialize};

/// A coverage or confidence that is not strictly between 0 and 1.
#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
#[error("{name} is {value}, but must be a number above 0 and below 1, such as 0.9")]
pub struct NotAProbability {
    name: &'static str,
    value: String,
}

macro_rules! probability {
    ($(#[$doc:meta])* $type:ident, $name:literal) => {
        $(#[$doc])*
        #[derive(Debug, Clone, Copy, PartialEq, PartialOrd, Serialize, Deserialize)]
        #[serde(try_from = "f64")]
        pub struct $type(f64);

        impl $type {
            /// Accepts a number strictly between 0 and 1.
            pub fn new(value: f64) -> Result<Self, NotAProbability> {
                if value > 0.0 && value < 1.0 {
                    return Ok(Self(value));
                }
                // `Debug` keeps 1e300 short, where `Display` prints every digit.
                let value = format!("{value:?}").trim_end_matches(".0").to_owned();
                Err(NotAProbability { name: $name, value })
            }

            /// For constants, where a wrong value stops the build.
            pub(crate) const fn known(value: f64) -> Self {
                assert!(value > 0.0 && value < 1.0);
                Self(value)
            }

            /// The number, strictly between 0 and 1.
            pub const fn get(self) -> f64 {
                self.0
            }
        }

        impl TryFrom<f64> for $type {
            type Error = NotAProbability;

            fn try_from(value: f64) -> Result<Self, Self::Error> {
                Self::new(value)
            }
        }

        impl FromStr for $type {
            type Err = NotAProbability;

            fn from_str(text: &str) -> Result<Self, Self::Err> {
                let not_a_number = |_| NotAProbability { name: $name, value: format!("{text:?}") };
                Self::new(text.trim().parse().map_err(not_a_number)?)
            }
        }

        impl fmt::Display for $type {
            fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                self.0.fmt(f)
            }
        }
    };
}

probability! {
    /// The share of the population that a region should hold: 0.9, never the miscoverage.
    Coverage, "coverage"
}

probability! {
    /// The chance, over samples, that a region holds at least its coverage.
    Confidence, "confidence"
}

impl Coverage {
    /// The coverages answered and validated when none is asked for.
    pub(crate) const DEFAULTS: [Self; 3] = [Self(0.5), Self(0.9), Self(0.95)];
}

/// What a region promises: its coverage on average or, with a confidence, at least its coverage.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Level {
    /// The share to hold.
    pub coverage: Coverage,
    /// How surely to hold it (Algorithm 4); `None` holds it in expectation.
    pub confidence: Option<Confidence>,
}

impl From<Coverage> for Level {
    fn from(coverage: Coverage) -> Self {
        Self {
            coverage,
            confidence: None,
        }
    }
}

/// A level that the calibration people are too few to vouch for.
#[derive(Debug, Clone, Copy, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum Unsupported {
    /// No calibration score is high enough.
    #[error("coverage is {asked}, but this model supports at most {highest}")]
    Coverage {
        /// The coverage asked for.
        asked: Coverage,
        /// The highest that can be answered, rounded down.
        highest: f64,
    },
    /// The coverage can be held on average, but not so surely.
    #[error("confidence is {asked}, but at coverage {coverage} this model supports {}", at_most(*highest))]
    Confidence {
        /// The confidence asked for.
        asked: Confidence,
        /// The coverage that it was asked for.
        coverage: Coverage,
        /// The highest that can be answered, rounded down; 0 for none.
        highest: f64,
    },
    /// Weighted or clustered people have no exact law, and no bootstrap was run.
    #[error("this model cannot answer with a confidence: refit it with --bootstrap 200")]
    NoBootstrap,
}

fn at_most(highest: f64) -> String {
    if highest > 0.0 {
        format!("at most {highest}")
    } else {
        "no confidence".to_owned()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_numbers_strictly_inside_the_unit_interval_are_coverages() {
        assert_eq!(" 0.9".parse::<Coverage>().unwrap().get(), 0.9);
        for text in ["0", "1", "90", "-0.5", "NaN", "inf", "ninety", ""] {
            assert!(text.parse::<Coverage>().is_err(), "{text}");
        }
        assert_eq!(
            Coverage::new(90.0).unwrap_err().to_string(),
            "coverage is 90, but must be a number above 0 and below 1, such as 0.9"
        );
    }
}
