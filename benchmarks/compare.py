"""treepart at each effort beside other partitioners, on a folder of trees or on generated ones.

    python benchmarks/compare.py --trees my-trees --parts 8 32 --imbalance 0 0.03

Every vertex and edge counts 1. Each run has a process of its own, and every answer is recounted.
"""

import argparse
import itertools
import json
import math
import multiprocessing
import os
import platform
import re
import signal
import sys
import tempfile
from fractions import Fraction
from pathlib import Path

import corpus
import numpy as np
import report
from partitioners import PARTITIONERS, Request

import treepart
from treepart import shapes


def options():
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    add = parser.add_argument
    add("--trees", type=Path, help="a folder of files in any format that treepart reads; by default, generated trees")
    add("--only", nargs="+", default=[""], metavar="TEXT", help="only files with one of these in their name")
    add("--shapes", nargs="+", default=["binary", "uniform", "caterpillar", "files"], choices=shapes.SHAPES)
    add("--vertices", nargs="+", type=int, default=[300, 5000], help="of the generated trees")
    add("--parts", nargs="+", type=int, default=[8, 32])
    add("--imbalance", nargs="+", type=float, default=[0, 0.03])
    add("--partitioners", nargs="+", default=list(PARTITIONERS), choices=PARTITIONERS)
    add("--time-limit", type=float, default=3, help='seconds for effort "exact" and for CP-SAT (default 3)')
    add("--timeout", type=float, default=15, help="seconds after which any run is killed (default 15)")
    add("--output", type=Path, default=Path("build/benchmark"), help="a folder (default build/benchmark)")
    args = parser.parse_args()
    if args.trees and not args.trees.is_dir():
        parser.error(f"{args.trees} is not a folder")
    if min(args.parts) < 2 or min(args.imbalance) < 0 or min(args.vertices) < 1:
        parser.error("--parts must be at least 2, --imbalance at least 0 and --vertices at least 1")
    if not 0 < args.time_limit < args.timeout:
        parser.error("--time-limit must lie between 0 and --timeout")
    return args


def trees(args):
    if args.trees is None:
        for shape, vertices in itertools.product(args.shapes, args.vertices):
            yield f"{shape}-{vertices}", shapes.random_parents(shape, vertices)
        return
    for path in sorted(args.trees.iterdir()):
        if path.is_file() and any(text in path.name for text in args.only):
            try:
                yield path.name.removesuffix(".txt"), treepart.read(path).parents
            except treepart.InputError as error:
                print(f"skipped: {error}", file=sys.stderr)


def _serve(run, request, pipe):
    os.setpgrp()  # so that a program that it starts is killed with it
    os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
    pipe.send(run(request))


def isolated(run, request, timeout):
    """The answer from a process of its own, or why there is none."""
    context = multiprocessing.get_context("forkserver")
    reader, writer = context.Pipe(duplex=False)
    process = context.Process(target=_serve, args=(run, request, writer))
    process.start()
    writer.close()
    try:
        return reader.recv() if reader.poll(timeout) else "timeout"
    except EOFError:
        return "crash"
    finally:
        try:
            os.killpg(process.pid, signal.SIGKILL)
        except (ProcessLookupError, PermissionError):  # it has ended, or has no group of its own yet
            process.kill()
        process.join()
        reader.close()


def recounted(request, answer):
    """What an answer is worth, by our own count."""
    if isinstance(answer, str):
        return {"outcome": answer}
    if answer.assignment is None:
        return {"outcome": "none"}
    groups = np.asarray(answer.assignment, dtype=np.int64)
    if groups.shape != request.parents.shape or groups.min() < 0 or groups.max() >= request.parts:
        return {"outcome": "malformed"}
    return {
        "outcome": "balanced" if corpus.fits(groups, request.parts, request.cap) else "unbalanced",
        "cut": corpus.cut_of(request.parents, groups),
        "heaviest": int(np.bincount(groups).max()),
        "bound": answer.bound,
        "seconds": answer.seconds,
    }


def run_case(name, parents, parts, imbalance, partitioners, args):
    cap = math.floor((1 + Fraction(str(imbalance))) * -(-len(parents) // parts))
    runs = {}
    for partitioner in partitioners:
        with tempfile.TemporaryDirectory() as scratch:
            request = Request(parents, parts, imbalance, cap, args.time_limit, Path(scratch))
            small = len(parents) * parts <= partitioner.largest
            answer = isolated(partitioner.run, request, args.timeout) if small else "not run"
        runs[partitioner.name] = recounted(request, answer)
    cells = ", ".join(f"{who} {report.cut_cell(run)}" for who, run in runs.items())
    print(f"{name} in {parts} at {imbalance:g}: {cells}", flush=True)
    return {"tree": name, "vertices": len(parents), "parts": parts, "imbalance": imbalance, "cap": cap, "runs": runs}


def faults(case):
    """treepart must always meet the cap, and nobody's cut may be below its bound."""
    for name, run in case["runs"].items():
        if report.is_ours(name) and run["outcome"] != "balanced":
            yield f"{name}: {run['outcome']}"
        elif report.is_ours(name) and run["bound"] > report.least_cut(case):
            yield f"{name}: the bound is above a cut"


def machine():
    cpuinfo = Path("/proc/cpuinfo")
    model = re.search(r"model name\s*: (.*)", cpuinfo.read_text()) if cpuinfo.exists() else None
    return f"{model[1] if model else platform.machine()}, {platform.system()}, Python {platform.python_version()}"


def main():
    args = options()
    multiprocessing.set_forkserver_preload(["numpy", "treepart.shapes"])
    versions = {PARTITIONERS[key]: PARTITIONERS[key].version() for key in args.partitioners}
    present = [partitioner for partitioner, version in versions.items() if version]
    missing = [f"{absent.name} (`{absent.install}`)" for absent, version in versions.items() if not version]
    if missing:
        print(f"not installed, so left out: {', '.join(missing)}", file=sys.stderr)
    record = {
        "machine": machine(),
        "versions": list(dict.fromkeys(filter(None, versions.values()))),
        "missing": missing,
        "time_limit": args.time_limit,
        "timeout": args.timeout,
        "cases": [],
    }
    args.output.mkdir(parents=True, exist_ok=True)
    for name, parents in trees(args):
        parents = corpus.renumbered(np.asarray(parents))
        for parts, imbalance in itertools.product(args.parts, args.imbalance):
            if present and parts <= len(parents):
                record["cases"].append(run_case(name, parents, parts, imbalance, present, args))
                (args.output / report.RECORD).write_text(json.dumps(record, indent=1))
    if not record["cases"]:
        sys.exit("there is nothing to compare: no tree was read, or no partitioner is installed")
    report.write(args.output)
    found = [f"{report.title(case)}: {fault}" for case in record["cases"] for fault in faults(case)]
    if found:
        sys.exit("\n".join(found))


if __name__ == "__main__":
    main()
