//! A find on disk: the input, the right result, a note for a bug report, and the record that replays it.

use pngcert_codec::Rule;
use pngcert_core::{case::Case, role::Expectation, verdict::Harm};
use pngcert_forge::Features;
use pngcert_protocol::RoleName;
use pngcert_support::{Error, files, text};
use serde::{Deserialize, Serialize};
use std::{
    fs,
    path::{Path, PathBuf},
};

const FORMAT: u32 = 1;
const WHAT: &str = "record of a find";

pub struct Find<E> {
    pub name: String,
    pub case: Case<E>,
    pub story: Provenance,
}

/// How a find came about.
#[derive(Clone, Default, Serialize, Deserialize)]
pub struct Provenance {
    /// The version that found it.
    #[serde(default = "super::tally::unrecorded_version")]
    pub pngcert: String,
    /// The name of the program under test, whatever its role.
    pub decoder: String,
    /// The options that named it.
    #[serde(default)]
    pub arguments: String,
    pub seed: u64,
    pub index: u64,
    /// What is in the file.
    pub features: String,
    pub expected: String,
    pub actual: String,
    #[serde(default)]
    pub shrinking: Shrinking,
    #[serde(default)]
    pub harm: Option<Harm>,
    /// What the cases with this fault have in common. It is known once the campaign has ended.
    #[serde(default)]
    pub cause: String,
    /// The names of the finds that turned out to be this fault too. Another shard may have kept one of them.
    #[serde(default)]
    pub aliases: Vec<String>,
    /// Whether the case failed in a fresh process too, if there was time to try that.
    #[serde(default)]
    pub fails_alone: Option<bool>,
}

/// How far a find was shrunk.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Shrinking {
    #[default]
    Finished,
    CutShort,
    NotBegun,
}

impl Provenance {
    pub fn how_far_shrunk(&self) -> &'static str {
        match self.shrinking {
            _ if self.fails_alone == Some(false) => "not shrunk, since it doesn't fail alone",
            Shrinking::Finished => "shrunk",
            Shrinking::CutShort => "only partly shrunk, since the time ran out",
            Shrinking::NotBegun => "not shrunk, since the time ran out",
        }
    }
}

/// The stored form, where `S` is the role's part.
#[derive(Serialize, Deserialize)]
struct Record<S> {
    format: u32,
    #[serde(default)]
    role: RoleName,
    #[serde(flatten)]
    story: Provenance,
    edition: String,
    rule: String,
    findings: Vec<String>,
    large: bool,
    #[serde(flatten)]
    expectation: S,
}

impl<S> Record<S> {
    fn into_case<E: Expectation<Stored = S>>(self, id: &str, bytes: Vec<u8>) -> Option<Case<E>> {
        let expectation = E::restore(self.expectation).filter(|expectation| expectation.suits(&bytes))?;
        Some(Case {
            id: id.into(),
            rule: Rule::from_id(&self.rule)?,
            edition: self.edition.parse().ok()?,
            reason: text::brief(&self.story.features),
            bytes: bytes.into(),
            findings: self.findings.iter().map(|id| Rule::from_id(id)).collect::<Option<_>>()?,
            features: Features::default(),
            is_large: self.large,
            is_random: true,
            expectation,
        })
    }
}

/// The role whose cases a record or a tally is about.
pub fn role_of(path: &Path) -> Result<RoleName, Error> {
    #[derive(Deserialize)]
    struct Head {
        #[serde(default)]
        role: RoleName,
    }
    Ok(files::read_json::<Head>(path, WHAT, FORMAT)?.role)
}

impl<E: Expectation> Find<E> {
    /// Of the finds of one fault, the least stands for all: the most harmful, and then the smallest.
    pub(super) fn rank(&self) -> impl Ord + use<E> {
        let Provenance { harm, shrinking, index, .. } = self.story;
        (harm.is_none(), harm, shrinking != Shrinking::Finished, !self.case.is_valid(), self.case.bytes.len(), index)
    }

    pub(super) fn names(&self) -> impl Iterator<Item = &String> {
        self.story.aliases.iter().chain([&self.name])
    }

    /// Takes note that the other is the same fault.
    pub(super) fn absorb(&mut self, other: &Self) {
        self.story.aliases.extend(other.names().filter(|&name| *name != self.name).cloned());
        self.story.aliases.sort();
        self.story.aliases.dedup();
    }

    pub(super) fn path(&self, folder: &Path, ending: &str) -> PathBuf {
        folder.join(format!("{}.{ending}", self.name))
    }

    pub fn input_path(&self, folder: &Path) -> PathBuf {
        self.path(folder, E::INPUT_ENDING)
    }

    /// The record goes last: a find without one isn't replayed.
    pub fn save(&self, folder: &Path) -> Result<(), Error> {
        let case = &self.case;
        let record = Record {
            format: FORMAT,
            role: E::OWNER,
            story: self.story.clone(),
            edition: case.edition.to_string(),
            rule: case.rule.to_string(),
            findings: case.findings.iter().map(ToString::to_string).collect(),
            large: case.is_large,
            expectation: case.expectation.store(),
        };
        files::write(&self.input_path(folder), &[&case.bytes])?;
        if let Some(attachment) = case.expectation.attachment() {
            files::write(&self.path(folder, E::ATTACHMENT_ENDING), &[&attachment])?;
        }
        files::write(&self.path(folder, "md"), &[self.note(folder).as_bytes()])?;
        files::write(&self.path(folder, "json"), &[&serde_json::to_vec(&record).map_err(Error::new)?, b"\n"])
    }

    pub(super) fn remove(&self, folder: &Path) {
        for ending in ["json", E::INPUT_ENDING, E::ATTACHMENT_ENDING, "md"] {
            let _ = fs::remove_file(self.path(folder, ending));
        }
    }

    /// Reads the find whose record is at `path`.
    pub fn read(path: &Path) -> Result<Self, Error> {
        let (role, wanted) = (role_of(path)?, E::OWNER);
        if role != wanted {
            return Err(Error::new(format_args!("{} is a case for {role}s, not for {wanted}s", text::path(path))));
        }
        let record: Record<E::Stored> = files::read_json(path, WHAT, FORMAT)?;
        let story = record.story.clone();
        let name = text::path(Path::new(path.file_stem().unwrap_or_default()));
        let input = path.with_extension(E::INPUT_ENDING);
        let bytes = fs::read(&input).map_err(Error::io("read", &input))?;
        let Some(case) = record.into_case(&name, bytes) else {
            return Err(Error::new(format_args!("{} is damaged", text::path(path))));
        };
        Ok(Self { name, case, story })
    }
}
