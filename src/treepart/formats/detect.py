"""Tells the format of a file: by a signature in its content, else by its name, else by the shape of its lines."""

import re

from treepart.errors import InputError
from treepart.formats import dot, metis, paths, pytest_ids, rapid, swc
from treepart.formats.cells import BLANKS, Cells, without_comments
from treepart.formats.dialect import delimiter_of
from treepart.formats.layout import named_header
from treepart.formats.model import Document, shown
from treepart.formats.numerals import is_number

SUFFIXES = {
    **dict.fromkeys([".nwk", ".nw", ".newick", ".nhx", ".treefile", ".contree", ".dnd"], "newick"),
    **dict.fromkeys([".nex", ".nexus", ".nxs"], "nexus"),
    **dict.fromkeys([".swc", ".eswc"], "swc"),
    **dict.fromkeys([".metis", ".graph", ".mgraph", ".chaco"], "metis"),
    **dict.fromkeys([".gr", ".td"], "pace"),
    **dict.fromkeys([".dot", ".gv"], "dot"),
    **dict.fromkeys([".json", ".jsonl", ".ndjson"], "json"),
    **dict.fromkeys([".edgelist", ".edges", ".el", ".ncol", ".tsv"], "csv"),
    **{".phyloxml": "phyloxml", ".graphml": "graphml", ".gml": "gml", ".dmp": "ncbi", ".parents": "parents"},
}
_SIGNATURES = {
    "nexus": r"\s*#nexus",
    "dot": rf"{dot.FILLER}(strict\s+)?(di)?graph\b{dot.FILLER}(\"([^\"\\]|\\.)*+\"|[^\s{{\[,;]++)?{dot.FILLER}\{{",
    "gml": r"(\s++|#.*+|(?!graph\b)\w++[ \t]++(\"[^\"]*+\"|[\d.]++)(?=\s))*+graph\s*\[",
    "pace": r"(\s++|[c#%](?!\S).*+|[#%].*+)*+(p[ \t]+[a-z]\S*|s[ \t]+td)[ \t]+\d+[ \t]+\d+",
    "ncbi": r"([^\d\n].*\n|\n){0,5}\d+(\t\|\t|[ \t]+\|[ \t]+(?=\d+[ \t]+\|[ \t]+[a-z ]+[ \t]\|))",
}
_UNREAD = {
    r"%%MatrixMarket": "a Matrix Market file; read it with scipy.io.mmread and Tree.from_scipy",
    r"\*(vertices|network)\b": "a Pajek file; read it with networkx.read_pajek and Tree.from_networkx",
    r">\S.*\n[A-Z*-]{10}": "a FASTA file of sequences, not a tree",
    r"\.:\n": "the output of ls -R; list the paths with find instead",
    r"version https://git-lfs": "a Git LFS pointer; fetch the file with git lfs pull",
    r"(.*\n){1,3}[│├└|`][─-]{2} ": "a drawing of a tree; list the paths instead, with find or tree -J",
}
_JSON_START = re.compile(r"(\s++|//.*+)*+(\{\s*+[\"}]|\[\s*+([\[{\"\]]|null|-?\d+\s*(,|\]\s*$)))")
_NEWICK_START = re.compile(r"(\s++|#.*+|\[[^\]]*+\])*+\(")
_XML_ROOT = re.compile(
    r"(?s)(?:\s++|<\?.*?\?>|<!--.*?-->|<!DOCTYPE(?:[^\[>]|\[.*?\])*+>)*+<(?:[\w.-]+:)?([\w.-]+)[\s>/]"
)


def detect(document: Document) -> str:
    found = _by_signature(document)
    if found is not None:
        return found
    named = SUFFIXES.get(document.suffix)
    if named not in (None, "csv") and not (named in ("metis", "pace") and _has_only_pairs(document)):
        return named
    if not document.head:
        raise InputError("there is no tree in the file: it holds only comments")
    if document.options.id is not None or document.options.parent is not None:
        return "csv"
    return _by_shape(document)


def _by_signature(document: Document) -> str | None:
    start = document.text[:200_000]
    for name, signature in _SIGNATURES.items():
        if re.match(signature, start, re.IGNORECASE):
            return name
    for signature, what in _UNREAD.items():
        if re.match(signature, start.lstrip()[:2000], re.IGNORECASE):
            raise InputError(f"this is {what}")
    if start.lstrip().startswith("<") and (root := _XML_ROOT.match(start)):
        if root[1].lower() in ("phyloxml", "phylogeny", "graphml"):
            return "graphml" if root[1].lower() == "graphml" else "phyloxml"
        if re.search(r"</|/>", start):
            raise InputError(f"this is XML with the root {shown(root[1])}, but only phyloXML and GraphML are read")
    if _NEWICK_START.match(start) and document.suffix not in (".json", ".edgelist", ".edges"):
        pairs = len(document.head) > 1 and all(re.fullmatch(r" *\([^():;]*\),? *", line) for line in document.head)
        if pairs and document.suffix not in SUFFIXES:
            return "csv"
        if document.suffix != ".csv" or re.search(r"[):][^,;\n]*;\s*$", document.text[-200:]):
            return "newick"
    if _JSON_START.match(start):
        return "json"
    if re.search(r"(?im)^[ \t]*begin\s+(trees|taxa|data|characters)\s*;", start):
        return "nexus"
    return None


def _by_shape(document: Document) -> str:
    head = [line[:20_000] for line in document.head]
    delimiter = delimiter_of(document)
    cells = Cells.split(without_comments("\n".join(head), inline=delimiter == BLANKS), delimiter, partial=True)
    rows = [cells.row(row) for row in range(len(cells))]
    if "::" in document.text and pytest_ids.TIMED_PHASE.search(document.text):
        return "pytest"
    tests = sum(line.count(".py::") == 1 for line in head)
    if (header := named_header(document, cells)) is not None and len(rows[header]) > 1:
        return "csv"
    if tests and ".py::" not in head[0] and delimiter != BLANKS and len({len(row) for row in rows}) == 1:
        return "csv"  # a table of tests with a header
    if tests and (2 * tests >= len(head) or re.search(r"tests? collected|test session starts", document.text)):
        return "pytest"
    if _ends_as_newick(document):
        return "newick"
    if (numeric := _by_numbers(document, rows, delimiter)) is not None:
        return numeric
    if _lists_paths(document, head, rows, delimiter):
        return "paths"
    if (document.suffix in (".tre", ".tree", ".trees") and "(" in head[0]) or head[0].lstrip().startswith("["):
        return "newick" if "(" in document.text else "json"
    if max(map(len, rows), default=2) == 1 and delimiter == BLANKS:
        if sum(is_number(row[0]) for row in rows) >= len(rows) / 2:
            return "parents"
        raise InputError(f"the format is not known: {shown(head[0].strip())} is no edge, parent or path; try --format")
    return "csv"


def _ends_as_newick(document: Document) -> bool:
    """As after a title or a tree's name. A table with semicolons has them on every line."""
    text = document.text.rstrip()
    if not text.endswith(";") or text.count("(") != text.count(")"):
        return False
    if "(" not in text:
        return text.count(";") == 1 and "\n" not in text and "," not in text
    before_each = text[-100_000:].split(";")[-4:-1]
    return all(")" in part and "," in part for part in before_each)


def _by_numbers(document: Document, rows: list[list[str]], delimiter: str) -> str | None:
    """The formats that hold only numbers, below any title."""
    first = next((at for at, row in enumerate(rows[:10]) if is_number(row[0])), len(rows))
    try:
        numbers = [[float(cell.replace(",", ".")) for cell in row] for row in rows[first:] if row[0][:1] != "#"]
    except ValueError:
        return None
    if not numbers:
        return None
    if "rapid_connect" in document.filename or rapid.fits(numbers):
        return "rapid" if first or delimiter != BLANKS or not metis.fits(document) else "metis"
    if swc.fits(numbers):
        return "swc"
    if first == 0 and delimiter in (BLANKS, "\t") and metis.fits(document):
        return "metis"
    singles = sum(len(row) == 1 for row in numbers)
    if singles > 0.7 * len(numbers) or (len(numbers) == 1 and (len(numbers[0]) > 3 or -1 in numbers[0]) and not first):
        return "parents"
    return None


def _lists_paths(document: Document, head: list[str], rows: list[list[str]], delimiter: str) -> bool:
    form = paths.form_of(document)
    slashed = [line for line in head if "/" in line or "\\" in line]
    if form == "du":
        return _is_du(head, bool(slashed))
    if form is not None:
        return True
    if not slashed:
        return head[0].strip() == "." or all(re.fullmatch(r"[\w-]*(\.[A-Za-z]\w*)+", line) for line in head)
    widths = [len(row) for row in rows]
    if widths.count(1) > 0.7 * len(rows):
        return True
    # Most lines hold the delimiter. In a listing it is part of a name, which other lines show to be a directory.
    lines = {line.rstrip("/") for line in head}
    if sum(line.replace("\\", "/").rstrip("/").rpartition("/")[0] in lines for line in slashed) > len(head) / 3:
        return True
    one_top = len({row[0] for row in rows}) == 1 and "/" not in rows[0][0]  # such as "My Documents/..."
    return delimiter == BLANKS and 2 * len(slashed) > len(head) and (one_top or len(set(widths)) > 1)


def _is_du(head: list[str], has_slashes: bool) -> bool:
    """A number and a word could also be an edge."""
    names = [line.split(maxsplit=1)[-1] for line in head]
    if "." in names or 2 * sum(bool(re.match(r" *[\d.,]+[KMGT]\t\D", line)) for line in head) > len(head):
        return True
    return has_slashes and len(set(names)) == len(names) and not any(is_number(name.split()[0]) for name in names)


def _has_only_pairs(document: Document) -> bool:
    """Edge lists are often saved as .graph or .gr. In METIS, a forest has leaves, with one neighbour."""
    return len(document.head) > 1 and {len(line.split()) for line in document.head} == {2} and not metis.fits(document)
