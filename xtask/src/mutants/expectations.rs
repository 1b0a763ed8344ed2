//! What the suite and PngSuite expect of each file. It is written down once, so that no mutant can bend it.

use super::{
    bounds, promises,
    record::{Record, Stored},
};
use anyhow::{Context, Result, ensure};
use pngcert::internal::{Case, Duty, Suite, canvas};
use pngcert_codec::{Edition, Image, Reader, Rule};
use sha2::{Digest, Sha256};
use std::{
    collections::HashSet,
    fs::{self, File},
    io::{BufWriter, Write},
    path::Path,
};

/// A file that, with its pixels, is longer than this runs only in the newest edition that has it.
const SMALL: usize = 8 << 10;

fn cost(record: &Record) -> usize {
    record.bytes.len() + record.pixels.len() + record.frames.len()
}

/// The cheapest come first, since most mutants die on the first few.
pub fn write(path: &Path, mut records: Vec<Record>) -> Result<()> {
    records.sort_by_key(cost);
    let mut file = BufWriter::new(File::create(path)?);
    records.iter().try_for_each(|record| record.write(&mut file))?;
    Ok(file.flush()?)
}

pub fn suite() -> Vec<Record> {
    let mut seen = HashSet::new();
    let cases = Edition::ALL.iter().rev().flat_map(|&edition| Suite::new(edition).cases);
    cases
        .filter(|case| {
            seen.insert((case.bytes.clone(), case.findings.clone()))
                || case.bytes.len() + case.expectation.image.bytes().len() <= SMALL
        })
        .map(|case| record(&case))
        .collect()
}

/// What the judge asks for a clean pass of a decoder that claims everything. A warning excuses nothing here.
fn record(case: &Case) -> Record {
    use Duty::*;
    let is_newest = matches!(case.edition, Edition::Third | Edition::Draft6);
    let feed = if case.bytes.len() <= 4096 && !case.is_large { 1 } else { 61 };
    let mut record = Record {
        id: format!("{} in edition {}", case.id, case.edition),
        edition: case.edition as u8,
        bytes: case.bytes.to_vec(),
        is_valid: case.is_valid(),
        rules: [case.rule].iter().chain(&case.findings).map(|&rule| rule as u16).collect(),
        twin: case.expectation.twin.as_deref().unwrap_or_default().to_vec(),
        must_refuse: case.expectation.duty == Refuse,
        must_deliver: case.expectation.duty.has_pixels()
            && !matches!(case.expectation.duty, DropOrRefuse | StopAnimation),
        feed: if is_newest { feed } else { 0 },
        ignores_alpha: case.expectation.has_trns && !case.is_valid() && case.rule.id().starts_with("trns."),
        ..Record::default()
    };
    if case.expectation.duty.has_pixels() {
        (record.size, record.pixels) = (size(&case.expectation.image), case.expectation.image.bytes().to_vec());
    }
    if matches!(case.expectation.duty, StopAnimation | ShouldStopAnimation) {
        record.sound_frames = vec![case.expectation.frames.len() as u32];
    }
    if matches!(case.expectation.duty, Decode | IgnoreMethod) {
        record.chunks = values(case);
        if !case.expectation.frames.is_empty() {
            let delays = case.expectation.frames.iter().flat_map(|frame| frame.delay.map(u32::from));
            (record.timing, record.frames) =
                ([case.expectation.plays].into_iter().chain(delays).collect(), ranges(case));
        }
    }
    if record.feed == 1 {
        promises::add(&mut record, case);
    }
    record
}

fn size(image: &Image) -> Vec<u32> {
    vec![image.width(), image.height(), image.depth().into()]
}

/// The lowest and highest value that the judge admits for each sample of each composed frame.
fn ranges(case: &Case) -> Vec<u16> {
    let mut ranges = Vec::new();
    canvas::play(&case.expectation.image, &case.expectation.frames, false, |shown, pixels| {
        for (value, pixel) in shown.pixels().zip(pixels) {
            for channel in 0..4 {
                let admits = |sample| {
                    let actual = std::array::from_fn(|index| if index == channel { sample } else { value[index] });
                    match &pixel.blend {
                        Some(blend) => blend.admits(actual, shown.depth(), 4),
                        None => actual == value || (value[3] == 0 && channel < 3),
                    }
                };
                for step in [u16::checked_sub, u16::checked_add] {
                    let further = |end, bit: u32| step(end, 1 << bit).filter(|&next| admits(next)).unwrap_or(end);
                    ranges.push((0..16).rev().fold(value[channel], further));
                }
            }
        }
        true
    });
    ranges
}

/// The chunks whose values the case asks for. A value is right if it is written back as it was stored.
fn values(case: &Case) -> Vec<Vec<u8>> {
    let mut stored = bounds::chunks(&case.bytes, false);
    let asked = case.expectation.meta.iter().filter(|(kind, _)| case.defines(*kind)).filter_map(|(kind, meta)| {
        let kind = kind.to_string();
        let (_, data) = stored.remove(stored.iter().position(|(other, _)| *other == kind.as_bytes())?);
        let meta = serde_json::to_value(meta).ok()?;
        let content: Vec<u8> = match kind.as_str() {
            "zTXt" | "iTXt" | "iCCP" => serde_json::from_value(meta["bytes"].clone()).ok()?,
            // The one value that is reported otherwise than it is stored.
            "bKGD" if case.rule == Rule::BkgdHighBits => {
                let samples = meta["values"]["value"].as_str()?.split(',').filter_map(|sample| sample.parse().ok());
                samples.flat_map(u16::to_be_bytes).collect()
            }
            _ => data.to_vec(),
        };
        Some([kind.as_bytes(), &content].concat())
    });
    asked.collect()
}

/// Each line of `expected.tsv` has a file, `yes` or `no` for valid, width, height, depth and the SHA-256 of its RGBA.
pub fn pngsuite(folder: &Path) -> Result<Vec<Record>> {
    let table = folder.join("expected.tsv");
    let table = fs::read_to_string(&table).with_context(|| format!("can't read {}", table.display()))?;
    let record = |line: &str| {
        let fields: Vec<_> = line.split('\t').collect();
        let (bytes, is_valid) = (fs::read(folder.join(fields[0]))?, fields.get(1) == Some(&"yes"));
        let (id, edition) = (fields[0].into(), Edition::Third as u8);
        let mut record = Record { id, edition, bytes, is_valid, must_deliver: is_valid, feed: 1, ..Record::default() };
        if is_valid {
            // The pixels stand in for their digest, once they are known to have it.
            let image = Reader::new(Edition::Third).decode(&record.bytes[..])?.image.context("no image")?;
            let digest: String = Sha256::digest(image.bytes()).iter().map(|byte| format!("{byte:02x}")).collect();
            let found: Vec<_> = size(&image).iter().map(u32::to_string).chain([digest]).collect();
            ensure!(fields[2..] == found, "the pixels are not those of expected.tsv");
            (record.size, record.pixels) = (size(&image), image.bytes().to_vec());
            record.rewrites = true;
            record.bounds = bounds::of_png(&record.bytes, promises::contents(&record));
        }
        Ok(record)
    };
    table.lines().skip(1).map(|line| record(line).with_context(|| format!("PngSuite: {line}"))).collect()
}
