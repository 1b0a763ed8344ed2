use serde::{Deserialize, Serialize};

/// What a case says about a decoder, from best to worst.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Verdict {
    /// It did what it owes.
    Pass,
    /// It wasn't asked, or pleaded a limit of its own on a large file.
    Skip,
    /// It went against a "should".
    Advisory,
    /// It broke a "shall", crashed or hung.
    Fail,
}

impl Verdict {
    #[doc(hidden)]
    pub fn pass_if(is_right: bool) -> Self {
        if is_right { Self::Pass } else { Self::Fail }
    }

    /// The least verdict that fails a run.
    #[doc(hidden)]
    pub fn failing(strict: bool) -> Self {
        if strict { Self::Advisory } else { Self::Fail }
    }
}
