FROM gcr.io/oss-fuzz-base/base-builder-rust
COPY . $SRC/pngcert
WORKDIR $SRC/pngcert
COPY .clusterfuzzlite/build.sh $SRC/
