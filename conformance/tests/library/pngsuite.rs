//! Outside evidence that the codec is right: PngSuite's verdicts and pixels, from the folder in `PNGSUITE_DIR`.

use pngcert_codec::{Edition, Reader};
use pngcert_support::text::digest;
use std::{fs, io::Write, path::PathBuf};

#[test]
fn every_verdict_and_digest_matches() {
    let Some(folder) = std::env::var_os("PNGSUITE_DIR").map(PathBuf::from) else {
        // Written past the test harness, which would swallow `eprintln!`.
        return writeln!(std::io::stderr(), "skipped: set PNGSUITE_DIR to a folder with PngSuite and expected.tsv")
            .unwrap();
    };
    let (table, mut reader, mut counts) =
        (fs::read_to_string(folder.join("expected.tsv")).unwrap(), Reader::new(Edition::Third), (0, 0));
    for row in table.lines().skip(1).map(|line| line.split('\t').collect::<Vec<_>>()) {
        let decoded = reader.decode(fs::File::open(folder.join(row[0])).unwrap()).unwrap();
        assert_eq!(decoded.report.valid(), Some(row[1] == "yes"), "{}: {:?}", row[0], decoded.report);
        assert_eq!(decoded.image.is_some(), row[1] == "yes", "{}", row[0]);
        counts.0 += 1;
        if let Some(image) = decoded.image {
            let size = [image.width(), image.height(), image.depth().into()].map(|number| number.to_string());
            assert_eq!([&size[..], &[digest(image.bytes())]].concat(), row[2..6], "{}", row[0]);
            counts.1 += 1;
        }
    }
    assert_eq!(counts, (175, 161));
}
