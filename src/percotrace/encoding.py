"""The bytes of a user's text file, as text."""

import codecs

from percotrace.errors import InputError


def decode(content: bytes, name: str) -> str:
    """Decode a file called `name`, and end its lines with a bare line feed."""
    utf16 = content.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE))
    try:
        text = content.decode("utf-16" if utf16 else "utf-8-sig")
    except UnicodeDecodeError as error:
        raise InputError(f"{name}: this is not text. Save it as UTF-8.") from error
    return text.replace("\r\n", "\n").replace("\r", "\n")
