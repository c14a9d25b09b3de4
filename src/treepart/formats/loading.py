"""From a source to a tree: decode, choose the reader, and weigh what it found."""

from dataclasses import replace
from importlib import import_module
from numbers import Integral

from treepart.errors import InputError
from treepart.formats import READERS, Source, directory
from treepart.formats.detect import SUFFIXES, detect
from treepart.formats.model import Document, Options, Parsed, Reading
from treepart.formats.source import faults_named, name_of, open_document, path_of
from treepart.formats.weighing import weigh

_WITH_NAMED_ENDS = ("edgelist", "table", "json")


def load(source: Source, options: Options | None = None) -> Reading:
    """As `treepart.read`, with all that was learnt about the file."""
    options = _checked(options or Options())
    path = path_of(source)
    with faults_named(source):
        if path is not None and source != "" and path.is_dir():
            document = Document("", options=options)
            parsed = _walk(str(path), document)
        else:
            document = open_document(source, options)
            parsed = _parse(document)
        _refuse_unused(options, parsed)
        tree, counted, costed = weigh(parsed, options, document.notes)
    return Reading(
        tree=tree,
        name=name_of(source),
        format=parsed.format,
        kind=parsed.kind,
        counted=counted,
        costed=costed,
        columns=tuple(parsed.vertex_columns | parsed.edge_columns),
        notes=tuple(document.notes),
        length_column=parsed.edge_columns.get("length") if parsed.kind == "phylogeny" else None,
    )


def _parse(document: Document) -> Parsed:
    module, function = READERS[document.options.format or detect(document)].split(".")
    parsed: Parsed = getattr(import_module(f"treepart.formats.{module}"), function)(document)
    return parsed


def _walk(top: str, document: Document) -> Parsed:
    if document.options.format not in (None, "paths"):
        raise InputError(f"this is a directory, not a {document.options.format} file")
    return directory.walk(top, document.notes)


def _checked(options: Options) -> Options:
    if options.format is not None:
        name = str(options.format).lower().lstrip(".")
        name = {"directory": "paths", "edges": "edgelist"}.get(name, name)
        name = name if name in READERS else SUFFIXES.get(f".{name}", name)
        if name not in READERS:
            raise InputError(f"unknown format {options.format!r}; the formats are {', '.join(READERS)}")
        options = replace(options, format=name)
    if options.tree not in (None, "all") and (not isinstance(options.tree, Integral) or int(options.tree) < 1):
        raise InputError(f"tree must be a number from 1, or 'all', not {options.tree!r}")
    for option in ("weight", "cost", "id", "parent"):
        if not isinstance(value := getattr(options, option), str | Integral | None):
            raise InputError(f"{option} must be the name or position of a column, not {type(value).__name__}")
    if not isinstance(options.encoding, str | None):
        raise InputError(f"unknown encoding {options.encoding!r}")
    return options


def _refuse_unused(options: Options, parsed: Parsed) -> None:
    if options.tree not in (None, "all") and int(options.tree) > parsed.tree_count:
        raise InputError(f"there is no tree {options.tree}: the file holds one tree or forest")
    if (options.id is not None or options.parent is not None) and parsed.format not in _WITH_NAMED_ENDS:
        raise InputError(f"--id and --parent name the columns of a table, but the format here is {parsed.format}")
