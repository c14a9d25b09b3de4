"""Running the `treepart` command from tests."""

import contextlib
import io
import json
import subprocess
import sys
from pathlib import Path
from typing import NamedTuple

from treepart.cli import main
from treepart.shapes import random_parents

EXAMPLES = Path(__file__).parent.parent / "examples"
RIVER, MAMMALS = EXAMPLES / "river.csv", EXAMPLES / "mammals.nwk"


class Ran(NamedTuple):
    code: int
    out: str
    err: str

    @property
    def json(self):
        return json.loads(self.out)


def run(*arguments):
    """In this process."""
    out, err = io.TextIOWrapper(io.BytesIO(), "utf-8"), io.StringIO()
    with contextlib.redirect_stdout(out), contextlib.redirect_stderr(err):
        code = main([str(argument) for argument in arguments])
    out.seek(0)
    return Ran(code, out.read(), err.getvalue())


def start(*arguments, **options):
    """In a process of its own."""
    options = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "text": True, **options}
    return subprocess.Popen([sys.executable, "-m", "treepart", *map(str, arguments)], **options)


def write_random_tree(path, vertices, seed=0):
    path.write_text("".join(f"{parent}\n" for parent in random_parents("binary", vertices, seed)))
    return path
