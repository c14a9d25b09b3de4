"""The output directory of a batch, which remembers what is finished."""

import hashlib
import json
import os
from contextlib import suppress
from dataclasses import replace
from pathlib import Path
from typing import Any

from treepart import __version__
from treepart.atomic import replacing
from treepart.cli.batch_jobs import Job, Row, Settings

_JOURNAL = ".finished.jsonl"


class Store:
    """A tree is finished if the journal's last word on it has the same content, settings and version, and the
    outputs that it names are still there, unchanged.
    """

    def __init__(self, folder: Path, settings: Settings, inputs: list[str], *, afresh: bool) -> None:
        self._folder = folder
        self._inputs = {os.path.realpath(file) for file in inputs}
        request = {name: value for name, value in settings.request.items() if name != "threads"}
        self._settings = repr((__version__, replace(settings, request=request)))
        self._entries: dict[str, bytes] = {}
        folder.mkdir(parents=True, exist_ok=True)
        with open(folder / _JOURNAL, "a+b") as journal:
            journal.seek(0)
            line = b"\n"
            for line in journal:
                with suppress(ValueError, LookupError, TypeError):  # a crash may have cut a line short
                    if not afresh:
                        self._entries[json.loads(line)["stem"]] = line
            journal.write(b"" if line.endswith(b"\n") else b"\n")

    def finished(self, job: Job) -> Row | None:
        """The summary of an earlier run of `job`, if that run still stands."""
        if job.stamp is not None and job.stem in self._entries:
            with suppress(OSError, LookupError, TypeError, AttributeError):
                entry = json.loads(self._entries.pop(job.stem))
                if entry["key"] == self._key(job) and all(
                    _hash(self._path(job, suffix).read_bytes()) == digest for suffix, digest in entry["outputs"].items()
                ):
                    return Row(*entry["row"])._replace(file=job.name)
        return None

    def keep(self, job: Job, row: Row, outputs: dict[str, bytes]) -> Row:
        """Write a tree's outputs, and only then record it as finished. Returns its line of the summary."""
        for suffix in outputs:
            if os.path.realpath(path := self._path(job, suffix)) in self._inputs:
                return Row(job.name, "error", message=f"{job.name}: its output would overwrite the input {path}")
        for suffix, content in outputs.items():
            self._path(job, suffix).parent.mkdir(parents=True, exist_ok=True)
            with replacing(self._path(job, suffix)) as file:
                file.write(content)
        digests = {suffix: _hash(content) for suffix, content in outputs.items()}
        entry: dict[str, Any] = {"stem": job.stem, "key": self._key(job), "outputs": digests, "row": row}
        with open(self._folder / _JOURNAL, "ab") as journal:
            journal.write(json.dumps(entry).encode() + b"\n")
        return row

    def _path(self, job: Job, suffix: str) -> Path:
        return self._folder / (job.stem + suffix)

    def _key(self, job: Job) -> str:
        return _hash(f"{self._settings}{job.stamp}".encode())


def _hash(content: bytes) -> str:
    return hashlib.sha256(content).hexdigest()[:32]
