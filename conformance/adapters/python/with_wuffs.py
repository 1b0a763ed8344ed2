"""Wuffs through pywuffs, which reads the first frame alone and checks no checksum."""

from importlib.metadata import version

from protocol import LimitError, Picture, RefusalError, rearranged, say, serve
from pywuffs import ImageDecoderType, PixelFormat
from pywuffs.aux import ImageDecoder, ImageDecoderConfig, ImageDecoderError

LIMITS = (ImageDecoderError.MaxInclDimensionExceeded, ImageDecoderError.OutOfMemory)


def decode(file: bytes, _for_display: bool) -> Picture:
    config = ImageDecoderConfig()
    config.enabled_decoders = [ImageDecoderType.PNG]
    config.pixel_format = PixelFormat.BGRA_NONPREMUL_4X16LE
    result = ImageDecoder(config).decode(file)
    if result.error_message in LIMITS:
        raise LimitError(result.error_message)
    if result.error_message:
        raise RefusalError(result.error_message)
    # Of an animation it gives the first frame.
    say("presented", "")
    pixels = rearranged(bytes(result.pixbuf), 8, [5, 4, 3, 2, 1, 0, 7, 6])
    return Picture(result.pixcfg.width(), result.pixcfg.height(), 16, pixels)


if __name__ == "__main__":
    serve(f"Wuffs (pywuffs {version('pywuffs')})", "tRNS", decode)
