"""Decodes JSON and JSON Lines, at depths where the standard decoder's recursion gives out."""

import json
import re
from typing import Any

from treepart.errors import InputError
from treepart.formats import limits
from treepart.formats.model import Document, shown

_SPACE = re.compile(r"\s*")


def decode_json(document: Document) -> list[Any]:
    """Each value at the top of the file. Numbers stay as their text."""
    text = re.sub(r"(?m)^[ \t]*//.*", "", document.text) if "//" in document.text else document.text
    decoder = json.JSONDecoder(
        parse_int=str, parse_float=str, parse_constant=str, strict=False, object_pairs_hook=_object
    )
    values, position = [], _skip(text, 0)
    try:
        while position < len(text):
            try:
                value, position = decoder.raw_decode(text, position)
            except RecursionError:
                value, position = _decode_deep(decoder, text, position)
            values.append(value)
            position = _skip(text, position)
    except json.JSONDecodeError as error:
        cause = error.msg.removesuffix(" at").removesuffix(" starting")
        raise InputError(f"line {error.lineno}, column {error.colno}: the JSON is malformed: {cause}") from None
    if not values:
        raise InputError("there is no tree in the file: it holds only comments")
    return values


def _object(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    members = dict(pairs)
    if len(members) < len(pairs):
        key = next((key for key, value in pairs if members[key] is not value and not _same(members[key], value)), None)
        if key is not None:
            raise InputError(f"the key {shown(key)} is repeated in one object, with another value")
    return members


def _same(one: Any, other: Any) -> bool:
    return isinstance(one, str) and one == other


def _skip(text: str, position: int) -> int:
    space = _SPACE.match(text, position)
    return space.end() if space else position


def _decode_deep(decoder: json.JSONDecoder, text: str, position: int) -> tuple[Any, int]:
    open_: list[tuple[str, list[Any]]] = []  # the closing mark and the items; an object's keys and values alternate
    while True:
        position = _skip(text, position)
        mark = text[position : position + 1]
        if mark in ("[", "{"):
            if len(open_) >= limits.MAX_NESTING:
                line = text.count("\n", 0, position) + 1
                raise InputError(f"line {line}: the nesting is deeper than the limit of {limits.MAX_NESTING:,}")
            open_.append(("]" if mark == "[" else "}", []))
            position = _skip(text, position + 1)
            if not text.startswith(open_[-1][0], position):
                continue
        else:
            value, position = decoder.raw_decode(text, position)
            open_[-1][1].append(value)
        while True:
            position = _skip(text, position)
            (closing, items), mark = open_[-1], text[position : position + 1]
            after_key = closing == "}" and len(items) % 2 == 1
            if mark == (":" if after_key else ",") and (not after_key or isinstance(items[-1], str)):
                position += 1
                break
            if mark != closing or after_key:
                raise json.JSONDecodeError(f"Expecting {':' if after_key else ','!r} delimiter", text, position)
            open_.pop()
            value = items if closing == "]" else _object(list(zip(items[::2], items[1::2], strict=True)))
            position += 1
            if not open_:
                return value, position
            open_[-1][1].append(value)
