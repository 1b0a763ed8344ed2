//! The values of bKGD, hIST, pHYs, sPLT, eXIf and tIME.

use super::{FlawedFile, Flaws, Remarks, colour::too_large, needs::*};
use crate::decoder::cases::random::values::png::colour;
use pngcert_codec::Rule::*;
use pngcert_forge::chunks::*;

pub fn add(flaws: &mut Flaws) {
    background_and_histogram(flaws);
    suggestions(flaws);
    times(flaws);
    flaws.add(PhysValueRange, &[], |it| it.illegal("x", phys(too_large(it), 1, 1)));
    flaws.add(PhysValueRange, &[], |it| it.illegal("y", phys(1, too_large(it), 1)));
    flaws.add(PhysUnit, &[], |it| it.illegal("unit", phys(3, 2, it.rng.within(2..=255))));
    flaws.add(ExifHeader, &[], |it| {
        let chunk = it.file.chunk(b"eXIf");
        let spoilt =
            if it.rng.one_in(3) { chunk.resized(it.rng.below(4)) } else { chunk.patched(it.rng.below(4), b"+") };
        it.swap(spoilt).should_drop(b"eXIf")
    });
}

fn background_and_histogram(flaws: &mut Flaws) {
    flaws.add(BkgdIndexRange, &[spare_index], |it| {
        let index = it.rng.within(it.plan.picture.palette.len() as i64..=255);
        it.illegal("value", bkgd(it.file.format, &[index as u16]))
    });
    flaws.add(BkgdHighBits, &[shallow_samples], |it| {
        let format = it.file.format;
        let mut values = colour(&it.plan.picture, it.rng);
        values[it.rng.below(format.channels())] |= it.pick(&[1 << format.depth, 0x8000]);
        it.swap(bkgd(format, &values))
    });
    let with_zero = |it: &FlawedFile, entry: usize| it.file.patched(b"hIST", 2 * entry, &[0, 0]);
    flaws.add_new(HistNeedsPlte, &[no_palette], |it| it.add(hist(&[3, 2, 1])));
    flaws.add(HistUsedEntry, &[indexed], move |it| with_zero(it, it.pick(&it.plan.picture.samples).into()));
    flaws.add(HistSuggestedZero, &[suggested_palette], move |it| with_zero(it, it.rng.below(it.recipe.entries)));
}

fn suggestions(flaws: &mut Flaws) {
    flaws.add(SpltNameUnique, &[], |it| it.twice(b"sPLT"));
    flaws.add(SpltDepth, &[], |it| it.illegal("depth", splt(b"Name", it.pick(&[0, 4, 9, 32]), &[2, 1])));
    flaws.add(SpltLength, &[], |it| it.file.edit(b"sPLT", |chunk| chunk.data.extend(vec![0; it.pick(&[1, 4, 5])])));
    flaws.add(SpltFrequencyOrder, &[], |it| it.swap(splt(b"Name", it.pick(&[8, 16]), &[65535, 256, 255, 256])));
}

fn times(flaws: &mut Flaws) {
    let with = |field: usize, value: i64| {
        let mut fields = [2016, 10, 28, 22, 57, 58];
        fields[field] = value;
        time(fields)
    };
    for (field, rule, key, wrong) in [
        (1, TimeMonthRange, "month", &[0, 13, 255][..]),
        (2, TimeDayRange, "day", &[0, 32, 255]),
        (3, TimeHourRange, "hour", &[24, 255]),
        (4, TimeMinuteRange, "minute", &[60, 255]),
        (5, TimeSecondRange, "second", &[61, 255]),
    ] {
        flaws.add(rule, &[], move |it| it.illegal(key, with(field, it.pick(wrong))));
    }
    flaws.add(TimeFullYear, &[], move |it| it.swap(with(0, it.rng.within(0..=99))));
    flaws.add(TimeCalendar, &[], |it| {
        let [year, month, day] = it.pick(&[[2023, 2, 29], [2024, 2, 30], [2100, 2, 29], [2023, 4, 31], [2023, 11, 31]]);
        it.swap(time([year, month, day, 0, 0, 0]))
    });
    flaws.add(TimeEpoch, &[], |it| it.swap(time([1970, 1, 1, 0, 0, 0])));
}
