//! A valid file with the edits that flaws share, and the broken file that comes of one.

use crate::decoder::{
    cases::{Duty, random::Recipe},
    suite::Unfit,
};
use pngcert_codec::{Edition, Rule};
use pngcert_forge::{Chunk, File, Kind, Picture, Plan, Rng, deflate::Stream};

pub struct FlawedFile<'a> {
    pub recipe: &'a Recipe,
    pub plan: &'a Plan,
    pub file: &'a File,
    pub edition: Edition,
    pub rng: &'a Rng,
}

impl FlawedFile<'_> {
    pub fn pick<T: Copy>(&self, choices: &[T]) -> T {
        self.rng.pick(choices)
    }

    /// Puts a chunk in the place of the file's own.
    pub fn swap(&self, chunk: Chunk) -> File {
        let kind = chunk.kind;
        self.file.edit(&kind, |old| *old = chunk)
    }

    /// Adds a chunk in one of its legal places.
    pub fn add(&self, chunk: Chunk) -> File {
        self.file.clone().anywhere(chunk, self.rng.below(256))
    }

    /// Puts in a chunk whose fault is the value that the metadata key `key` would report.
    pub fn illegal(&self, key: &str, chunk: Chunk) -> Broken {
        Broken { unfit: Some(Unfit::value(&chunk, key)), ..self.swap(chunk).into() }
    }

    pub fn with_byte(&self, kind: &Kind, offset: usize, values: &[u8]) -> File {
        self.file.patched(kind, offset, &[self.pick(values)])
    }

    pub fn twice(&self, kind: &Kind) -> File {
        self.file.after(kind, self.file.chunk(kind))
    }

    /// Moves a chunk to after the image data.
    pub fn late(&self, kind: &Kind) -> File {
        self.file.without(kind).after(b"IDAT", self.file.chunk(kind))
    }

    /// Makes a chunk a byte longer, a byte shorter, or empty.
    pub fn wrong_length(&self, kind: &Kind) -> File {
        let right = self.file.chunk(kind).data.len();
        self.file.resized(kind, self.pick(&[right + 1, right - 1, 0]))
    }

    /// The file with another stream as its image data.
    pub fn with_stream(&self, stream: Stream) -> File {
        self.recipe.file(self.plan, self.edition, Some(stream))
    }

    /// The file with a sound stream of other data.
    pub fn holding(&self, data: &[u8]) -> File {
        self.with_stream(self.plan.compress(data))
    }

    /// The file of another picture, encoded in the same way.
    pub fn showing(&self, picture: Picture) -> File {
        self.recipe.file(&Plan { picture, ..self.plan.clone() }, self.edition, None)
    }

    /// Gives the last frame, which has to be in one fdAT, the stream that `make` makes of its plan.
    pub fn with_last_frame(&self, make: impl FnOnce(&Plan) -> Stream) -> File {
        let (plan, _) = self.recipe.frame(self.plan, self.recipe.frames.len() - 1);
        let last = self.file.count(b"fdAT") - 1;
        self.file.edit_nth(b"fdAT", last, |chunk| {
            // The sequence number stays.
            chunk.data.truncate(4);
            chunk.data.extend(make(&plan).iter());
        })
    }
}

/// A broken file, and what else is known of it besides its rule.
pub struct Broken {
    pub file: File,
    /// A rule that it can't help meeting too.
    pub also: Option<Rule>,
    /// Another duty than its rule implies.
    pub duty: Option<Duty>,
    pub unfit: Option<Unfit>,
}

impl From<File> for Broken {
    fn from(file: File) -> Self {
        Self { file, also: None, duty: None, unfit: None }
    }
}

/// The words of a suite's group, for a file that a flaw has made.
pub trait Remarks: Into<Broken> {
    fn also(self, rule: Rule) -> Broken {
        Broken { also: Some(rule), ..self.into() }
    }

    fn owes(self, duty: Duty) -> Broken {
        Broken { duty: Some(duty), ..self.into() }
    }

    fn should_drop(self, kind: &Kind) -> Broken {
        Broken { unfit: Some(Unfit::any(kind)), ..self.into() }
    }

    fn must_not_yield(self, kind: &Kind, content: &[u8]) -> Broken {
        Broken { unfit: Some(Unfit::content(kind, content)), ..self.into() }
    }
}

impl Remarks for File {}
