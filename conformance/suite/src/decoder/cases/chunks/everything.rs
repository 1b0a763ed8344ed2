//! A sample of each ancillary chunk, for files that have many at once.

use pngcert_forge::{Chunk, File, Rng, chunks::*, icc};

/// One of each ancillary chunk that can go into `file` whichever of the others do, with random legal values and no
/// finding. That leaves out mDCV, which needs cICP, and the chunks that always draw a finding or come in pairs.
pub fn everything(file: &File, rng: &Rng) -> Vec<Chunk> {
    let format = file.format;
    let number = |bound: usize| rng.below(bound) as i64;
    let entries = if file.has(b"PLTE") { file.chunk(b"PLTE").data.len() / 3 } else { 0 };
    // How many samples bKGD has, and how many values each can take.
    let samples = if format.is_indexed() || format.is_grey() { 1 } else { 3 };
    let values = if format.is_indexed() { entries } else { usize::from(format.max()) + 1 };
    let mut chunks = vec![
        chrm(SRGB_POINTS),
        gama(45455),
        if number(2) == 0 { srgb(number(4)) } else { iccp(b"Profile", &icc::profile(format.is_grey(), b"CC0")) },
        sbit(&vec![format.sample_depth().into(); format.sbit_length()]),
        cicp([1, 13, 0, 1]),
        clli(number(1 << 26), number(1 << 24)),
        bkgd(format, &(0..samples).map(|_| number(values) as u16).collect::<Vec<_>>()),
        phys(1 + number(9000), 1 + number(9000), number(2)),
        splt(b"Suggestion", 8 << number(2), &[9, 5, 5]),
        exif(number(2) == 0),
        time([1971 + number(99), 1 + number(12), 1 + number(28), number(24), number(60), number(61)]),
        text(b"Title", b"Caf\xe9"),
        ztxt(b"Description", &b"Over and over. ".repeat(1 + number(30) as usize)),
        itxt(b"Comment", number(2) as u8, "el", "Σχόλιο".as_bytes(), "Κείμενο".as_bytes()),
        offs(number(200) - 100, number(200) - 100, number(2)),
        scal(1 + number(2) as u8, "1.5e-3", "2"),
        pcal(b"Heat", [0, 255], 0, b"K", &["0", "1.5"]),
        gifg(),
        gifx(b"PNGCERT1", b"data"),
        Chunk::new(b"ruLe", vec![0x55; number(40) as usize]),
    ];
    if entries > 0 {
        chunks.push(hist(&(0..entries).map(|_| 1 + number(65535)).collect::<Vec<_>>()));
    }
    // #C.sTER: the width has to leave at most seven columns between the halves.
    let columns_between = 15 - (file.image.width() - 1) % 16;
    if columns_between <= 7 {
        chunks.push(ster(number(2)));
    }
    chunks
}
