//! Calibrated reference bands for accelerometer activity, by kernel conformal depth.

mod activity;
mod cli;
mod formats;

pub use cli::run;
