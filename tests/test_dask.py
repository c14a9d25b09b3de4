"""A real Dask cluster on loopback, with a process for each worker."""

import json
import os
import signal
import socket

import pytest
from command_line import RIVER, run, write_random_tree

from treepart import Tree, partition
from treepart.batch import partition_many
from treepart.cli import cluster
from treepart.shapes import random_parents

distributed = pytest.importorskip("distributed")
psutil = pytest.importorskip("psutil")  # comes with distributed


@pytest.fixture(scope="module")
def client():
    addresses = {"host": "127.0.0.1", "dashboard_address": "127.0.0.1:0", "worker_dashboard_address": "127.0.0.1:0"}
    quiet = {"scheduler_kwargs": {"dashboard": False}, "silence_logs": 50}
    with (
        distributed.LocalCluster(n_workers=2, threads_per_worker=1, **addresses, **quiet) as local,
        distributed.Client(local, set_as_default=False) as client,
    ):
        yield client


def test_the_batch_command(client, tmp_path):
    files = [write_random_tree(tmp_path / f"{seed}.txt", 101, seed) for seed in range(8)]
    files[3].write_text("(")
    request = ("--parts", 5, "--effort", "fast", "--json")
    ran = run("batch", *files, *request, "-o", tmp_path / "out", "--scheduler", client.scheduler.address)
    assert (ran.json["trees"], ran.json["error"]) == (8, 1)
    for file in files[4:]:
        saved = json.loads((tmp_path / "out" / f"{file.name}.json").read_text())
        assert saved["assignment"] == run("split", file, *request).json["assignment"]


def test_one_tree_on_many_workers(client):
    request = ("split", RIVER, "--parts", 9, "--effort", "fast", "--json")
    remote, local = run(*request, "--scheduler", client.scheduler.address), run(*request, "--workers", 2)
    assert remote.json["assignment"] == local.json["assignment"]
    assert remote.json["cut"] <= run(*request).json["cut"]


def test_nothing_is_lost_when_a_worker_is_killed(client):
    trees = [Tree.from_parents(random_parents("uniform", 200, seed)) for seed in range(120)]
    before = set(client.run(os.getpid).values())
    results = []
    for result in partition_many(iter(trees), 5, effort="fast", executor=client.get_executor(pure=False)):
        results.append(result)
        if len(results) == 10:
            os.kill(min(before), getattr(signal, "SIGKILL", signal.SIGTERM))
    for tree, result in zip(trees, results, strict=True):
        assert result.groups() == partition(tree, 5, effort="fast").groups()
    assert not psutil.pid_exists(min(before))


def test_a_scheduler_that_does_not_answer(monkeypatch):
    monkeypatch.setattr(cluster, "_SECONDS_TO_CONNECT", 0.3)
    with socket.socket() as deaf:
        deaf.bind(("127.0.0.1", 0))
        ran = run("split", RIVER, "--parts", 2, "--scheduler", f"tcp://127.0.0.1:{deaf.getsockname()[1]}")
    assert ran.code == 2
    assert "cannot reach a Dask scheduler" in ran.err
