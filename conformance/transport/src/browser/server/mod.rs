//! Serves the page on the loopback address, to whoever knows a random token.

mod routes;
mod status;

pub use {
    routes::{Event, Reply},
    status::{Status, VisitId},
};

use hyper::{server::conn::http1, service::service_fn};
use hyper_util::rt::{TokioIo, TokioTimer};
use pngcert_support::{Error, text::hex};
use routes::Site;
use std::{
    io,
    net::Ipv4Addr,
    sync::{
        Arc,
        mpsc::{self, Receiver},
    },
    time::Duration,
};
use tokio::{net::TcpListener, runtime::Runtime, sync::Semaphore};

const MOST_CONNECTIONS: usize = 64;
/// Room for the cookies that other servers on the loopback address have set.
const LONGEST_HEAD: usize = 64 << 10;
const HEAD_TIME: Duration = Duration::from_secs(30);
/// How long we pause when a connection can't be accepted, such as for want of file descriptors.
const ACCEPT_PAUSE: Duration = Duration::from_millis(100);

pub struct Server {
    pub port: u16,
    pub status: Status,
    token: String,
    events: Receiver<Event>,
    /// Dropping it closes every connection.
    _runtime: Runtime,
}

impl Server {
    pub fn start() -> Result<Self, Error> {
        Self::listen().map_err(|error| Error::new(format_args!("can't serve a page on the loopback address: {error}")))
    }

    fn listen() -> io::Result<Self> {
        let mut token = [0; 16];
        getrandom::fill(&mut token).map_err(|error| io::Error::other(error.to_string()))?;
        let (sender, events) = mpsc::channel();
        let (token, status) = (hex(&token), Status::default());
        let site = Site { token: token.clone(), status: status.clone(), events: sender };

        let runtime = tokio::runtime::Builder::new_multi_thread().worker_threads(1).enable_all().build()?;
        let listener = runtime.block_on(TcpListener::bind((Ipv4Addr::LOCALHOST, 0)))?;
        let port = listener.local_addr()?.port();
        runtime.spawn(accept(listener, Arc::new(site)));
        Ok(Self { port, status, token, events, _runtime: runtime })
    }

    pub fn address(&self) -> String {
        format!("http://{}:{}/{}/", Ipv4Addr::LOCALHOST, self.port, self.token)
    }

    pub fn next_event(&self, time: Duration) -> Option<Event> {
        self.events.recv_timeout(time).ok()
    }
}

async fn accept(listener: TcpListener, site: Arc<Site>) {
    let places = Arc::new(Semaphore::new(MOST_CONNECTIONS));
    while let Ok(place) = places.clone().acquire_owned().await {
        let Ok((stream, _)) = listener.accept().await else {
            tokio::time::sleep(ACCEPT_PAUSE).await;
            continue;
        };
        // Each exchange waits for the one before, so no write may be held back.
        let _ = stream.set_nodelay(true);
        let site = site.clone();
        tokio::spawn(async move {
            let service = service_fn(|request| site.respond(request));
            let mut http = http1::Builder::new();
            http.timer(TokioTimer::new()).header_read_timeout(HEAD_TIME).max_buf_size(LONGEST_HEAD);
            // A connection that fails is the client's affair.
            let _ = http.serve_connection(TokioIo::new(stream), service).await;
            drop(place);
        });
    }
}
