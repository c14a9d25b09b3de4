"""`python -m treepart` is the `treepart` command."""

import sys

from treepart.cli import main

if __name__ == "__main__":
    sys.exit(main())
