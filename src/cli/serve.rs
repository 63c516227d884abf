//! `serve`: runs the indexer on its own thread, and HTTP on the async threads.

use std::io;
use std::net::{Ipv4Addr, SocketAddr};
use std::process::{Command, Stdio};
use std::sync::Arc;
use std::time::Duration;

use tokio::net::TcpListener;
use tokio::sync::oneshot;
use tracing::{info, warn};

use super::output;
use super::scan::checkout;
use crate::config::flags::ServeFlags;
use crate::config::{Project, Serve};
use crate::http::{self, Access, Site};
use crate::index::{Location, Readers};
use crate::indexer::{Indexer, Live, Settings};
use crate::model::{Diagnostic, LogFormat, Result};
use crate::workspace::check_root;
use crate::{watch, web};

/// At shutdown, a batch that takes longer than this is abandoned, and SQLite rolls it back.
const INDEXER_GRACE: Duration = Duration::from_millis(500);

// @req SCS-OPS-003
pub fn serve(flags: &ServeFlags) -> Result<()> {
    let settings = Serve::load(flags)?;
    start_logging(&settings);
    for warning in &settings.warnings {
        warn!("{warning}");
    }
    // Each thread costs its own heap, and more threads than readers would only wait.
    let runtime = tokio::runtime::Builder::new_multi_thread()
        .max_blocking_threads(Readers::COUNT)
        .enable_all()
        .build();
    let runtime = runtime.map_err(Diagnostic::new)?;
    let result = runtime.block_on(run(flags, settings));
    runtime.shutdown_background();
    result
}

async fn run(flags: &ServeFlags, settings: Serve) -> Result<()> {
    let signal = stop_signal().map_err(Diagnostic::new)?;
    let mut flags = flags.project.merged();
    let Project { root, index, mut notices, .. } = Project::load(&flags)?;
    // Fix the root now. Otherwise the daemon would switch to a project further up while this one's
    // requirements are missing.
    flags.root = Some(root.clone());
    check_root(&root)?;
    let live = Arc::new(Live::new());

    let listener = live.clone();
    let watcher = watch::watcher(move |signal| listener.signal(signal), &root, index.clone());
    let checkout = checkout(&root);
    let location = index.map_or(Location::Project(root), Location::Named);
    let mut indexer = Indexer::new(Settings::Flags(flags), location, Some(watcher), &mut notices)?;
    let (listener, address) = listen(&settings).await?;
    let url = page_url(address);
    indexer.name_address(&url);
    info!("listening on http://{address}");
    announce(&url, &settings)?;

    let (running, mut ended) = oneshot::channel::<()>();
    let indexing = live.clone();
    std::thread::spawn(move || {
        let _running = running;
        indexing.run(indexer, settings.poll, notices);
    });
    let access = Access {
        is_loopback: address.ip().is_loopback(),
        origins: settings.cors_origins,
        hosts: settings.allowed_hosts,
        admitted_by_project: settings.admitted_by_project,
        token: settings.token,
    };
    let site = Site { live: live.clone(), page: web::routes(), access, checkout };
    tokio::select! {
        () = http::serve(listener, site, signal) => {}
        // Without an indexer, the answers would go stale.
        _ = &mut ended => return Err(Diagnostic::new("the indexer stopped on a bug in sdd-coverage; please report it").into()),
    }
    info!("stopping");
    live.stop();
    let _ = tokio::time::timeout(INDEXER_GRACE, ended).await;
    Ok(())
}

fn start_logging(settings: &Serve) {
    let logger = tracing_subscriber::fmt()
        .with_max_level(settings.log_level)
        .with_target(false)
        .with_writer(io::stderr)
        .log_internal_errors(false);
    match settings.log_format {
        LogFormat::Text => logger.init(),
        LogFormat::Json => logger.json().flatten_event(true).init(),
    }
}

async fn listen(Serve { host, port, .. }: &Serve) -> Result<(TcpListener, SocketAddr), Diagnostic> {
    let bound = TcpListener::bind((host.trim_matches(['[', ']']), *port)).await;
    bound.and_then(|listener| listener.local_addr().map(|address| (listener, address))).map_err(
        |error| match error.kind() {
            io::ErrorKind::AddrInUse => Diagnostic::new(format_args!(
                "port {port} on {host} is already in use; choose another with --port"
            )),
            _ => Diagnostic::new(format_args!("cannot listen on {host}, port {port}: {error}")),
        },
    )
}

fn page_url(mut address: SocketAddr) -> String {
    if address.ip().is_unspecified() {
        address.set_ip(Ipv4Addr::LOCALHOST.into());
    }
    format!("http://{address}/")
}

fn announce(url: &str, settings: &Serve) -> Result<()> {
    if settings.open {
        open_browser(url.into());
    }
    // A collector of JSON logs reads standard output too, and would fail on this line.
    if settings.log_format == LogFormat::Text {
        output::print(format!("Coverage page: {url}\n"))
    } else {
        Ok(())
    }
}

// @req SCS-OPS-005
fn open_browser(url: String) {
    let opener = cfg_select! {
        target_os = "macos" => { "open" }
        windows => { "explorer" }
        _ => { "xdg-open" }
    };
    let opener = std::env::var("BROWSER").unwrap_or(opener.into());
    std::thread::spawn(move || {
        if let Err(error) = Command::new(&opener).arg(url).stdin(Stdio::null()).status() {
            warn!("cannot open a browser with {opener}: {error}");
        }
    });
}

/// Registers the handlers at once, so that a signal during start-up does not kill the process.
fn stop_signal() -> io::Result<impl Future<Output = ()>> {
    cfg_select! {
        unix => {{
            use tokio::signal::unix::{SignalKind, signal};
            let mut terminate = signal(SignalKind::terminate())?;
            let mut interrupt = signal(SignalKind::interrupt())?;
            Ok(async move {
                tokio::select! {
                    _ = terminate.recv() => {}
                    _ = interrupt.recv() => {}
                }
            })
        }}
        _ => { Ok(async { drop(tokio::signal::ctrl_c().await) }) }
    }
}
