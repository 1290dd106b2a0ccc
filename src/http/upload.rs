//! The tables and model files that the token's holder uploads.

use std::io;

use axum::http::StatusCode;

use super::body::MIB;
use super::problem::Problem;
use crate::formats::input::{self, InputError};

/// The most that one may hold, as it is sent.
pub(super) const UPLOAD_LIMIT: usize = 256 * MIB;

/// Decompresses `file` and keeps none of it, so that an archive that is damaged or expands hugely
/// is refused before it takes memory or a place in the queue.
pub(super) fn check_archive(file: &[u8]) -> Result<(), Problem> {
    io::copy(&mut input::from_upload(file)?, &mut io::sink()).map_err(InputError::from)?;
    Ok(())
}

impl From<InputError> for Problem {
    fn from(error: InputError) -> Self {
        match error {
            InputError::TooLarge { .. } => Self::new(StatusCode::PAYLOAD_TOO_LARGE, error),
            _ => Self::field("file", error),
        }
    }
}
