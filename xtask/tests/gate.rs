//! The gate fails on a copy of this checkout, and names each thing that was made wrong. CI runs it on the checkout itself.

use std::{fs, path::Path, process::Command};

fn gate(root: &Path) -> (Option<i32>, String) {
    let output = Command::new(env!("CARGO_BIN_EXE_xtask")).arg("conformance").arg("--root").arg(root).output().unwrap();
    (output.status.code(), String::from_utf8(output.stdout).unwrap())
}

fn append(path: &Path, text: &str) {
    fs::write(path, fs::read_to_string(path).unwrap() + text).unwrap();
}

#[test]
fn the_gate_names_each_thing_that_is_wrong() {
    let (checkout, copy) = (Path::new(env!("CARGO_MANIFEST_DIR")).parent().unwrap(), tempfile::tempdir().unwrap());
    let root = copy.path();
    let rows = "conformance/suite/src/decoder/cases/combined";
    for folder in ["suite-images", "docs", "ledger", "conformance/baselines", "conformance/ids.tsv", rows] {
        for entry in walkdir::WalkDir::new(checkout.join(folder)).into_iter().map(Result::unwrap) {
            let target = root.join(entry.path().strip_prefix(checkout).unwrap());
            if entry.file_type().is_dir() {
                fs::create_dir_all(target)
            } else {
                fs::copy(entry.path(), target).map(drop)
            }
            .unwrap();
        }
    }

    let baseline = root.join("conformance/baselines/png.txt");
    append(&baseline, "basic/rgb8  # passes\n");
    fs::write(root.join("suite-images/basic/rgb8.png"), "edited").unwrap();
    fs::write(root.join("suite-images/basic/stray.png"), "").unwrap();
    append(&root.join("ledger/draft6.tsv"), "EOF\tmust\tNo account\t\t\t\nEOF\tmust\tWrong edition\tihdr.first\t\t\n");
    append(&baseline, "plte/length/4\n");
    append(&root.join("conformance/ids.tsv"), "basic/rgb7\t3\n");
    fs::write(root.join("docs/rulings.md"), "").unwrap();
    let (code, said) = gate(root);
    assert_eq!(code, Some(1), "{said}");
    for complaint in [
        "basic/rgb8 unexpectedly passes",
        "basic/rgb8.png is missing or differs",
        "cargo xtask generate",
        "stray.png is no case",
        "docs/coverage.md",
        "needs either rules",
        "has no rule ihdr.first",
        "plte/length/4 needs a reason",
        "gives no reason",
        "basic/rgb7 is gone",
        "revisions.tsv is missing or differs",
    ] {
        assert!(said.contains(complaint), "no {complaint:?} in {said}");
    }
}
