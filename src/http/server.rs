//! Accepts connections, with limits on their number, size and time. `axum::serve` has no such
//! limits.

use std::collections::VecDeque;
use std::pin::pin;
use std::time::Duration;

use axum::Router;
use hyper::server::conn::http1;
use hyper_util::rt::{TokioIo, TokioTimer};
use hyper_util::service::TowerToHyperService;
use tokio::net::{TcpListener, TcpStream};
use tokio::sync::watch;
use tokio::task::JoinHandle;

use super::body::READ_TIMEOUT;
use super::routes::{Site, router};

/// This leaves enough file descriptors for the indexer. A process usually has 1,024, but on macOS
/// 256.
const MAX_CONNECTIONS: usize = if cfg!(target_os = "macos") { 128 } else { 800 };
const MAX_HEADER_BYTES: usize = 64 << 10;
const SHUTDOWN_GRACE: Duration = Duration::from_millis(500);
const ACCEPT_PAUSE: Duration = Duration::from_millis(50);

/// Serves until `stop` resolves, and then gives running requests a moment to finish.
// @req SCS-API-007, SCS-OPS-003
pub async fn serve(listener: TcpListener, site: Site, stop: impl Future<Output = ()>) {
    let (announce_stop, stopping) = watch::channel(false);
    let router = router(site, stopping.clone());
    let mut stop = pin!(stop);
    let mut connections = VecDeque::<JoinHandle<()>>::new();
    loop {
        let accepted = tokio::select! {
            accepted = listener.accept() => accepted,
            () = &mut stop => break,
        };
        connections.retain(|connection| !connection.is_finished());
        // Close the oldest connection instead of waiting, so that idle clients cannot lock others
        // out.
        if accepted.is_err() || connections.len() >= MAX_CONNECTIONS {
            connections.pop_front().inspect(JoinHandle::abort);
        }
        match accepted {
            Ok((stream, _)) => connections.push_back(tokio::spawn(serve_connection(
                stream,
                router.clone(),
                stopping.clone(),
            ))),
            Err(_) => tokio::time::sleep(ACCEPT_PAUSE).await,
        }
    }
    announce_stop.send_replace(true);
    let drained = async {
        for connection in connections {
            let _ = connection.await;
        }
    };
    let _ = tokio::time::timeout(SHUTDOWN_GRACE, drained).await;
}

/// Serves one connection. Its errors are not logged, because the client sees them.
async fn serve_connection(stream: TcpStream, router: Router, mut stopping: watch::Receiver<bool>) {
    let _ = stream.set_nodelay(true);
    // Drops a client that has stopped reading its reply.
    #[cfg(target_os = "linux")]
    let _ = socket2::SockRef::from(&stream).set_tcp_user_timeout(Some(Duration::from_secs(30)));
    let mut builder = http1::Builder::new();
    builder
        .timer(TokioTimer::new())
        .header_read_timeout(READ_TIMEOUT)
        .max_buf_size(MAX_HEADER_BYTES);
    let mut connection =
        pin!(builder.serve_connection(TokioIo::new(stream), TowerToHyperService::new(router)));
    tokio::select! {
        _ = &mut connection => return,
        _ = stopping.wait_for(|&stopping| stopping) => connection.as_mut().graceful_shutdown(),
    }
    let _ = connection.await;
}
