//! A fitted reference: the engine's regions under named covariates, with a card that describes them.

mod device;

pub(crate) use device::{Placement, Unit};
