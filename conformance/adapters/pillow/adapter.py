"""Pillow through Image.open, load, seek and convert, with its default settings.

Only the PNG plugin is tried. Image.verify is not called: it is a separate pass
that decodes nothing, and ordinary loading doesn't run it. For display,
ImageCms applies an embedded profile; Pillow only reports the other colour chunks.
"""

import io
import sys
import warnings
from fractions import Fraction

import PIL
from PIL import Image, ImageCms, PngImagePlugin

CLAIMS = (
    "tRNS acTL gAMA cHRM sRGB iCCP pHYs eXIf tEXt zTXt iTXt meta timing "
    "display unapplied:gAMA unapplied:cHRM"
)
# Keeps a line under the protocol's 64 KiB.
MAX_STRING = 4096


def send(line: str, data: bytes = b"") -> None:
    sys.stdout.buffer.write(f"{line}\n".encode(errors="replace"))
    sys.stdout.buffer.write(data)


def say(word: str, message: object) -> None:
    send(f"{word} {' '.join(str(message).split())[:MAX_STRING]}")


def grey16_to_rgba(image: Image.Image) -> bytes:
    """Pillow's own conversion clips 16-bit grey to 255, so it gives the alpha alone."""
    grey = image.tobytes("raw", "I;16B")
    pixels = bytearray(len(grey) * 4)
    for offset in range(6):
        pixels[offset::8] = grey[offset % 2 :: 2]
    pixels[6::8] = pixels[7::8] = image.convert("RGBA").tobytes("raw", "A")
    return bytes(pixels)


def send_pixels(word: str, image: Image.Image, extra: str = "") -> None:
    if image.mode == "I;16":
        depth, pixels = 16, grey16_to_rgba(image)
    else:
        depth, pixels = 8, image.convert("RGBA").tobytes()
    send(f"{word} {image.width} {image.height} {depth}{extra}", pixels)


def for_display(image: Image.Image) -> Image.Image:
    profile = image.info.get("icc_profile")
    if not isinstance(profile, bytes):
        return image
    source = ImageCms.ImageCmsProfile(io.BytesIO(profile))
    # The mode doesn't tell: grey with alpha at 16 bits is opened as RGBA.
    is_grey = source.profile.xcolor_space == "GRAY"
    colour = image if image.mode == "I;16" else image.convert("L" if is_grey else "RGB")
    display = ImageCms.createProfile("sRGB")
    shown = ImageCms.profileToProfile(colour, source, display, outputMode="RGB")
    assert shown is not None
    shown.putalpha(image.convert("RGBA").getchannel("A"))
    return shown


def send_frames(image: PngImagePlugin.PngImageFile, timing: bool) -> None:
    if timing:
        send(f"plays {image.info['loop']}")
    # Pillow counts a static image that is outside the animation as frame 0.
    for index in range(1 if image.default_image else 0, image.n_frames):
        image.seek(index)
        image.load()
        extra = ""
        if timing:
            delay = Fraction(image.info["duration"] / 1000).limit_denominator(65535)
            extra = f" delay={delay.numerator}/{delay.denominator}"
        send_pixels("frame", image, extra)


def send_text(keyword: str, text: str) -> None:
    fields: dict[str, str | bytes | None] = {"keyword": keyword}
    if isinstance(text, PngImagePlugin.iTXt):
        fields |= {"language": text.lang, "translated": text.tkey}
    pairs = "".join(
        f" {key}={value.encode().hex()}"
        for key, value in fields.items()
        if isinstance(value, str) and len(value.encode()) <= MAX_STRING
    )
    data = text.encode()
    send(f"meta text{pairs} bytes={len(data)}", data)


def send_meta(image: PngImagePlugin.PngImageFile) -> None:
    # Text shares this dictionary and may take any key, hence the tests of type.
    info = image.info
    if isinstance(gamma := info.get("gamma"), float):
        send(f"meta gAMA gamma={round(gamma * 100000)}")
    if isinstance(points := info.get("chromaticity"), tuple):
        line = "meta cHRM white={},{} red={},{} green={},{} blue={},{}"
        send(line.format(*(round(value * 100000) for value in points)))
    if isinstance(intent := info.get("srgb"), int):
        send(f"meta sRGB intent={intent}")
    if isinstance(profile := info.get("icc_profile"), bytes):
        send(f"meta iCCP bytes={len(profile)}", profile)
    if isinstance(dpi := info.get("dpi"), tuple):
        send(f"meta pHYs x={round(dpi[0] / 0.0254)} y={round(dpi[1] / 0.0254)} unit=1")
    elif isinstance(aspect := info.get("aspect"), tuple):
        send(f"meta pHYs x={aspect[0]} y={aspect[1]} unit=0")
    if isinstance(exif := info.get("exif"), bytes) and "exif" not in image.text:
        # Pillow adds the prefix that JPEG uses.
        exif = exif.removeprefix(b"Exif\0\0")
        send(f"meta eXIf bytes={len(exif)}", exif)
    for keyword, text in image.text.items():
        send_text(keyword, text)


def decode(file: bytes, options: list[bytes]) -> None:
    with Image.open(io.BytesIO(file), formats=["PNG"]) as image:
        assert isinstance(image, PngImagePlugin.PngImageFile)
        image.load()
        send_pixels("image", for_display(image) if b"display=1" in options else image)
        if image.get_format_mimetype() == "image/apng":
            try:
                send_frames(image, b"timing=1" in options)
            except Exception as error:  # noqa: BLE001 (Pillow has no common base class)
                say("warning", f"the animation stops: {error!r}")
        if b"meta=1" in options:
            send_meta(image)


def is_limit(error: Exception) -> bool:
    # The limits on text and profiles raise a ValueError that names their setting.
    sized = isinstance(error, (Image.DecompressionBombError, MemoryError))
    return sized or "MAX_TEXT_" in str(error)


def answer(file: bytes, options: list[bytes]) -> None:
    refusal = None
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        # These are about the calling code, not the file.
        warnings.simplefilter("ignore", DeprecationWarning)
        try:
            decode(file, options)
        except Exception as error:  # noqa: BLE001 (Pillow has no common base class)
            refusal = error
    for warning in caught:
        say("warning", warning.message)
    if refusal is None:
        send("ok")
    else:
        word = "limit" if is_limit(refusal) else "error"
        # Without the buffer's address, a report is the same from run to run.
        message = str(refusal).partition(" <_io.BytesIO")[0]
        say(word, f"{type(refusal).__name__}: {message}")


def main() -> None:
    source = sys.stdin.buffer
    send(f"pngcert 1\nname Pillow {PIL.__version__}\nsupports {CLAIMS}\nready")
    sys.stdout.buffer.flush()
    for line in source:
        words = line.split() or [b""]
        if words[0] == b"decode":
            answer(source.read(int(words[1])), words[2:])
            sys.stdout.buffer.flush()
        elif words[-1].startswith(b"bytes=") and words[-1][6:].isdigit():
            source.read(int(words[-1][6:]))


if __name__ == "__main__":
    main()
