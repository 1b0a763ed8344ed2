//! Valid files, damaged in each way that #13Decoders.Errors names, alone and in pairs. Whatever `repair` and
//! `decode --partial` make of them is compared with the original. `PNGCERT_DAMAGED_FILES` sets how many there are.

use pngcert::Placement;
use pngcert_codec::{ChunkType, Edition, Limits, Reader, Repaired, StoredChunk, StoredFile, decode_partial, repair};
use pngcert_forge::{
    File, Format, Picture, Plan, Rng,
    animation::Animation,
    chunks::*,
    deflate::{Block, Packing},
};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Damage {
    // Syntax errors, which the writer makes.
    FilterType,
    CompressionMethod,
    ChunkLength,
    NoPalette,
    SecondGamma,
    // Transmission errors.
    BytesLost,
    BytesAdded,
    Bit,
    Byte,
    RandomBlock,
    ZeroedBlock,
    Cut,
    TextInFront,
    LfToCrLf,
    LoneLfToCrLf,
    CrLfToLf,
    CrToCrLf,
    LfToCr,
    CrToLf,
    CrRemoved,
    LfRemoved,
}

use Damage::*;

#[rustfmt::skip]
const DAMAGES: [Damage; 21] = [
    FilterType, CompressionMethod, ChunkLength, NoPalette, SecondGamma, BytesLost, BytesAdded, Bit, Byte, RandomBlock,
    ZeroedBlock, Cut, TextInFront, LfToCrLf, LoneLfToCrLf, CrLfToLf, CrToCrLf, LfToCr, CrToLf, CrRemoved, LfRemoved,
];
/// Alone, each of these leaves enough to give back the very bytes.
const UNDONE: [Damage; 6] = [ChunkLength, SecondGamma, TextInFront, LfToCrLf, LoneLfToCrLf, CrLfToLf];

fn random_plan(rng: &Rng) -> Plan {
    let format = rng.pick(&Format::ALL);
    let mut picture = Picture::noise(format, 1 + rng.below(24), 1 + rng.below(16), rng.word());
    if !format.has_alpha() && rng.below(2) == 0 {
        picture = picture.transparent();
    }
    // Stored blocks take any bytes for pixels, so damage hides best in them.
    let block = [Block::Stored, Block::Stored, Block::Fixed, Block::DYNAMIC][rng.below(4)].clone();
    let packing = Packing::of([(block, rng.pick(&[100, 60_000]))]);
    Plan::from(picture).interlaced(rng.below(4) == 0).filters(&[rng.below(5) as u8]).packing(packing)
}

fn random_file(plan: &Plan, rng: &Rng) -> File {
    let mut file = plan.file();
    if rng.below(4) == 0 {
        let mut animation =
            if rng.below(2) == 0 { Animation::hidden(plan.clone()) } else { Animation::shown(plan.clone(), 0, 0) };
        for _ in 0..1 + rng.below(3) {
            let Picture { format, width, height, .. } = plan.picture;
            let frame = Picture::noise(format, 1 + rng.below(width), 1 + rng.below(height), rng.word());
            animation = animation.frame(frame, Placement::new(0, 0, 0, rng.pick(&[0, 1])));
        }
        file = animation.file(0);
    }
    if rng.below(3) == 0 {
        let size = rng.pick(&[3, 40, 200]);
        file = file.split([size; 8]);
    }
    file = file.with(gama(45455));
    for chunk in [phys(3780, 3780, 1), exif(true), text(b"Title", b"a\r\nb\nc\r\r\n"), ztxt(b"Comment", b"Some words")]
    {
        if rng.below(3) == 0 {
            file = file.with(chunk);
        }
    }
    if rng.below(3) == 0 { file.before(b"IEND", text(b"Author", b"Nobody")) } else { file }
}

fn with_syntax_error(file: File, plan: &Plan, damage: Damage, rng: &Rng) -> File {
    match damage {
        FilterType => {
            let mut data = plan.data();
            data[0] = 5;
            file.with_stream(plan.compress(&data))
        }
        CompressionMethod => file.patched(b"IHDR", 10, &[1]),
        ChunkLength => file.changed(|file| {
            let index = rng.below(file.chunks.len());
            let chunk = &mut file.chunks[index];
            let largest_error = rng.pick(&[255, 1 << 31]);
            chunk.length = Some((chunk.data.len() ^ (1 + rng.below(largest_error))) as u32);
        }),
        NoPalette if file.has(b"PLTE") => file.without(b"PLTE"),
        SecondGamma => file.after(b"gAMA", gama(100_000)),
        _ => file,
    }
}

fn replaced(bytes: &[u8], old: &[u8], new: &[u8]) -> Vec<u8> {
    let mut result = Vec::new();
    let mut rest = bytes;
    while let [first, others @ ..] = rest {
        if let Some(after) = rest.strip_prefix(old) {
            result.extend(new);
            rest = after;
        } else {
            result.push(*first);
            rest = others;
        }
    }
    result
}

fn transmitted(mut bytes: Vec<u8>, damage: Damage, rng: &Rng) -> Vec<u8> {
    if bytes.is_empty() {
        return bytes;
    }
    // The end is where checksums can be taken for pixels, so it gets more than its share.
    let reach = rng.pick(&[bytes.len(), bytes.len(), bytes.len().min(60)]);
    let start = bytes.len() - 1 - rng.below(reach);
    let longest = rng.pick(&[4, 24, 512]);
    let end = bytes.len().min(start + 1 + rng.below(longest));
    match damage {
        BytesLost => drop(bytes.drain(start..end)),
        BytesAdded => drop(bytes.splice(start..start, rng.bytes(end - start))),
        Bit => bytes[start] ^= 1 << rng.below(8),
        Byte => bytes[start] = rng.byte(),
        RandomBlock => bytes[start..end].copy_from_slice(&rng.bytes(end - start)),
        ZeroedBlock => bytes[start..end].fill(0),
        Cut => bytes.truncate(start),
        TextInFront => return [rng.pick(&[&b"\xef\xbb\xbf"[..], b"\n", b"HTTP/1.1 200 OK\r\n\r\n"]), &bytes].concat(),
        LfToCrLf => return replaced(&bytes, b"\n", b"\r\n"),
        LoneLfToCrLf => return replaced(&replaced(&bytes, b"\r\n", b"\n"), b"\n", b"\r\n"),
        CrLfToLf => return replaced(&bytes, b"\r\n", b"\n"),
        CrToCrLf => return replaced(&bytes, b"\r", b"\r\n"),
        LfToCr => return replaced(&bytes, b"\n", b"\r"),
        CrToLf => return replaced(&bytes, b"\r", b"\n"),
        CrRemoved => return replaced(&bytes, b"\r", b""),
        LfRemoved => return replaced(&bytes, b"\n", b""),
        FilterType | CompressionMethod | ChunkLength | NoPalette | SecondGamma => {}
    }
    bytes
}

struct Trial {
    damages: Vec<Damage>,
    original: Vec<u8>,
    /// The chunks that the writer wrote, syntax errors included.
    written: Vec<StoredChunk>,
    damaged: Vec<u8>,
}

/// `None` if the damage took out whole chunks and nothing else, which leaves no trace.
fn trial(seed: u64) -> Option<Trial> {
    let rng = &Rng::new(&[seed]);
    let mut damages = vec![rng.pick(&DAMAGES)];
    if seed % 2 == 1 {
        damages.push(rng.pick(&DAMAGES));
    }
    // The writer comes first. So does a loss, so that we can see whether it left a trace.
    damages.sort_by_key(|&damage| damage.min(BytesAdded));
    let plan = random_plan(rng);
    let mut file = random_file(&plan, rng);
    let original = file.bytes();
    for &damage in &damages {
        file = with_syntax_error(file, &plan, damage, rng);
    }
    let written = file.chunks.iter().map(|chunk| StoredChunk::new(ChunkType(chunk.kind), chunk.data.clone())).collect();
    let mut damaged = file.bytes();
    let whole_chunks = |bytes: &[u8]| StoredFile::parse(bytes).filter(|file| file.trailing.is_empty());
    for &damage in &damages {
        damaged = transmitted(damaged, damage, rng);
        let is_sound = |file: StoredFile| file.chunks.iter().all(StoredChunk::has_right_crc);
        if damage == BytesLost && whole_chunks(&damaged).is_some_and(is_sound) {
            return None;
        }
    }
    Some(Trial { damages, original, written, damaged })
}

/// A difference between the result and the original that the repair doesn't list.
fn unlisted_difference(trial: &Trial, repaired: &Repaired, reader: &mut Reader) -> Option<String> {
    let [original, result] = [&trial.original, &repaired.bytes].map(|bytes| StoredFile::parse(bytes).unwrap());
    let [before, after] = [&original, &result].map(|file| reader.contents(file));
    let doubts = |words: &[&str]| repaired.unverified.iter().any(|part| words.iter().any(|word| part.contains(word)));
    if after.report.valid() != Some(true) {
        return Some("it is invalid".into());
    }
    if after.samples != before.samples && !doubts(&["the image data:", "IHDR"]) {
        return Some("the samples differ".into());
    }
    if after.image() != before.image() && repaired.unverified.is_empty() {
        return Some("the colours or the transparency differ".into());
    }
    if after.frames != before.frames && !doubts(&["the image data", "frame", "IHDR", "fcTL", "acTL"]) {
        return Some("the frames differ".into());
    }
    let has_values = |chunk: &&StoredChunk| !matches!(chunk.kind, ChunkType::IDAT | ChunkType::FDAT);
    for chunk in result.chunks.iter().filter(has_values) {
        if !trial.written.contains(chunk) && !doubts(&[&chunk.kind.to_string()]) {
            return Some(format!("{chunk:?} was never written"));
        }
    }
    let lists_a_loss = repaired.changes.iter().any(|change| change.starts_with("dropped") || change == "added IEND");
    // A chunk can be missed only if the damage left its type.
    let mentions = |bytes: &[u8], kind: ChunkType| bytes.windows(4).filter(|&window| window == kind.0).count();
    let has_trace = |kind| mentions(&trial.damaged, kind) > mentions(&repaired.bytes, kind);
    let mut with_values = original.chunks.iter().filter(has_values);
    let lost = with_values.find(|chunk| !result.chunks.contains(chunk) && has_trace(chunk.kind));
    lost.filter(|_| !lists_a_loss && repaired.unverified.is_empty()).map(|chunk| format!("{chunk:?} is lost"))
}

/// Whether each pixel that `decode --partial` vouches for is the original's, and each that didn't come is transparent.
fn is_partial_image_true(trial: &Trial, reader: &mut Reader) -> bool {
    let Ok(partial) = decode_partial(&trial.damaged, None, Edition::Third, Limits::default()) else { return true };
    if !partial.unverified.is_empty() {
        return true;
    }
    let original = reader.decode(&trial.original[..]).unwrap().image.unwrap();
    let is_interlaced = trial.written[0].data[12] == 1;
    let pixels_in = |rows: u64| rows as usize * original.width() as usize;
    let mut pairs = partial.image.pixels().zip(original.pixels()).enumerate();
    pairs.all(|(index, (ours, theirs))| match is_interlaced {
        true => ours == theirs || ours == [0; 4] || partial.verified_rows != partial.rows,
        false if index < pixels_in(partial.verified_rows.count()) => ours == theirs,
        false => index < pixels_in(partial.rows.count()) || ours == [0; 4],
    })
}

#[test]
fn no_repair_differs_from_the_original_without_saying_so() {
    let count = std::env::var("PNGCERT_DAMAGED_FILES").map_or(1500, |count| count.parse().unwrap());
    let mut reader = Reader::new(Edition::Third);
    let (mut identical, mut verified, mut unverified) = (0, 0, 0);
    let mut failures = Vec::new();
    for (seed, trial) in (0..).filter_map(|seed| Some((seed, trial(seed)?))).take(count) {
        let outcome = repair(&trial.damaged, Edition::Third, Limits::default());
        let mut difference = None;
        match &outcome {
            Ok(repaired) if repaired.bytes == trial.original => identical += 1,
            _ if matches!(trial.damages[..], [damage] if UNDONE.contains(&damage)) => {
                difference = Some("it is not restored".into());
            }
            Ok(repaired) => {
                *if repaired.unverified.is_empty() { &mut verified } else { &mut unverified } += 1;
                difference = unlisted_difference(&trial, repaired, &mut reader);
            }
            Err(_) => {}
        }
        if !is_partial_image_true(&trial, &mut reader) {
            difference = Some("the partial image is wrong".into());
        }
        if let Some(difference) = difference {
            let said = outcome.map(|repaired| (repaired.changes, repaired.unverified));
            failures.push(format!("seed {seed}, {:?}: {difference}: {said:?}", trial.damages));
        }
    }
    println!("{count} files: {identical} restored, {verified} otherwise verified, {unverified} unverified");
    assert!(failures.is_empty(), "{} failures:\n{}", failures.len(), failures[..failures.len().min(20)].join("\n"));
    // To refuse everything would list every difference too.
    assert!(identical > count / 4 && verified > 0 && unverified > 0);
}
