"""From bytes to text with plain line ends, whatever program saved them."""

import codecs
import re

from treepart.errors import InputError
from treepart.formats import limits

_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}
_DECLARATION = re.compile(rb"""\A\s*<\?xml[^>]{0,100}?encoding\s*=\s*["']([\w.-]+)|\bcharset\s*=\s*"?([\w-]+)""")
# Windows-1252, with Latin-1 for the five bytes that it leaves out.
_WESTERN = "".join(bytes([byte]).decode("cp1252", "ignore") or chr(byte) for byte in range(256))
_CONTROLS = bytes([*range(1, 8), *range(14, 26), *range(28, 32)])


def decode(content: bytes | str, encoding: str | None, notes: list[str]) -> str:
    text = content if isinstance(content, str) else _to_text(content, encoding, notes)
    text = text.replace("\ufeff", "").rstrip("\x1a")  # files that were joined have a mark at each seam
    if "\r" in text:
        text = text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")
    if "\0" in text:
        text = _without_nuls(text)
    if fence := re.match(r"\s*```.*", text):  # copied from a Markdown page
        text = "\n" * fence[0].count("\n") + text[fence.end() :].rstrip().removesuffix("```")
    sample = text[:4096].encode("utf-8", "replace")
    if 50 * (len(sample) - len(sample.translate(None, _CONTROLS))) > len(sample):
        raise InputError("this is binary data, not text")
    return text


def to_utf8(text: str) -> bytes:
    """The bytes that the kernels scan."""
    data = text.encode("utf-8", "replace")
    if len(data) > limits.MAX_BYTES:
        raise InputError(f"as UTF-8 the content is over the limit of {limits.MAX_BYTES:,} bytes")
    return data


def _without_nuls(text: str) -> str:
    if "\n" not in text.rstrip("\0\n"):
        return text.replace("\0", "\n")  # as from find -print0
    text = re.sub(r"\0(?<!\0\0)\0*+(?![^,;\t\n\"])", "", text)  # fixed-width exports pad their cells
    if "\0" in text:
        raise InputError(f"line {text.count(chr(10), 0, text.index(chr(0))) + 1} holds a NUL byte: this is not text")
    return text


def _to_text(data: bytes, encoding: str | None, notes: list[str]) -> str:
    known = encoding or next((name for mark, name in _MARKS.items() if data.startswith(mark)), None) or _wide(data)
    try:
        return data.decode(known or "utf-8")
    except UnicodeDecodeError as error:
        line = data[: error.start].decode(known or "utf-8", "replace").count("\n") + 1
        if known:
            raise InputError(f"line {line} is not valid {known} text") from None
    except (LookupError, ValueError):
        raise InputError(f"unknown encoding {encoding!r}") from None
    if declared := _DECLARATION.search(data, 0, 4096):
        try:
            return data.decode((declared[1] or declared[2]).decode())
        except (LookupError, ValueError):
            pass  # editors keep the declaration when they change the encoding
    mixed = data.decode("utf-8", "surrogateescape")
    if len(data) - len(mixed) > len(data) - len(data.decode("utf-8", "ignore").encode()):  # mostly sound UTF-8
        notes.append(f"line {line} has bytes that are not UTF-8, which were read as Windows-1252")
        return re.sub("[\udc80-\udcff]", lambda byte: _WESTERN[ord(byte[0]) - 0xDC00], mixed)
    notes.append(f"line {line} is not UTF-8, so the file was read as Windows-1252; --encoding names another code page")
    return codecs.charmap_decode(data.removeprefix(codecs.BOM_UTF8), "strict", _WESTERN)[0]


def _wide(data: bytes) -> str | None:
    """UTF-16 or UTF-32 without a mark, known by the zero bytes of its digits and punctuation."""
    sample = data[:4096]
    if b"\0" not in sample:
        return None
    for name, zeros in (("utf-32-le", sample[2::4] + sample[3::4]), ("utf-32-be", sample[::4] + sample[1::4])):
        if len(data) % 4 == 0 and zeros.count(0) > 0.95 * len(zeros):
            return name
    even, odd = sample[::2].count(0), sample[1::2].count(0)
    if len(data) % 2 == 0 and max(even, odd) > max(len(sample) // 4, 8 * min(even, odd)):
        return "utf-16-le" if odd > even else "utf-16-be"
    return None
