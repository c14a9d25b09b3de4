"""The work of `treepart batch`: finding the trees, and splitting one of them wherever a worker runs."""

import hashlib
import io
import os
import sys
from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import partial
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from treepart.cli.targets import is_stream
from treepart.errors import InputError
from treepart.formats.loading import load
from treepart.formats.model import Options, Reading
from treepart.formats.source import faults_named
from treepart.formats.write import WRITERS, write
from treepart.formats.write.model import Split
from treepart.solve.partition import partition
from treepart.tree import Tree

_MOST_BYTES_SENT = 64 * 2**20  # a worker opens a larger file by itself


class Row(NamedTuple):
    """A line of the summary."""

    file: str
    status: str  # of the result, or "error"
    vertices: int | None = None
    groups: int | None = None
    cut: float | None = None
    lower_bound: float | None = None
    lightest: float | None = None
    heaviest: float | None = None
    seconds: float | None = None
    message: str | None = None


@dataclass(frozen=True)
class Job:
    """One tree. Its content travels with it, so workers need not see the user's disk."""

    name: str
    stem: str  # where its outputs go in the output directory, less their suffixes
    source: bytes | str | Reading | Row  # a Row if there is nothing to do: it is finished, or cannot be read
    stamp: str | None = None  # a hash of the content; None where that cannot be known


@dataclass(frozen=True)
class Settings:
    reading: Options
    request: dict[str, Any]
    formats: tuple[str, ...]


def find_files(names: list[str], output: Path, *, whole_directories: bool) -> list[str]:
    """The files that the arguments stand for, each once. `-` stands for the names on standard input."""
    found: dict[str, str] = {}
    for name in names:
        listed = [os.fsdecode(line) for line in sys.stdin.buffer.read().splitlines() if line] if name == "-" else [name]
        for path in listed:
            if "\0" in path:
                raise InputError("'-' takes the names of files from standard input, one on each line")
            if os.path.isdir(path) and name == "-" and not whole_directories:
                continue  # `find` lists its files as well
            for file in _walk(path, output) if os.path.isdir(path) and not whole_directories else [path]:
                found.setdefault(os.path.abspath(file), file)
    if not found:
        raise InputError("there are no files to split")
    return list(found.values())


def jobs_of(files: list[str], options: Options, *, each_tree: bool) -> Iterator[Job]:
    """Outputs are named by the inputs' paths below their common directory, so no two can clash."""
    common = os.path.commonpath([os.path.dirname(os.path.abspath(file)) for file in files])
    for file in files:
        stem = os.path.relpath(file, common)
        try:
            with faults_named(file):
                job = Job(file, stem, *_content(file))
            if each_tree:
                forest = _load(job, replace(options, tree="all"))
                for number, tree in enumerate(_trees_of(forest), 1):
                    yield Job(f"{file}:{number}", os.path.join(stem, str(number)), tree, job.stamp)
            else:
                yield job
        except InputError as error:
            yield Job(file, stem, Row(file, "error", message=str(error)))


def split_one(settings: Settings, job: Job) -> tuple[Row, dict[str, bytes]]:
    """The line of the summary, and the content of each output by its suffix."""
    if isinstance(job.source, Row):
        return job.source, {}
    reading = _load(job, settings.reading)
    result = partition(reading.tree, **settings.request)
    outputs = {}
    for format in settings.formats:
        if format == "json" or result.assignment is not None:
            file = io.BytesIO()
            write(Split(reading, result), format, file)
            outputs[WRITERS[format][1]] = file.getvalue()
    row = Row(job.name, str(result.status), len(reading.tree), seconds=round(result.seconds, 6))
    row = row._replace(message="; ".join(filter(None, [result.reason, *reading.notes])) or None)
    if sizes := result.sizes:
        row = row._replace(
            groups=len(sizes), cut=result.cut, lower_bound=result.lower_bound, lightest=min(sizes), heaviest=max(sizes)
        )
    return row, outputs


def _walk(top: str, output: Path) -> Iterator[str]:
    def refuse(error: OSError) -> None:
        raise error

    if Path(top).resolve() == output.resolve():
        raise InputError(f"{top} is both an input and the output directory, so a rerun would take results for trees")
    for folder, folders, files in os.walk(top, onerror=refuse):
        folders[:] = sorted(f for f in folders if f[0] != "." and Path(folder, f).resolve() != output.resolve())
        yield from (os.path.join(folder, file) for file in sorted(files) if file[0] != ".")


def _content(file: str) -> tuple[bytes | str, str | None]:
    if os.path.isdir(file):
        return os.path.abspath(file), None
    if is_stream(file):
        raise InputError("this is a pipe or a device, not a file")
    with open(file, "rb") as stream:
        if os.fstat(stream.fileno()).st_size > _MOST_BYTES_SENT:
            return os.path.abspath(file), hashlib.file_digest(stream, "sha256").hexdigest()
        content = stream.read()
    return content, hashlib.sha256(content).hexdigest()


def _load(job: Job, options: Options) -> Reading:
    if isinstance(job.source, bytes):
        file = io.BytesIO(job.source)
        file.name = job.name  # the name helps to tell the format
        return load(file, options)
    assert not isinstance(job.source, Row)
    return job.source if isinstance(job.source, Reading) else load(job.source, options)


def _trees_of(forest: Reading) -> Iterator[Reading]:
    """Each tree of a forest, with its vertices in the order of the file."""
    whole, lengths = forest.tree, forest.branch_lengths()
    starts = np.flatnonzero(whole._ordered_parents < 0).tolist()
    for start, end in zip(starts, [*starts[1:], len(whole)], strict=True):
        vertices = np.sort(whole._order[start:end])
        parents = whole.parents[vertices]
        labels = [vertex if whole.labels is None else whole.labels[vertex] for vertex in vertices.tolist()]
        parents = np.where(parents < 0, -1, np.searchsorted(vertices, parents))
        tree = Tree(parents, whole.weights[vertices], whole.costs[vertices], labels)
        own_lengths = None if lengths is None else partial(np.asarray, lengths[vertices])
        yield replace(forest, tree=tree, notes=(), length_column=own_lengths)
