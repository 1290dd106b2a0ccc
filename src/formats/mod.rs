//! The files that the program reads and writes.

pub(crate) mod fields;
