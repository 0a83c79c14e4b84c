//! The addresses of the panel.

use std::convert::Infallible;
use std::hash::{BuildHasher, BuildHasherDefault, DefaultHasher};
use std::sync::{Arc, Mutex, PoisonError};
use std::time::Instant;

use axum::Router;
use axum::body::{Body, to_bytes};
use axum::extract::{ConnectInfo, Path, Request, State};
use axum::http::{HeaderValue, StatusCode, header};
use axum::middleware::{self, Next};
use axum::response::sse::{Event, Sse};
use axum::response::{Html, IntoResponse, Response};
use axum::routing::{get, post};
use dectab_io::escape;
use serde_json::{Map, Value, json};
use tokio::sync::Semaphore;

use super::engine::{Dated, Engine, Frame};
use super::guard::{BURST, Bucket, Guard, RATE, Reached, Refusal};
use super::inspector::Inspector;
use crate::drawing::Drawing;
use crate::script::{Command, LONGEST_LINE, Line, protection_of};
use crate::symbols;

const MOST_BROWSERS: usize = 256;
const POLICY: &str = "default-src 'none'; script-src 'self'; style-src 'self' 'unsafe-inline'; \
    connect-src 'self'; img-src data:; base-uri 'none'; form-action 'none'; frame-ancestors 'none'";

struct Panel {
    inspector: Inspector,
    engine: Engine,
    guard: Guard,
    page: String,
    /// Tells a page that has reconnected whether it still shows the right station.
    edition: String,
    bucket: Mutex<Bucket>,
    browsers: Arc<Semaphore>,
}

type Shared = State<Arc<Panel>>;

pub fn app(drawing: &'static Drawing<'static>, engine: Engine, guard: Guard) -> Router {
    let plan = drawing.showing(&engine.frames.borrow().world.core, "");
    let edition = format!("{:x}", BuildHasherDefault::<DefaultHasher>::default().hash_one(&plan));
    let name = escape(&drawing.site.station.name);
    let query = guard.query();
    let is_wired = engine.frames.borrow().is_wired;
    let page = format!(
        include_str!("page.html"),
        name = name,
        query = query,
        edition = edition,
        plan = plan,
        field = if is_wired { "Wired to remote devices" } else { "A simulation" }
    );
    let panel = Arc::new(Panel {
        inspector: Inspector::new(drawing),
        engine,
        guard,
        page,
        edition,
        bucket: Mutex::new(Bucket::new(Instant::now())),
        browsers: Arc::new(Semaphore::new(MOST_BROWSERS)),
    });
    let typed = |kind: &'static str| [(header::CONTENT_TYPE, kind)];
    Router::new()
        .route("/", get(async |State(panel): Shared| Html(panel.page.clone())))
        .route("/panel.css", get((typed("text/css"), include_str!("panel.css"))))
        .route(
            "/panel.js",
            get((
                typed("text/javascript"),
                concat!(
                    include_str!("view.js"),
                    include_str!("overview.js"),
                    include_str!("search.js"),
                    include_str!("panel.js")
                ),
            )),
        )
        .route("/legend.svg", get(async move || (typed("image/svg+xml"), symbols::legend())))
        .route("/events", get(events))
        .route("/symbols/{number}", get(symbol))
        .route("/orders", post(orders))
        .layer(middleware::from_fn_with_state(Arc::clone(&panel), guarded))
        .with_state(panel)
}

async fn guarded(
    State(panel): Shared,
    ConnectInfo(reached): ConnectInfo<Reached>,
    request: Request,
    next: Next,
) -> Response {
    let query = request.uri().query().unwrap_or_default();
    let mut response = match panel.guard.admit(request.headers(), query, reached) {
        Ok(()) => next.run(request).await,
        Err(refusal) => refusal.into_response(),
    };
    let headers = [
        (header::CONTENT_SECURITY_POLICY, POLICY),
        (header::X_CONTENT_TYPE_OPTIONS, "nosniff"),
        (header::REFERRER_POLICY, "same-origin"),
        (header::CACHE_CONTROL, "no-store"),
    ];
    response
        .headers_mut()
        .extend(headers.map(|(name, value)| (name, HeaderValue::from_static(value))));
    response
}

/// What a browser lacks that has seen the cycle `seen`.
fn news(frame: &Frame, seen: u64, edition: &str) -> Value {
    let changed = |all: &[Dated], first: usize| -> Map<String, Value> {
        let changed = all.iter().zip(first..).filter(|((cycle, _), _)| *cycle > seen);
        changed.map(|((_, markup), number)| (number.to_string(), json!(**markup))).collect()
    };
    let log: Vec<&str> =
        frame.log.iter().filter(|line| line.0 > seen).map(|line| &*line.1).collect();
    json!({
        "edition": edition,
        "cycle": frame.cycle,
        "time": frame.time.to_string(),
        "missed": frame.missed,
        "symbols": changed(&frame.symbols, 0),
        "trains": changed(&frame.trains, 1),
        "log": log,
    })
}

async fn events(State(panel): Shared) -> Result<impl IntoResponse, Refusal> {
    let refusal = || format!("the panel is limited to {MOST_BROWSERS} browsers");
    let seat = Arc::clone(&panel.browsers).try_acquire_owned();
    let seat = seat.map_err(|_| (StatusCode::SERVICE_UNAVAILABLE, refusal()))?;
    let mut frames = panel.engine.frames.clone();
    frames.mark_changed();
    let stream = futures_util::stream::unfold(
        (panel, frames, 0, seat),
        |(panel, mut frames, seen, seat)| async move {
            frames.changed().await.ok()?;
            let frame = Arc::clone(&frames.borrow_and_update());
            let event = Event::default().data(news(&frame, seen, &panel.edition).to_string());
            Some((Ok::<_, Infallible>(event), (panel, frames, frame.cycle, seat)))
        },
    );
    Ok(Sse::new(stream))
}

async fn symbol(
    State(panel): Shared,
    Path(number): Path<usize>,
) -> Result<impl IntoResponse, Refusal> {
    let frame = Arc::clone(&panel.engine.frames.borrow());
    let found = panel.inspector.inspect(number, &frame);
    let found = found.ok_or((StatusCode::NOT_FOUND, "there is no such symbol".to_owned()))?;
    Ok(([(header::CONTENT_TYPE, "application/json")], found.to_string()))
}

/// Takes one line. Its answers appear in the log.
async fn orders(State(panel): Shared, body: Body) -> Result<StatusCode, Refusal> {
    let too_long = || format!("an order is limited to {LONGEST_LINE} bytes");
    let bytes = to_bytes(body, LONGEST_LINE)
        .await
        .map_err(|_| (StatusCode::PAYLOAD_TOO_LARGE, too_long()))?;
    let commands = commands(&String::from_utf8_lossy(&bytes), &panel);
    let commands = commands.map_err(|error| (StatusCode::BAD_REQUEST, error))?;
    let mut bucket = panel.bucket.lock().unwrap_or_else(PoisonError::into_inner);
    if !bucket.take(commands.len(), Instant::now()) {
        let refusal = format!("too many orders: the limit is {RATE} a second, and {BURST} at once");
        return Err((StatusCode::TOO_MANY_REQUESTS, refusal));
    }
    let sent = panel.engine.commands.try_send(commands);
    sent.map_err(|_| {
        (StatusCode::SERVICE_UNAVAILABLE, "the signal box is not running".to_owned())
    })?;
    Ok(StatusCode::ACCEPTED)
}

fn commands(text: &str, panel: &Panel) -> Result<Vec<Command>, String> {
    if text.trim().contains(['\n', '\r']) {
        return Err("expected one line; `;` joins several orders".to_owned());
    }
    if protection_of(text).is_some() {
        let refusal = "the protection cannot change while the panel runs; see `serve --protection`";
        return Err(refusal.to_owned());
    }
    let moves_time = |command: &Command| {
        matches!(
            command,
            Command::Manual | Command::Jump | Command::Advance(_) | Command::Arrive(_)
        )
    };
    let is_wired = panel.engine.frames.borrow().is_wired;
    let is_order = |command: &Command| matches!(command, Command::Order(..));
    match Line::parse(text, panel.inspector.site())? {
        Some(Line::Commands(commands)) if is_wired && !commands.iter().all(is_order) => {
            Err("this signal box is wired to devices, and takes only orders; trains and faults are for `signalbox field`".to_owned())
        }
        Some(Line::Help) if is_wired => Err(crate::script::help_on_orders()),
        Some(Line::Commands(commands)) if commands.contains(&Command::Hazards) => {
            Err("`hazards` is for `signalbox run` only: it would change the rules of safety for all who use the panel".to_owned())
        }
        Some(Line::Commands(commands)) if !commands.iter().any(moves_time) => Ok(commands),
        None => Err("expected an order; `help` lists them".to_owned()),
        Some(Line::Help) => Err(crate::script::HELP.to_owned()),
        Some(_) => Err(
            "that is for `signalbox run` only: the panel runs in real time, and shows the status"
                .to_owned(),
        ),
    }
}
