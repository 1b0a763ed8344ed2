"""libvips's pngload through pyvips, with its default settings."""

import logging

import pyvips
from protocol import Picture, RefusalError, big_endian, rearranged, say, serve

# Where red, green, blue and alpha are, by the number of bands.
CHANNELS: dict[int, list[int | None]] = {
    1: [0, 0, 0, None],
    2: [0, 0, 0, 1],
    3: [0, 1, 2, None],
    4: [0, 1, 2, 3],
}


class Warnings(logging.Handler):
    def emit(self, record: logging.LogRecord) -> None:
        say("warning", record.getMessage())


def decode(file: bytes, for_display: bool) -> Picture:
    try:
        image = pyvips.Image.pngload_buffer(file)
        if for_display and image.get_typeof("icc-profile-data"):
            image = image.icc_transform("srgb", embedded=True)
        samples = bytes(image.write_to_memory())
    except pyvips.Error as error:
        raise RefusalError(error) from error
    order = CHANNELS[image.bands]
    if image.format == "ushort":
        pixels = rearranged(samples, 2 * image.bands, big_endian(order))
        return Picture(image.width, image.height, 16, pixels)
    pixels = rearranged(samples, image.bands, order)
    return Picture(image.width, image.height, 8, pixels)


if __name__ == "__main__":
    logging.getLogger("pyvips").addHandler(Warnings(logging.WARNING))
    # A file that comes again has to be decoded again, to draw its warnings.
    pyvips.cache_set_max(0)
    number = ".".join(str(pyvips.version(part)) for part in range(3))
    serve(f"libvips {number}", "tRNS display iCCP", decode)
