//! A browser as the program under test. We serve it a page that speaks the adapter protocol over HTTP.

mod installed;
mod launch;
mod probe;
mod server;
mod visit;

use installed::Installed;

use pngcert_core::role::{Answer, Connect, Request, Role, Testee};
use pngcert_protocol::{Claims, Outcome};
use pngcert_support::{
    Error,
    parallel::lock,
    text::{brief, with_last_words},
};
use server::Server;
use std::{
    sync::{Arc, Mutex},
    time::Duration,
};
use visit::Visit;

/// A browser starts slowly on a busy machine, with a new profile above all.
const LEAST_START_TIME: Duration = Duration::from_secs(60);
/// How long a person has to open the page, or to reload it after a crash.
const PERSONS_TIME: Duration = Duration::from_secs(600);

const COLOUR_WARNING: &str = "warning: the cases under display/ expect sRGB, but Firefox converts colours to the \
    monitor's profile unless gfx.color_management.force_srgb is true in about:config.";

/// Who opens the page.
enum Opener {
    Us(Installed),
    /// A person, whom this function tells what to do.
    Person(fn(&str)),
}

/// One browser with one tab, however many jobs there are. It has one file at a time, so a crash has one cause.
pub struct Browser {
    /// Dropped first, so that the browser is gone before its server.
    tab: Mutex<Tab>,
    claims: Claims,
    status: server::Status,
}

struct Tab {
    /// `None` after a death, until the next case opens the page again.
    visit: Option<Visit>,
    /// Why the page couldn't be opened again. It isn't tried a second time, since each try is slow.
    lost: Option<String>,
    opener: Opener,
    server: Server,
    timeout: Duration,
}

impl Browser {
    /// `which` is `chromium`, `firefox`, a program, or `manual`. `tell` gives the user a line, such as the address.
    pub fn open(which: &str, timeout: Duration, tell: fn(&str)) -> Result<Arc<Self>, Error> {
        if which == "manual" {
            tell(COLOUR_WARNING);
            return Self::opened_by(Opener::Person(tell), timeout);
        }
        // A machine may have a `chromium` that can't start beside a `google-chrome` that can.
        let start = |program| Self::opened_by(Opener::Us(Installed::at(program)?), timeout);
        let programs = installed::candidates(which)?;
        let mut browser = start(programs[0]);
        for next in &programs[1..] {
            let Err(error) = &browser else { break };
            let last_line = brief(error.quote().lines().next_back().unwrap_or_default());
            tell(&format!("warning: trying {next}, since {}", with_last_words(&error.to_string(), &last_line)));
            browser = start(next);
        }
        browser
    }

    fn opened_by(opener: Opener, timeout: Duration) -> Result<Arc<Self>, Error> {
        let server = Server::start()?;
        let status = server.status.clone();
        let mut tab = Tab { visit: None, lost: None, opener, server, timeout };
        let (visit, mut claims) = tab.open("Open this address in the browser, and keep its tab in front:")?;
        tab.visit = Some(visit);
        if let Opener::Us(Installed { version: Some(version), .. }) = &tab.opener {
            claims.name = version.clone();
        }
        Ok(Arc::new(Self { tab: Mutex::new(tab), claims, status }))
    }

    pub fn connect<R: Role>(self: &Arc<Self>) -> Connect<R> {
        let browser = self.clone();
        Arc::new(move |_| Ok((browser.claims.clone(), Box::new(Turns(browser.clone())))))
    }

    pub fn show_progress(&self, done: u64, total: u64) {
        self.status.set_progress(done, total);
    }

    /// Whether a person is looking at the page.
    pub fn is_watched(&self) -> bool {
        matches!(lock(&self.tab).opener, Opener::Person(_))
    }

    /// Replaces the page with a report in HTML.
    pub fn show_report(&self, html: &str) {
        lock(&self.tab).end(html);
    }
}

impl Tab {
    fn open(&self, instruction: &str) -> Result<(Visit, Claims), Error> {
        match &self.opener {
            Opener::Us(program) => {
                let mut browser = program.start(self.server.port, &self.server.address())?;
                let time = self.timeout.max(LEAST_START_TIME);
                match Visit::await_greeting(&self.server, time, || browser.is_running()) {
                    Ok((mut visit, claims)) => {
                        visit.browser = Some(browser);
                        Ok((visit, claims))
                    }
                    Err(why) => Err(browser.explain(format!("{} didn't start: {why}", program.name()))),
                }
            }
            Opener::Person(tell) => {
                tell(instruction);
                tell(&self.server.address());
                Visit::await_greeting(&self.server, PERSONS_TIME, || true).map_err(Error::new)
            }
        }
    }

    fn ask<A: Answer>(&mut self, request: &[u8]) -> A {
        let answer: A = self.ask_once(request);
        // A person may have reloaded the tab or left it to be frozen, so only a death that happens again counts.
        if answer.outcome().is_death() && matches!(self.opener, Opener::Person(_)) {
            return self.ask_once(request);
        }
        answer
    }

    fn ask_once<A: Answer>(&mut self, request: &[u8]) -> A {
        let mut visit = match self.take_or_reopen() {
            Ok(visit) => visit,
            Err(why) => return Outcome::Crash(format!("on a restart, {why}")).into(),
        };
        let answer: A = visit.ask(&self.server, request, self.timeout);
        if answer.outcome().is_death() {
            self.server.status.dismiss(visit.id);
        } else {
            self.visit = Some(visit);
        }
        answer
    }

    fn take_or_reopen(&mut self) -> Result<Visit, String> {
        if let Some(visit) = self.visit.take() {
            return Ok(visit);
        }
        if let Some(why) = &self.lost {
            return Err(why.clone());
        }
        let opened =
            self.open("The tab crashed, hung or was closed. Unless it comes back by itself, open this address again:");
        opened.map(|(visit, _)| visit).map_err(|why| self.lost.insert(why.to_string()).clone())
    }

    /// Tells a person's page that the run is over, with its report if there is one.
    fn end(&mut self, html: &str) {
        if let Opener::Person(_) = self.opener {
            // After a death on the last case, the page may be on its way back.
            let returned = || Visit::await_greeting(&self.server, visit::LEAVE_TIME, || true).ok();
            if let Some(visit) = self.visit.take().or_else(|| returned().map(|(visit, _)| visit)) {
                visit.end(&self.server, html);
            }
        }
    }
}

impl Drop for Tab {
    fn drop(&mut self) {
        if self.visit.is_some() {
            self.end("");
        }
    }
}

/// One job's turns at the browser.
struct Turns(Arc<Browser>);

impl<R: Role> Testee<R> for Turns {
    fn is_shared(&self) -> bool {
        true
    }

    fn ask(&mut self, input: &[u8], request: &R::Request) -> R::Answer {
        lock(&self.0.tab).ask(&[&request.announce(input.len()), input].concat())
    }
}
