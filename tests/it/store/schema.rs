//! What the schema promises to an analyst, to an operator, and to later releases.

use serde_json::Value;

use crate::support::app::eventually;
use crate::support::database::TestDatabase;

#[test]
#[ignore = "needs DATABASE_URL"]
fn sql_cannot_change_a_version_or_leave_a_name_pointing_at_nothing() {
    let database = TestDatabase::create();
    database.models(&["list"]).success();
    for (statement, refusal) in [
        ("UPDATE model_versions SET card = '{}'", "immutable"),
        ("UPDATE embeddings SET embedding = '{}'", "immutable"),
        ("UPDATE calibration_scores SET score = 0", "immutable"),
        ("DELETE FROM calibration_scores WHERE rank = 1", "immutable"),
        ("DELETE FROM embeddings", "immutable"),
        ("TRUNCATE calibration_scores", "immutable"),
        ("DELETE FROM model_versions", "foreign key"),
        ("UPDATE models SET active_version = 2", "foreign key"),
    ] {
        let error = database.try_sql(statement).unwrap_err().to_string();
        assert!(error.contains(refusal), "{statement}: {error}");
    }
}

#[test]
#[ignore = "needs DATABASE_URL"]
fn a_database_of_a_later_release_is_left_alone() {
    let database = TestDatabase::create();
    database.models(&["list"]).success();
    database.sql("INSERT INTO _sqlx_migrations VALUES (9999, 'later', now(), true, '', 0)");
    database
        .models(&["list"])
        .fails_with(&["migrated by a later release"]);
}

/// Equal, but for the last digits of numbers: those depend on the system's mathematics library.
fn agree(a: &Value, b: &Value) -> bool {
    match (a, b) {
        (Value::Array(a), Value::Array(b)) => {
            a.len() == b.len() && a.iter().zip(b).all(|(a, b)| agree(a, b))
        }
        (Value::Object(a), Value::Object(b)) => {
            a.keys().eq(b.keys()) && a.values().zip(b.values()).all(|(a, b)| agree(a, b))
        }
        _ => match a.as_f64().zip(b.as_f64()) {
            Some((a, b)) => (a - b).abs() <= 1e-9 * b.abs(),
            None => a == b,
        },
    }
}

/// Never regenerate these fixtures: they stand for the databases that users already have.
#[test]
#[ignore = "needs DATABASE_URL"]
fn a_database_of_the_first_release_opens_and_answers_as_it_did() {
    let database = TestDatabase::create();
    database.sql(include_str!("../../fixtures/database-1/dump.sql"));
    let then: Value =
        serde_json::from_str(include_str!("../../fixtures/database-1/bands.json")).unwrap();

    let app = database.serve();
    let now = app.bands_of("synthetic").json(200);
    for field in ["model", "probabilities", "center", "bands"] {
        let (now, then) = (&now[field], &then[field]);
        assert!(agree(now, then), "{field}: {now} was {then}");
    }
    // It also holds a fit that was queued when the dump was taken.
    eventually("the queued fit is done", || {
        (app.bands_of("synthetic@2").status == 200).then_some(())
    });
}
