//! The files that the program reads and writes.

mod archive;
pub(crate) mod fields;
pub(crate) mod input;
pub(crate) mod output;
pub(crate) mod sidecar;
pub(crate) mod table;
