import os
from concurrent.futures import ThreadPoolExecutor

import pytest

from treepart.atomic import replacing

posix_only = pytest.mark.skipif(os.name != "posix", reason="needs links, pipes and file modes")


def write(path, error=None):
    with replacing(path) as file:
        file.write(b"new")
        if error is not None:
            raise error


def test_the_old_file_stands_until_the_new_one_is_whole(tmp_path):
    path = tmp_path / ("long" * 60)
    path.write_bytes(b"old")
    with replacing(path) as file:
        file.write(b"new")
        file.flush()
        assert path.read_bytes() == b"old"
    assert [entry.read_bytes() for entry in tmp_path.iterdir()] == [b"new"]


@pytest.mark.parametrize("error", [OSError("the disk is full"), KeyboardInterrupt()])
def test_a_failure_leaves_everything_as_it_was(tmp_path, error):
    (tmp_path / "old").write_bytes(b"old")
    for name in ("old", "absent"):
        with pytest.raises(type(error)):
            write(tmp_path / name, error)
    assert {entry.name: entry.read_bytes() for entry in tmp_path.iterdir()} == {"old": b"old"}


def test_an_error_names_the_file_and_not_its_draft(tmp_path):
    with pytest.raises(FileNotFoundError) as caught:
        write(tmp_path / "missing" / "out")
    assert caught.value.filename == str(tmp_path / "missing" / "out")


@posix_only
def test_a_link_is_followed_and_the_mode_kept(tmp_path):
    target, link = tmp_path / "target", tmp_path / "link"
    target.touch(0o600)
    link.symlink_to(target)
    write(link)
    assert (link.is_symlink(), target.read_bytes(), target.stat().st_mode & 0o777) == (True, b"new", 0o600)


@posix_only
def test_a_pipe_is_written_to_and_not_replaced(tmp_path):
    pipe = tmp_path / "pipe"
    os.mkfifo(pipe)
    with ThreadPoolExecutor(1) as pool:
        writing = pool.submit(write, pipe)
        assert pipe.read_bytes() == b"new"
        writing.result()
    assert pipe.is_fifo()
