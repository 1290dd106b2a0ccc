//! Requests generated from the OpenAPI description get no 500 and no answer that departs from it.

use crate::support::admin::{BEARER, TOKEN};
use crate::support::cli::{Outcome, python};
use crate::support::clinic::{self, ModelFile};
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

#[test]
#[ignore = "needs ACTIVITY_BANDS_PYTHON and DATABASE_URL"]
fn answers_to_real_files_keep_to_the_description() {
    let (database, model) = (TestDatabase::create(), ModelFile::fit("clinic", 1));
    let app = database.serve();
    let scratch = tempfile::tempdir().unwrap();
    std::fs::write(scratch.path().join("table.csv"), clinic::table(400, 1)).unwrap();
    Outcome::of(
        python()
            .current_dir(&scratch)
            .env("NO_PROXY", "127.0.0.1")
            .arg(concat!(
                env!("CARGO_MANIFEST_DIR"),
                "/tests/described_answers.py"
            ))
            .args([
                &format!("http://{}", app.address()),
                TOKEN,
                "table.csv",
                model.path(),
            ]),
    )
    .success();
}
