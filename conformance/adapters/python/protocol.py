"""The adapter's side of the protocol, for the decoders in this folder."""

import sys
from collections.abc import Callable
from typing import NamedTuple


class Picture(NamedTuple):
    """RGBA rows with straight alpha. The depth is 8, or 16 with big-endian samples."""

    width: int
    height: int
    depth: int
    pixels: bytes


class RefusalError(Exception):
    """The decoder refused the file."""


class LimitError(Exception):
    """The file is past a size limit of the decoder's own."""


def say(word: str, message: object) -> None:
    line = f"{word} {' '.join(str(message).split())[:4096]}\n"
    sys.stdout.buffer.write(line.encode(errors="replace"))


def rearranged(samples: bytes, stride: int, order: list[int | None]) -> bytes:
    """Each byte of a new pixel is the old one's at that place in `order`, or 255."""
    pixels = bytearray(b"\xff") * (len(samples) // stride * len(order))
    for place, source in enumerate(order):
        if source is not None:
            pixels[place :: len(order)] = samples[source::stride]
    return bytes(pixels)


def big_endian(channels: list[int | None]) -> list[int | None]:
    """The `order` that takes these 16-bit channels out of the machine's byte order."""
    halves = (1, 0) if sys.byteorder == "little" else (0, 1)
    return [None if at is None else 2 * at + half for at in channels for half in halves]


def serve(name: str, claims: str, decode: Callable[[bytes, bool], Picture]) -> None:
    """`decode` takes a file, and whether it is for an sRGB display.

    Any exception but the two above and MemoryError ends the process, as a crash.
    """
    source, sink = sys.stdin.buffer, sys.stdout.buffer
    sink.write(f"pngcert 1\nname {name}\nsupports {claims}\nready\n".encode())
    sink.flush()
    for line in source:
        words = line.split() or [b""]
        if words[0] == b"decode":
            file = source.read(int(words[1]))
            try:
                width, height, depth, pixels = decode(file, b"display=1" in words)
            except RefusalError as error:
                say("error", error)
            except (LimitError, MemoryError) as error:
                say("limit", error)
            else:
                sink.write(f"image {width} {height} {depth}\n".encode())
                sink.write(pixels + b"ok\n")
            sink.flush()
        elif words[-1].startswith(b"bytes=") and words[-1][6:].isdigit():
            source.read(int(words[-1][6:]))
