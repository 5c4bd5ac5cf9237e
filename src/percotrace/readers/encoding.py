"""The bytes of a user's text file, as text."""

import codecs
import re

from percotrace.base.errors import InputError

# UTF-32 comes first, because its little-endian mark begins with that of UTF-16.
_MARKS = (
    (codecs.BOM_UTF32_LE, "UTF-32-LE"),
    (codecs.BOM_UTF32_BE, "UTF-32-BE"),
    (codecs.BOM_UTF16_LE, "UTF-16-LE"),
    (codecs.BOM_UTF16_BE, "UTF-16-BE"),
    (codecs.BOM_UTF8, "UTF-8"),
)
_CONTROLS = bytes([*range(0x09), *range(0x0E, 0x20)])
_XML_ENCODING = re.compile(rb"""<\?xml[^>]*encoding\s*=\s*["']([\w.-]+)""")
# Western words have an accent here and there. Other scripts fill whole words with high bytes.
_OTHER_SCRIPT = re.compile(rb"[\x80-\xff]{4}")
_UTF8_LETTER = re.compile(rb"[\xc2-\xc5][\x80-\xbf]|[\xe1-\xef][\x80-\xbf]{2}")
_SAMPLE = 4096
_CHUNK = 1 << 22


def decode(content: bytes, name: str) -> str:
    """Decode a file called `name`, and end its lines with a bare line feed."""
    return to_utf8(content, name)[0].decode()


def to_utf8(content: bytes, name: str) -> tuple[bytes, str]:
    """A text file as UTF-8 with bare line feeds and no mark, and the encoding that it had.

    Large files stay bytes because one emoji makes a Python string take four bytes a letter.
    """
    encoding = _evident_encoding(content)
    try:
        text = _recode(content, encoding or "UTF-8")
    except UnicodeError as error:
        if encoding:
            raise InputError(
                f"{name}: this starts as {encoding} text, but is cut short or damaged. "
                "Save it again as UTF-8."
            ) from error
        _refuse_binary(content, name)
        encoding = _code_page(content, name)
        text = _recode(content, encoding)
    # Marks turn up in mid-file when exports are joined. DOS ended its files with Ctrl-Z.
    text = _line_feeds(text.replace(codecs.BOM_UTF8, b"").removesuffix(b"\x1a"))
    _refuse_binary(text, name)
    return text, encoding or "UTF-8"


def _evident_encoding(content: bytes) -> str | None:
    """The encoding shown by a byte-order mark, or by where the zero bytes of ASCII fall."""
    for mark, encoding in _MARKS:
        if content.startswith(mark):
            return encoding
    sample = content[:_SAMPLE]
    if len(sample) < 4:
        return None
    zeros = [sample[lane::4].count(0) / len(sample[lane::4]) for lane in range(4)]
    if min(zeros[2:]) > 0.9 and zeros[0] < 0.5:
        return "UTF-32-LE"
    if min(zeros[:2]) > 0.9 and zeros[3] < 0.5:
        return "UTF-32-BE"
    even, odd = (zeros[0] + zeros[2]) / 2, (zeros[1] + zeros[3]) / 2
    for encoding, high, low in (("UTF-16-LE", odd, even), ("UTF-16-BE", even, odd)):
        # In other scripts only the punctuation and the line ends have a zero byte.
        ends_lines = sample.count("\n".encode(encoding)) > 1
        if high > 10 * low and high > (0.05 if ends_lines else 0.6):
            return encoding
    return None


def _recode(content: bytes, encoding: str) -> bytes:
    if encoding == "UTF-8" and content.isascii():
        return content
    chunks = (content[start : start + _CHUNK] for start in range(0, len(content), _CHUNK))
    pieces = codecs.iterdecode(chunks, encoding)
    if encoding != "UTF-8":
        return b"".join(piece.encode() for piece in pieces)
    for _ in pieces:  # Decoding is the check; the bytes are already what is wanted.
        pass
    return content


def _code_page(content: bytes, name: str) -> str:
    """The encoding of text that is not UTF-8: the one it declares, or else Windows-1252."""
    if declared := _XML_ENCODING.match(content):
        encoding = declared[1].decode()
        try:
            content.decode(encoding)
        except (LookupError, UnicodeError):
            pass
        else:
            return encoding
    undefined = any(byte in content for byte in b"\x81\x8d\x8f\x90\x9d")
    if not (undefined or _OTHER_SCRIPT.search(content) or _UTF8_LETTER.search(content)):
        return "Windows-1252"
    try:
        position = len(content.decode())
    except UnicodeDecodeError as error:
        position = error.start
    raise InputError(
        f"{name}, line {_line_at(content, position)}: the encoding is neither UTF-8 nor "
        "Windows-1252 throughout. Save the file as UTF-8."
    )


def _refuse_binary(content: bytes, name: str) -> None:
    found = [position for byte in _CONTROLS if (position := content.find(byte)) >= 0]
    if not found:
        return
    sample = content[:_SAMPLE]
    if len(sample) - len(sample.translate(None, _CONTROLS)) > max(2, len(sample) // 20):
        raise InputError(f"{name}: this is binary data, not text. Save it as UTF-8 text.")
    position = min(found)
    raise InputError(
        f"{name}, line {_line_at(content, position)}: the control character "
        f"0x{content[position]:02X} is not text. Remove it, or save the file as UTF-8 text."
    )


def _line_feeds(text: bytes) -> bytes:
    return text.replace(b"\r\n", b"\n").replace(b"\r", b"\n") if b"\r" in text else text


def _line_at(content: bytes, position: int) -> int:
    return _line_feeds(content[:position]).count(b"\n") + 1
