"""One list of names for each group, as `tar -T`, `rsync --files-from` and `pytest @FILE` take them."""

import re
from pathlib import Path

from treepart.atomic import replacing
from treepart.errors import InputError
from treepart.formats.model import shown
from treepart.formats.write.model import Split
from treepart.tree import Tree
from treepart.views import members, plural

LIST_NAME = re.compile(r"group-\d+\.txt")


def check_members(tree: Tree, *, null: bool) -> None:
    """Refuse a name that would be read back as two."""
    labels = map(str, tree.labels or ())
    if not null and (broken := next((label for label in labels if "\n" in label or "\r" in label), None)):
        raise InputError(f"the name {shown(broken)} holds a line break, so it cannot stand in a list; add --null")


def write_members(split: Split, folder: Path, *, null: bool = False) -> list[str]:
    """Write `group-0.txt` and so on, and return what the user should know about them.

    A directory or a test module stands for all that is below it, and the inner nodes of a phylogeny are not
    taxa, so of these kinds of tree only the leaves are listed.
    """
    kind = split.reading.kind
    wanted = split.wanted("all" if kind == "graph" else "leaves")
    groups = [
        list(map(str, names)) for names in members(split.tree, split.assignment, len(split.result.limits), wanted)
    ]
    folder.mkdir(parents=True, exist_ok=True)
    paths = [folder / f"group-{number}.txt" for number in range(len(groups))]
    end = "\0" if null else "\n"
    for path, names in zip(paths, groups, strict=True):
        lines = map(_as_path, names) if kind == "paths" else names
        with replacing(path) as file:  # a file name that is not UTF-8 gets its own bytes back
            file.write("".join(line + end for line in lines).encode(errors="surrogateescape"))

    notes = []
    if empty := [path.name for path, names in zip(paths, groups, strict=True) if not names]:
        notes.append(f"nothing is listed in {plural(len(empty), 'file')}, such as {empty[0]}")
    if stale := {path for path in folder.iterdir() if LIST_NAME.fullmatch(path.name)}.difference(paths):
        notes.append(f"{folder} still holds {plural(len(stale), 'list')} of an earlier run, such as {min(stale).name}")
    if kind == "paths" and not null and any("\\" in name for names in groups for name in names):
        notes.append("some names hold a backslash, so give tar --verbatim-files-from before -T")
    if kind == "paths" and not split.tree._unit_weights and split.tree.weights[~wanted].any():
        notes.append(
            "directories have sizes of their own here, but only the entries with nothing below them are listed"
        )
    return notes


def _as_path(name: str) -> str:
    """tar takes a line that starts with - for an option, and rsync one with # or ; for a comment."""
    return f"./{name}" if name[0] in "-#;" or name[0].isspace() else name
