"""Checks on the files to be written, made before the work so that none of it is lost to a slip."""

import os
import sys
from collections.abc import Iterable
from contextlib import suppress
from pathlib import Path

from treepart.errors import InputError


def check_targets(targets: Iterable[str | None], inputs: Iterable[str]) -> None:
    """Refuse a target that is an input, is named twice, or cannot be written."""
    sources = [stat for name in inputs if (stat := _stat(name)) is not None]
    seen = set()
    for target in targets:
        if target is None or target == "-" or is_stream(target):
            continue
        if not target or os.path.isdir(target) or target.endswith(("/", os.sep)):
            raise InputError(f"cannot write {target!r}: that names a directory, not a file")
        if os.path.exists(target) and any(os.path.samestat(os.stat(target), source) for source in sources):
            raise InputError(f"{target} is an input, and treepart never overwrites its input; choose another name")
        real = Path(os.path.realpath(target))
        if real in seen:
            raise InputError(f"{target} is named for two outputs")
        seen.add(real)
        if not real.parent.is_dir():
            raise InputError(f"cannot write {target}: there is no directory {os.path.dirname(target) or real.parent}")
        if not os.access(real.parent, os.W_OK) or (real.exists() and not os.access(real, os.W_OK)):
            raise InputError(f"cannot write {target}: permission denied")


def check_folder(folder: str) -> None:
    """Refuse a directory that could be neither made nor written in."""
    path = Path(folder).absolute()
    nearest = next(place for place in (path, *path.parents) if place.exists())
    if not nearest.is_dir():
        raise InputError(f"cannot write into {folder}: {nearest} is a file, not a directory")
    if not os.access(nearest, os.W_OK):
        raise InputError(f"cannot write into {folder}: permission denied")


def is_stream(path: str) -> bool:
    """Whether `path` is a pipe or a device."""
    return os.path.exists(path) and not os.path.isfile(path) and not os.path.isdir(path)


def _stat(name: str) -> os.stat_result | None:
    with suppress(OSError, ValueError, AttributeError):  # the reader will report a missing input
        return os.fstat(sys.stdin.fileno()) if name == "-" else os.stat(name)
    return None
