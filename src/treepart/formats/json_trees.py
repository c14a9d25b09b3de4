"""Trees in JSON: nested objects, flat records, nodes and links, lists of pairs or parents, and mappings."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from treepart.errors import InputError
from treepart.formats import headers, json_graphs, json_nested, newick, parents, paths, pytest_ids
from treepart.formats.cells import Cells, whole_numbers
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
    if json_graphs.is_graph(value):
        return json_graphs.from_graph(value, document)
    if (special := _from_known_program(value, document)) is not None:
        return special
    if isinstance(member(value, "children"), list) or (json_nested.is_nested(value) and not _wraps_records(value)):
        return json_nested.from_objects([value], document)
    if "assignment" in value and "status" in value:
        raise InputError("this is a saved result, not a tree")
    if list(value) in (["parent"], ["parents"]) and depth == 0:
        return _from_value(member(value, "parent", "parents"), document, depth + 1)
    if (key := json_nested.recurring_key(value)) is not None:
        document.notes.append(f"the children were found under the key {key!r}")
        return json_nested.from_objects([value], document, key)
    inner = [key for key, item in value.items() if _may_hold_tree(key, item)]
    if len(inner) == 1 and depth < 5:
        document.notes.append(f"the tree was found under the key {inner[0]!r}")
        return _from_value(value[inner[0]], document, depth + 1)
    return _from_mapping(value, document)


def _from_known_program(value: dict[str, Any], document: Document) -> Parsed | None:
    text, tests, columns, rows = (
        member(value, *keys) for keys in (["newick", "tree"], ["tests"], ["columns"], ["data"])
    )
    if isinstance(text, str) and text.lstrip().startswith("("):  # jplace, and the Open Tree of Life
        return newick.parse(replace(document, text=text))
    if isinstance(tests, list) and tests and all(isinstance(test, dict) for test in tests) and "setup" in tests[0]:
        phases = [(test, test.get(phase)) for test in tests for phase in ("setup", "call", "teardown")]
        timed = [(test.get("nodeid"), phase.get("duration")) for test, phase in phases if isinstance(phase, dict)]
        return _from_names([text_of(name) for name, _ in timed], [text_of(time) for _, time in timed], document)
    if isinstance(columns, list) and isinstance(rows, list) and all(isinstance(row, list) for row in rows):
        return _from_records([scalars(dict(zip(map(text_of, columns), row, strict=False))) for row in rows], document)
    return None


def _wraps_records(value: dict[str, Any]) -> bool:
    return (
        any(isinstance(item, list) and _are_linked_records(item) for item in value.values()) and "children" not in value
    )


def _are_linked_records(items: list[Any]) -> bool:
    keys = list({key: None for item in items[:50] if isinstance(item, dict) for key in item})
    nested = any(json_nested.is_nested(item) for item in items[:50])
    return not nested and bool(headers.parent_columns(keys) or headers.end_columns(keys) or _child_pairs(items))


def _child_pairs(items: list[Any]) -> list[list[str]]:
    """The parent and the child in each edge, if these are records that list their children by id."""
    records = [item for item in items if isinstance(item, dict)]
    if not any(isinstance(member(record, "children"), list) for record in records[:1000]):
        return []
    pairs, ids = [], set()
    for record in records:
        ids.add(own := text_of(member(record, "id", "name", "key")))
        children = member(record, "children")
        pairs += [[own, text_of(child)] for child in children] if isinstance(children, list) else []
    return pairs if ids.intersection(child for _, child in pairs if child) else []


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
            summed = items[-1].get("type") == "report" and "directories" in items[-1]  # by tree -J
            return json_nested.from_objects(items[:-1] if summed else items, document)
        if key := next(filter(None, map(json_nested.recurring_key, items[:1000])), None):
            document.notes.append(f"the children were found under the key {key!r}")
            return json_nested.from_objects(items, document, key)
        return _from_objects(items, document)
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


def _from_objects(items: list[dict[str, Any]], document: Document) -> Parsed:
    records = [json_nested.fields(item) for item in items]
    keys = list({key: None for record in records[:1000] for key in record})
    if document.options.parent is None and not headers.parent_columns(keys) and (pairs := _child_pairs(items)):
        return json_graphs.from_graph({"nodes": items, "links": pairs}, document)
    return _from_records(records, document)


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
        records = [{"id": key} | value[key] for key in keys]
        flat = [record for record in records if not any(isinstance(part, dict) for part in record.values())]
        if _are_linked_records(flat):
            return _from_objects(records, document)
        if any(items) and all(item.keys() <= value.keys() for item in items):  # networkx's dict of dicts
            links = [{"source": key, "target": end} | _own(own) for key in keys for end, own in value[key].items()]
            return json_graphs.from_graph({"nodes": keys, "links": links}, document)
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


def _own(attributes: Any) -> dict[str, Any]:
    return attributes if isinstance(attributes, dict) else {"weight": attributes}


def _item(index: int) -> str:
    return f"item {index + 1}"
