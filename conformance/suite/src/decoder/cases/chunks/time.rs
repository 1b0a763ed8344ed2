//! tIME.

use super::patterns::{byte_range, length, once};
use crate::decoder::cases::{Suite, base};
use pngcert_codec::Rule::*;
use pngcert_forge::chunks::time;

const USUAL: [i64; 6] = [2016, 10, 28, 22, 57, 58];

pub fn add(suite: &mut Suite) {
    let with = |field: usize, value: i64| {
        base().with(time(std::array::from_fn(|index| if index == field { value } else { USUAL[index] })))
    };
    let stamped = base().with(time(USUAL));
    once(suite, TimeOnce, &stamped, b"tIME");
    let mut group = suite.group(TimeOnce, "tIME may follow the image data, but not if one came before it.");
    group
        .valid("after-idat", base().after(b"IDAT", time(USUAL)))
        .broken("both-sides", stamped.after(b"IDAT", time(USUAL)));
    length(suite, TimeLength, "", &stamped, b"tIME");
    let ranges = [
        (TimeMonthRange, "month", 1..=12),
        (TimeDayRange, "day", 1..=31),
        (TimeHourRange, "hour", 0..=23),
        (TimeMinuteRange, "minute", 0..=59),
        (TimeSecondRange, "second", 0..=60),
    ];
    for (field, (rule, key, range)) in (1..).zip(ranges) {
        byte_range(suite, rule, key, range, |value| with(field, value));
    }
    suite
        .group(TimeFullYear, "The last year, and years of three digits and of two.")
        .valid(65535, with(0, 65535))
        .valid(100, with(0, 100))
        .broken(99, with(0, 99));

    let on = |year, month, day| base().with(time([year, month, day, 0, 0, 0]));
    let mut group = suite.group(
        TimeCalendar,
        "The last day of a short month and the day after it, under each clause of the leap-year rule.",
    );
    for (year, month, last) in
        [(2023, 2, 28), (2024, 2, 29), (2100, 2, 28), (2000, 2, 29), (2023, 4, 30), (2023, 11, 30)]
    {
        let name = |day| format!("{year}-{month:02}-{day}");
        group.valid(name(last), on(year, month, last)).broken(name(last + 1), on(year, month, last + 1));
    }
    suite
        .group(TimeEpoch, "The day on which Unix clocks start, and the next.")
        .valid("next-day", on(1970, 1, 2))
        .broken("first-day", on(1970, 1, 1));
}
