//! Model files that are unsound, or that hold quotes and markup.

use serde_json::{Value, json};
use sha2::{Digest, Sha256};

use crate::support::clinic::ModelFile;
use crate::support::database::TestDatabase;

/// The file with its model changed, under a checksum that is right for the change.
fn resealed(file: &ModelFile, change: impl FnOnce(&mut Value)) -> Vec<u8> {
    let mut file: Value = serde_json::from_str(&file.text()).unwrap();
    change(&mut file["model"]);
    let digest = Sha256::digest(file["model"].to_string());
    let hex: String = digest.iter().map(|byte| format!("{byte:02x}")).collect();
    file["checksum"] = json!(format!("sha256:{hex}"));
    file.to_string().into_bytes()
}

#[test]
#[ignore = "needs DATABASE_URL"]
fn an_unsound_model_is_refused_whatever_its_checksum() {
    let (database, file) = (TestDatabase::create(), ModelFile::fit("clinic", 1));
    let app = database.serve();
    let changed = |pointer, change: fn(&mut Vec<Value>)| {
        resealed(&file, |model| {
            change(model.pointer_mut(pointer).unwrap().as_array_mut().unwrap())
        })
    };
    let shorten = |list: &mut Vec<Value>| drop(list.pop());
    let text = file.text();
    for (upload, refusal) in [
        (
            changed("/band/calibration/scores", |scores| scores.reverse()),
            "inconsistent",
        ),
        (
            changed("/region/calibration/scores", shorten),
            "inconsistent",
        ),
        (changed("/card/covariates", shorten), "inconsistent"),
        (changed("/card/response/grid", shorten), "inconsistent"),
        (
            resealed(&file, |model| model["card"]["name"] = json!("<b>'\"")),
            "name is",
        ),
        (
            text.replacen("clinic", "clinik", 1).into_bytes(),
            "checksum",
        ),
        (text.as_bytes()[..text.len() / 2].to_vec(), "truncated"),
        (b"sex,age".to_vec(), "not a model file"),
        (Vec::new(), "empty"),
    ] {
        let detail = app.upload(&upload).detail(422);
        assert!(detail.contains(refusal), "{detail}");
    }
    assert_eq!(app.upload(&resealed(&file, |_| ())).json(201)["version"], 1);
}

#[test]
#[ignore = "needs DATABASE_URL"]
fn quotes_and_markup_on_a_card_stay_text() {
    let (database, file) = (TestDatabase::create(), ModelFile::fit("clinic", 1));
    let source = "'); DROP TABLE models; -- </svg><script>alert(\"é\")</script>\\ \r\n\0";
    let upload = resealed(&file, |model| model["card"]["source"] = json!(source));
    database.serve().upload(&upload).json(201);

    let app = database.serve();
    let card = app.get("/v1/models/clinic");
    assert_eq!(card.json(200)["source"], source);
    assert_eq!(card.header("x-content-type-options"), "nosniff");
    let bands = "/v1/bands?sex=f&age=45&weight_kg=70&model=clinic";
    let chart = app.send("GET", bands, &[("accept", "image/svg+xml")], b"");
    assert!(chart.text().contains("<svg") && !chart.text().contains("<script"));
}
