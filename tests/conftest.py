import os
from pathlib import Path

import pytest
from hypothesis import settings

settings.register_profile("seeded", derandomize=True, deadline=None, database=None)
settings.load_profile("seeded")


@pytest.fixture(scope="session")
def corpus():
    """The folder of real trees and sample files, which is not part of the project."""
    if not os.environ.get("TREEPART_CORPUS"):
        pytest.skip("TREEPART_CORPUS is not set")
    return Path(os.environ["TREEPART_CORPUS"])
