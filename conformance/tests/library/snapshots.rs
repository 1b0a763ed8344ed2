//! What the codec reads in each file of the corpus, a snapshot a topic: chunks, findings and a digest of the pixels.

use pngcert_codec::{Edition, Reader, Rule, StoredFile};
use pngcert_suite::decoder::suite::Suite;
use pngcert_support::text::digest;
use std::{collections::BTreeMap, fs, path::Path};

/// Such as `IHDR IDAT*3 IEND`, cut off where it gets long.
fn structure(reader: &mut Reader, file: &[u8]) -> String {
    let mut chunks = Vec::new();
    reader.inspect(file, |record| chunks.push(record.chunk.to_string())).unwrap();
    let runs: Vec<_> = chunks
        .chunk_by(|a, b| a == b)
        .map(|run| if run.len() > 1 { format!("{}*{}", run[0], run.len()) } else { run[0].clone() })
        .collect();
    if runs.len() > 12 { format!("{} ... {} in all", runs[..10].join(" "), chunks.len()) } else { runs.join(" ") }
}

fn line(reader: &mut Reader, name: &str, file: &[u8]) -> String {
    let decoded = reader.read(file).unwrap();
    let pixels = decoded.image.map_or("refused".into(), |image| {
        format!("{}x{} {}", image.width(), image.height(), &digest(image.bytes())[..8])
    });
    let frames: Vec<_> = decoded.frames.iter().flat_map(|frame| frame.image.bytes()).copied().collect();
    let frames = if frames.is_empty() {
        String::new()
    } else {
        format!(", {} frames {}", decoded.frames.len(), &digest(&frames)[..8])
    };
    let findings = decoded.report.findings.iter().take(3);
    let findings: String = findings.map(|finding| format!("    {}: {finding}\n", finding.severity)).collect();
    format!("{name}: {} -> {pixels}{frames}\n{findings}", structure(reader, file))
}

fn assert_topics(edition: Edition, files: impl Iterator<Item = (String, String, Vec<u8>)>) {
    let (mut reader, mut topics) = (Reader::new(edition), BTreeMap::<_, String>::new());
    files.for_each(|(topic, name, file)| *topics.entry(topic).or_default() += &line(&mut reader, &name, &file));
    assert!(topics.len() > 1);
    for (topic, text) in topics {
        insta::with_settings!({ omit_expression => true, prepend_module_to_snapshot => false }, { insta::assert_snapshot!(topic, text) });
    }
}

#[test]
fn the_committed_corpus() {
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).join("../suite-images");
    let paths = walkdir::WalkDir::new(&root).sort_by_file_name().into_iter().map(|entry| entry.unwrap().into_path());
    let files = paths.filter(|path| path.extension().is_some_and(|ending| ending == "png")).map(|path| {
        let id = path.strip_prefix(&root).unwrap().with_extension("").to_str().unwrap().replace('\\', "/");
        let (topic, name) = id.split_once('/').unwrap();
        (topic.into(), name.into(), fs::read(&path).unwrap())
    });
    assert_topics(Edition::Third, files);
}

#[test]
fn the_sixth_draft() {
    let topic = |id: &str| match id.split('/').next().unwrap() {
        "deflate" => "draft6-deflate",
        "basic" | "size" | "idat" | "plte" => "draft6-image",
        topic if topic.starts_with('a') => "draft6-ancillary",
        _ => "draft6-framing",
    };
    let cases = Suite::new(Edition::Draft6).cases.into_iter();
    assert_topics(Edition::Draft6, cases.map(|case| (topic(&case.id).into(), case.id, case.bytes.to_vec())));
}

/// Each chunk type's fields and value, from the first few valid cases of its rules that differ in them.
#[test]
fn the_fields_of_each_chunk() {
    let mut reader = Reader::new(Edition::Third);
    let mut by_type = BTreeMap::<_, Vec<String>>::new();
    for case in Suite::new(Edition::Third).cases.iter().filter(|case| case.is_valid() && case.bytes.len() < 4096) {
        let Some(kind) = case.rule.subject().chunk() else { continue };
        let mut records = Vec::new();
        reader.inspect(&case.bytes[..], |record| records.push(record.clone())).unwrap();
        let Some(index) = records.iter().position(|record| record.chunk == kind) else { continue };
        let contents = reader.contents(&StoredFile::parse(&case.bytes).unwrap());
        let fields: Vec<_> = records[index].fields.iter().map(|(name, value)| format!("{name} {value}")).collect();
        let value = contents.value(index).map(|value| format!("{value:?}")).unwrap_or_default();
        let entry = format!("{kind}: {}\n    {value:.200}\n", fields.join(", "));
        let entries = by_type.entry(kind).or_default();
        if entries.len() < 3 && !entries.contains(&entry) {
            entries.push(entry);
        }
    }
    let text: String = by_type.into_values().flatten().collect();
    insta::with_settings!({ omit_expression => true, prepend_module_to_snapshot => false }, { insta::assert_snapshot!("chunk-fields", text) });
}

#[test]
fn the_file_model_loses_nothing() {
    let mut reader = Reader::new(Edition::Third);
    for case in Suite::new(Edition::Third).cases.iter().filter(|case| case.rule != Rule::SignatureBytes) {
        let file = StoredFile::parse(&case.bytes).unwrap();
        assert!(file.to_bytes() == *case.bytes, "{}", case.id);
        if case.findings.is_empty() && !case.is_large {
            let contents = reader.contents(&file);
            assert_eq!(contents.image().as_ref(), Some(&*case.expectation.image), "{}", case.id);
            assert_eq!(contents.rgba_frames().count(), case.expectation.frames.len(), "{}", case.id);
        }
    }
}
