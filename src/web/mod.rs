//! The coverage page: plain files that are compiled into the binary. They use only the public API.

use axum::Router;
use axum::http::header;
use axum::routing::get;

/// With Trusted Types, the browser refuses every way of turning text into markup.
const POLICY: &str = "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self'; connect-src 'self'; \
    base-uri 'none'; form-action 'none'; frame-ancestors 'none'; require-trusted-types-for 'script'";

macro_rules! assets {
    ($($content_type:literal: $($name:literal)+;)+) => {
        [("/", "text/html; charset=utf-8", include_str!("index.html")), $($((concat!("/web/", $name), $content_type, include_str!($name)),)+)+]
    };
}

// @req SCS-WEB-001
pub fn routes() -> Router {
    let assets = assets! {
        "image/svg+xml": "icon.svg";
        "text/css; charset=utf-8": "theme.css" "layout.css" "overview.css" "detail.css" "lists.css" "reading.css";
        "text/javascript; charset=utf-8": "app.js" "api.js" "route.js" "dom.js" "theme.js" "page.js" "parts.js"
            "band.js" "picture.js" "requirements.js" "detail.js" "tasks.js" "notes.js" "live.js" "token.js"
            "navigation.js" "trace.js" "markdown.js" "document.js" "files.js" "source.js" "editors.js" "changes.js"
            "suggestions.js" "colours.js" "badges.js" "load.js";
    };
    assets.into_iter().fold(Router::new(), |router, (path, content_type, content)| {
        let headers =
            [(header::CONTENT_TYPE, content_type), (header::CONTENT_SECURITY_POLICY, POLICY)];
        router.route(path, get((headers, content)))
    })
}
