"""Skia's SkCodec through skia-python, whose build decodes with libpng."""

import skia
from protocol import LimitError, Picture, RefusalError, serve

CLAIMS = "tRNS display gAMA cHRM sRGB iCCP"


def decode(file: bytes, for_display: bool) -> Picture:
    try:
        codec = skia.Codec.MakeFromData(file)
    except RuntimeError as error:
        # It doesn't say whether the image's size was the cause.
        raise LimitError(error) from error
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
