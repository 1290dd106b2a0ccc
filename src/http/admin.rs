//! The bearer token that guards every write.

use axum::extract::FromRequestParts;
use axum::http::header::AUTHORIZATION;
use axum::http::request::Parts;
use axum::http::{HeaderMap, StatusCode};
use sha2::{Digest, Sha256};
use subtle::ConstantTimeEq;

use super::AppState;
use super::problem::Problem;

/// The token's hash. Comparing hashes takes the same time whatever the length of a guess.
pub(super) struct AdminToken([u8; 32]);

impl AdminToken {
    /// `None` for a blank token, which is what an unset variable becomes in a compose file.
    pub(super) fn new(token: &str) -> Option<Self> {
        let token = token.trim();
        (!token.is_empty()).then(|| Self(Sha256::digest(token).into()))
    }

    pub(super) fn is_in(&self, headers: &HeaderMap) -> bool {
        headers
            .get(AUTHORIZATION)
            .and_then(|value| str::from_utf8(value.as_bytes()).ok()?.split_once(' '))
            .filter(|(scheme, _)| scheme.eq_ignore_ascii_case("bearer"))
            .and_then(|(_, token)| Self::new(token))
            .is_some_and(|given| given.0.ct_eq(&self.0).into())
    }
}

/// Proof that the request carries the token. As a handler's first argument, it refuses the request
/// before any of the body is read.
pub(super) struct Admin;

impl FromRequestParts<AppState> for Admin {
    type Rejection = Problem;

    async fn from_request_parts(parts: &mut Parts, state: &AppState) -> Result<Self, Problem> {
        let detail = match &state.admin_token {
            Some(token) if token.is_in(&parts.headers) => return Ok(Self),
            Some(_) => "this route needs the header `Authorization: Bearer <ADMIN_TOKEN>`",
            None => "writes are off, because the service was started without ADMIN_TOKEN",
        };
        Err(Problem::new(StatusCode::UNAUTHORIZED, detail))
    }
}
