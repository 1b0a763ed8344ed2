"""Pillow through Image.save, with its default settings.

It is given only the pictures that one of its modes holds exactly.
"""

import io
import sys
from typing import Any

import PIL
from PIL import Image, PngImagePlugin

CLAIMS = "acTL iCCP pHYs eXIf tEXt zTXt iTXt meta timing"
# By channels and MAXVAL: the mode, and how the samples are laid out.
MODES = {
    (1, 1): ("1", "1;8"),
    (1, 255): ("L", "L"),
    (1, 65535): ("I;16B", "I;16B"),
    (2, 255): ("LA", "LA"),
    (3, 255): ("RGB", "RGB"),
    (4, 255): ("RGBA", "RGBA"),
}

Fields = dict[str, str]
Value = tuple[str, Fields, bytes]


def images(pam: bytes) -> list[Image.Image]:
    header = pam[: pam.index(b"ENDHDR\n") + 7]
    width, height, channels, maxval = map(int, header.split()[2:9:2])
    if (channels, maxval) not in MODES:
        raise ValueError("no mode holds these samples")
    mode, layout = MODES[channels, maxval]
    size = width * height * channels * (2 if maxval > 255 else 1)
    return [
        Image.frombytes(mode, (width, height), pam[at : at + size], "raw", layout)
        for at in range(len(header), len(pam), len(header) + size)
    ]


def add_text(info: PngImagePlugin.PngInfo, fields: Fields, text: str) -> None:
    keys = ("keyword", "language", "translated")
    keyword, language, title = (bytes.fromhex(fields.get(k, "")).decode() for k in keys)
    if language:
        info.add_itxt(keyword, text, language, title, zip=len(text) >= 1024)
    else:
        info.add_text(keyword, text, zip=len(text) >= 1024)


def options(values: list[Value], timing: Fields) -> dict[str, Any]:
    chosen: dict[str, Any] = {"pnginfo": PngImagePlugin.PngInfo()}
    for kind, fields, data in values:
        if kind == "text":
            add_text(chosen["pnginfo"], fields, data.decode())
        elif kind == "iCCP":
            chosen["icc_profile"] = data
        elif kind == "eXIf":
            chosen["exif"] = data
        elif kind == "pHYs" and fields["unit"] == "1":
            chosen["dpi"] = [int(fields[axis]) * 0.0254 for axis in "xy"]
        elif kind == "pHYs":
            raise ValueError("it has no option for a bare aspect ratio")
    if "delays" in timing:
        delays = (delay.split("/") for delay in timing["delays"].split(","))
        chosen["duration"] = [1000 * int(top) / int(bottom) for top, bottom in delays]
        chosen["loop"] = int(timing["plays"])
    return chosen


def answer(pam: bytes, values: list[Value], timing: Fields) -> bytes:
    file = io.BytesIO()
    try:
        first, *rest = images(pam)
        chosen = options(values, timing)
        first.save(file, "PNG", save_all=bool(rest), append_images=rest, **chosen)
    except Exception as error:  # noqa: BLE001 (Pillow has no common base class)
        return f"error {' '.join(str(error).split())}\n".encode(errors="replace")
    return b"file bytes=%d\n%bok\n" % (len(file.getvalue()), file.getvalue())


def main() -> None:
    source, sink = sys.stdin.buffer, sys.stdout.buffer
    name = f"Pillow {PIL.__version__}"
    sink.write(f"pngcert 1\nrole encoder\nname {name}\n".encode())
    sink.write(f"supports {CLAIMS}\nready\n".encode())
    sink.flush()
    values: list[Value] = []
    for line in source:
        word, *words = line.decode().split() or [""]
        fields = dict(pair.split("=", 1) for pair in words if "=" in pair)
        data = source.read(int(fields.get("bytes", 0)))
        if word == "meta":
            values.append((words[0], fields, data))
        elif word == "encode":
            sink.write(answer(source.read(int(words[0])), values, fields))
            sink.flush()
            values = []


if __name__ == "__main__":
    main()
