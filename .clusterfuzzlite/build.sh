#!/bin/bash
# Puts each fuzz target, its seeds and its options in $OUT, as ClusterFuzzLite and OSS-Fuzz expect.
# Outside their container: OUT=/some/folder SANITIZER=none .clusterfuzzlite/build.sh
set -euo pipefail

# Under cfg(fuzzing) the png crate and miniz_oxide skip checksums, which would bend the verdicts.
export RUSTFLAGS="${RUSTFLAGS:-}"
RUSTFLAGS="${RUSTFLAGS//--cfg fuzzing/}"

features=()
case "${SANITIZER:=address}" in
address) sanitizer=address ;;
memory) sanitizer=memory features=(--features plain-mutator) ;;
# Rust has no sanitizer for undefined behaviour. Debug assertions and overflow checks stand in.
undefined | coverage | none) sanitizer=none ;;
*) echo "error: SANITIZER=$SANITIZER is not one of address, memory, undefined, coverage and none" >&2; exit 2 ;;
esac

# For coverage, the image wraps cargo in a script that drops every option and always succeeds. So the folder is named
# in the environment, and each sanitizer has its own, where no other's binaries can be mistaken for the result.
built=$PWD/target/oss-fuzz/$SANITIZER
CARGO_TARGET_DIR=$built RUSTC_WORKSPACE_WRAPPER=$PWD/fuzz/spare-the-forge \
    cargo fuzz build --release --debug-assertions --no-cfg-fuzzing --sanitizer "$sanitizer" "${features[@]}"

seeds=$(mktemp -d)
trap 'rm -rf "$seeds"' EXIT
RUSTFLAGS='' CFLAGS='' CXXFLAGS='' cargo xtask fuzz --seed-only --out "$seeds"
for corpus in "$seeds"/corpus/*; do
    target=$(basename "$corpus")
    cp "$built"/*/release/"$target" "$OUT/"
    zip --quiet --junk-paths --recurse-paths "$OUT/${target}_seed_corpus.zip" "$corpus"
    printf '[libfuzzer]\nmax_len = 8192\n' > "$OUT/$target.options"
done
