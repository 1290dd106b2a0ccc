//! A bad table or flag gets a message that leads to it, and no model.

use std::fs;

use super::{CLINIC, Desk, with_cell, with_column};
use crate::support::clinic::table;

#[track_caller]
fn assert_refused(table: &str, flags: &str, phrases: &[&str]) {
    let desk = Desk::new();
    desk.fit(table, flags).fails_with(phrases);
    assert_eq!(
        fs::read_dir(desk.0.path()).unwrap().count(),
        1,
        "only the table should be there"
    );
}

#[test]
fn a_bad_cell_is_named_by_line_and_column() {
    let good = table(100, 0);
    for (column, value, message) in [
        (1, "", "line 7, column age: the cell is empty"),
        (1, "NA", "line 7, column age: \"NA\" is not"),
        (1, "forty", "line 7, column age: \"forty\" is not a number"),
        (
            1,
            "1e200",
            "line 7, column age: \"1e200\" is not a number within",
        ),
        (2, "0", "line 7, column weight_kg: \"0\" is not above 0"),
        (
            2,
            "seventy",
            "line 7, column weight_kg: \"seventy\" is not a number",
        ),
        (0, "", "line 7, column sex: the cell is empty"),
        (
            0,
            "male.",
            "line 7, column sex: fewer than 5 rows are \"male.\"",
        ),
        (0, "0", "line 7, column sex: \"0\" is not a known code"),
        (
            3,
            "mims",
            "line 7, column unit: \"mims\" differs from the first row's \"counts\"",
        ),
        (7, "inf", "line 7, column q0.5: \"inf\" is not a number"),
        (8, "0.5", "line 7, column q0.75: 0.5 is under the"),
    ] {
        assert_refused(
            &with_cell(&good, 7, column, value),
            CLINIC,
            &["table.csv", message],
        );
    }
}

#[test]
fn a_table_that_cannot_be_fitted_says_why() {
    let good = table(100, 0);
    let with = |name, cell: fn(usize) -> String| with_column(&good, name, cell);
    let (site, weights) = (
        with("site", |_| "7".into()),
        with("w", |row| row.to_string()),
    );
    for (table, flags, message) in [
        (
            &table(49, 0),
            CLINIC,
            "the table has 49 rows, but a fit needs at least 50",
        ),
        (&table(0, 0), CLINIC, "the table has 0 rows"),
        (
            &good,
            "--x sex,height --y q0*",
            "there is no column height; the columns are sex, age",
        ),
        (
            &site,
            "--x age,site --y q0*",
            "site is the same in every row, but a covariate must vary",
        ),
        (
            &site,
            "--x age --y site",
            "the response is the same in every",
        ),
        (
            &site,
            "--y q0* --summaries site",
            "site is the same in every row, but a summary must vary",
        ),
        (
            &site,
            "--y q0* --psu site --bootstrap 10",
            "every row is in one sampling unit",
        ),
        (
            &weights,
            "--y q0* --weights w",
            "line 2, column w: \"0\" is not a weight above 0",
        ),
        (
            &with("note", |row| format!("n{row}")),
            "--x note --y q0*",
            "over 60 categories",
        ),
        (
            &good,
            "--x age --y age",
            "age is both a covariate and part of the response",
        ),
        (&good, "--y age,weight_kg", "--response does not say"),
        (
            &good,
            "--y age,q0.5 --response quantiles",
            "the name age gives no probability",
        ),
        (
            &good,
            "--y q0* --response graph",
            "these 5 columns are not a graph",
        ),
        (&good, "--y q0* --response scalar", "a scalar is one"),
        (
            &good,
            "--x age --y q0* --log weight_kg",
            "--log names weight_kg",
        ),
        (&good, "--y q0* --band envelope", "add --embedding exact"),
        (
            &good,
            "--y q0* --splits 4",
            "splits is 4, but must be from 2 to 3",
        ),
        (&good, "--y age --depth spatial", "use the kernel mean"),
        (
            &table(8400, 0),
            "--x age --y q0* --embedding exact",
            "at most 5000 training rows, but there are 5040: use the compact",
        ),
    ] {
        assert_refused(table, flags, &[message]);
    }
}

#[test]
fn a_failed_fit_leaves_the_earlier_model_as_it_was() {
    let desk = Desk::fitted(&table(100, 0), CLINIC);
    let before = fs::read(desk.model()).unwrap();
    desk.fit(table(10, 0), CLINIC).fails_with(&["10 rows"]);
    assert_eq!(fs::read(desk.model()).unwrap(), before);
}

#[test]
fn the_smallest_table_fits_but_is_too_small_to_validate() {
    let (desk, table) = (Desk::new(), table(50, 0));
    assert!(
        desk.fit(&table, CLINIC)
            .success()
            .contains("Its coverage was not measured.")
    );
    desk.validate(&table, CLINIC)
        .fails_with(&["50 rows, but 5 folds need at least 63"]);
}

#[test]
fn score_refuses_what_the_model_cannot_answer_and_prints_nothing() {
    let good = table(100, 0);
    let desk = Desk::fitted(&good, CLINIC);
    for (table, flags, message) in [
        (
            &good,
            "--coverage 90",
            "coverage is 90, but must be a number above 0 and below 1",
        ),
        (
            &good,
            "--coverage 0.5,0.99",
            "coverage is 0.99, but this model supports at most 0.9756",
        ),
        (
            &good,
            "--coverage 0.95 --confidence 0.99",
            "confidence is 0.99",
        ),
        (
            &good.replace("hip", "wrist"),
            "",
            "the table's placement is \"wrist\", but the model's is hip",
        ),
        (
            &good.replace("q0.9", "q0.95"),
            "",
            "there is no column q0.9",
        ),
        (
            &with_cell(&good, 100, 0, "other"),
            "",
            "line 100, column sex: sex is \"other\", but must be female or male",
        ),
        (&with_cell(&good, 100, 9, "0"), "", "line 100, column q0.9"),
    ] {
        let outcome = desk.score(table, flags);
        assert_eq!(outcome.stdout, "");
        outcome.fails_with(&[message]);
    }
}

#[test]
fn score_answers_a_row_beyond_the_range_with_a_warning() {
    let desk = Desk::fitted(&table(400, 0), CLINIC);
    let rows = desk.scores(
        &with_cell(&with_cell(&table(1, 1), 2, 1, "17"), 2, 2, "70"),
        "--coverage 0.9",
    );
    assert_eq!(rows[0]["id"], "1");
    assert!(
        rows[0]["warning"].starts_with("age is 17, but this model covers "),
        "{rows:?}"
    );
    assert!(rows[0]["width_0.9"].parse::<f64>().unwrap() > 0.0);
}

#[test]
fn an_id_that_a_spreadsheet_would_run_stays_text() {
    let ids = [
        "=1+1",
        "+1+1",
        "-1+1",
        "@SUM(A1)",
        "\"=A1,\"\"x\"\"\"",
        "-12",
        "007",
        "Zoë",
    ];
    let desk = Desk::fitted(&table(100, 0), CLINIC);
    let rows = desk.scores(
        &with_column(&table(ids.len(), 1), "id", |row| ids[row].into()),
        "",
    );
    let found: Vec<_> = rows.iter().map(|row| row["id"].as_str()).collect();
    assert_eq!(
        found,
        [
            "'=1+1",
            "'+1+1",
            "'-1+1",
            "'@SUM(A1)",
            "'=A1,\"x\"",
            "-12",
            "007",
            "Zoë"
        ]
    );
}
