//! The mathematics of kernel conformal depth.

mod bounds;
mod level;

pub use bounds::{Bounds, Interval, Position};
pub use level::{Confidence, Coverage, Level, NotAProbability, Unsupported};
