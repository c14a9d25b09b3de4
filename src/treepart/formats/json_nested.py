"""JSON in which each vertex holds its children."""

from functools import partial
from typing import Any

import numpy as np

from treepart.errors import InputError
from treepart.formats.graphs import Items
from treepart.formats.model import Document, Parsed, listed, shown
from treepart.formats.naming import find_name
from treepart.formats.numerals import to_numbers

_CHILDREN = ("children", "_children", "branchset", "kids", "contents", "subtrees", "child", "nodes", "items")
_SIDES = ("left", "right")
_NAMES = ("name", "id", "label", "title", "text", "key")


def member(record: dict[str, Any], *keys: str) -> Any:
    """The value under the first of the keys that the record has, in any letter case."""
    lowered = {key.lower(): value for key, value in record.items()}
    return next((lowered[key] for key in keys if lowered.get(key) is not None), None)


def text_of(value: Any) -> str:
    """Numbers are text already. networkx writes a tuple that names a node as a list."""
    if isinstance(value, list) and all(isinstance(part, str) for part in value):
        return ",".join(value)
    return value if isinstance(value, str) else str(value).lower() if isinstance(value, bool) else ""


def scalars(record: dict[str, Any]) -> dict[str, str]:
    return {key: text_of(value) for key, value in record.items() if not isinstance(value, dict)}


def fields(record: dict[str, Any]) -> dict[str, str]:
    """With those that GeoJSON, Cytoscape and others keep one level down. An object with an id stands for that id."""
    inner = member(record, "properties", "attributes", "data", "fields")
    merged = (inner if isinstance(inner, dict) else {}) | record
    references = {
        key: member(value, "id") for key, value in merged.items() if isinstance(value, dict) and value is not inner
    }
    return scalars(merged) | {key: value for key, value in references.items() if isinstance(value, str)}


def recurring_key(record: dict[str, Any]) -> str | None:
    """The key under which an object holds others that use it again, such as "subcategories" or "dependencies"."""
    for key, value in record.items():
        below = value.values() if isinstance(value, dict) else value if isinstance(value, list) else []
        if any(isinstance(child, dict) and isinstance(child.get(key), type(value)) for child in below):
            return key if all(isinstance(child, dict) for child in below) and any(scalars(record).values()) else None
    return None


def is_nested(value: Any) -> bool:
    """Whether an object holds other objects as its children."""
    return isinstance(value, dict) and any(isinstance(child, dict) for child in _children(value, strict=False))


def from_objects(roots: list[Any], document: Document, children_key: str = "children") -> Parsed:
    """Vertices in preorder. A child that is no object is a leaf with that name."""
    if document.options.parent is not None:
        raise InputError("--parent names a column of flat records, but this JSON is nested")
    parents: list[int] = []
    items = Items()
    waiting = [(root, -1) for root in reversed(roots)]
    while waiting:
        value, parent = waiting.pop()
        if isinstance(value, list):
            raise InputError(f"a child of vertex {parent} is a list, where an object or a name should be")
        record = value if isinstance(value, dict) else {"name": value}
        vertex = items.add(0, {key: text for key, text in record.items() if isinstance(text, str)})
        parents.append(parent)
        waiting += [(child, vertex) for child in reversed(_children(record, children_key))]
    keys = list(items.attributes)
    labels = [""] * len(parents)
    for wanted in reversed(_NAMES) if document.options.id is None else [document.options.id]:
        key = find_name(wanted, keys)
        if key is None and document.options.id is not None:
            raise InputError(f"--id: there is no key {shown(str(wanted))}; the keys are {listed(keys)}")
        for vertex, label in items.attributes.get(key or "", {}).items():
            labels[vertex] = label
    parsed = Parsed("json", np.array(parents), labels)

    def place(vertex: int) -> str:
        return f"vertex {shown(labels[vertex]) if labels[vertex] else vertex}"

    for key in keys:
        parsed.vertex_columns[key] = partial(lambda key: to_numbers(items.texts(key), shown(key), place), key)
    return parsed


def is_key_tree(value: dict[str, Any]) -> bool:
    """Whether the top looks like {"a": {"b": {}, "c": null}}, rather than like settings."""
    return all(isinstance(item, dict) or item is None for item in value.values())


def from_keys(value: dict[str, Any]) -> Parsed:
    """Each key is a vertex, and holds an object or a list of its children, or a leaf's value."""
    parents: list[int] = []
    labels: list[str] = []
    values: list[str] = []
    waiting: list[tuple[str, Any, int]] = [(key, item, -1) for key, item in reversed(value.items())]
    while waiting:
        key, item, parent = waiting.pop()
        if isinstance(item, list) and any(isinstance(part, list | dict) for part in item):
            raise InputError(f"no tree was found: {shown(key)} holds a list of objects, but not under 'children'")
        below = item if isinstance(item, dict) else dict.fromkeys(map(text_of, item)) if isinstance(item, list) else {}
        waiting += [(name, child, len(parents)) for name, child in reversed(below.items())]
        parents.append(parent)
        labels.append(key)
        values.append(item if isinstance(item, str) else "")
    parsed = Parsed("json", np.array(parents), labels)
    if any(values):
        parsed.vertex_columns["value"] = partial(to_numbers, values, "the value", lambda at: f"key {shown(labels[at])}")
    return parsed


def _children(record: dict[str, Any], children_key: str = "children", *, strict: bool = True) -> list[Any]:
    found: list[Any] = []
    for key, value in record.items():
        name = "children" if key == children_key else key.lower()
        if isinstance(value, list) and name in _CHILDREN:
            if name == "children" or all(isinstance(child, dict) for child in value):
                found += [child for child in value if child is not None]
        elif isinstance(value, dict) and (name in _SIDES or name == "child"):
            found.append(value)
        elif isinstance(value, dict) and name == "children":  # children by name
            if not all(isinstance(child, dict) for child in value.values()):
                found.append(value)
            else:
                found += [{"name": label} | child for label, child in value.items()]
        elif strict and name == "children" and value not in (None, False, "", "0"):
            raise InputError(f"'children' is {shown(str(value))} in one object, where a list should be")
    return found
