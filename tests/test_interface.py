"""What programs may rely on. Lines may be added to data/interface.txt, but a release never takes one away.

`python tests/test_interface.py` prints the present interface in that form.
"""

import argparse
import dataclasses
import enum
import inspect
import tempfile
from importlib import import_module
from pathlib import Path

import pytest
from command_line import RIVER, run

import treepart
from treepart import cli, formats, theory

DATA = Path(__file__).parent / "data"
_RETURNED_ONLY = (treepart.Result, treepart.Report, theory.Reduction, theory.StarTree)  # users do not construct these


def parameters(name, function):
    """A line for each parameter, so that a new optional one changes no old line."""
    listed = [p for p in inspect.signature(function).parameters.values() if p.name not in ("self", "cls")]
    for position, parameter in enumerate(listed):
        place = f"argument {position}" if parameter.kind is parameter.POSITIONAL_OR_KEYWORD else "keyword"
        yield f"{name} {place}: {parameter.replace(annotation=parameter.empty)}"


def members(name, cls):
    if issubclass(cls, enum.Enum):
        yield from (f"{name}.{member.name} = {member.value}" for member in cls)
        return
    if issubclass(cls, BaseException):
        yield from (f"{name} is a {base.__name__}" for base in cls.__mro__[1:-2] if base is not Exception)
    elif issubclass(cls, tuple):
        yield f"{name} unpacks as {', '.join(cls._fields)}"
    elif cls not in _RETURNED_ONLY:
        yield from parameters(name, cls)
    for member in {*vars(cls), *inspect.get_annotations(cls)}:
        if not member.startswith("_"):
            yield f"{name}.{member}"
            if inspect.isfunction(value := getattr(cls, member, None)) or inspect.ismethod(value):
                yield from parameters(f"{name}.{member}", value)


def python_interface():
    for module in (treepart, theory):
        for short in module.__all__:
            name, value = f"{module.__name__}.{short}", getattr(module, short)
            yield name
            if inspect.isclass(value):
                yield from members(name, value)
            elif callable(value):
                yield from parameters(name, value)
    yield from (f"treepart.theory option {name}" for name in inspect.get_annotations(theory.methods._Options))
    yield from (f"format {name}" for name in formats.READERS)


def flags(name, parser):
    for action in parser._actions:
        for flag in action.option_strings or [action.dest.upper()]:
            if isinstance(action.choices, dict) and action.nargs == argparse.PARSER:
                for word, subparser in action.choices.items():
                    yield from flags(f"{name} {word}", subparser)
            elif action.choices:
                yield from (f"{name} {flag} {choice}" for choice in action.choices)
            elif flag not in ("-h", "--help"):
                yield f"{name} {flag}{' VALUE' if action.option_strings and action.nargs != 0 else ''}"


def command_interface():
    for command in cli._COMMANDS:
        parser = argparse.ArgumentParser()
        import_module(f"treepart.cli.{command}").add_arguments(parser)
        yield from flags(f"$ {command}", parser)


def json_fields(folder):
    saved = folder / "result.json"
    printed = {
        "split": run("split", RIVER, "--parts", 2, "--output", saved, "--json").json,
        "verify": run("verify", RIVER, saved, "--json").json,
        "info": run("info", RIVER, "--json").json,
        "sweep": run("sweep", RIVER, "--parts", 2, "--json").json[0],
        "batch": run("batch", RIVER, "--parts", 2, "--workers", 1, "--output", folder / "batch", "--json").json,
    }
    return [f"$ {command} --json prints {field}" for command, fields in printed.items() for field in fields]


def interface(folder):
    return {*python_interface(), *command_interface(), *json_fields(folder)}


def test_the_interface_is_the_pinned_one(tmp_path):
    pinned, present = set((DATA / "interface.txt").read_text().splitlines()), interface(tmp_path)
    assert sorted(pinned - present) == [], "programs rely on these"
    assert sorted(present - pinned) == [], "make these private, or add them to data/interface.txt for good"


@pytest.mark.parametrize(
    ("code", "flags"),
    [
        (0, ["--parts", 2]),
        (1, ["--parts", 121]),
        (2, ["--parts", 0]),
        (2, ["--no-such-flag"]),
        (3, ["--parts", 4, "--method", "enumerate", "--time-limit", 1e-9]),
    ],
)
def test_exit_codes(code, flags):
    assert run("split", RIVER, *flags).code == code


@pytest.mark.parametrize(("kind", "parts"), [("counting", 3), ("pieces", 4), ("prices", 12)])
def test_saved_results_of_version_1_still_verify(kind, parts):
    tree = treepart.read(DATA / "version-1.parents")
    result = treepart.Result.load(DATA / f"result-version-1-{kind}.json")
    assert (result.certificate["kind"], len(result.sizes)) == (kind, parts)
    assert treepart.verify(tree, result).checked_bound == result.lower_bound > 0
    with pytest.raises(treepart.VerificationError):
        treepart.verify(tree, dataclasses.replace(result, lower_bound=result.lower_bound + 1))


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        print("\n".join(sorted(interface(Path(scratch)))))
