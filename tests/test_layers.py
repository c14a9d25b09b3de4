"""Imports point one way, down the map in docs/contributing.md."""

import ast
import re
from pathlib import Path

ROOT = Path(__file__).parent.parent
SOURCE = ROOT / "src" / "treepart"


def rows_of_the_map():
    section = (ROOT / "docs" / "contributing.md").read_text("utf-8").split("## Map of the code")[1].split("\n## ")[0]
    cells = re.findall(r"^\| (`.*?) \|", section, re.MULTILINE)
    return {name: row for row, cell in enumerate(cells) for name in re.findall(r"`(\w+)", cell)}


def parts_imported_by(path):
    for node in ast.walk(ast.parse(path.read_text("utf-8"))):
        if isinstance(node, ast.Import | ast.ImportFrom):
            prefix = f"{node.module}." if isinstance(node, ast.ImportFrom) else ""
            for alias in node.names:
                if match := re.match(r"treepart\.([a-z]\w*)", prefix + alias.name):
                    yield match[1]


def test_the_map_is_complete_and_imports_point_down_it():
    rows = rows_of_the_map()
    homes = {path: path.relative_to(SOURCE).parts[0].removesuffix(".py") for path in SOURCE.rglob("*.py")}
    homes = {path: home for path, home in homes.items() if not home.startswith("__")}
    assert set(homes.values()) == set(rows)
    upward = [
        (path, part) for path, home in homes.items() for part in parts_imported_by(path) if rows[part] < rows[home]
    ]
    assert upward == []
