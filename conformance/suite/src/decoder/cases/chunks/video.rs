//! cICP, mDCV and cLLI.

use super::patterns::{byte_range, integer_range};
use crate::decoder::cases::{Suite, base};
use pngcert_codec::Rule::{self, *};
use pngcert_forge::{File, chunks::*};

/// Each end of each run of values that H.273 defines, and the reserved values beside them.
fn code_points(suite: &mut Suite, rule: Rule, defined: &[i64], reserved: &[i64], with: impl Fn(i64) -> File) {
    let mut group = suite.group(rule, "Code points that H.273 defines, and the reserved ones next to them.");
    group.valid_each(defined, &with).broken_each(reserved, with);
}

pub fn add(suite: &mut Suite) {
    code_points(suite, CicpPrimaries, &[2, 4, 12, 22, 1], &[0, 3, 13, 21, 23, 255], |primaries| {
        base().with(cicp([primaries, 13, 0, 1]))
    });
    code_points(suite, CicpTransfer, &[1, 2, 4, 18], &[0, 3, 19, 255], |transfer| {
        base().with(cicp([9, transfer, 0, 1]))
    });
    byte_range(suite, CicpMatrix, "matrix", 0..=0, |matrix| base().with(cicp([9, 16, matrix, 1])));
    byte_range(suite, CicpRangeFlag, "full-range", 0..=1, |flag| base().with(cicp([9, 18, 0, flag])));
    let coded = base().with(cicp([9, 16, 0, 1]));
    let display = mdcv(WIDE_POINTS, 40_000_000, 5);
    integer_range(suite, MdcvValueRange, "max", "max", |max| coded.with(mdcv(WIDE_POINTS, max, 5)));
    integer_range(suite, MdcvValueRange, "min", "min", |min| coded.with(mdcv(WIDE_POINTS, 40_000_000, min)));
    integer_range(suite, ClliValueRange, "max-cll", "max-cll", |level| coded.with(clli(level, 0)));
    integer_range(suite, ClliValueRange, "max-fall", "max-fall", |level| coded.with(clli(0, level)));
    let mut group = suite.group(MdcvNeedsCicp, "cICP before mDCV, after it, and not at all.");
    group
        .valid("cicp-after", coded.before(b"cICP", display.clone()))
        .valid("cicp-before", coded.with(display.clone()))
        .broken("no-cicp", base().with(display));

    let in_order = |order: [usize; 4]| {
        coded.with(mdcv(std::array::from_fn(|index| WIDE_POINTS[2 * order[index / 2] + index % 2]), 40_000_000, 5))
    };
    let mut group = suite.group(
        MdcvPrimaryOrder,
        "The primaries in order, all alike, in the order of video streams, and with the last two swapped.",
    );
    group
        .valid("all-alike", in_order([3; 4]))
        .absurd()
        .valid("rgb", in_order([0, 1, 2, 3]))
        .broken("gbr", in_order([1, 2, 0, 3]))
        .broken("rbg", in_order([0, 2, 1, 3]));
}
