"""A real directory, with each file weighed in bytes. Symbolic links are leaves, and are not followed."""

import os
from operator import attrgetter

import numpy as np

from treepart.formats.model import Parsed, shown
from treepart.views import plural


def walk(top: str, notes: list[str]) -> Parsed:
    parents, labels, sizes, unread = [-1], [top], [0], []
    waiting = [(entry, 0) for entry in _entries(top)]
    while waiting:
        entry, parent = waiting.pop()
        parents.append(parent)
        labels.append(entry.name if top == "." and parent == 0 else os.path.join(labels[parent], entry.name))
        sizes.append(0)
        try:
            if entry.is_dir(follow_symlinks=False):
                waiting += [(child, len(labels) - 1) for child in _entries(entry.path)]
            elif entry.is_file(follow_symlinks=False):
                sizes[-1] = entry.stat(follow_symlinks=False).st_size
        except OSError:
            unread.append(labels[-1])
    if unread:
        notes.append(f"{plural(len(unread), 'path')} could not be read and count as empty, such as {shown(unread[0])}")
    parsed = Parsed("directory", np.array(parents), labels, "paths", weight="size", counted="bytes")
    parsed.vertex_columns["size"] = lambda: np.array(sizes, dtype=np.int64)
    return parsed


def _entries(path: str) -> list[os.DirEntry[str]]:
    """In falling order of name, so that a stack gives them back sorted on any file system."""
    with os.scandir(path) as entries:
        return sorted(entries, key=attrgetter("name"), reverse=True)
