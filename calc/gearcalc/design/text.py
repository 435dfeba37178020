"""Reads text files however they were saved."""

import codecs
import locale
import re
import warnings
from contextlib import suppress
from pathlib import Path

from gearcalc.findings import DesignError

# UTF-32's little-endian mark starts with UTF-16's, so it comes first.
_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF8: "utf-8",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}
_STRAY = re.compile(r"[\udc80-\udcff]")  # a byte that is not UTF-8, as "surrogateescape" keeps it
_WORKBOOKS = (b"PK\x03\x04", b"\xd0\xcf\x11\xe0")


class EncodingGuess(UserWarning):
    """A file's letters may be wrong, as nothing in it says which code page it is in."""


def _code_page(data: bytes) -> tuple[str, str]:
    """Decode with this machine's Windows code page, or else the Western or Central European one, and say which."""
    local = locale.getencoding()
    for encoding in (*[local] * local.startswith("cp"), "cp1252", "cp1250"):
        with suppress(UnicodeDecodeError):
            return data.decode(encoding), encoding
    return data.decode("latin-1"), "latin-1"


def _guess(data: bytes, name: str) -> str:
    """Decode what is not UTF-8, or is UTF-8 with a few letters that another editor added."""
    text, encoding = _code_page(data)
    mixed = data.decode("utf-8", "surrogateescape")
    if len(re.findall(r"[^\0-\x7f]", mixed)) >= 2 * len(_STRAY.findall(mixed)):
        text = _STRAY.sub(lambda stray: _code_page(bytes([ord(stray[0]) & 0xFF]))[0], mixed)
    # The signs in units (° µ ·) are the same in all of them, so only names can differ.
    if word := re.search(r"\w*[^\W\x00-\x7fµ²³]\w*", re.sub(r"#.*", "", text)):
        message = f'{name} is not UTF-8, and was read as {encoding}. If "{word[0]}" is wrong, save it as UTF-8.'
        warnings.warn(message, EncodingGuess, stacklevel=2)
    return text


def decode(data: bytes, name: str) -> str:
    """Return the text of UTF-8, UTF-16, UTF-32 or a Windows code page, with line feeds for any line ending."""
    if data.startswith(_WORKBOOKS):
        raise DesignError(f"{name}: is a workbook or an archive, not text; save it as plain text or CSV")
    encoding = next((encoding for mark, encoding in _MARKS.items() if data.startswith(mark)), "utf-8")
    if encoding == "utf-8" and 0 in data[:2]:
        encoding = "utf-16-be" if data[0] == 0 else "utf-16-le"
    try:
        text = data.decode(encoding)
    except UnicodeDecodeError:
        if encoding != "utf-8":
            raise DesignError(f"{name}: is cut off, or is not text; save it again as UTF-8") from None
        text = "\0" if 0 in data else _guess(data.removeprefix(codecs.BOM_UTF8), name)
    text = text.rstrip("\x1a")  # the end-of-file mark of DOS
    if "\0" in text:
        raise DesignError(f"{name}: is not a text file; save it as UTF-8 text")
    text = re.sub("[\ufeff\u200b]", "", re.sub("[\xa0\u202f\u2009]", " ", text))
    return re.sub(r"\r+\n|\r", "\n", text)


def read_bytes(path: Path, limit: int, label: str = "") -> bytes:
    """Return a file's content, or one byte more than `limit` of it. A refusal starts with `label`."""
    try:
        with path.open("rb") as file:
            return file.read(limit + 1)
    except OSError as problem:
        raise DesignError(f"{label}cannot be read ({problem.strerror}); check the path") from None


def read_text(path: Path, limit: int) -> str:
    """Return the text of a file of at most `limit` bytes."""
    if len(data := read_bytes(path, limit, f"{path}: ")) > limit:
        raise DesignError(f"{path}: is larger than the limit of {limit / 1e6:g} MB; check that it is the right file")
    return decode(data, str(path))
