#!/bin/bash
# Puts each fuzz target, its seeds and its options in $OUT, as ClusterFuzzLite and OSS-Fuzz expect.
# Outside their container: OUT=/some/folder SANITIZER=none .clusterfuzzlite/build.sh
set -euo pipefail

# Under cfg(fuzzing) the png crate and miniz_oxide skip checksums, which would bend the verdicts.
export RUSTFLAGS="${RUSTFLAGS:-}"
RUSTFLAGS="${RUSTFLAGS//--cfg fuzzing/}"
options=(--release --debug-assertions --no-cfg-fuzzing --target-dir target/oss-fuzz)
[ "${SANITIZER:-}" != none ] || options+=(--sanitizer none)
cargo fuzz build "${options[@]}"

seeds=$(mktemp -d)
trap 'rm -rf "$seeds"' EXIT
RUSTFLAGS= cargo xtask fuzz --seed-only --out "$seeds"
for corpus in "$seeds"/corpus/*; do
    target=$(basename "$corpus")
    cp target/oss-fuzz/*/release/"$target" "$OUT/"
    zip --quiet --junk-paths --recurse-paths "$OUT/${target}_seed_corpus.zip" "$corpus"
    printf '[libfuzzer]\nmax_len = 8192\n' > "$OUT/$target.options"
done
