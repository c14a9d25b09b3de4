"""The commands and snippets of the README and the manual, run as written, each page in a folder of its own."""

import os
import re
import shutil
import subprocess
import sysconfig
import tomllib
from pathlib import Path

import pytest

ROOT = Path(__file__).parent.parent
BLOCK = re.compile(r"^```(python|sh|console)\n(.*?)^```$", re.MULTILINE | re.DOTALL)
PAGES = [
    page for page in [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))] if BLOCK.search(page.read_text("utf-8"))
]
# The lines of a printed summary that the manual may rely on. Times and ties vary.
STABLE = ("tree ", "weight ", "status ", "cut ", "lower bound ", "vertices ", "answer ")


def commands(language, text):
    """Each command of a block, with the lines of output that are shown after it."""
    text = text.replace("\\\n", "")
    if language == "sh":
        return [(line, []) for line in text.splitlines() if line and not line.startswith("#")]
    entries = [entry.splitlines() for entry in re.split(r"^\$ ", text, flags=re.MULTILINE)[1:]]
    return [(command, shown) for command, *shown in entries]


def check_without_running(command):
    """Whether `command` builds, installs or benchmarks, in which case only what it names is checked."""
    if match := re.match(r"make (\w+)", command):
        assert f"\n{match[1]}:" in (ROOT / "Makefile").read_text(), command
    elif command.startswith("pip install"):
        extras = tomllib.loads((ROOT / "pyproject.toml").read_text("utf-8"))["project"]["optional-dependencies"]
        assert command.split()[2] in [".", *(f'".[{extra}]"' for extra in extras)], command
    elif match := re.search(r"python ((?:benchmarks|tests)/\S+)", command):
        assert (ROOT / match[1]).exists(), command
    else:
        return command.startswith("python $TREEPART_CORPUS/")
    return True


def run(command, shown):
    path = sysconfig.get_path("scripts") + os.pathsep + os.environ["PATH"]
    ran = subprocess.run(
        ["bash", "-e", "-o", "pipefail", "-c", command],
        env={**os.environ, "PATH": path},
        stdin=subprocess.DEVNULL,
        capture_output=True,
        text=True,
        timeout=120,
        check=False,
    )
    stated = re.search(r"# exit (\d+)$", command)
    assert ran.returncode == (int(stated[1]) if stated else 0), f"{command}\n{ran.stdout}{ran.stderr}"
    printed = (ran.stdout + ran.stderr).splitlines()
    assert [line for line in shown if line.startswith(STABLE) and line not in printed] == [], ran.stdout


@pytest.mark.skipif(os.name != "posix", reason="the manual's commands are for a POSIX shell")
@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_a_page_works_as_written(page, tmp_path, monkeypatch):
    for folder in ("examples", "docs", "src"):
        shutil.copytree(ROOT / folder, tmp_path / folder, ignore=shutil.ignore_patterns("__pycache__"))
    monkeypatch.chdir(tmp_path)
    text, names = page.read_text("utf-8"), {"__name__": "__main__"}
    for block in BLOCK.finditer(text):
        language, body = block.groups()
        if language == "python":
            lines_before = "\n" * text.count("\n", 0, block.start(2))  # so that a traceback points into the page
            exec(compile(lines_before + body, page, "exec"), names)
        else:
            for command, shown in commands(language, body):
                if not check_without_running(command):
                    run(command, shown)
