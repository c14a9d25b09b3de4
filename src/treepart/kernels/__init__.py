"""The inner loops: one private C++ extension for each folder here, with its type stub beside it.

Kernels work on plain arrays and import nothing from the rest of the package.
"""

from pathlib import Path

from treepart.kernels import _shape


def _refuse_stale_build() -> None:
    """Stop an editable install from running kernels older than their source. A wheel has no sources."""
    built = Path(_shape.__file__).stat().st_mtime
    for source in Path(__file__).parent.glob("*/*.[ch]pp"):
        if source.stat().st_mtime > built:
            raise ImportError(f"{source} has changed since it was compiled; run `make build` or reinstall treepart")


_refuse_stale_build()
