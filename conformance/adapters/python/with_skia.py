"""Skia's SkCodec through skia-python, whose build decodes with libpng."""

import skia
from protocol import LimitError, Picture, RefusalError, serve

CLAIMS = "tRNS display gAMA cHRM sRGB iCCP"
LIBPNG_LONGEST_SIDE = 1_000_000


def is_past_limit(file: bytes) -> bool:
    """Skia doesn't say why it refuses a header, so the sides in IHDR have to."""
    sides = (int.from_bytes(file[at : at + 4], "big") for at in (16, 20))
    return max(sides) > LIBPNG_LONGEST_SIDE


def decode(file: bytes, for_display: bool) -> Picture:
    try:
        codec = skia.Codec.MakeFromData(file)
    except RuntimeError as error:
        raise (LimitError if is_past_limit(file) else RefusalError)(error) from error
    width, height = codec.dimensions()
    # Without a colour space to convert to, Skia leaves the samples as they are.
    space = skia.ColorSpace.MakeSRGB() if for_display else None
    layout = (skia.kRGBA_8888_ColorType, skia.kUnpremul_AlphaType, space)
    pixels = bytearray(width * height * 4)
    info = skia.ImageInfo.Make(width, height, *layout)
    result = codec.getPixels(info, pixels, width * 4)
    if result != skia.Codec.kSuccess:
        raise RefusalError(skia.Codec.ResultToString(result))
    return Picture(width, height, 8, bytes(pixels))


if __name__ == "__main__":
    serve(f"Skia (skia-python {skia.__version__})", CLAIMS, decode)
