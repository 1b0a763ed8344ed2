//! What a flaw may need of a file, each as the least change to a recipe that provides it.

use crate::decoder::cases::random::{FrameRecipe, Recipe, Texture};
use pngcert_forge::{Format, deflate::Packing};
use pngcert_protocol::Placement;

pub type Need = fn(&mut Recipe);

/// Chunks that constrain each other, so that a flaw in one could show in another.
const COLOUR_CHUNKS: [&[u8; 4]; 6] = [b"gAMA", b"cHRM", b"sRGB", b"iCCP", b"cICP", b"mDCV"];

/// Every flaw needs this. It undoes what makes a case large, which would only hide the flaw, and leaves any other case
/// its size. dSIG would object to any chunk that moves.
pub fn modest(recipe: &mut Recipe) {
    recipe.width = recipe.width.min(260);
    recipe.height = recipe.height.min(260);
    recipe.split.truncate(6);
    recipe.frames.truncate(4);
    recipe.extras.truncate(6);
    recipe.extras.retain(|(kind, _)| kind != b"dSIG");
}

pub fn without_chunk(recipe: &mut Recipe, kind: [u8; 4]) {
    let rivals: &[&[u8; 4]] = if COLOUR_CHUNKS.contains(&&kind) { &COLOUR_CHUNKS } else { &[] };
    recipe.extras.retain(|(other, _)| *other != kind && !rivals.contains(&other));
    recipe.transparent &= &kind != b"tRNS";
}

/// The file has one such chunk.
pub fn with_chunk(recipe: &mut Recipe, kind: [u8; 4]) {
    without_chunk(recipe, kind);
    match &kind {
        b"tRNS" | b"ATNS" => {
            opaque(recipe);
            recipe.transparent = true;
            return;
        }
        b"hIST" => palette(recipe),
        // Widths of 9 to 16 leave at most seven columns between the halves.
        b"sTER" => recipe.width = 9 + recipe.width % 8,
        _ => {}
    }
    recipe.extras.push((kind, recipe.seed.to_be_bytes()[0]));
}

/// Keeps the format if it is among those wanted.
fn format(recipe: &mut Recipe, wanted: fn(Format) -> bool) {
    if !wanted(recipe.format) {
        let formats: Vec<Format> = Format::those(wanted).collect();
        recipe.format = formats[usize::from(recipe.seed) % formats.len()];
    }
}

pub fn indexed(recipe: &mut Recipe) {
    format(recipe, Format::is_indexed);
}

pub fn grey(recipe: &mut Recipe) {
    format(recipe, |format| format.is_grey() && !format.has_alpha());
}

pub fn alpha(recipe: &mut Recipe) {
    format(recipe, Format::has_alpha);
}

/// No alpha channel.
pub fn opaque(recipe: &mut Recipe) {
    format(recipe, |format| !format.has_alpha());
}

/// Grey or RGB, with spare bits above the depth in a value of two bytes.
pub fn shallow_samples(recipe: &mut Recipe) {
    format(recipe, |format| !format.has_alpha() && !format.is_indexed() && format.depth < 16);
}

pub fn suggested_palette(recipe: &mut Recipe) {
    format(recipe, |format| format.channels() >= 3);
    recipe.suggests_palette = true;
}

pub fn no_palette(recipe: &mut Recipe) {
    format(recipe, |format| format.channels() >= 3);
    recipe.suggests_palette = false;
}

/// A needed or a suggested one.
pub fn palette(recipe: &mut Recipe) {
    if !recipe.format.is_indexed() {
        suggested_palette(recipe);
    }
}

/// An index that the depth allows and the palette lacks.
pub fn spare_index(recipe: &mut Recipe) {
    indexed(recipe);
    recipe.entries = recipe.entries.min(recipe.format.max().into());
}

/// As many entries as the depth allows, which are fewer than 256.
pub fn full_small_palette(recipe: &mut Recipe) {
    format(recipe, |format| format.is_indexed() && format.depth < 8);
    recipe.entries = 256;
}

/// The critical chunks alone, and those of any animation.
pub fn bare(recipe: &mut Recipe) {
    recipe.extras.clear();
    recipe.transparent = false;
    recipe.early_control = false;
}

pub fn still(recipe: &mut Recipe) {
    recipe.frames.clear();
}

/// Each stream in one chunk.
pub fn unsplit(recipe: &mut Recipe) {
    recipe.split.clear();
}

pub fn split(recipe: &mut Recipe) {
    recipe.split.insert(0, 1);
}

pub fn animated(recipe: &mut Recipe) {
    if recipe.frames.is_empty() {
        let placement = Placement::new(0, 0, 0, 0);
        recipe.frames.push(FrameRecipe { width: recipe.width, height: recipe.height, placement, delay: [1, 10] });
    }
}

/// One frame after the static image, which covers the canvas.
pub fn whole_frame(recipe: &mut Recipe) {
    still(recipe);
    animated(recipe);
}

/// The static image is the first frame.
pub fn shown(recipe: &mut Recipe) {
    recipe.first_frame.get_or_insert([0, 0]);
}

/// The static image is no frame, and one frame follows it.
pub fn hidden(recipe: &mut Recipe) {
    recipe.first_frame = None;
    recipe.frames.truncate(1);
}

/// Copies from 288 bytes back, which is past the smallest window.
pub fn far_copies(recipe: &mut Recipe) {
    recipe.format = Format::GREY8;
    // Nine scanlines of 32 bytes, with their filter types.
    recipe.texture = Texture::Echo(9);
    recipe.width = 31;
    recipe.height = 20;
    recipe.filters = vec![0];
    recipe.interlaced = false;
    recipe.packing = Packing::default();
}
