//! From minutes of activity to a quantile function, and a patient's assessment.

mod answer;
mod assessment;
mod awake;
mod non_wear;
mod question;
mod recording;
mod regions;
mod timeline;
mod week;
mod wording;

pub(crate) use answer::{
    AnsweringModel, Assessment, Band, BandsAnswer, CovariateValue, DayWorn, Depth, Side, Verdict,
};
pub(crate) use assessment::Activity;
pub(crate) use awake::Awake;
pub(crate) use question::{Person, Question};
pub(crate) use recording::{MINUTES_A_DAY, Recording, RecordingError};
pub(crate) use regions::{RegionQuestion, RegionsAnswer, ScoreAnswer};
pub(crate) use timeline::{LONGEST_RECORDING_DAYS, Minute, Timeline, Worn};
pub(crate) use week::{Day, Summaries, TooFewDays, WearRules, Week};
pub(crate) use wording::percent;
