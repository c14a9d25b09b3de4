"""Trees in JSON: nested objects, flat records, nodes and links, lists of pairs or parents, and mappings."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from treepart.errors import InputError
from treepart.formats import headers, json_nested, parents, paths, pytest_ids
from treepart.formats.cells import Cells, whole_numbers
from treepart.formats.graphs import Graph, from_graphs
from treepart.formats.json_nested import member, scalars, text_of
from treepart.formats.json_text import decode_json
from treepart.formats.layout import Table
from treepart.formats.model import Document, Parsed, listed
from treepart.formats.numerals import is_number, to_numbers
from treepart.formats.table import from_table
from treepart.formats.texts import Texts

_MOST_KEYS = 200


def parse(document: Document) -> Parsed:
    values = decode_json(document)
    if len(values) > 1 and all(json_nested.is_nested(value) for value in values):
        parsed = json_nested.from_objects(values[document.choose_trees(len(values))], document)
        parsed.tree_count = len(values)
    else:
        parsed = _from_value(values[0] if len(values) == 1 else values, document)
    return replace(parsed, format="json")


def _from_value(value: Any, document: Document, depth: int = 0) -> Parsed:
    if isinstance(value, list) and value:
        return _from_list(value, document)
    if not isinstance(value, dict) or not value:
        raise InputError("there is no tree in the file: it needs a list or an object that is not empty")
    if isinstance(member(value, "nodes", "vertices"), list) and isinstance(member(value, "links", "edges"), list):
        return _from_node_link(value, document)
    if isinstance(member(value, "children"), list) or (json_nested.is_nested(value) and not _wraps_records(value)):
        return json_nested.from_objects([value], document)
    if "assignment" in value and "status" in value:
        raise InputError("this is a saved result, not a tree")
    if list(value) in (["parent"], ["parents"]) and depth == 0:
        return _from_value(member(value, "parent", "parents"), document, depth + 1)
    inner = [key for key, item in value.items() if _may_hold_tree(key, item)]
    if len(inner) == 1 and depth < 5:
        document.notes.append(f"the tree was found under the key {inner[0]!r}")
        return _from_value(value[inner[0]], document, depth + 1)
    return _from_mapping(value, document)


def _wraps_records(value: dict[str, Any]) -> bool:
    return (
        any(isinstance(item, list) and _are_linked_records(item) for item in value.values()) and "children" not in value
    )


def _are_linked_records(items: list[Any]) -> bool:
    keys = list({key: None for item in items[:50] if isinstance(item, dict) for key in item})
    nested = any(json_nested.is_nested(item) for item in items[:50])
    return not nested and bool(headers.parent_columns(keys) or headers.end_columns(keys))


def _may_hold_tree(key: str, item: Any) -> bool:
    if isinstance(item, list):
        pairs = key.lower() in ("edges", "links") and bool(item) and isinstance(item[0], list)
        return pairs or any(isinstance(part, dict) for part in item[:1])
    if isinstance(item, dict) and key.lower() in ("graph", "elements") and member(item, "nodes") is not None:
        return True
    return json_nested.is_nested(item) and key.lower() in ("tree", "root", "data", "result", "hierarchy")


def _from_list(items: list[Any], document: Document) -> Parsed:
    if all(isinstance(item, dict) for item in items):
        if any(map(json_nested.is_nested, items)):
            return json_nested.from_objects(items, document)
        return _from_records([scalars(item) for item in items], document)
    if all(isinstance(item, list) and item for item in items):
        rows = [[text_of(cell) for cell in item] for item in items]
        named = bool(headers.key_names(rows[0], document.options)) and len(rows) > 1
        names = rows[0] if named else [str(at + 1) for at in range(max(map(len, rows)))]
        return from_table(Table(Cells.of_records(rows[named:]), names, named), document)
    if any(isinstance(item, list | dict) for item in items):
        raise InputError("the list at the top mixes kinds of items: it must hold objects, pairs, parents or paths")
    texts = ["-1" if item is None else text_of(item) for item in items]
    if is_number(texts[0]):
        return parents.from_numbers(whole_numbers(Texts.of(texts), "the parent", _item), _item)
    return _from_names(texts, None, document)


def _from_records(records: Sequence[dict[str, str]], document: Document) -> Parsed:
    names = list({key: None for record in records for key in record})[:_MOST_KEYS]
    if not names:
        raise InputError("there is no tree in the file: its records hold no ids")
    rows = [[record.get(name, "") for name in names] for record in records]
    return from_table(Table(Cells.of_records(rows), names, True), document)


def _from_mapping(value: dict[str, Any], document: Document) -> Parsed:
    keys, items = list(value), list(value.values())
    if all(isinstance(item, list) for item in items):
        if len({len(item) for item in items}) == 1 and headers.key_names(keys, document.options):
            rows = [dict(zip(keys, map(text_of, row), strict=True)) for row in zip(*items, strict=True)]
            return _from_records(rows, document)
        if not any(isinstance(part, list | dict) for item in items for part in item):
            pairs = [[key, text_of(child)] for key in keys for child in value[key] or [""]]
            return from_table(Table(Cells.of_records(pairs), ["source", "target"], True), replace(document, notes=[]))
    if all(isinstance(item, dict) for item in items):
        if headers.key_names(keys, document.options) and all(list(item) == list(items[0]) for item in items):
            rows = [{key: text_of(value[key][row]) for key in keys} for row in items[0]]  # as pandas writes columns
            if any(map(any, (row.values() for row in rows))):
                return _from_records(rows, document)
        if _are_linked_records(
            [scalars(item) for item in items[:50] if not any(isinstance(v, dict) for v in item.values())]
        ):
            return _from_records([{"id": key} | scalars(value[key]) for key in keys], document)
    if any(isinstance(item, dict) for item in items) and json_nested.is_key_tree(value):
        return json_nested.from_keys(value)
    if not any(isinstance(item, list | dict) for item in items):
        texts = list(map(text_of, items))
        if all(map(is_number, texts)) and any("::" in key or "/" in key for key in keys):
            return _from_names(keys, texts, document)
        if member(value, "name", "id") is not None and not set(texts) & set(keys):
            return json_nested.from_objects([value], document)
        if set(texts) & set(keys) or len(set(texts)) < len(texts):
            return _from_records([{"id": key, "parent": text} for key, text in zip(keys, texts, strict=True)], document)
    raise InputError(
        "no tree was found: expected objects with 'children', records with an id and a parent, or 'nodes' and "
        f"'links'. The keys at the top are {listed(keys, 10)}"
    )


def _from_names(names: list[str], numbers: list[str] | None, document: Document) -> Parsed:
    if any("::" in name for name in names):
        return pytest_ids.from_ids(names, to_numbers(numbers, "the duration", _item) if numbers else None, _item)
    if not any("/" in name for name in names):
        raise InputError("no tree was found: a list of strings must hold paths or test ids")
    rows = [[name, numbers[at]] if numbers else [name] for at, name in enumerate(names)]
    return paths.from_table(Table(Cells.of_records(rows), ["path", "size"][: len(rows[0])], True), 0, [])


def _from_node_link(value: dict[str, Any], document: Document) -> Parsed:
    graph = Graph()
    nodes, links = member(value, "nodes", "vertices"), member(value, "links", "edges")

    def place(position: int) -> str:
        return f"node {position + 1}" if position >= 0 else f"link {-position}"

    for at, node in enumerate(nodes):
        attributes = _attributes(node) if isinstance(node, dict) else {"id": text_of(node)}
        name = member(attributes, "id", "key", "name", "label")
        graph.add_vertex(str(at) if name is None else name, at, place, attributes)
    for at, link in enumerate(links, 1):
        pair = dict(zip(("source", "target"), map(text_of, link), strict=False)) if isinstance(link, list) else {}
        attributes = _attributes(link) if isinstance(link, dict) else pair
        keys = list(attributes)
        if (ends := headers.end_columns(keys)) is None:
            raise InputError(f"link {at} has no source and target")
        graph.add_edge(attributes.pop(keys[ends[0]]), attributes.pop(keys[ends[1]]), -at, attributes)
    ends_named, names = {*graph.tails, *graph.heads}, list(graph.numbers)
    if not ends_named & set(names) and ends_named <= set(
        map(str, np.arange(len(names)))
    ):  # links by position, as in d3
        graph.tails, graph.heads = ([names[int(end)] for end in side] for side in (graph.tails, graph.heads))
    return from_graphs("json", [graph], document, place)


def _attributes(item: dict[str, Any]) -> dict[str, str]:
    """Cytoscape and graphology keep them one level down."""
    inner = member(item, "data", "attributes")
    return (scalars(inner) if isinstance(inner, dict) else {}) | scalars(item)


def _item(index: int) -> str:
    return f"item {index + 1}"
