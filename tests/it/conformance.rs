//! Requests generated from the OpenAPI description get no 500 and no answer that departs from it.

use crate::support::admin::BEARER;
use crate::support::cli::{Outcome, python};
use crate::support::database::TestDatabase;

#[test]
#[ignore = "needs ACTIVITY_BANDS_PYTHON and DATABASE_URL"]
fn schemathesis_finds_no_departure_from_the_description() {
    let database = TestDatabase::create();
    let app = database.serve();
    let scratch = tempfile::tempdir().unwrap();
    let outcome = Outcome::of(
        python()
            .current_dir(&scratch)
            .env("NO_PROXY", "127.0.0.1")
            .args(["-m", "schemathesis.cli", "--config-file"])
            .arg(concat!(
                env!("CARGO_MANIFEST_DIR"),
                "/tests/schemathesis.toml"
            ))
            .args(["run", &format!("http://{}/openapi.yaml", app.address())])
            .args(["--header", &format!("Authorization: {}", BEARER.1)]),
    );
    assert_eq!(
        outcome.code,
        Some(0),
        "{}{}",
        outcome.stdout,
        outcome.stderr
    );
    assert!(app.log().contains(r#""route":"/v1/bands","status":200"#));
    assert!(!app.log().contains("panicked"));
}
