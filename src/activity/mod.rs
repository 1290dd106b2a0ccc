//! From minutes of activity to a quantile function, and a patient's assessment.

mod non_wear;
mod recording;
mod week;

pub(crate) use recording::{MINUTES_A_DAY, Recording, RecordingError};
pub(crate) use week::{Day, Summaries, TooFewDays, WearRules, Week};
