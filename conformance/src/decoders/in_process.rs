//! Runs a Rust decoder on a thread of its own, so that a panic or a hang costs one case.

use super::{Answer, Claims, Connect, Decoder, Outcome, Request};
use crate::Error;
use std::{
    sync::{Arc, mpsc},
    thread::{self, JoinHandle},
    time::Duration,
};

type Make = Arc<dyn Fn() -> Box<dyn Decoder> + Send + Sync>;

const THREAD: &str = "decoder under test";

/// For our own programs, whose reports show a built-in decoder's panic. A library user keeps the hook's backtrace.
pub fn quieten_decoder_panics() {
    let usual = std::panic::take_hook();
    std::panic::set_hook(Box::new(move |panic| {
        if thread::current().name() != Some(THREAD) {
            usual(panic);
        }
    }));
}

pub fn in_process<D: Decoder + 'static>(make: impl Fn() -> D + Send + Sync + 'static) -> Connect {
    let make: Make = Arc::new(move || Box::new(make()));
    Arc::new(move |timeout| {
        Ok(Box::new(InProcess {
            claims: make().claims(),
            make: make.clone(),
            timeout,
            worker: Some(Worker::start(&make)?),
        }))
    })
}

struct InProcess {
    make: Make,
    claims: Claims,
    timeout: Duration,
    worker: Option<Worker>,
}

struct Worker {
    files: mpsc::Sender<(Vec<u8>, Request)>,
    answers: mpsc::Receiver<Answer>,
    thread: JoinHandle<()>,
}

impl Worker {
    fn start(make: &Make) -> Result<Self, Error> {
        let ((files, inbox), (outbox, answers), make) =
            (mpsc::channel::<(Vec<u8>, Request)>(), mpsc::channel(), make.clone());
        let serve = move || {
            let mut decoder = make();
            let _ = inbox.iter().try_for_each(|(file, request)| outbox.send(decoder.decode(&file, &request)).ok());
        };
        // As much stack as a main thread has.
        let thread = thread::Builder::new().name(THREAD.into()).stack_size(8 << 20).spawn(serve);
        Ok(Self {
            files,
            answers,
            thread: thread.map_err(|error| Error::new(format_args!("can't start a thread: {error}")))?,
        })
    }
}

impl Decoder for InProcess {
    fn claims(&self) -> Claims {
        self.claims.clone()
    }

    fn decode(&mut self, file: &[u8], request: &Request) -> Answer {
        let worker = match self.worker.take().map_or_else(|| Worker::start(&self.make), Ok) {
            Ok(worker) => worker,
            Err(error) => return Outcome::Crash(error.to_string()).into(),
        };
        let _ = worker.files.send((file.to_vec(), *request));
        match worker.answers.recv_timeout(self.timeout) {
            Ok(answer) => {
                self.worker = Some(worker);
                answer
            }
            // A thread can't be stopped, so it is left behind.
            Err(mpsc::RecvTimeoutError::Timeout) => Outcome::Hang(format!("no answer in {:?}", self.timeout)).into(),
            Err(mpsc::RecvTimeoutError::Disconnected) => {
                let panic = worker.thread.join().err();
                let message = panic.as_ref().and_then(|panic| {
                    panic.downcast_ref::<String>().map(String::as_str).or(panic.downcast_ref::<&str>().copied())
                });
                Outcome::Crash(format!("panic: {}", message.unwrap_or("no message"))).into()
            }
        }
    }
}
