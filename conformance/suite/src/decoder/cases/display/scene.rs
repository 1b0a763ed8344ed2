//! A file with what it should look like.

use super::{chart::chart, tag::Tag};
use crate::decoder::suite::{Group, Look, Method, Rendering};
use pngcert_codec::ChunkType;
use pngcert_forge::{Chunk, File, Format, Picture, Plan};
use std::fmt::Display;

#[derive(Clone)]
pub struct Scene {
    pub file: File,
    pub rendering: Rendering,
}

impl Tag {
    /// The method that charts are drawn for.
    pub fn nominal(&self) -> Method {
        self.methods().0.swap_remove(0)
    }
}

impl Scene {
    pub fn new(plan: impl Into<Plan>, chunks: Vec<Chunk>, look: Look) -> Self {
        let plain = plan.into().file();
        let mut needs: Vec<_> = chunks.iter().map(|chunk| ChunkType(chunk.kind)).collect();
        if plain.has(b"tRNS") {
            needs.push(ChunkType(*b"tRNS"));
        }
        Self { file: plain.with_all(chunks), rendering: Rendering { needs, look, overridden: None } }
    }

    pub fn tagged(picture: Picture, tag: &Tag) -> Self {
        Self::new(picture, tag.chunks(), Look::Colours(tag.methods()))
    }

    pub fn chart(format: Format, tag: &Tag) -> Self {
        Self::tagged(chart(format, &tag.nominal()), tag)
    }

    /// Adds a chunk that changes nothing in the answer, after the others of its place.
    pub fn with(self, chunk: Chunk) -> Self {
        Self { file: self.file.with(chunk), ..self }
    }
}

impl Group<'_> {
    pub(super) fn scene(&mut self, name: impl Display, scene: Scene) -> &mut Self {
        self.valid(name, scene.file).shown_as(scene.rendering)
    }

    /// Adds a chart in each format, named for the space and the format.
    pub(super) fn charts(&mut self, name: impl Display, tag: &Tag, formats: &[Format]) -> &mut Self {
        for &format in formats {
            self.scene(format_args!("{name}-{format}"), Scene::chart(format, tag));
        }
        self
    }
}
