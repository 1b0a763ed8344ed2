//! #5ChunkOrdering and #14Ordering: moves each misplaced chunk to the nearest place that it may have.

use super::{edits::Edits, found::FoundChunk};
use crate::{ChunkType, chunks::Kind, datastream::ordering::Place};

/// The stretches of a file, in order.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Zone {
    BeforeHeader,
    Header,
    BeforePalette,
    Palette,
    BeforeData,
    Data,
    AfterData,
}

/// The file has one IHDR and at most one PLTE by now. fcTL and fdAT are put in their places later.
pub(super) fn mend(chunks: &mut Vec<FoundChunk>, edits: &mut Edits) {
    let position = |kind| chunks.iter().position(|chunk: &FoundChunk| chunk.kind == kind);
    let has_palette = position(ChunkType::PLTE).is_some();
    let last_data = chunks.iter().rposition(|chunk| chunk.kind == ChunkType::IDAT);
    let mut zone = Zone::BeforeHeader;
    let mut placed = Vec::new();
    for (index, chunk) in std::mem::take(chunks).into_iter().enumerate() {
        let kind = chunk.kind;
        let own_zone = match kind {
            ChunkType::IHDR => Some(Zone::Header),
            ChunkType::PLTE => Some(Zone::Palette),
            ChunkType::IDAT => Some(Zone::Data),
            _ => None,
        };
        if let Some(own_zone) = own_zone {
            if own_zone < zone {
                edits.note(format!("moved {kind} {}", describe(zone, own_zone)));
            }
            zone = zone.max(match own_zone {
                Zone::Header => Zone::BeforePalette,
                Zone::Palette => Zone::BeforeData,
                _ if Some(index) == last_data => Zone::AfterData,
                _ => Zone::Data,
            });
            placed.push((own_zone, chunk));
            continue;
        }
        let target = nearest_zone(kind, zone, has_palette, edits);
        if target != zone {
            if kind.is_unknown_and_unsafe() {
                edits.note_dropped(&chunk, "it is unknown and not safe to copy, so it can't be moved");
                continue;
            }
            edits.note_about(&chunk, format_args!("moved {kind} {}", describe(zone, target)));
        }
        placed.push((target, chunk));
    }
    // The sort is stable, so chunks keep their order within a zone.
    placed.sort_by_key(|(zone, _)| *zone);
    chunks.extend(placed.into_iter().map(|(_, chunk)| chunk));
}

/// Where an ancillary chunk that is now in `zone` may stand.
fn nearest_zone(kind: ChunkType, zone: Zone, has_palette: bool, edits: &Edits) -> Zone {
    let place = match Kind::of(kind) {
        Some(kind) if kind.since <= edits.options.edition => kind.place,
        _ => Place::Anywhere,
    };
    let (earliest, latest) = match place {
        Place::BeforePalette(_) | Place::BeforePaletteAndData(_) => (Zone::BeforePalette, Zone::BeforePalette),
        Place::AfterPaletteBeforeData(_) if has_palette => (Zone::BeforeData, Zone::BeforeData),
        Place::AfterPaletteBeforeData(_) | Place::BeforeData(_) => (Zone::BeforePalette, Zone::BeforeData),
        // Nothing may stand among the IDAT chunks.
        Place::Anywhere if zone == Zone::Data => return Zone::AfterData,
        Place::Anywhere => (Zone::BeforePalette, Zone::AfterData),
    };
    zone.clamp(earliest, latest)
}

fn describe(from: Zone, to: Zone) -> &'static str {
    match (from, to) {
        (_, Zone::Header) => "to the start",
        (Zone::BeforeHeader, Zone::BeforePalette) => "to after IHDR",
        (Zone::BeforeData, Zone::BeforePalette) => "to before PLTE",
        (Zone::BeforeHeader | Zone::BeforePalette, _) => "to after PLTE",
        (_, Zone::AfterData) => "to after the last IDAT",
        _ => "to before IDAT",
    }
}
