//! The HTTP service: a file per resource, and what they share.

mod admin;
mod body;
mod database;
mod fits;
pub(crate) mod chart;
mod form;
mod heavy;
mod middleware;
mod models;
mod operations;
mod problem;
mod reference;
mod routes;
mod server;
mod settings;
mod state;
mod telemetry;
mod upload;
mod versions;

pub(crate) use server::serve;
pub(crate) use settings::Settings;
pub(crate) use state::{AppState, Models};
