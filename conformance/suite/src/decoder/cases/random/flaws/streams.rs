//! Each fault of a compressed stream, in the chunks that can carry one.

use super::{FlawedFile, Flaws, Remarks, needs::*};
use crate::decoder::cases::{Duty, chunks::patterns::as_ancillary};
use pngcert_codec::{Edition, Rule};
use pngcert_forge::{
    Chunk, File,
    chunks::{iccp, itxt, ztxt},
    deflate::{Stream, compress, header},
    faults::{FAULTS, Fault},
    icc,
};

/// The ancillary chunks that hold a stream, each with the edition that brought it.
const CARRIERS: [([u8; 4], Edition); 3] =
    [(*b"zTXt", Edition::V1_0), (*b"iCCP", Edition::V1_1), (*b"iTXt", Edition::V1_2)];

pub fn add(flaws: &mut Flaws) {
    let edition = flaws.edition;
    for fault in FAULTS {
        flaws.add(fault.rule, &[], |it| it.with_stream(fault.stream(&it.plan.data(), true, it.plan.draft)));
    }
    flaws.add(Rule::ZlibWindowDistance, &[far_copies], |it| {
        let mut stream = it.plan.stream();
        stream[..2].copy_from_slice(&header(8, 0, 0x80));
        it.with_stream(stream)
    });

    // The other carriers share their inflater with the image data, so they take turns at each rule's first fault.
    let carriers: Vec<[u8; 4]> =
        CARRIERS.iter().filter(|(_, since)| *since <= edition).map(|(kind, _)| *kind).collect();
    let firsts = FAULTS.chunk_by(|one, next| one.rule == next.rule).map(|variants| &variants[0]);
    for (index, (fault, &kind)) in firsts.zip(carriers.iter().cycle()).enumerate() {
        let duty = as_ancillary(Duty::when_broken(fault.rule, edition));
        flaws.add_in(kind, fault.rule, &[], move |it| {
            carrying(it, &kind, |data| fault.stream(data, true, false)).owes(duty)
        });
        if edition >= Edition::Third && index % 2 == 0 {
            in_a_frame(flaws, fault);
        }
    }
    for kind in carriers {
        flaws.add_in(kind, Rule::ZlibTrailingBytes, &[], move |it| {
            carrying(it, &kind, |data| compress(data).followed_by(&vec![0; it.pick(&[1, 64])]))
        });
    }
}

/// Puts in a chunk of this type, with the stream that `make` makes of its content.
fn carrying(it: &FlawedFile, kind: &[u8; 4], make: impl FnOnce(&[u8]) -> Stream) -> File {
    let words = b"A few words, a few more words.";
    let (sound, content): (Chunk, Vec<u8>) = match kind {
        b"zTXt" => (ztxt(b"Title", words), words.to_vec()),
        b"iTXt" => (itxt(b"Title", 1, "", b"", words), words.to_vec()),
        _ => {
            let profile = icc::profile(it.file.format.is_grey(), words);
            (iccp(b"Profile", &profile), profile)
        }
    };
    let start = sound.data.len() - compress(&content).len();
    let mut chunk = sound.resized(start);
    chunk.data.extend(make(&content).iter());
    it.swap(chunk)
}

fn in_a_frame(flaws: &mut Flaws, fault: &'static Fault) {
    let is_open = Duty::when_broken(fault.rule, flaws.edition) == Duty::Nothing;
    flaws.add(fault.rule, &[animated, unsplit], move |it| {
        let file = it.with_last_frame(|plan| fault.stream(&plan.data(), true, false));
        file.good_for(it.file.frames.len() - 1).owes(if is_open { Duty::Nothing } else { Duty::ShouldStopAnimation })
    });
}
