//! The database, for the routes that cannot do without one.

use std::sync::Arc;

use axum::extract::FromRequestParts;
use axum::http::StatusCode;
use axum::http::request::Parts;

use super::AppState;
use super::problem::Problem;
use crate::model::UnknownModel;
use crate::store::{Replica, StoreError};

/// As a handler's argument, it refuses the request before the body is read if the service has no
/// database, or knows it to be down.
pub(super) struct Database(pub(super) Arc<Replica>);

impl FromRequestParts<AppState> for Database {
    type Rejection = Problem;

    async fn from_request_parts(_: &mut Parts, state: &AppState) -> Result<Self, Problem> {
        match &state.replica {
            Some(replica) if replica.database_is_up() => Ok(Self(replica.clone())),
            Some(_) => Err(unavailable()),
            None => Err(Problem::new(
                StatusCode::NOT_IMPLEMENTED,
                "this route needs a database, and the service was started without DATABASE_URL",
            )),
        }
    }
}

impl From<StoreError> for Problem {
    fn from(error: StoreError) -> Self {
        match error {
            StoreError::Unknown(UnknownModel::Corrupt(_)) => Self::new(StatusCode::CONFLICT, error),
            StoreError::Unknown(unknown) => unknown.into(),
            StoreError::QueueFull(_) => Self::new(StatusCode::TOO_MANY_REQUESTS, error),
            StoreError::Database(_) | StoreError::Silent => {
                tracing::warn!(%error, "the database failed a request");
                unavailable()
            }
        }
    }
}

fn unavailable() -> Problem {
    Problem::new(
        StatusCode::SERVICE_UNAVAILABLE,
        "the database is unavailable; bands are still served, and this can be tried again",
    )
}
