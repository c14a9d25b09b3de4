"""The bytes of a path, an open file or standard input, unpacked and within the limits."""

import io
import os
import re
import sys
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from importlib import import_module
from pathlib import Path
from typing import IO, Any

from treepart.errors import InputError
from treepart.formats import Source, limits
from treepart.formats.decoding import decode
from treepart.formats.model import Document, Options

_CHUNK = 1 << 22
_MOST_LAYERS = 3
_PACKERS = {"gzip": rb"\x1f\x8b", "bz2": rb"BZh[1-9](1AY&SY|\x17rE8P\x90)", "lzma": rb"\xfd7zXZ\x00"}
_NOT_TEXT = {
    rb"PK\x03\x04": "a zip archive or a spreadsheet; unpack it, or save the sheet as CSV",
    rb"\xd0\xcf\x11\xe0": "an Excel workbook; save the sheet as CSV",
    rb"\x28\xb5\x2f\xfd": "packed with Zstandard; unpack it with zstd -d",
    rb"(?s).{257}ustar[\x00 ]": "a tar archive; give its listing instead, from tar -tvf",
    rb"II\*\x00|MM\x00\*|\x89PNG|\xff\xd8\xff|%PDF-": "an image or a raster, not a file that holds a tree",
    rb"CDF[\x01\x02\x05]|\x89HDF|PAR1\x15|SQLite format 3\x00": "a binary data set; export its table as CSV",
    rb"\x00{64}": "binary data, not text",
}


def path_of(source: Source) -> Path | None:
    if isinstance(source, str | os.PathLike):
        return None if source == "-" else Path(os.fsdecode(source))
    if not hasattr(source, "read"):
        raise InputError(f"the source must be a path or an open file, not {type(source).__name__}")
    return None


def name_of(source: Source) -> str:
    if isinstance(source, str | os.PathLike):
        return "standard input" if source == "-" else os.fsdecode(source)
    name = getattr(source, "name", None)
    return name if isinstance(name, str) else "the input"


@contextmanager
def faults_named(source: Source) -> Iterator[None]:
    """Put the file's name before the message of each fault in it."""
    try:
        yield
    except InputError as error:
        raise InputError(f"{name_of(source)[:300]}: {error}") from None
    except OSError as error:
        looks_like_text = isinstance(source, str) and re.search(r"\n|\)[^/]*;\s*$", source)
        cause = "no such file" if isinstance(error, FileNotFoundError) else str(error.strerror or error).lower()
        hint = "; to read text that is in memory, wrap it in io.StringIO" if looks_like_text else ""
        raise InputError(f"{name_of(source)[:300]}: {cause}{hint}") from error


def open_document(source: Source, options: Options) -> Document:
    """Read, unpack and decode a file that is not empty."""
    notes: list[str] = []
    text = decode(_content(source), options.encoding, notes)
    if not text or text.isspace():
        raise InputError("the file is empty")
    filename = re.sub(r"(\.(gz|bz2|xz))+$", "", os.path.basename(name_of(source)).lower())
    return Document(text, filename, options, notes)


def _content(source: Source) -> bytes | str:
    path = path_of(source)
    if path is not None:
        if source == "" or "\0" in str(path):
            raise InputError("no such file")
        if (size := path.stat().st_size) > limits.MAX_BYTES:
            raise InputError(f"the file has {size:,} bytes, over the limit of {limits.MAX_BYTES:,}")
        with path.open("rb") as file:
            return _unpacked(_read_all(file))
    stream: Any = sys.stdin if source == "-" else source
    if stream is None:
        raise InputError("it is closed")
    try:
        content = _read_all(getattr(stream, "buffer", stream) if source == "-" else stream)
    except UnicodeDecodeError as error:
        raise InputError(f"it is not {error.encoding} text; open it in binary mode, or give its path") from None
    return content if isinstance(content, str) else _unpacked(content)


def _read_all(stream: IO[Any], most: int | None = None) -> Any:
    chunks = [stream.read(_CHUNK)]
    if isinstance(chunks[0], bytes):
        for signature, what in _NOT_TEXT.items():
            if re.match(signature, chunks[0]):
                raise InputError(f"this is {what}")
    size = len(chunks[0])
    while chunks[-1]:
        if size > limits.MAX_BYTES:
            raise InputError(f"the content is over the limit of {limits.MAX_BYTES:,} bytes")
        if most is not None and size > most:
            raise InputError(
                f"the file unpacks to over {limits.MAX_PACKING_RATIO} times its size, which is the limit beyond "
                f"{limits.ALWAYS_UNPACKED:,} bytes; if it is sound, unpack it first"
            )
        chunks.append(stream.read(_CHUNK))
        size += len(chunks[-1])
    return chunks[0][:0].join(chunks)


def _unpacked(data: bytes) -> bytes:
    most = max(limits.ALWAYS_UNPACKED, limits.MAX_PACKING_RATIO * len(data))
    for _ in range(_MOST_LAYERS + 1):
        packer = next((name for name, signature in _PACKERS.items() if re.match(signature, data)), None)
        if packer is None:
            return data
        module = import_module(packer)
        try:
            with module.open(io.BytesIO(data)) as stream:
                data = _read_all(stream, most)
        except (OSError, EOFError, zlib.error, getattr(module, "LZMAError", OSError)) as error:
            raise InputError(f"the compressed data is damaged or cut short ({error})") from None
    raise InputError(f"the file is packed more than {_MOST_LAYERS} times over")
