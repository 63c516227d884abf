//! Decides which requests are allowed. Snippets are source code, and any page in the user's browser
//! can send requests to localhost.

use std::net::IpAddr;
use std::sync::Arc;

use axum::extract::{Request, State};
use axum::http::header::{self, HeaderName, HeaderValue};
use axum::http::{HeaderMap, Method, StatusCode};
use axum::middleware::Next;
use axum::response::{IntoResponse, Response};

use super::body::without_body;
use super::error::ApiError;
use super::reply::TOTAL_COUNT;
use crate::config::AccessToken;

pub struct Access {
    pub is_loopback: bool,
    pub origins: Vec<String>,
    /// The values of `--allow-host`. Local hosts are always allowed.
    pub hosts: Vec<String>,
    /// Those of `origins` and `hosts` that the config file gave.
    pub admitted_by_project: Vec<String>,
    pub token: Option<AccessToken>,
}

// @req SCS-API-006
pub async fn guard(State(access): State<Arc<Access>>, request: Request, next: Next) -> Response {
    let headers = request.headers();
    let allowed = headers.get(header::ORIGIN).filter(|origin| access.allows(origin)).cloned();
    let is_preflight = request.method() == Method::OPTIONS
        && headers.contains_key(header::ACCESS_CONTROL_REQUEST_METHOD);
    let own_reply = match access.refusal(&request, allowed.is_some()) {
        Some(refusal) => Some(refusal.into_response()),
        None => is_preflight.then(|| preflight(headers)),
    };
    let mut response = match (own_reply, without_body(request).await) {
        (Some(reply), _) => reply,
        (None, Ok(request)) => next.run(request).await,
        (None, Err(refusal)) => refusal.into_response(),
    };
    let headers = response.headers_mut();
    headers.insert(header::VARY, HeaderValue::from_static("origin"));
    headers.entry(header::CACHE_CONTROL).or_insert(HeaderValue::from_static("no-store"));
    headers.insert(header::X_CONTENT_TYPE_OPTIONS, HeaderValue::from_static("nosniff"));
    if let Some(origin) = allowed {
        headers.insert(header::ACCESS_CONTROL_ALLOW_ORIGIN, origin);
        headers.extend(
            [TOTAL_COUNT, header::RETRY_AFTER]
                .map(|name| (header::ACCESS_CONTROL_EXPOSE_HEADERS, name.into())),
        );
    }
    response
}

// @req SCS-API-010
pub async fn require_token(
    State(access): State<Arc<Access>>,
    request: Request,
    next: Next,
) -> Result<Response, ApiError> {
    let credentials = request
        .headers()
        .get(header::AUTHORIZATION)
        .and_then(|value| value.to_str().ok()?.split_once(' '));
    let given = credentials
        .filter(|(scheme, _)| scheme.eq_ignore_ascii_case("bearer"))
        .map_or("", |(_, token)| token.trim());
    if access.token.as_ref().is_some_and(|token| !is_same_secret(given, &token.secret)) {
        return Err(ApiError::new(
            StatusCode::UNAUTHORIZED,
            "This daemon needs its token, as `Authorization: Bearer TOKEN`",
        ));
    }
    Ok(next.run(request).await)
}

/// Compares in a time that does not depend on where the two differ. `secret` must not be empty.
fn is_same_secret(given: &str, secret: &str) -> bool {
    let pairs = given.bytes().zip(secret.bytes().cycle());
    let differences = pairs.fold(0, |bits, (a, b)| std::hint::black_box(bits | (a ^ b)));
    (differences == 0) & (given.len() == secret.len())
}

fn preflight(request: &HeaderMap) -> Response {
    let asked = request
        .get(header::ACCESS_CONTROL_REQUEST_HEADERS)
        .map(|names| [(header::ACCESS_CONTROL_ALLOW_HEADERS, names.clone())]);
    (StatusCode::NO_CONTENT, [(header::ACCESS_CONTROL_ALLOW_METHODS, "GET, POST")], asked, ())
        .into_response()
}

impl Access {
    // @req SCS-API-009, SCS-GUARD-003
    pub fn serves_source(&self) -> bool {
        let is_foreign = |name: &String| !is_local(authority(name).unwrap_or(name));
        let is_private = self.is_loopback && !self.admitted_by_project.iter().any(is_foreign);
        is_private || self.token.as_ref().is_some_and(|token| token.is_from_user)
    }

    // @req SCS-API-010
    fn answers_to(&self, authority: &str) -> bool {
        let is_named = |name: &String| {
            [authority, without_port(authority)].iter().any(|own| own.eq_ignore_ascii_case(name))
        };
        is_local(authority) || self.hosts.iter().any(is_named)
    }

    fn allows(&self, origin: &HeaderValue) -> bool {
        let origin = origin.to_str().unwrap_or_default();
        authority(origin).is_some_and(is_local)
            || self.origins.iter().any(|allowed| allowed == "*" || allowed == origin)
    }

    // @req SCS-API-006
    fn refusal(&self, request: &Request, origin_is_allowed: bool) -> Option<ApiError> {
        let text = |name: HeaderName| {
            request.headers().get(name).map(|value| value.to_str().unwrap_or_default())
        };
        let host = text(header::HOST);
        let origin = text(header::ORIGIN);
        // Behind a proxy that rewrites Host, only the browser's `Sec-Fetch-Site` shows that the
        // origin is ours.
        let is_own = |origin| {
            (host.is_some() && authority(origin) == host)
                || text(HeaderName::from_static("sec-fetch-site")) == Some("same-origin")
        };
        let is_read = matches!(*request.method(), Method::GET | Method::HEAD);
        // A health probe, as from Kubernetes, uses an address of the container that nobody knows in
        // advance.
        let is_probe =
            matches!(request.uri().path().trim_start_matches("/api"), "/healthcheck" | "/ready");
        let checks_host = self.is_loopback || (!self.hosts.is_empty() && !is_probe);
        let message = if checks_host && host.is_some_and(|host| !self.answers_to(host)) {
            "This daemon answers only to a local Host, and to those of --allow-host"
        } else if !is_read && !origin_is_allowed && origin.is_some_and(|origin| !is_own(origin)) {
            "This origin is not allowed; add it with --cors-origin"
        } else {
            return None;
        };
        Some(ApiError::new(StatusCode::FORBIDDEN, message))
    }
}

fn authority(origin: &str) -> Option<&str> {
    origin.strip_prefix("http://").or_else(|| origin.strip_prefix("https://"))
}

fn without_port(authority: &str) -> &str {
    let has_port = |(_, port): &(&str, &str)| port.bytes().all(|byte| byte.is_ascii_digit());
    authority.rsplit_once(':').filter(has_port).map_or(authority, |(host, _)| host)
}

/// Whether `host[:port]` can only mean this machine, whatever a name server says.
fn is_local(authority: &str) -> bool {
    let host = without_port(authority);
    host.rsplit('.').next().is_some_and(|last| last.eq_ignore_ascii_case("localhost"))
        || host
            .trim_matches(['[', ']'])
            .parse::<IpAddr>()
            .is_ok_and(|address| address.to_canonical().is_loopback())
}
