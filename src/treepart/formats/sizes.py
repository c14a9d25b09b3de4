"""The sizes in a listing: plain numbers, or with a unit as du -h prints them."""

import re

import numpy as np

from treepart.arrays import Numbers
from treepart.errors import InputError
from treepart.formats.hierarchy import Hierarchy
from treepart.formats.model import Place, shown
from treepart.units import MAX_TOTAL

SIZE = r"[0-9]{1,19}(?:[.,][0-9]{1,19}){0,6}(?: ?[KMGTPE]i?B?|[kB]B?| Bytes?)?"


def is_size(text: str) -> bool:
    return re.fullmatch(SIZE, text) is not None


def to_sizes(texts: list[str], place: Place) -> Numbers:
    amounts = []
    for entry, text in enumerate(texts):
        amount = int(text) if text.isdecimal() and len(text) < 20 else _in_bytes(text or "0")
        if amount is None or amount > MAX_TOTAL:
            raise InputError(f"{place(entry)}: the size is {shown(text)}, which is not a number from 0 to 2^62")
        amounts.append(amount)
    return np.array(amounts, dtype=np.int64)


def own_sizes(found: Hierarchy, sizes: Numbers, notes: list[str]) -> Numbers:
    """What each vertex holds by itself. Where every directory's size covers all beneath it, that is a total."""
    totals = found.spread(sizes).tolist()
    listed, parents = set(found.vertices.tolist()), found.parents.tolist()
    beneath, entries = [0] * len(totals), [0] * len(totals)
    for vertex in range(len(totals) - 1, 0, -1):
        beneath[parents[vertex]] += totals[vertex] if vertex in listed else beneath[vertex]
        entries[parents[vertex]] += 1 if vertex in listed else entries[vertex]
    directories = [vertex for vertex in listed if beneath[vertex]]
    # du rounds each size up, by a block or, with -h, by up to a tenth.
    if not directories or any(8 * (totals[vertex] + entries[vertex]) < 7 * beneath[vertex] for vertex in directories):
        return np.array(totals)
    notes.append("each directory's size was taken as a total, as du prints it, and its children's taken off")
    return np.array([max(total - below, 0) for total, below in zip(totals, beneath, strict=True)])


def _in_bytes(text: str) -> int | None:
    text = text.removesuffix(" Bytes").removesuffix(" Byte")
    number = text.rstrip("kKMGTPEiB ")
    unit = text[len(number) :].strip()
    if not unit and re.fullmatch(r"[1-9][0-9]{0,2}([.,][0-9]{3}){1,6}", number):
        return int(re.sub("[.,]", "", number))  # bytes are whole, so these are thousands
    if not is_size(text) or number.count(".") + number.count(",") > 1:
        return None
    base = 1000 if len(unit) == 2 and unit[1] == "B" else 1024  # kB and MB are decimal; K, M and MiB are not
    power: int = base ** "BKMGTPE".index(unit[:1].upper() or "B")
    return round(float(number.replace(",", ".")) * power)
