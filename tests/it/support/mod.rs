//! What the tests share.

pub(crate) mod app;
pub(crate) mod cli;
pub(crate) mod transport;
