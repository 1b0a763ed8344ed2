//! What an encoder's case expects besides its picture, which is the input itself.

use super::{Source, Timing};
use pngcert_core::role;
use pngcert_protocol::{Meta, RoleName};
use serde::{Deserialize, Serialize};

pub type Case = pngcert_core::case::Case<Expectation>;
pub type Suite = pngcert_core::case::Suite<Expectation>;

/// This is also its form in the record of a find.
#[derive(Clone, Serialize, Deserialize)]
pub struct Expectation {
    pub meta: Vec<Meta>,
    pub timing: Option<Timing>,
    /// Whether `meta` has a keyword that no chunk may hold.
    pub unfit_keyword: bool,
}

impl Expectation {
    /// All that an encoder with every claim is given.
    pub fn source(&self, pam: &[u8]) -> Result<Source, String> {
        let source = Source::from_netpbm(pam)?;
        if self.timing.as_ref().is_some_and(|timing| timing.delays.len() != source.images.len()) {
            return Err("it doesn't have one image for each delay".into());
        }
        Ok(Source { meta: self.meta.clone(), timing: self.timing.clone(), ..source })
    }
}

impl role::Expectation for Expectation {
    const OWNER: RoleName = RoleName::Encoder;
    const INPUT_ENDING: &'static str = "pam";
    const ATTACHMENT_ENDING: &'static str = "txt";

    type Stored = Self;

    fn store(&self) -> Self {
        self.clone()
    }

    fn restore(stored: Self) -> Option<Self> {
        Some(stored)
    }

    fn suits(&self, input: &[u8]) -> bool {
        self.source(input).is_ok()
    }

    /// The `meta` lines, as an adapter is sent them.
    fn attachment(&self) -> Option<Vec<u8>> {
        (!self.meta.is_empty()).then(|| self.meta.iter().flat_map(Meta::to_wire).collect())
    }

    fn owed(&self, name: &str) -> String {
        let mut owed = "An encoder owes a conforming file that holds this picture, or a refusal.".to_string();
        if !self.meta.is_empty() {
            owed += &format!(" The values that go with it are in `{name}.txt`.");
        }
        owed
    }
}
