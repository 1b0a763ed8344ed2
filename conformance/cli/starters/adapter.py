# A pngcert adapter in Python. There is nothing to build.
#   Run: pngcert run --adapter 'python3 adapter.py'
# Standard output carries the protocol, so print anything else to standard error.

import sys
from typing import NamedTuple


class Picture(NamedTuple):
    """RGBA rows with straight alpha. The depth is 8, or 16 with big-endian samples."""

    width: int
    height: int
    depth: int
    pixels: bytes


class LimitError(Exception):
    """The file is past a size limit of the decoder's own."""


def decode(file: bytes) -> Picture:
    """Replace this function. Any exception is a refusal."""
    raise ValueError("connect a decoder in decode()")  # Call your decoder here


def answer(file: bytes) -> bytes:
    try:
        width, height, depth, pixels = decode(file)
    except Exception as error:  # noqa: BLE001 (a decoder may raise anything)
        word = "limit" if isinstance(error, (LimitError, MemoryError)) else "error"
        return f"{word} {' '.join(str(error).split())}\n".encode(errors="replace")
    size = width * height * depth // 2
    if len(pixels) != size:
        # This is no refusal, so the adapter ends.
        shape = f"{width}x{height} RGBA at depth {depth}"
        sys.exit(f"decode() is at fault: got {len(pixels)} of {size} bytes for {shape}")
    return f"image {width} {height} {depth}\n".encode() + pixels + b"ok\n"


def main() -> None:
    source, sink = sys.stdin.buffer, sys.stdout.buffer
    # After "supports", list the ancillary chunks that the decoder interprets.
    sink.write(b"pngcert 1\nname my-decoder\nsupports tRNS\nready\n")
    sink.flush()
    for line in source:
        words = line.split() or [b""]
        if words[0] == b"decode":
            sink.write(answer(source.read(int(words[1]))))
            sink.flush()
        elif words[-1].startswith(b"bytes=") and words[-1][6:].isdigit():
            # An unknown line is skipped, along with any bytes that it announces.
            source.read(int(words[-1][6:]))


if __name__ == "__main__":
    main()
