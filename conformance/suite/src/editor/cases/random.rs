//! Random files that an optimiser can store in a smaller format, unless one odd sample forbids it. Some have chunks
//! and frames.

use super::{CRITICAL, SAFE, UNSAFE, dependants, invented, is_too_new, loose};
use crate::{
    decoder::{cases::everything, suite::valid_case},
    editor::{Case, Duty, Expectation, expectation::preserving},
    equivalence::Range,
};
use pngcert_codec::{Edition, Rule};
use pngcert_core::role::{self, Shrinker};
use pngcert_forge::{
    Chunk, File, Format, Picture, Rng,
    animation::{Animation, KEEP, SOURCE},
    chunks,
};
use pngcert_protocol::Placement;

/// Those whose values depend on the image's format come twice.
const KINDS: [&[u8; 4]; 24] = [
    b"bKGD", b"bKGD", b"sBIT", b"sBIT", b"hIST", b"hIST", b"iCCP", SAFE, SAFE, UNSAFE, b"tEXt", b"zTXt", b"iTXt",
    b"tIME", b"gAMA", b"cHRM", b"cICP", b"cLLI", b"pHYs", b"sPLT", b"eXIf", b"oFFs", b"sCAL", b"pCAL",
];

/// Any values make a valid file: what doesn't suit the format is left out when it is built.
#[derive(Clone, PartialEq)]
pub struct Recipe {
    format: Format,
    width: usize,
    height: usize,
    seed: u64,
    /// How many pixels the images are drawn from.
    colours: usize,
    /// The depth that would do for the samples.
    bits: u8,
    is_grey: bool,
    alpha: Alpha,
    /// The number of the image that has one sample off by one, counting the static image as 0.
    odd_image: Option<usize>,
    interlaced: bool,
    filter: u8,
    /// Each with a number that picks its place and its value.
    extras: Vec<([u8; 4], usize)>,
    /// The dispose and blend operations of the frames after the static image.
    frames: Vec<[u8; 2]>,
    hides_static_image: bool,
}

#[derive(Clone, Copy, PartialEq)]
enum Alpha {
    Opaque,
    /// One colour is clear.
    Keyed,
    Any,
}

impl Recipe {
    /// A sample of `self.bits` bits, scaled up to `depth`.
    fn sample(&self, rng: &Rng, depth: u8) -> u16 {
        let coarse_max = Range::of_depth(self.bits.min(depth)).0;
        (rng.word() as u16 & coarse_max) * (Range::of_depth(depth).0 / coarse_max)
    }

    /// RGBA at the depth of the format's samples.
    fn pool(&self) -> Vec<[u16; 4]> {
        let rng = Rng::new(&[self.seed]);
        let depth = self.format.sample_depth();
        let colour = |number| {
            let [red, green, blue, alpha] = [(); 4].map(|()| self.sample(&rng, depth));
            let alpha = match self.alpha {
                Alpha::Any => alpha,
                Alpha::Keyed if number == 0 => 0,
                Alpha::Keyed | Alpha::Opaque => Range::of_depth(depth).0,
            };
            if self.is_grey { [red, red, red, alpha] } else { [red, green, blue, alpha] }
        };
        let most = if self.format.is_indexed() { usize::from(self.format.max()) + 1 } else { usize::MAX };
        (0..self.colours.min(most)).map(colour).collect()
    }

    fn picture(&self, number: usize, width: usize, height: usize) -> Picture {
        let format = self.format;
        let pool = self.pool();
        let stored = |index: usize| match format.channels() {
            _ if format.is_indexed() => vec![index as u16],
            2 => vec![pool[index][0], pool[index][3]],
            channels => pool[index][..channels].to_vec(),
        };
        // Some colours are far rarer than others, and some palette entries go unused.
        let rng = Rng::new(&[self.seed, number as u64]);
        let draw = || rng.below(pool.len()).min(rng.below(pool.len()));
        let samples = (0..width * height).flat_map(|_| stored(draw())).collect();
        let mut picture = Picture { format, width, height, samples, palette: Vec::new(), transparency: None };
        if format.is_indexed() {
            picture.palette = pool.iter().map(|&[red, green, blue, _]| [red, green, blue].map(|it| it as u8)).collect();
        }
        if self.alpha != Alpha::Opaque && !format.has_alpha() {
            let alphas = pool.iter().map(|colour| colour[3]).collect();
            picture.transparency = Some(if format.is_indexed() { alphas } else { stored(0) });
        }
        if self.odd_image == Some(number) && !format.is_indexed() {
            let count = picture.samples.len();
            let near_an_end = rng.below(format.channels());
            picture.samples[rng.pick(&[near_an_end, count - 1 - near_an_end, rng.below(count)])] ^= 1;
        }
        picture
    }

    fn images(&self, picture: Picture, edition: Edition) -> File {
        let plan = loose(picture).interlaced(self.interlaced).filters(&[self.filter]);
        if self.frames.is_empty() || edition < Edition::Third {
            return plan.file();
        }
        let mut animation =
            if self.hides_static_image { Animation::hidden(plan) } else { Animation::shown(plan, KEEP, SOURCE) };
        let rng = Rng::new(&[self.seed, 1]);
        for (number, &[dispose, blend]) in (1..).zip(&self.frames) {
            let [(x, width), (y, height)] = [self.width, self.height].map(|side| {
                let start = rng.pick(&[0, rng.below(side)]);
                (start as u32, side - start)
            });
            let frame = self.picture(number, width, height);
            animation = animation.frame(frame, Placement::new(x, y, dispose, blend)).delay([number as u16, 25]);
        }
        animation.file(self.seed as u32 % 3)
    }

    fn chunks(&self, kind: &[u8; 4], choice: usize, picture: &Picture, file: &File) -> Vec<Chunk> {
        let is_even = choice % 2 == 0;
        vec![match kind {
            b"bKGD" if is_even => dependants::background_within(picture),
            b"bKGD" => dependants::background_apart(picture),
            b"sBIT" if is_even => dependants::few_bits(picture),
            b"sBIT" => dependants::most_bits(picture),
            b"hIST" => return dependants::histogram(picture),
            b"iCCP" => dependants::profile(picture),
            b"tEXt" => chunks::text(b"Source", b"Caf\xe9"),
            b"zTXt" => chunks::ztxt(b"Disclaimer", &b"Over and over. ".repeat(1 + choice % 30)),
            b"iTXt" => chunks::itxt(b"Warning", is_even.into(), "el", "Προσοχή".as_bytes(), "Κείμενο".as_bytes()),
            SAFE | UNSAFE | CRITICAL => invented(kind, choice as u8),
            _ => {
                let all = everything(file, &Rng::new(&[self.seed])).into_iter();
                return all.filter(|chunk| &chunk.kind == kind).collect();
            }
        }]
    }

    fn file(&self, edition: Edition) -> File {
        let picture = self.picture(0, self.width, self.height);
        let mut file = self.images(picture.clone(), edition);
        for &(kind, choice) in self.extras.iter().filter(|(kind, _)| !is_too_new(*kind, edition)) {
            for chunk in self.chunks(&kind, choice, &picture, &file) {
                file = match &chunk.kind {
                    // hIST is the first extra, so nothing is there yet that has to come before PLTE.
                    b"PLTE" => file.inserted(1, chunk),
                    SAFE | UNSAFE | CRITICAL => {
                        let places = file.legal_places(b"tEXt");
                        file.inserted(places[choice / 2 % places.len()], chunk)
                    }
                    _ => file.anywhere(chunk, choice / 2),
                };
            }
        }
        file
    }
}

impl role::Recipe<Expectation> for Recipe {
    fn draw(rng: &Rng) -> Self {
        let frames = rng.list(4, 3, || [rng.below(3) as u8, rng.below(2) as u8]);
        let mut extras: Vec<_> =
            (0..rng.pick(&[0, 1, 1, 2, 3, 6])).map(|_| (*rng.pick(&KINDS), rng.below(256))).collect();
        // It is rare, since the editor then owes nothing but to stop.
        if rng.one_in(50) {
            extras.push((*CRITICAL, rng.below(256)));
        }
        // One of each type, with hIST first.
        extras.sort_by_key(|&(kind, _)| (&kind != b"hIST", kind));
        extras.dedup_by_key(|(kind, _)| *kind);
        let longest = rng.pick(&[4, 20, 20, 60]);
        Self {
            format: rng.pick(&Format::ALL),
            width: 1 + rng.below(longest),
            height: 1 + rng.below(longest),
            seed: rng.word(),
            colours: rng.pick(&[1, 2, 3, 4, 5, 16, 17, 100, 256, 257, 1000]),
            bits: rng.pick(&[1, 2, 4, 8, 8, 8, 16]),
            is_grey: rng.one_in(2),
            alpha: rng.pick(&[Alpha::Opaque, Alpha::Keyed, Alpha::Any]),
            odd_image: rng.one_in(3).then(|| rng.below(frames.len() + 1)),
            interlaced: rng.one_in(4),
            filter: rng.below(5) as u8,
            extras,
            frames,
            hides_static_image: rng.one_in(3),
        }
    }

    fn case(&self, edition: Edition) -> Case {
        let file = self.file(edition);
        let must_stop = file.has(CRITICAL);
        let mut case = preserving(valid_case("random".into(), Rule::EditorValidFile, edition, "A random case.", file));
        if must_stop {
            case.rule = Rule::EditorUnknownCritical;
            case.expectation.duty = Duty::Stop;
        }
        Case { is_random: true, ..case }
    }

    fn plainer(&self) -> Vec<Self> {
        let mut shrinker = Shrinker::of(self);
        shrinker.cut(|it| &mut it.frames);
        shrinker.cut(|it| &mut it.extras);
        shrinker.each(|it| &mut it.extras, |_, _| {});
        shrinker.step(|it| it.odd_image = None);
        shrinker.step(|it| it.interlaced = false);
        shrinker.step(|it| it.filter = 0);
        shrinker.each(|it| &mut it.frames, |shrinker, index| shrinker.step(|it| it.frames[index] = [KEEP, SOURCE]));
        shrinker.step(|it| it.hides_static_image = false);
        shrinker.step(|it| it.alpha = Alpha::Opaque);
        shrinker.format(|it| &mut it.format);
        shrinker.lower(|it| &mut it.height);
        shrinker.lower(|it| &mut it.width);
        shrinker.step(|it| it.is_grey = false);
        shrinker.step(|it| it.bits = 16);
        shrinker.lower(|it| &mut it.colours);
        shrinker.step(|it| it.seed = 0);
        shrinker.into_steps()
    }

    fn format(&self) -> Format {
        self.format
    }

    fn describe(&self) -> String {
        format!("{} {}x{}", self.format, self.width, self.height)
    }
}
