"""How the comparison runs each partitioner: on one thread, with one seed, and timed without imports or input files."""

import math
import os
import re
import shutil
import subprocess
import time
from collections.abc import Callable
from functools import partial
from importlib import metadata
from pathlib import Path
from typing import NamedTuple

import numpy as np


class Request(NamedTuple):
    parents: np.ndarray
    parts: int
    imbalance: float
    cap: int
    time_limit: float
    scratch: Path

    def edges(self):
        children = np.flatnonzero(self.parents >= 0)
        return list(zip(children.tolist(), self.parents[children].tolist(), strict=True))

    def neighbours(self):
        lists = [[] for _ in self.parents]
        for child, parent in self.edges():
            lists[child].append(parent)
            lists[parent].append(child)
        return lists

    def slack(self):
        """The cap as an excess over the mean group, which is not rounded up for METIS and Scotch."""
        return self.cap * self.parts / len(self.parents) - 1


class Answer(NamedTuple):
    assignment: np.ndarray | list[int] | None
    seconds: float
    bound: int | None = None


def timed(function, *arguments):
    start = time.perf_counter()
    return function(*arguments), time.perf_counter() - start


def run_treepart(effort, request):
    import treepart

    def split(parents, parts):
        limit = request.time_limit if effort == "exact" else None
        tree = treepart.Tree.from_parents(parents)
        return treepart.partition(tree, parts, imbalance=request.imbalance, effort=effort, time_limit=limit, threads=1)

    split([-1, 0, 0, 0], 2)  # treepart imports its modules on first use
    result, seconds = timed(split, request.parents, request.parts)
    return Answer(result.assignment, seconds, result.lower_bound)


def run_metis(recursive, request):
    import metis

    thousandths = math.floor(1000 * request.slack())
    return Answer(*metis.Graph(request.parents).split(request.parts, thousandths / 1000, recursive))


def run_scotch(request):
    graph, mapping = request.scratch / "tree.grf", request.scratch / "tree.map"
    lists = request.neighbours()
    lines = [" ".join(map(str, [len(others), *others])) for others in lists]
    graph.write_text("\n".join(["0", f"{len(lists)} {sum(map(len, lists))}", "0 000", *lines, ""]))
    log = subprocess.run(
        ["scotch_gpart", str(request.parts), graph, mapping, f"-b{request.slack():.9f}", "-cbq", "-Cd", "-vt"],
        env={**os.environ, "SCOTCH_PTHREAD_NUMBER": "1"},
        capture_output=True,
        text=True,
        check=True,
    ).stdout
    pairs = np.loadtxt(mapping, dtype=np.int64, skiprows=1, ndmin=2)
    return Answer(pairs[np.argsort(pairs[:, 0]), 1], float(re.search(r"Mapping\s+(\S+)", log)[1]))


def run_kahip(request):
    import kahip

    lists = request.neighbours()
    starts = [0, *np.cumsum([len(others) for others in lists]).tolist()]
    heads = [other for others in lists for other in others]
    graph = [1] * len(lists), starts, [1] * len(heads), heads
    quiet, seed = True, 0
    (_, assignment), seconds = timed(kahip.kaffpa, *graph, request.parts, request.imbalance, quiet, seed, kahip.STRONG)
    return Answer(assignment, seconds)


def run_kaminpar(request):
    import kaminpar

    path, lists = request.scratch / "tree.metis", request.neighbours()
    lines = [" ".join(str(other + 1) for other in others) for others in lists]
    path.write_text("\n".join([f"{len(lists)} {sum(map(len, lists)) // 2}", *lines, ""]))
    graph = kaminpar.load_graph(str(path), kaminpar.GraphFileFormat.METIS)
    solver = kaminpar.KaMinPar(1, kaminpar.strong_context())
    return Answer(*timed(solver.compute_partition, graph, [request.cap] * request.parts))


def run_mtkahypar(request):
    import mtkahypar

    library = mtkahypar.initialize(1, False)
    mtkahypar.set_seed(0)
    context = library.context_from_preset(mtkahypar.PresetType.HIGHEST_QUALITY)
    context.set_partitioning_parameters(request.parts, request.imbalance, mtkahypar.Objective.CUT)
    context.logging = False
    edges = request.edges()
    graph = library.create_graph(context, len(request.parents), len(edges), edges)
    found, seconds = timed(graph.partition, context)
    return Answer(found.get_partition(), seconds)


def run_cp_sat(request):
    """The textbook model: a Boolean for each vertex and group, and one for each edge that says it is cut."""
    from ortools.sat.python import cp_model

    model = cp_model.CpModel()
    member = [[model.new_bool_var("") for _ in range(request.parts)] for _ in request.parents]
    for groups in member:
        model.add_exactly_one(groups)
    for group in zip(*member, strict=True):
        model.add_linear_constraint(cp_model.LinearExpr.sum(group), 1, request.cap)
    model.add(member[0][0] == 1)  # the groups are alike
    cuts = []
    for child, parent in request.edges():
        cuts.append(model.new_bool_var(""))
        for below, above in zip(member[child], member[parent], strict=True):
            model.add_bool_or(cuts[-1], ~below, above)
            model.add_bool_or(cuts[-1], below, ~above)
    model.minimize(cp_model.LinearExpr.sum(cuts))
    solver = cp_model.CpSolver()
    solver.parameters.num_workers = 1
    solver.parameters.max_time_in_seconds = request.time_limit
    status, seconds = timed(solver.solve, model)
    if status not in (cp_model.OPTIMAL, cp_model.FEASIBLE):
        return Answer(None, seconds)
    assignment = [[solver.boolean_value(chosen) for chosen in groups].index(True) for groups in member]
    return Answer(assignment, seconds, round(solver.best_objective_bound))


def package_version(name):
    try:
        return f"{name} {metadata.version(name)}"
    except metadata.PackageNotFoundError:
        return None


def scotch_version():
    if shutil.which("scotch_gpart") is None:
        return None
    banner = subprocess.run(["scotch_gpart", "-V"], input="", capture_output=True, text=True, check=False)
    return "Scotch " + re.search(r"version (\S+)", banner.stdout + banner.stderr)[1]


class Partitioner(NamedTuple):
    name: str
    run: Callable[[Request], Answer]
    version: Callable[[], str | None]  # None if it is not installed
    install: str = "make peers"
    largest: float = math.inf  # the most vertices times groups that it is given


def from_package(name, run, package, **rest):
    return Partitioner(name, run, partial(package_version, package), **rest)


PARTITIONERS = {
    "fast": from_package("treepart fast", partial(run_treepart, "fast"), "treepart"),
    "normal": from_package("treepart normal", partial(run_treepart, "normal"), "treepart"),
    "exact": from_package("treepart exact", partial(run_treepart, "exact"), "treepart"),
    "metis-kway": from_package("METIS k-way", partial(run_metis, False), "pymetis"),
    "metis-recursive": from_package("METIS recursive", partial(run_metis, True), "pymetis"),
    "scotch": Partitioner("Scotch", run_scotch, scotch_version, install="apt-get install scotch"),
    "kahip": from_package("KaHIP", run_kahip, "kahip"),
    "kaminpar": from_package("KaMinPar", run_kaminpar, "kaminpar"),
    "mtkahypar": from_package("Mt-KaHyPar", run_mtkahypar, "mtkahypar"),
    "cp-sat": from_package("CP-SAT", run_cp_sat, "ortools", largest=20_000),
}
