//! The board over HTTP, for the page alone.
//!
//! It listens on the loopback address. Every path begins with a token that is drawn at each start, since other users
//! and other sites can reach that address too. Checking `Host` and `Origin` keeps out a site that has learnt the token.

use std::io;
use std::net::{Ipv4Addr, TcpListener};
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Mutex, PoisonError};
use std::time::{Duration, Instant};

use axum::Router;
use axum::body::Bytes;
use axum::extract::{DefaultBodyLimit, Path, Request, State};
use axum::http::header::{self, HeaderName};
use axum::http::{HeaderValue, StatusCode};
use axum::middleware::{self, Next};
use axum::response::{IntoResponse, Response};
use axum::routing::{get, post};
use bfsp_model::limits::MAX_FILE_BYTES;
use serde::Deserialize;
use tokio::task::spawn_blocking;
use tokio::time::sleep;

use super::query::Query;
use super::refusal::Outcome;
use super::session::Session;

/// How often the session is looked at, and how long a request for the state waits for a change.
const TICK: Duration = Duration::from_millis(40);
const LONGEST_WAIT: Duration = Duration::from_secs(1);

/// A page gets the state no more often than this, so that drawing leaves a solver most of the processor.
const SHORTEST_WAIT: Duration = Duration::from_millis(200);

/// Enough for the progress of the largest shop.
const MOST_REQUEST_BYTES: usize = 32 << 20;

const POLICY: &str = "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self'; connect-src 'self'; \
    base-uri 'none'; form-action 'none'; frame-ancestors 'none'";

/// For the dispatch lists, which are opened to be printed.
const FILE_POLICY: &str = "default-src 'none'; style-src 'unsafe-inline'; frame-ancestors 'none'";

macro_rules! assets {
    ($($name:literal)+) => { &[$(($name, include_str!(concat!("../../web/", $name)))),+] };
}

const ASSETS: &[(&str, &str)] = assets!(
    "chart/chart.css" "chart/chart.js" "chart/dom.js" "chart/layout.js" "chart/paint.js" "chart/styles.js"
    "board/board.css" "board/charts.js" "board/forms.js" "board/header.js" "board/icon.svg" "board/index.html" "board/main.js"
    "board/order.js" "board/screens.js" "board/panel.js" "board/progress.js" "board/reading.js" "board/start.js" "board/store.js"
    "board/table.js" "board/widgets.js"
);

type Shared = Arc<Mutex<Session>>;

/// A server that listens, but does not answer yet.
pub struct Server {
    listener: TcpListener,
    port: u16,
    token: String,
}

impl Server {
    /// Port 0 is any that is free.
    pub fn bind(port: u16) -> io::Result<Self> {
        let (listener, mut random) = (TcpListener::bind((Ipv4Addr::LOCALHOST, port))?, [0; 16]);
        getrandom::fill(&mut random).map_err(|error| io::Error::other(error.to_string()))?;
        let token = format!("{:032x}", u128::from_le_bytes(random));
        Ok(Self { port: listener.local_addr()?.port(), listener, token })
    }

    /// The page's address.
    pub fn address(&self) -> String {
        format!("http://127.0.0.1:{}/{}/", self.port, self.token)
    }

    /// Answers until `stop` is set. Then it ends any run, keeps its result, and returns why the work is not saved, if it is not.
    pub fn run(self, session: Session, stop: &AtomicBool) -> io::Result<Option<String>> {
        let (shared, Self { listener, port, token }) = (Arc::new(Mutex::new(session)), self);
        let page = Router::new()
            .route("/{token}/", get(async || asset("board/index.html")))
            .route(
                "/{token}/web/{*name}",
                get(async |Path((_, name)): Path<(String, String)>| asset(&name)),
            )
            .route("/{token}/state/{seen}", get(state))
            .route("/{token}/act", post(act))
            .route("/{token}/ask", post(ask))
            .route(
                "/{token}/open/{name}",
                post(open).layer(DefaultBodyLimit::max(MAX_FILE_BYTES as usize)),
            )
            .route("/{token}/file/{name}", get(file))
            .layer(DefaultBodyLimit::max(MOST_REQUEST_BYTES))
            .layer(middleware::from_fn_with_state((port, token), guard))
            .with_state(Arc::clone(&shared));
        listener.set_nonblocking(true)?;
        let runtime = tokio::runtime::Builder::new_current_thread().enable_all().build()?;
        runtime.block_on(async {
            use axum::serve::ListenerExt;
            // Otherwise the end of an answer may wait 40 ms for the browser to acknowledge its beginning.
            let listener = tokio::net::TcpListener::from_std(listener)?
                .tap_io(|stream| _ = stream.set_nodelay(true));
            tokio::spawn(axum::serve(listener, page).into_future());
            while !stop.load(Ordering::Relaxed) {
                _ = with(&shared, |session| session.tick(Instant::now())).await;
                sleep(TICK).await;
            }
            io::Result::Ok(())
        })?;
        runtime.shutdown_background();
        let mut session = shared.lock().unwrap_or_else(PoisonError::into_inner);
        session.finish_task();
        Ok(session.unsaved())
    }
}

async fn guard(
    State((port, token)): State<(u16, String)>,
    request: Request,
    next: Next,
) -> Response {
    let headers = request.headers();
    let text = |name| headers.get(name).map(|it: &HeaderValue| it.to_str().unwrap_or_default());
    let is_own = |host: &str| {
        ["127.0.0.1", "localhost"]
            .iter()
            .any(|name| host == format!("{name}:{port}") || host == *name && port == 80)
    };
    let given = request.uri().path().split('/').nth(1).unwrap_or_default();
    // It takes as long wherever the two differ.
    let has_token = given.len() == token.len()
        && given.bytes().zip(token.bytes()).fold(0, |all, (a, b)| all | (a ^ b)) == 0;
    let is_allowed = has_token
        && text(header::HOST).is_some_and(is_own)
        && text(header::ORIGIN).is_none_or(|it| it.strip_prefix("http://").is_some_and(is_own));
    let mut response = match is_allowed {
        true => next.run(request).await,
        false => (StatusCode::FORBIDDEN, "Open the address that bfsp-cli board has printed.")
            .into_response(),
    };
    let headers = [
        (header::CONTENT_SECURITY_POLICY, POLICY),
        (header::X_CONTENT_TYPE_OPTIONS, "nosniff"),
        (header::REFERRER_POLICY, "same-origin"),
        (header::CACHE_CONTROL, "no-store"),
        (HeaderName::from_static("cross-origin-resource-policy"), "same-origin"),
    ];
    for (name, value) in headers {
        response.headers_mut().entry(name).or_insert(HeaderValue::from_static(value));
    }
    response
}

fn media_type(name: &str) -> &'static str {
    match name.rsplit('.').next() {
        Some("html") => "text/html; charset=utf-8",
        Some("js") => "text/javascript; charset=utf-8",
        Some("css") => "text/css; charset=utf-8",
        Some("svg") => "image/svg+xml",
        _ => "application/octet-stream",
    }
}

fn asset(name: &str) -> Response {
    match ASSETS.iter().find(|it| it.0 == name) {
        Some(&(_, text)) => ([(header::CONTENT_TYPE, media_type(name))], text).into_response(),
        None => StatusCode::NOT_FOUND.into_response(),
    }
}

/// A panic leaves the session as its last whole step had it, so a poisoned lock is taken all the same.
async fn with<T: Send + 'static>(
    shared: &Shared,
    work: impl FnOnce(&mut Session) -> T + Send + 'static,
) -> Outcome<T> {
    let shared = Arc::clone(shared);
    beside(move || Ok(work(&mut shared.lock().unwrap_or_else(PoisonError::into_inner)))).await
}

async fn beside<T: Send + 'static>(
    work: impl FnOnce() -> Outcome<T> + Send + 'static,
) -> Outcome<T> {
    spawn_blocking(work)
        .await
        .map_err(|_| "that failed from a fault in bfsp; the board is unchanged")?
}

fn json(outcome: Outcome<String>) -> Response {
    match outcome {
        Ok(text) => ([(header::CONTENT_TYPE, "application/json")], text).into_response(),
        Err(cause) => (StatusCode::UNPROCESSABLE_ENTITY, cause.0).into_response(),
    }
}

/// Does the work, and answers with the state.
async fn change(
    shared: &Shared,
    work: impl FnOnce(&mut Session) -> Outcome<()> + Send + 'static,
) -> Response {
    json(
        with(shared, |session| work(session).map(|()| session.state().to_string())).await.flatten(),
    )
}

async fn state(State(shared): State<Shared>, Path((_, seen)): Path<(String, String)>) -> Response {
    let asked = Instant::now();
    if seen != "first" {
        sleep(SHORTEST_WAIT).await;
    }
    while asked.elapsed() < LONGEST_WAIT
        && with(&shared, Session::revision).await.is_ok_and(|it| it == seen)
    {
        sleep(TICK).await;
    }
    change(&shared, |_| Ok(())).await
}

/// The request may hold a query too, whose answer then comes behind the state. That spares a drop a round trip.
async fn act(State(shared): State<Shared>, body: Bytes) -> Response {
    #[derive(Deserialize)]
    struct Request {
        ask: Option<Query>,
    }
    let ask = serde_json::from_slice(&body).ok().and_then(|it: Request| it.ask);
    let done = with(&shared, move |session| {
        session.act(&body).map(|()| (session.state(), session.snapshot()))
    })
    .await;
    let both = move || {
        let (state, board) = done??;
        let answer = board.ok().zip(ask).and_then(|(board, query)| board.answer(query).ok());
        Ok(format!("[{state},{}]", answer.as_deref().unwrap_or("null")))
    };
    json(beside(both).await)
}

async fn open(
    State(shared): State<Shared>,
    Path((_, name)): Path<(String, String)>,
    body: Bytes,
) -> Response {
    change(&shared, move |session| session.upload(&name, &body)).await
}

async fn ask(State(shared): State<Shared>, body: Bytes) -> Response {
    let board = with(&shared, |session| session.snapshot()).await.flatten();
    json(beside(move || board?.answer(serde_json::from_slice(&body)?)).await)
}

async fn file(State(shared): State<Shared>, Path((_, name)): Path<(String, String)>) -> Response {
    let (board, kind) =
        (with(&shared, |session| session.snapshot()).await.flatten(), media_type(&name));
    match beside(move || board?.file(&name)).await {
        Ok(bytes) => {
            ([(header::CONTENT_TYPE, kind), (header::CONTENT_SECURITY_POLICY, FILE_POLICY)], bytes)
                .into_response()
        }
        Err(cause) => json(Err(cause)),
    }
}
