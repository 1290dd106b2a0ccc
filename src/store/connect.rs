//! Reaching the database at start-up, and bringing its schema up to date.

use std::fmt;
use std::str::FromStr;
use std::time::Duration;

use sqlx::migrate::MigrateError;
use sqlx::postgres::{PgConnectOptions, PgConnection, PgPoolOptions};
use sqlx::{ConnectOptions, Connection, Executor};
use tokio::time::{Instant, sleep, timeout};

use super::Store;

/// One to listen, one for the fit worker, and the rest for writes, which are rare.
const MOST_CONNECTIONS: u32 = 6;
/// How long a write waits for a connection before it is answered with 503.
const ACQUIRE_TIMEOUT: Duration = Duration::from_secs(3);
const CONNECT_TIMEOUT: Duration = Duration::from_secs(5);
const RETRY_EVERY: Duration = Duration::from_millis(500);
/// SQLSTATE of a server that is starting, stopping or recovering.
const CANNOT_CONNECT_NOW: &str = "57P03";

/// Where the database is. It is shown without its user and password, and has no `Debug`.
pub(crate) struct DatabaseUrl(PgConnectOptions);

#[derive(Debug, thiserror::Error)]
pub(crate) enum ConnectError {
    /// Quotes nothing, since any part of a malformed URL may be the password.
    #[error(
        "the database URL must look like postgres://user:password@host:5432/database, with any \
         @, /, ? or # in the password percent-encoded (%40, %2F, %3F, %23)"
    )]
    Malformed,
    #[error("cannot reach the database at {place} after trying for {seconds} s: {cause}")]
    Unreachable {
        place: String,
        seconds: u64,
        cause: String,
    },
    #[error("the database at {place} refused the connection: {cause}")]
    Refused { place: String, cause: sqlx::Error },
    #[error("the database was migrated by a later release of activity-bands; run that release")]
    Newer,
    #[error("cannot migrate the database: {0}")]
    Migration(MigrateError),
}

impl FromStr for DatabaseUrl {
    type Err = ConnectError;

    fn from_str(url: &str) -> Result<Self, ConnectError> {
        let Some(("postgres" | "postgresql", rest)) = url.trim().split_once("://") else {
            return Err(ConnectError::Malformed);
        };
        // A bare `/` in a password would make its pieces the port and the database, and show them.
        let after_host = rest.find(['/', '?', '#']).map_or("", |end| &rest[end..]);
        if after_host.contains('@') {
            return Err(ConnectError::Malformed);
        }
        let options: PgConnectOptions = url.trim().parse().map_err(|_| ConnectError::Malformed)?;
        Ok(Self(options.application_name(env!("CARGO_PKG_NAME"))))
    }
}

impl fmt::Display for DatabaseUrl {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        match self.0.get_socket() {
            Some(folder) => write!(formatter, "{}", folder.display())?,
            None => formatter.write_str(self.0.get_host())?,
        }
        let database = self.0.get_database().unwrap_or_default();
        write!(formatter, ":{}/{database}", self.0.get_port())
    }
}

impl Store {
    /// Connects and migrates. A server that is not up yet is tried again until `patience` runs out;
    /// one that refuses the user or the database is not.
    pub(crate) async fn connect(
        url: &DatabaseUrl,
        patience: Duration,
    ) -> Result<Self, ConnectError> {
        let mut connection = first_connection(url, patience).await?;
        // The migrator holds a lock, so replicas that start together take turns.
        sqlx::migrate!()
            .run(&mut connection)
            .await
            .map_err(|error| match error {
                MigrateError::VersionMissing(_) => ConnectError::Newer,
                other => ConnectError::Migration(other),
            })?;
        let _ = connection.close().await;

        let pool = PgPoolOptions::new()
            .max_connections(MOST_CONNECTIONS)
            .acquire_timeout(ACQUIRE_TIMEOUT)
            // Frees the locks of a replica whose machine vanished in the middle of a write.
            .after_connect(|connection, _| {
                let setting = sqlx::raw_sql("SET idle_in_transaction_session_timeout = '2min'");
                Box::pin(async move { connection.execute(setting).await.map(drop) })
            })
            // Or else a connection would keep a buffer as large as the largest table it carried.
            .after_release(|connection, _| {
                connection.shrink_buffers();
                Box::pin(async { Ok(true) })
            })
            .connect_lazy_with(url.0.clone());
        Ok(Self { pool })
    }
}

/// Made outside the pool, which would hide the cause of a failure behind "timed out".
async fn first_connection(
    url: &DatabaseUrl,
    patience: Duration,
) -> Result<PgConnection, ConnectError> {
    let give_up = Instant::now() + patience;
    let mut warned = false;
    loop {
        let cause = match timeout(CONNECT_TIMEOUT, url.0.connect()).await {
            Ok(Ok(connection)) => return Ok(connection),
            Ok(Err(sqlx::Error::Io(cause))) => cause.to_string(),
            Ok(Err(sqlx::Error::Database(cause)))
                if cause.code().is_some_and(|code| code == CANNOT_CONNECT_NOW) =>
            {
                cause.message().to_owned()
            }
            Ok(Err(cause)) => {
                return Err(ConnectError::Refused {
                    place: url.to_string(),
                    cause,
                });
            }
            Err(_elapsed) => "no answer".to_owned(),
        };
        if Instant::now() >= give_up {
            let (place, seconds) = (url.to_string(), patience.as_secs());
            return Err(ConnectError::Unreachable {
                place,
                seconds,
                cause,
            });
        }
        if !std::mem::replace(&mut warned, true) {
            tracing::warn!(database = %url, cause, "waiting for the database");
        }
        sleep(RETRY_EVERY).await;
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn no_spelling_of_a_url_shows_its_password() {
        let shown = |url: &str| match url.parse::<DatabaseUrl>() {
            Ok(url) => url.to_string(),
            Err(error) => error.to_string(),
        };
        assert_eq!(
            shown("postgres://ann:hunter2@db:5433/bands"),
            "db:5433/bands"
        );
        for url in [
            "postgres://ann:77/hunter2@db/bands",
            "postgres://ann:hunter2#x@db/bands",
            "postgres://ann:x@hunter2@db/bands",
            "postgres://ann:x@hunter2/y@db/bands",
            "postgres://db/bands?password=hunter2",
            "postgres://db/bands?sslmode=hunter2",
            "mysql://ann:hunter2@db/bands",
            "host=db password=hunter2",
        ] {
            assert!(!shown(url).contains("hunter2"), "{url}");
        }
    }
}
