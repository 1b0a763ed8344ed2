//! The values of the special-purpose chunks.

use super::{FlawedFile, Flaws, Remarks};
use crate::decoder::cases::random::{Recipe, values::words};
use pngcert_codec::Rule::*;
use pngcert_forge::{Chunk, File, chunks::*};

/// The one value of four bytes that is no PNG signed integer.
const TOO_LOW: i32 = i32::MIN;

fn not_a_number(it: &FlawedFile) -> String {
    let number = words::positive_number(it.rng);
    match it.rng.below(3) {
        0 => number + it.pick(&[".1.", ",5", "F", " ", "e", "e+"]),
        1 => format!("{}{number}", it.pick(&["++", " ", "0x"])),
        _ => it.pick(&["", ".", "+", "e5", "inf", "nan", "1e1.5"]).into(),
    }
}

pub fn add(flaws: &mut Flaws) {
    flaws.add(OffsValueRange, &[], |it| it.file.patched(b"oFFs", it.pick(&[0, 4]), &TOO_LOW.to_be_bytes()));
    flaws.add(OffsUnit, &[], |it| it.illegal("unit", offs(3, -4, it.rng.within(2..=255))));
    flaws.add(SterMode, &[], |it| it.illegal("mode", ster(it.rng.within(2..=255))));
    // These widths leave 15 to 8 columns between the halves.
    let narrow = |recipe: &mut Recipe| recipe.width = 1 + (recipe.width - 1) % 8;
    flaws.add_new(SterWidth, &[narrow], |it| it.add(ster(0)));
    flaws.add_new(DsigPairs, &[], |it| it.file.after(b"IHDR", Chunk::new(b"dSIG", *b"not verified")));
    flaws.add_new(FracUnspecified, &[], |it| it.add(Chunk::new(b"fRAc", it.rng.bytes(it.rng.below(4)))));
    // Its one segment is said to start within iDOT itself.
    flaws.add_new(IdotOffsets, &[], |it| {
        it.file.after(b"IHDR", Chunk::new(b"iDOT", be32(&[1, 0, 1, it.rng.below(28) as u32])))
    });
    calibration(flaws);
    scale(flaws);
    gif(flaws);
}

fn calibration(flaws: &mut Flaws) {
    fn between(it: &FlawedFile, ends: [i32; 2]) -> File {
        it.swap(pcal(b"Heat", ends, 0, b"K", &["0", "1"]))
    }
    fn with(it: &FlawedFile, equation: u8, unit: &[u8], parameters: &[&str]) -> File {
        it.swap(pcal(b"Heat", [0, 255], equation, unit, parameters))
    }
    // The fixed fields lie between the name's 5 bytes and the unit at 15.
    flaws.add(PcalLength, &[], |it| between(it, [0, 1]).resized(b"pCAL", it.rng.within(5..=14) as usize));
    flaws.add(PcalValueRange, &[], |it| between(it, it.pick(&[[TOO_LOW, 0], [0, TOO_LOW]])));
    flaws.add(PcalDistinctEnds, &[], |it| between(it, [it.pick(&[0, 7, -1]); 2]));
    flaws.add(PcalEquation, &[], |it| {
        it.illegal("equation", pcal(b"Heat", [0, 1], it.pick(&[4, 255]), b"K", &["1"; 4]))
    });
    flaws.add(PcalParameterCount, &[], |it| {
        let (equation, count) = it.pick(&[(0, 2), (1, 3), (2, 3), (3, 4)]);
        with(it, equation, b"K", &vec!["1"; it.pick(&[count - 1, count + 1])])
    });
    // The count that is stated suits the equation, and not the parameters that follow.
    flaws.add(PcalParameterCount, &[], |it| with(it, 0, b"K", &vec!["1"; it.pick(&[1, 3])]).patched(b"pCAL", 14, &[2]));
    flaws.add(PcalUnitCharacters, &[], |it| with(it, 0, &[b'm', it.pick(&[10, 31, 127, 159])], &["0", "1"]));
    flaws.add(PcalFloat, &[], |it| with(it, 0, b"K", &["1", &not_a_number(it)]));
    flaws.add(PcalBase, &[], |it| with(it, 2, b"K", &["0", "1", it.pick(&["-.1", "-2e3"])]));
}

fn scale(flaws: &mut Flaws) {
    flaws.add(ScalUnit, &[], |it| it.illegal("unit", scal(it.pick(&[0, 3, 255]), "1.5", "2")));
    // It is empty, ends before the separator, or has a zero byte at its end.
    flaws.add(ScalFields, &[], |it| it.swap(scal(1, "1", "2").resized(it.pick(&[0, 2, 5]))));
    flaws.add(ScalPositive, &[], |it| {
        let side = it.pick(&["0", "+0.0e7", "-1", "-.5e-1", "00."]);
        it.swap(if it.rng.one_in(2) { scal(1, side, "2") } else { scal(1, "1.5", side) })
    });
    for _ in 0..3 {
        flaws.add(ScalFloat, &[], |it| it.swap(scal(1, &not_a_number(it), "2")));
    }
}

fn gif(flaws: &mut Flaws) {
    flaws.add(GifxLength, &[], |it| it.file.resized(b"gIFx", it.pick(&[0, 10])));
    flaws.add(GifxIdentifier, &[], |it| it.with_byte(b"gIFx", it.rng.below(8), &[0, 31, 127, 255]));
    let sound = || gift([1, 2, 80, 16], b"Caption");
    flaws.add_new(GiftDeprecated, &[], move |it| it.add(sound()));
    flaws.add_new(GiftLength, &[], move |it| it.add(sound().resized(23)).also(GiftDeprecated));
    for (rule, offsets) in [(GiftPositionRange, [0, 4]), (GiftSizeRange, [8, 12])] {
        flaws.add_new(rule, &[], move |it| {
            it.add(sound().patched(it.pick(&offsets), &TOO_LOW.to_be_bytes())).also(GiftDeprecated)
        });
    }
}
