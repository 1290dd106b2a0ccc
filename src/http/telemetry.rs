//! Request ids, the log line of each request, and metrics.
//!
//! A request is recorded by its route's pattern, never by its path, query or body: those hold a
//! patient's data, and would make the set of metric labels unbounded.

use std::sync::atomic::{AtomicU64, Ordering};
use std::time::Duration;

use axum::http::{HeaderMap, HeaderName, HeaderValue, Method, StatusCode};
use metrics_exporter_prometheus::{BuildError, PrometheusBuilder, PrometheusHandle};
use uuid::Uuid;

pub(super) const REQUEST_ID: HeaderName = HeaderName::from_static("x-request-id");

/// From a request for bands to a large upload, in seconds.
const LATENCY_BUCKETS: [f64; 10] = [
    0.0001, 0.00025, 0.001, 0.0025, 0.01, 0.025, 0.1, 0.5, 2.5, 10.0,
];

pub(super) struct Telemetry {
    metrics: PrometheusHandle,
    /// Random, so that replicas' ids differ; a counter does the rest without a system call.
    id_prefix: u32,
    requests: AtomicU64,
}

impl Telemetry {
    pub(super) fn install() -> Result<Self, BuildError> {
        let metrics = PrometheusBuilder::new()
            .set_buckets(&LATENCY_BUCKETS)?
            .install_recorder()?;
        // The recorder keeps every sample until it is asked to bucket them, scraped or not.
        let upkeep = metrics.clone();
        tokio::spawn(async move {
            loop {
                tokio::time::sleep(Duration::from_secs(1)).await;
                upkeep.run_upkeep();
            }
        });
        let (id_prefix, ..) = Uuid::new_v4().as_fields();
        Ok(Self {
            metrics,
            id_prefix,
            requests: AtomicU64::new(0),
        })
    }

    /// Every metric, in Prometheus's text format.
    pub(super) fn render(&self) -> String {
        self.metrics.render()
    }

    /// The id that the caller or a proxy gave, if it is short and plain, or else a new one.
    pub(super) fn request_id(&self, headers: &HeaderMap) -> String {
        let plain = |byte: u8| byte.is_ascii_alphanumeric() || b"-_.".contains(&byte);
        match headers.get(REQUEST_ID).map(HeaderValue::to_str) {
            Some(Ok(id)) if (1..=64).contains(&id.len()) && id.bytes().all(plain) => id.to_owned(),
            _ => {
                let count = self.requests.fetch_add(1, Ordering::Relaxed);
                format!("{:08x}-{count:08x}", self.id_prefix)
            }
        }
    }
}

/// Logs and counts one answered request.
pub(super) fn record(id: &str, method: &Method, route: &str, status: StatusCode, took: Duration) {
    let method = ["GET", "POST", "PUT", "HEAD", "OPTIONS", "DELETE", "PATCH"]
        .into_iter()
        .find(|&known| method == known)
        .unwrap_or("other");
    let (status, micros) = (status.as_u16(), took.as_micros() as u64);
    if status >= 500 {
        tracing::error!(request_id = id, method, route, status, micros, "request");
    } else {
        tracing::info!(request_id = id, method, route, status, micros, "request");
    }
    let labels = [("route", route.to_owned()), ("status", status.to_string())];
    metrics::counter!("http_requests_total", &labels).increment(1);
    metrics::histogram!("http_request_duration_seconds", "route" => route.to_owned()).record(took);
}
