//! What every request shares.

use std::ops::Deref;
use std::sync::Arc;

use metrics_exporter_prometheus::BuildError;
use tokio::sync::Semaphore;

use super::Settings;
use super::admin::AdminToken;
use super::telemetry::Telemetry;

/// A cheap handle on the service's [`Shared`] state.
#[derive(Clone)]
pub(crate) struct AppState(Arc<Shared>);

pub(crate) struct Shared {
    pub(super) settings: Settings,
    pub(super) admin_token: Option<AdminToken>,
    pub(super) heavy_permits: Arc<Semaphore>,
    pub(super) telemetry: Telemetry,
}

impl AppState {
    /// Also installs the process's metrics recorder, so it succeeds only once.
    pub(crate) fn new(settings: Settings) -> Result<Self, BuildError> {
        Ok(Self(Arc::new(Shared {
            admin_token: settings.admin_token.as_deref().and_then(AdminToken::new),
            heavy_permits: Arc::new(Semaphore::new(settings.max_heavy_requests.into())),
            telemetry: Telemetry::install()?,
            settings,
        })))
    }
}

impl Deref for AppState {
    type Target = Shared;

    fn deref(&self) -> &Shared {
        &self.0
    }
}
