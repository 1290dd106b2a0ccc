//! `serve`: the HTTP service, until it is told to stop.

use std::io;

use anyhow::Context;
use tokio::net::TcpListener;
use tokio_util::sync::CancellationToken;

use super::logging;
use crate::http::{self, AppState};

#[derive(clap::Args)]
pub(super) struct Args {
    /// The address to listen on; port 0 picks a free one
    #[arg(
        long,
        env = "LISTEN",
        value_name = "HOST:PORT",
        default_value = "127.0.0.1:8080"
    )]
    listen: String,
    #[command(flatten)]
    http: http::Settings,
    #[command(flatten)]
    logging: logging::Args,
}

pub(super) fn run(args: Args) -> anyhow::Result<()> {
    let _log = logging::start(&args.logging);
    let runtime = tokio::runtime::Runtime::new()?;
    let outcome = runtime.block_on(serve(args));
    // Requests have drained by now. Work whose caller has gone is not worth waiting for.
    runtime.shutdown_background();
    outcome
}

async fn serve(args: Args) -> anyhow::Result<()> {
    let state = AppState::new(args.http)?;
    let listener = TcpListener::bind(&args.listen)
        .await
        .with_context(|| format!("cannot listen on {} (set --listen)", args.listen))?;
    let stop = stop_on_signal()?;
    tracing::info!("listening on http://{}", listener.local_addr()?);
    http::serve(listener, state, stop).await;
    Ok(())
}

/// A token that Ctrl-C or SIGTERM cancels.
fn stop_on_signal() -> io::Result<CancellationToken> {
    #[cfg(unix)]
    let signals = {
        use tokio::signal::unix::{SignalKind, signal};
        [
            signal(SignalKind::interrupt())?,
            signal(SignalKind::terminate())?,
        ]
    };
    #[cfg(windows)]
    let signals = [tokio::signal::windows::ctrl_c()?];

    let stop = CancellationToken::new();
    for mut signal in signals {
        let stop = stop.clone();
        tokio::spawn(async move {
            signal.recv().await;
            stop.cancel();
        });
    }
    Ok(stop)
}
