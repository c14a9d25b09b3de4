"""What the names in a table's header say about its columns."""

import re
from collections.abc import Sequence

from treepart.formats.model import Options
from treepart.formats.naming import find_name, plain_name

_KEY = "(id|ids|no|num|number|name|key|code|index|idx)?"
_ID = re.compile(
    rf"ids?|key|(child|node|vertex|tax|taxon|link|reach|river|riv|stream|segment|seg|sub|subbasin|basin){_KEY}"
    r"|comid|hyrivid|hybasid|hydroid|huc[0-9]*|featureid|pid|employee(id)?"
)
_LIKE_ID = re.compile(r".*(id|name|code|key)|names|labels?|index|idx|n|no")
_PARENT = re.compile(
    rf"parent.*|(?!grand|trans|ap|is|has).+parent{_KEY}|p?pid"
    rf"|(manager|mgr|supervisor|boss|reportsto|father|mother|ancestor|predecessor){_KEY}"
    rf"|(padre|pai|père|vater|eltern|vorgänger|ouder|родитель|父节点){_KEY}"
)
_REACH = "(com|riv|river|reach|link|stream|seg|segment|sub|basin|node|hydroseq|huc[0-9]*)"
_DOWNSTREAM = re.compile(
    rf"((next|main)?(dow|down|downstream|ds|dn|to)|next){_REACH}?{_KEY}"
    rf"|(flowsto|drainsto|receiver|successor){_KEY}|(id|reach|link|rchid)(down|dn|ds|downstream)"
)
_ENDS = [
    *[("parent", "child"), ("from", "to"), ("source", "target"), ("source", "destination"), ("source", "dest")],
    *[("source", "sink"), ("src", "dst"), ("src", "dest"), ("src", "tgt"), ("origin", "destination")],
    *[("tail", "head"), ("start", "end"), ("upstream", "downstream"), ("fbus", "tbus"), ("fnode", "tnode")],
    *[("bus0", "bus1"), ("sending", "receiving"), ("inlet", "outlet"), ("usnode", "dsnode"), ("upnode", "dnnode")],
    *[("von", "nach"), ("quelle", "ziel"), ("origen", "destino"), ("origem", "destino"), ("起点", "终点")],
]
_NUMBERED_END = re.compile(r"(node|vertex|bus|id|v|n|end|name|protein|gene|city)([1a])")
_CHILD = re.compile(rf"(child(node)?|hijo|filho|figlio|enfant){_KEY}")
_LETTER = re.compile(r"[^\W\d_]")
_PATH = re.compile(r"(full|file|relative)?(path|pathname)|file|filename|fullname")


def id_rank(name: str, parent: str) -> int:
    """How well a name suits the ids that the column `parent` refers to, from 0 for not at all."""
    plain, above = plain_name(name), plain_name(parent)
    if len(plain) > 1 and above.endswith(plain):  # as tax_id to parent_tax_id
        return (100 if _ID.fullmatch(plain) else 2) + len(plain)
    return 2 if _ID.fullmatch(plain) else 1 if _LIKE_ID.fullmatch(plain) else 0


def names_parent(name: str) -> bool:
    return bool(_PARENT.fullmatch(plain_name(name)))


def _names_downstream(name: str) -> bool:
    return bool(_DOWNSTREAM.fullmatch(plain_name(name)))


def names_child(name: str) -> bool:
    return bool(_CHILD.fullmatch(plain_name(name)))


def parent_columns(names: Sequence[str]) -> list[int]:
    found = [at for at, name in enumerate(names) if names_parent(name) or _names_downstream(name)]
    if any(plain_name(names[at]) != "pid" for at in found):  # beside ppid or parent, a pid is the process itself
        return [at for at in found if plain_name(names[at]) != "pid"]
    return found


def zero_is_no_reach(name: str) -> bool:
    """NHDPlus's flow tables lead from 0 to each headwater, and from each outlet to 0."""
    return plain_name(name).endswith(("comid", "nhdpid", "nhdplusid"))


def path_column(names: Sequence[str]) -> int | None:
    return next((at for at, name in enumerate(names) if _PATH.fullmatch(plain_name(name))), None)


def end_columns(names: Sequence[str]) -> tuple[int, int] | None:
    """Two columns whose names are a pair, such as from_bus and to_bus, or node1 and node2."""
    plain = [plain_name(name) for name in names[:200]]
    joined = " ".join(plain)
    for tail, head in (pair for pair in _ENDS if pair[0] in joined):
        for at, name in enumerate(plain):
            if (name.startswith(tail) or name.endswith(tail)) and (other := name.replace(tail, head, 1)) in plain:
                return at, plain.index(other)
    for at, name in enumerate(plain):
        match = _NUMBERED_END.fullmatch(name)
        other = match[1] + {"1": "2", "a": "b"}[match[2]] if match else "v"
        if (match or name == "u") and other in plain:
            return at, plain.index(other)
    return None


def key_names(row: Sequence[str], options: Options) -> list[str]:
    """The cells that would make this row the header, if any."""
    row = row[:2000]
    if not _LETTER.search("".join(row)):
        return []
    asked = [name for name in (options.id, options.parent) if isinstance(name, str) and not name.isdecimal()]
    if asked and all(found := [find_name(name, row) for name in asked]):
        return [name for name in found if name]
    if ends := end_columns(row):
        return [row[at] for at in ends]
    if (parents := parent_columns(row)) and len(row) > 1:
        return [row[at] for at in parents]
    return [] if (path := path_column(row)) is None else [row[path]]
