//! What each address answers.
//!
//! A page keeps `status` open for as long as it lives, which is how a crash shows at once. It posts its greeting and
//! then each answer, and the response to each post is the next request.

use super::status::{Status, VisitId};
use crate::browser::probe;
use http_body_util::{BodyExt, Either, Full, Limited};
use hyper::{
    Method, Request, Response, StatusCode,
    body::{Body, Bytes, Frame, Incoming},
    header, http,
};
use pngcert_protocol::REPLY_LIMIT;
use pngcert_support::text::digest;
use std::{
    convert::Infallible,
    pin::Pin,
    sync::mpsc::Sender,
    task::{Context, Poll, ready},
    time::Duration,
};
use tokio::{
    sync::oneshot,
    time::{Interval, MissedTickBehavior},
};

const LONGEST_GREETING: u64 = 4096;
const STATUS_PERIOD: Duration = Duration::from_millis(250);
/// The page reaches us alone. The report, which is shown in a frame, has its script, style and pictures inline.
const POLICY: &str = "default-src 'none'; script-src 'self' 'unsafe-inline'; style-src 'unsafe-inline'; \
                      img-src data: blob:; frame-src blob:; connect-src 'self'";
const SCRIPT: &str = "text/javascript; charset=utf-8";
const BYTES: &str = "application/octet-stream";

/// Takes what the page is to get next.
pub type Reply = oneshot::Sender<Vec<u8>>;

pub enum Event {
    Greeted { visit: VisitId, greeting: Bytes, reply: Reply },
    Answered { visit: VisitId, answer: Bytes, reply: Reply },
    Left(VisitId),
}

type Content = Either<Full<Bytes>, StatusStream>;

pub struct Site {
    pub token: String,
    pub status: Status,
    pub events: Sender<Event>,
}

impl Site {
    pub async fn respond(&self, request: Request<Incoming>) -> http::Result<Response<Content>> {
        let response = Response::builder()
            .header(header::CACHE_CONTROL, "no-store")
            .header(header::CONTENT_SECURITY_POLICY, POLICY)
            .header(header::REFERRER_POLICY, "no-referrer")
            .header(header::X_CONTENT_TYPE_OPTIONS, "nosniff");
        match self.route(request).await {
            Ok((kind, content)) => response.header(header::CONTENT_TYPE, kind).body(content),
            Err(refusal) => response
                .status(refusal)
                .header(header::CONTENT_TYPE, "text/plain")
                .header(header::CONNECTION, "close")
                .body(whole(format!("{refusal}. Open the whole address that pngcert printed.\n"))),
        }
    }

    async fn route(&self, request: Request<Incoming>) -> Result<(&'static str, Content), StatusCode> {
        let (head, body) = request.into_parts();
        let (token, name) = head.uri.path().trim_start_matches('/').split_once('/').unwrap_or_default();
        if !is_same_secret(token, &self.token) {
            return Err(StatusCode::FORBIDDEN);
        }
        let visit = || head.uri.query().and_then(|query| query.parse().ok()).ok_or(StatusCode::BAD_REQUEST);
        Ok(match (&head.method, name) {
            (&Method::GET, "") => ("text/html; charset=utf-8", whole(include_str!("../page/index.html"))),
            (&Method::GET, "main.js") => (SCRIPT, whole(include_str!("../page/main.js"))),
            (&Method::GET, "adapter.js") => (SCRIPT, whole(include_str!("../page/adapter.js"))),
            (&Method::GET, "readers.js") => (SCRIPT, whole(include_str!("../page/readers.js"))),
            (&Method::GET, "probe.png") => (BYTES, whole(probe::file())),
            (&Method::GET, "probe.rgba") => (BYTES, whole(probe::pixels())),
            (&Method::GET, "status") => ("text/event-stream", Either::Right(self.status_stream())),
            (&Method::POST, "greeting") => {
                let visit = visit()?;
                let greeting = read(body, LONGEST_GREETING).await?;
                (BYTES, self.exchange(|reply| Event::Greeted { visit, greeting, reply }).await?)
            }
            (&Method::POST, "answer") => {
                let visit = visit()?;
                let answer = read(body, REPLY_LIMIT).await?;
                (BYTES, self.exchange(|reply| Event::Answered { visit, answer, reply }).await?)
            }
            _ => return Err(StatusCode::NOT_FOUND),
        })
    }

    /// Tells the runner, and waits for its reply. It gives none to a visit that it has given up.
    async fn exchange(&self, event: impl FnOnce(Reply) -> Event) -> Result<Content, StatusCode> {
        let (reply, message) = oneshot::channel();
        let _ = self.events.send(event(reply));
        message.await.map(whole).map_err(|_| StatusCode::GONE)
    }

    fn status_stream(&self) -> StatusStream {
        let mut ticks = tokio::time::interval(STATUS_PERIOD);
        ticks.set_missed_tick_behavior(MissedTickBehavior::Delay);
        StatusStream { visit: self.status.new_visit(), status: self.status.clone(), events: self.events.clone(), ticks }
    }
}

fn whole(bytes: impl Into<Bytes>) -> Content {
    Either::Left(Full::new(bytes.into()))
}

/// Digests are compared, so that the time taken says nothing of how much was right.
fn is_same_secret(guess: &str, secret: &str) -> bool {
    digest(guess.as_bytes()) == digest(secret.as_bytes())
}

async fn read(body: Incoming, limit: u64) -> Result<Bytes, StatusCode> {
    if body.size_hint().lower() > limit {
        return Err(StatusCode::PAYLOAD_TOO_LARGE);
    }
    let collected = Limited::new(body, limit as usize).collect().await;
    collected.map(|body| body.to_bytes()).map_err(|_| StatusCode::PAYLOAD_TOO_LARGE)
}

/// A response without an end. It is dropped when its connection closes.
pub struct StatusStream {
    visit: VisitId,
    status: Status,
    events: Sender<Event>,
    ticks: Interval,
}

impl Body for StatusStream {
    type Data = Bytes;
    type Error = Infallible;

    fn poll_frame(mut self: Pin<&mut Self>, context: &mut Context) -> Poll<Option<Result<Frame<Bytes>, Infallible>>> {
        ready!(self.ticks.poll_tick(context));
        Poll::Ready(Some(Ok(Frame::data(self.status.event(self.visit).into()))))
    }
}

impl Drop for StatusStream {
    fn drop(&mut self) {
        let _ = self.events.send(Event::Left(self.visit));
    }
}
