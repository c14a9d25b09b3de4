"""Tells the format of a file: by a signature in its content, else by its name, else by the shape of its lines."""

import re

from treepart.errors import InputError
from treepart.formats import dot, listings, lookalikes, metis, pytest_ids, rapid, swc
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
_TREE_LINE = re.compile(r" *\([^,\n]*,.*\)[^,;]*; *")
_WHOLE = re.compile(r"-?[0-9]+")
_PAIR = re.compile(r"[0-9]+[ \t][0-9]+")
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
    lookalikes.refuse_by_start(document)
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
    if ";" in start and re.search(r"(?im)^[ \t]*begin\s+(trees|taxa|data|characters)\s*;", start):
        return "nexus"
    return None


def _by_shape(document: Document) -> str:
    head = [line[:20_000] for line in document.head]
    if len(head) > 2 and all(map(_WHOLE.fullmatch, head)):
        return "parents"
    if all(map(_PAIR.fullmatch, head)) and "rapid_connect" not in document.filename and _has_only_pairs(document):
        return "csv"
    if pytest_ids.is_report(document):
        return "pytest"
    delimiter = delimiter_of(document)
    cells = Cells.split(without_comments("\n".join(head), inline=delimiter == BLANKS), delimiter, partial=True)
    if (header := named_header(document, cells)) is not None and cells.widths[header] > 1:
        return "csv"
    rows = cells.first_rows(len(cells))
    tests = sum(line.count(".py::") == 1 for line in head)
    if tests and ".py::" not in head[0] and delimiter != BLANKS and len({len(row) for row in rows}) == 1:
        return "csv"  # a table of tests with a header
    if tests and 2 * tests >= len(head):
        return "pytest"
    if _ends_as_newick(document) or any(map(_TREE_LINE.fullmatch, head[:2])):
        return "newick"
    if (numeric := _by_numbers(document, rows, delimiter)) is not None:
        return numeric
    if _lists_paths(document, head, rows, delimiter):
        return "paths"
    lookalikes.refuse_by_rows(rows)
    if (document.suffix in (".tre", ".tree", ".trees") and "(" in head[0]) or head[0].lstrip().startswith("["):
        return "newick" if "(" in document.text else "json"
    if max(map(len, rows), default=2) == 1 and delimiter == BLANKS and "->" not in head[-1]:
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
    lookalikes.refuse_by_numbers(numbers)
    singles = sum(len(row) == 1 for row in numbers)
    if singles > 0.7 * len(numbers) or (len(numbers) == 1 and (len(numbers[0]) > 3 or -1 in numbers[0]) and not first):
        return "parents"
    return None


def _lists_paths(document: Document, head: list[str], rows: list[list[str]], delimiter: str) -> bool:
    slashed = [line for line in head if "/" in line or "\\" in line]
    if not slashed and (delimiter == "," or not re.search(r"[^\d\s]", "".join(head))):
        return False
    entries = listings.first_lines(document)
    form = listings.form_of(entries)
    if form == "du":
        return _is_du(entries, bool(slashed))
    if form is not None:
        return form != "size last" or delimiter == BLANKS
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
    in_names = all("/" in row[0] and "/" not in row[-1] for row in rows)  # such as "photos/my cat.jpg"
    return delimiter == BLANKS and 2 * len(slashed) > len(head) and (one_top or in_names or len(set(widths)) > 1)


def _is_du(head: list[str], has_slashes: bool) -> bool:
    """A number and a word could also be an edge."""
    names = [line.split(maxsplit=1)[-1] for line in head]
    if "total" in names[-1:] and any(re.search(r"\.[a-z]", name) for name in names):
        return True
    if "." in names or 2 * sum(bool(re.match(r" *[\d.,]+[KMGT]\t\D", line)) for line in head) > len(head):
        return True
    blocks = len(head) > 2 and all(
        "\t" in line and re.match(r"[0-9]*([02468][048]|[13579][26])\t|[048]\t", line) for line in head
    )
    return (
        (has_slashes or blocks)
        and len(set(names)) == len(names)
        and not any(is_number(name.split()[0]) for name in names)
    )


def _has_only_pairs(document: Document) -> bool:
    """Edge lists are often saved as .graph or .gr. In METIS, a forest has leaves, with one neighbour."""
    return len(document.head) > 1 and {len(line.split()) for line in document.head} == {2} and not metis.fits(document)
