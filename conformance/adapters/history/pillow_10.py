"""Pillow from release 10 on: the static image and the composed frames, in 8 bits."""

import io
import sys

from PIL import Image, PngImagePlugin

out = sys.stdout.buffer


def send(word: str, image: Image.Image) -> None:
    out.write(f"{word} {image.width} {image.height} 8\n".encode())
    # Converting touches the palette, which later frames are composed with.
    out.write(image.copy().convert("RGBA").tobytes())


def decode(file: bytes) -> None:
    image = PngImagePlugin.PngImageFile(io.BytesIO(file))
    send("image", image)
    if image.get_format_mimetype() == "image/apng":
        for index in range(1 if image.default_image else 0, image.n_frames):
            image.seek(index)
            send("frame", image)


out.write(b"pngcert 1\nsupports tRNS acTL\nready\n")
out.flush()
for line in sys.stdin.buffer:
    try:
        decode(sys.stdin.buffer.read(int(line.split()[1])))
        out.write(b"ok\n")
    except Exception as error:  # noqa: BLE001 (Pillow has no common base class)
        out.write(f"error {error!r}\n".encode())
    out.flush()
