"""Optional dependencies."""

from importlib.util import find_spec


def require(package: str, extra: str, purpose: str) -> None:
    """Make sure that `package` is installed, without importing it, or name the command that installs it."""
    if find_spec(package) is None:
        raise ModuleNotFoundError(
            f"{purpose} needs {package}, which is not installed; run `pip install {package}`, "
            f'or `pip install ".[{extra}]"` in treepart\'s source folder',
            name=package,
        )
