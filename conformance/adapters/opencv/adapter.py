"""OpenCV through imdecode with IMREAD_UNCHANGED, and imdecodeanimation.

Its copy of libpng prints warnings and errors, so they are read from standard error.
"""

import contextlib
import os
import sys
import tempfile
from collections.abc import Iterator
from typing import IO

import cv2
import numpy as np
from cv2.typing import MatLike

# What libpng and OpenCV say when a file is past their limits.
LIMITS = ("exceeds user limit", "CV_IO_MAX_IMAGE", "too large", "Failed to allocate")


def send(line: str, data: bytes = b"") -> None:
    sys.stdout.buffer.write(f"{' '.join(line.split())[:4096]}\n".encode())
    sys.stdout.buffer.write(data)


def send_pixels(word: str, image: MatLike, extra: str = "") -> None:
    height, width = image.shape[:2]
    samples = image.reshape(height, width, -1)
    # The channels are grey, BGR or BGRA.
    order = {1: [0, 0, 0], 3: [2, 1, 0], 4: [2, 1, 0, 3]}[samples.shape[2]]
    depth = 8 * image.itemsize
    rgba = np.full((height, width, 4), (1 << depth) - 1, f">u{image.itemsize}")
    rgba[:, :, : len(order)] = samples[:, :, order]
    send(f"{word} {width} {height} {depth}{extra}", rgba.tobytes())


def decode(file: bytes, timing: bool) -> bool:
    buffer = np.frombuffer(file, np.uint8)
    image = cv2.imdecode(buffer, cv2.IMREAD_UNCHANGED)
    if image is None:
        return False
    # A still image comes as one frame, which the runner allows for.
    is_read, animation = cv2.imdecodeanimation(buffer)
    # Where the static image is no frame, imdecode gives the first frame in its place.
    still: MatLike | None = animation.still_image
    send_pixels("image", image if still is None else still)
    if not is_read:
        send("warning imdecodeanimation fails")
        return True
    if timing:
        send(f"plays {animation.loop_count}")
    for frame, duration in zip(animation.frames, animation.durations):
        send_pixels("frame", frame, f" delay={duration}/1000" if timing else "")
    return True


@contextlib.contextmanager
def standard_error_into(log: IO[bytes]) -> Iterator[None]:
    original = os.dup(2)
    os.dup2(log.fileno(), 2)
    try:
        yield
    finally:
        os.dup2(original, 2)
        os.close(original)


def answer(file: bytes, timing: bool) -> None:
    with tempfile.TemporaryFile() as log:
        with standard_error_into(log):
            try:
                refusal = None if decode(file, timing) else "no image"
            except cv2.error as error:
                refusal = error.err
        log.seek(0)
        lines = log.read().decode(errors="replace").splitlines()
    # OpenCV's own lines start with a time, which would differ from run to run.
    messages = [line.rpartition("] ")[2] for line in lines if line.strip()]
    if refusal is None:
        for message in messages:
            send(f"warning {message}")
        send("ok")
    else:
        reason = "; ".join([*messages, refusal])
        is_limit = any(words in reason for words in LIMITS)
        send(f"{'limit' if is_limit else 'error'} {reason}")


def main() -> None:
    source = sys.stdin.buffer
    send("pngcert 1")
    send(f"name OpenCV {cv2.__version__}")
    send("supports tRNS acTL timing")
    send("ready")
    sys.stdout.buffer.flush()
    for line in source:
        words = line.split() or [b""]
        if words[0] == b"decode":
            answer(source.read(int(words[1])), b"timing=1" in words)
            sys.stdout.buffer.flush()
        elif words[-1].startswith(b"bytes=") and words[-1][6:].isdigit():
            source.read(int(words[-1][6:]))


if __name__ == "__main__":
    main()
