//! What an operator does over HTTP.

use serde_json::{Value, json};

use super::app::{Reply, TestApp, eventually};

pub(crate) const TOKEN: &str = "test-token";
pub(crate) const BEARER: (&str, &str) = ("authorization", "Bearer test-token");
pub(crate) const FORM: (&str, &str) = (
    "content-type",
    "multipart/form-data; boundary=test-boundary",
);

/// A multipart body, to be sent with the header [`FORM`].
pub(crate) fn form(fields: &[(&str, &str)], file: &[u8]) -> Vec<u8> {
    let opening = "--test-boundary\r\nContent-Disposition: form-data; name=";
    let mut text = String::new();
    for (name, value) in fields {
        text += &format!("{opening}\"{name}\"\r\n\r\n{value}\r\n");
    }
    text += &format!("{opening}\"file\"; filename=\"upload\"\r\n\r\n");
    [text.as_bytes(), file, b"\r\n--test-boundary--\r\n"].concat()
}

impl TestApp {
    pub(crate) fn upload(&self, file: &[u8]) -> Reply {
        self.send("POST", "/v1/models", &[BEARER], file)
    }

    pub(crate) fn activate(&self, name: &str, version: u32) -> Reply {
        let body = json!({"version": version}).to_string();
        self.send(
            "PUT",
            &format!("/v1/models/{name}/active"),
            &[BEARER],
            body.as_bytes(),
        )
    }

    pub(crate) fn start_fit(&self, fields: &[(&str, &str)], table: &[u8]) -> Reply {
        self.send("POST", "/v1/fits", &[BEARER, FORM], &form(fields, table))
    }

    /// Polls the fit that `started` announced until it has `status`.
    #[track_caller]
    pub(crate) fn wait_for_fit(&self, started: &Reply, status: &str) -> Value {
        started.json(202);
        eventually(&format!("the fit is {status}"), || {
            let fit = self
                .send("GET", started.header("location"), &[BEARER], b"")
                .json(200);
            let ended = fit["status"] == "succeeded" || fit["status"] == "failed";
            assert!(fit["status"] == status || !ended, "{fit}");
            (fit["status"] == status).then_some(fit)
        })
    }

    /// Asks `model` for one patient's bands.
    pub(crate) fn bands_of(&self, model: &str) -> Reply {
        self.get(&format!(
            "/v1/bands?sex=female&age=45&weight_kg=70&coverage=0.5,0.9&model={model}"
        ))
    }

    /// Waits until the name `model` alone means `version`.
    pub(crate) fn wait_for_version(&self, model: &str, version: u32) {
        eventually(&format!("{model} means version {version}"), || {
            let reply = self.bands_of(model);
            (reply.status == 200 && reply.json(200)["model"]["version"] == version).then_some(())
        });
    }
}
