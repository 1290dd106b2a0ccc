//! The bound on requests that take much memory or time, so that bands keep answering.

use axum::extract::FromRequestParts;
use axum::http::request::Parts;
use tokio::sync::OwnedSemaphorePermit;

use super::AppState;
use super::problem::Problem;

/// Leave to do heavy work. As a handler's argument it is taken before the body is read, and a
/// request that finds none free gets 429 at once.
pub(super) struct Heavy {
    _permit: OwnedSemaphorePermit,
}

impl Heavy {
    /// Runs `work` off the request threads. The permit goes with the work, so a client that hangs
    /// up cannot start more than the bound allows.
    pub(super) async fn run<T: Send + 'static>(
        self,
        work: impl FnOnce() -> Result<T, Problem> + Send + 'static,
    ) -> Result<T, Problem> {
        let task = tokio::task::spawn_blocking(move || {
            let _held = self;
            work()
        });
        task.await.map_err(|_| Problem::internal())?
    }
}

impl FromRequestParts<AppState> for Heavy {
    type Rejection = Problem;

    async fn from_request_parts(_: &mut Parts, state: &AppState) -> Result<Self, Problem> {
        match state.heavy_permits.clone().try_acquire_owned() {
            Ok(permit) => Ok(Self { _permit: permit }),
            Err(_) => Err(Problem::busy()),
        }
    }
}
