//! The HTTP service: a file per resource, and what they share.

mod admin;
mod body;
mod form;
mod heavy;
mod middleware;
mod operations;
mod problem;
mod reference;
mod routes;
mod server;
mod settings;
mod state;
mod telemetry;

pub(crate) use server::serve;
pub(crate) use settings::Settings;
pub(crate) use state::AppState;
