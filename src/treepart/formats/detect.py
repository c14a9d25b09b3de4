"""Tells the format of a file from its content and its name."""

from treepart.formats.model import Document

SUFFIXES = {".nwk": "newick"}


def detect(document: Document) -> str:
    if document.text.lstrip()[0] in "([":
        return "newick"
    return "edgelist" if any(set(line.strip()) & set(", \t") for line in document.head) else "parents"
