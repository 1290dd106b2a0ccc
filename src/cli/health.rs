//! `health`: asks a running service whether it is ready, for containers that have no curl.

use std::net::SocketAddr;
use std::time::Duration;

use anyhow::Context;

use super::stdout;

const TIMEOUT: Duration = Duration::from_secs(3);

#[derive(clap::Args)]
pub(super) struct Args {
    /// The address that the service listens on
    #[arg(long, env = "LISTEN", value_name = "HOST:PORT", default_value = super::serve::DEFAULT_ADDRESS)]
    listen: String,
}

pub(super) fn run(args: Args) -> anyhow::Result<()> {
    // "Every interface" is an address to listen on, but not on every system one to call.
    let address = match args.listen.parse() {
        Ok(SocketAddr::V4(any)) if any.ip().is_unspecified() => format!("127.0.0.1:{}", any.port()),
        Ok(SocketAddr::V6(any)) if any.ip().is_unspecified() => format!("[::1]:{}", any.port()),
        _ => args.listen,
    };
    let request = ureq::get(format!("http://{address}/readyz")).config();
    let request = request.proxy(None).timeout_global(Some(TIMEOUT)).build();
    let readiness = (request.call())
        .and_then(|mut response| response.body_mut().read_to_string())
        .with_context(|| format!("no service is ready at {address}"))?;
    Ok(stdout::print(readiness)?)
}
