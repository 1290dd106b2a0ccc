//! A fitted reference: the engine's regions under named covariates, with a card that describes them.

mod cut_points;
mod device;
mod provenance;

pub(crate) use cut_points::{BadCutPoints, CutPoints};
pub(crate) use device::{Placement, Unit};
pub(crate) use provenance::{Provenance, Rule};
