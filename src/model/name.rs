//! A model's name.

use std::fmt;
use std::str::FromStr;

use serde::{Deserialize, Serialize};
use utoipa::ToSchema;

const LONGEST: usize = 64;

/// A name that needs no quoting in a URL, a file name, a header or a shell.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize, ToSchema)]
#[serde(try_from = "String")]
#[schema(example = "nhanes-2005-hip-weight")]
pub(crate) struct ModelName(String);

#[derive(Debug, thiserror::Error)]
#[error(
    "name is {0:?}, but must be 1 to {LONGEST} letters, digits, '-', '_' or '.', and start with a letter or digit"
)]
pub(crate) struct BadName(String);

impl ModelName {
    pub(crate) fn as_str(&self) -> &str {
        &self.0
    }
}

impl Default for ModelName {
    fn default() -> Self {
        Self("model".to_owned())
    }
}

impl TryFrom<String> for ModelName {
    type Error = BadName;

    fn try_from(name: String) -> Result<Self, BadName> {
        let is_plain = name.starts_with(|letter: char| letter.is_ascii_alphanumeric())
            && name
                .chars()
                .all(|letter| letter.is_ascii_alphanumeric() || "-_.".contains(letter));
        if is_plain && name.len() <= LONGEST {
            Ok(Self(name))
        } else {
            Err(BadName(name.chars().take(2 * LONGEST).collect()))
        }
    }
}

impl FromStr for ModelName {
    type Err = BadName;

    fn from_str(name: &str) -> Result<Self, BadName> {
        name.to_owned().try_into()
    }
}

impl fmt::Display for ModelName {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&self.0)
    }
}
