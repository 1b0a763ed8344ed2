"""Qt's QImageReader through PySide6, with its default settings."""

from protocol import (
    LimitError,
    Picture,
    RefusalError,
    big_endian,
    rearranged,
    say,
    serve,
)
from PySide6.QtCore import QBuffer, QByteArray, qInstallMessageHandler, qVersion
from PySide6.QtGui import QColorSpace, QImage, QImageReader

CLAIMS = "tRNS display gAMA cHRM sRGB iCCP"
messages: list[str] = []


def read(file: bytes) -> QImage:
    messages.clear()
    device = QBuffer()
    device.setData(QByteArray(file))
    reader = QImageReader(device, QByteArray(b"png"))
    image = reader.read()
    if not image.isNull():
        return image
    reason = "; ".join([reader.errorString(), *messages])
    # Only these words tell Qt's and libpng's limits from other errors.
    is_limit = "allocation limit" in reason or "user limit" in reason
    raise LimitError(reason) if is_limit else RefusalError(reason)


def decode(file: bytes, for_display: bool) -> Picture:
    image = read(file)
    for message in messages:
        say("warning", message)
    if for_display and image.colorSpace().isValid():
        srgb = QColorSpace(QColorSpace.NamedColorSpace.SRgb)
        image = image.convertedToColorSpace(srgb, QImage.Format.Format_RGBA64)
    image = image.convertToFormat(QImage.Format.Format_RGBA64)
    pixels = rearranged(bytes(image.constBits()), 8, big_endian([0, 1, 2, 3]))
    return Picture(image.width(), image.height(), 16, pixels)


if __name__ == "__main__":
    qInstallMessageHandler(lambda _kind, _place, message: messages.append(message))
    serve(f"Qt {qVersion()}", CLAIMS, decode)
