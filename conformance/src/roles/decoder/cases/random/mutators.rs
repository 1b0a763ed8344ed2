//! Each breaks one named rule in any file that it applies to. The forge mends lengths and checksums.

use super::Recipe;
use crate::forge::{Chunk, File, Plan, Rng, chunks::text, faults::FAULTS};
use pngcert_codec::{Edition, Level, Rule, Rule::*};

struct Subject<'a> {
    recipe: &'a Recipe,
    plan: &'a Plan,
    file: &'a File,
    edition: Edition,
    rng: Rng,
}

type Mutator = (Rule, fn(&mut Subject) -> Option<File>);

const MUTATORS: &[Mutator] = &[
    (SignatureBytes, |it| Some(it.file.changed(|file| file.signature[it.rng.below(8)] ^= 1 << it.rng.below(8)))),
    (ChunkCrc, |it| {
        Some(it.file.changed(|file| file.chunks[it.rng.below(it.file.chunks.len())].crc_flips = 1 << it.rng.below(32)))
    }),
    (ChunkComplete, |it| Some(it.file.cut_in(b"IDAT", 1 + it.rng.below(it.file.chunk(b"IDAT").data.len() + 11)))),
    (ChunkUnknownCritical, |it| it.with_named(b"RULE")),
    (ChunkPrivateCritical, |it| it.with_named(b"RuLE")),
    (ChunkReservedBit, |it| it.with_named(b"rule")),
    (IhdrWidthRange, |it| Some(it.file.patched(b"IHDR", 0, it.rng.pick(&[&[0; 4][..], &[128]])))),
    (IhdrHeightRange, |it| Some(it.file.patched(b"IHDR", 4, it.rng.pick(&[&[0; 4][..], &[128]])))),
    (IhdrBitDepth, |it| it.with_byte(b"IHDR", 8, &[0, 3, 7, 9, 17, 32])),
    (IhdrColourType, |it| it.with_byte(b"IHDR", 9, &[1, 5, 7, 128])),
    (IhdrCompressionMethod, |it| it.with_byte(b"IHDR", 10, &[1, 8, 255])),
    (IhdrFilterMethod, |it| it.with_byte(b"IHDR", 11, &[1, 64, 255])),
    (IhdrInterlaceMethod, |it| it.with_byte(b"IHDR", 12, &[2, 3, 255])),
    (PlteRequired, |it| it.file.has(b"PLTE").then(|| it.file.without(b"PLTE"))),
    (PlteOnce, |it| it.twice(b"PLTE")),
    (PlteIndexRange, |it| {
        let picture = &it.plan.picture;
        let entries = picture.palette.len();
        let spare = usize::from(picture.format.max()) + 1 - entries;
        if entries == 0 || spare == 0 {
            return None;
        }
        let x = it.rng.below(picture.width);
        let y = it.rng.below(picture.height);
        let picture = picture.clone().with_pixel(x, y, &[(entries + it.rng.below(spare)) as u16]);
        Some(it.recipe.file(&Plan { picture, ..it.plan.clone() }, it.edition, None))
    }),
    (FilterType, |it| {
        let mut filters: Vec<_> = it.plan.filters.iter().copied().cycle().take(it.plan.picture.height).collect();
        filters[it.rng.below(it.plan.picture.height)] = it.rng.pick(&[5, 6, 128, 255]);
        it.holding(&it.plan.clone().filters(&filters).data())
    }),
    (IdatTooLittle, |it| {
        let mut data = it.plan.data();
        data.truncate(it.rng.below(data.len()));
        it.holding(&data)
    }),
    (IdatTooMuch, |it| {
        let extra = vec![0; it.rng.pick(&[1, 9, 40000])];
        it.holding(&[it.plan.data(), extra].concat())
    }),
    // The clause speaks of a last IDAT that also holds the end of the stream.
    (IdatTrailingBytes, |it| {
        let last = it.file.positions(b"IDAT").pop().filter(|&last| !it.file.chunks[last].data.is_empty())?;
        Some(it.file.changed(|file| file.chunks[last].data.extend(it.rng.bytes(5))))
    }),
    (IdatConsecutive, |it| {
        it.file.positions(b"IDAT").get(1).map(|&second| it.file.inserted(second, text(b"Title", b"Between")))
    }),
    (IendRequired, |it| Some(it.file.without(b"IEND"))),
    (IendLast, |it| Some(it.file.changed(|file| file.trailer = it.rng.bytes(3)))),
    (TrnsOnce, |it| it.twice(b"tRNS")),
    (TrnsOrder, |it| it.late(b"tRNS")),
    (GamaOnce, |it| it.twice(b"gAMA")),
    (GamaOrder, |it| it.late(b"gAMA")),
    (PhysOrder, |it| it.late(b"pHYs")),
    (BkgdOrder, |it| it.late(b"bKGD")),
    (TimeOnce, |it| it.twice(b"tIME")),
    (TimeSecondRange, |it| it.with_byte(b"tIME", 6, &[61, 255])),
    (PhysUnit, |it| it.with_byte(b"pHYs", 8, &[2, 255])),
    (SbitDepthRange, |it| it.with_byte(b"sBIT", 0, &[0, 17])),
    (TextKeywordCharacters, |it| it.with_byte(b"tEXt", 1, &[31, 127, 160])),
    (ZtxtMethod, |it| it.with_byte(b"zTXt", 12, &[1, 8])),
    (ChrmLength, |it| it.file.has(b"cHRM").then(|| it.file.resized(b"cHRM", it.rng.pick(&[0, 31, 33])))),
    (FctlSequence, |it| it.in_frame(3, 200)),
    (FctlDisposeRange, |it| it.in_frame(24, 3)),
    (FctlBlendRange, |it| it.in_frame(25, 2)),
    (ActlFrameCount, |it| it.with_byte(b"acTL", 3, &[it.file.frames.len() as u8 + 1])),
];

impl Subject<'_> {
    /// Adds a chunk of this name wherever an unknown one may go.
    fn with_named(&mut self, kind: &[u8; 4]) -> Option<File> {
        let marked = self.file.clone().anywhere(Chunk::new(b"ruLe", *b"marked!"), self.rng.below(256));
        let index = marked.chunks.iter().position(|chunk| chunk.data == b"marked!")?;
        let begun = marked.positions(b"fcTL").iter().filter(|&&control| control < index).count();
        let file = marked.changed(|file| file.chunks[index].kind = *kind);
        Some(if kind[0].is_ascii_uppercase() { file.good_for(begun) } else { file })
    }

    fn with_byte(&mut self, kind: &[u8; 4], offset: usize, values: &[u8]) -> Option<File> {
        self.file.has(kind).then(|| self.file.patched(kind, offset, &[self.rng.pick(values)]))
    }

    /// Repeats a chunk, if the file has one.
    fn twice(&self, kind: &[u8; 4]) -> Option<File> {
        self.file.has(kind).then(|| self.file.after(kind, self.file.chunk(kind)))
    }

    /// Moves a chunk to after the image data.
    fn late(&self, kind: &[u8; 4]) -> Option<File> {
        self.file.has(kind).then(|| self.file.without(kind).after(b"IDAT", self.file.chunk(kind)))
    }

    /// The file with a sound stream of other data.
    fn holding(&self, data: &[u8]) -> Option<File> {
        Some(self.recipe.file(self.plan, self.edition, Some(self.plan.compress(data))))
    }

    /// Sets a byte of some frame's fcTL.
    fn in_frame(&mut self, offset: usize, value: u8) -> Option<File> {
        if self.file.frames.is_empty() {
            return None;
        }
        let frame = self.rng.below(self.file.frames.len());
        Some(self.file.edit_nth(b"fcTL", frame, |chunk| chunk.put(offset, &[value])).good_for(frame))
    }
}

pub(super) fn count() -> usize {
    MUTATORS.len() + FAULTS.len()
}

/// The rule and the broken file, if the mutator applies.
pub(super) fn apply(
    mutator: usize,
    recipe: &Recipe,
    plan: &Plan,
    file: &File,
    edition: Edition,
) -> Option<(Rule, File)> {
    let binds = |rule: Rule| matches!(rule.level(edition), Some(Level::Shall | Level::Should | Level::Ruling));
    // The faults of streams come first, and are the only ones that the sixth draft shares.
    if let Some(fault) = FAULTS.get(mutator) {
        if !binds(fault.rule) {
            return None;
        }
        let stream = fault.stream(&plan.data(), true, plan.draft);
        return Some((fault.rule, recipe.file(plan, edition, Some(stream))));
    }
    let &(rule, mutate) = MUTATORS.get(mutator - FAULTS.len())?;
    if plan.draft || !binds(rule) {
        return None;
    }
    let mut subject = Subject { recipe, plan, file, edition, rng: Rng::new(&[recipe.seed.into()]) };
    Some((rule, mutate(&mut subject)?))
}
