"""Effort "fast" beside METIS k-way on large generated trees, into 64 groups of equal size.

treepart's time includes building the Tree and recounting the answer. Its memory is the peak of a fresh process,
less what that process held before it built the Tree.
"""

import argparse
import multiprocessing
import time
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path

import corpus
import metis

import treepart
from treepart import shapes

_SLOW_FOR_METIS = {"star"}


def kilobytes(field):
    return next(int(line.split()[1]) for line in Path("/proc/self/status").read_text().splitlines() if field in line)


def run_ours(parents, parts, threads):
    treepart.partition(treepart.Tree.from_parents([-1, 0, 0]), 2)  # imports are not part of the time
    Path("/proc/self/clear_refs").write_text("5")  # resets the peak
    held, start = kilobytes("VmRSS"), time.perf_counter()
    result = treepart.partition(treepart.Tree.from_parents(parents), parts, effort="fast", threads=threads)
    return result.cut, time.perf_counter() - start, (kilobytes("VmHWM") - held) * 1024 / len(parents)


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--shapes", nargs="+", default=shapes.SHAPES, choices=shapes.SHAPES)
    parser.add_argument("--vertices", nargs="+", type=int, default=[10**5, 10**6, 10**7])
    parser.add_argument("--parts", type=int, default=64)
    parser.add_argument("--threads", type=int, default=1)
    parser.add_argument("--shuffle", action="store_true", help="number the vertices at random")
    parser.add_argument("--metis-up-to", type=int, default=10**7, help="the most vertices to give METIS")
    args = parser.parse_args()
    for shape in args.shapes:
        for vertices in args.vertices:
            parents = shapes.random_parents(shape, vertices)
            parents = corpus.renumbered(parents) if args.shuffle else parents
            with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as fresh:
                cut, seconds, memory = fresh.submit(run_ours, parents, args.parts, args.threads).result()
            line = f"{shape:12} {vertices:>11,}  cut {cut:>9,} in {seconds:6.3f} s, {memory:3.0f} bytes a vertex"
            if vertices <= args.metis_up_to and shape not in _SLOW_FOR_METIS:
                run = metis.Graph(parents).split(args.parts)
                balance = "" if corpus.fits(run.assignment, args.parts, -(-vertices // args.parts)) else ", unbalanced"
                line += f";  METIS cut {corpus.cut_of(parents, run.assignment):>9,} in {run.seconds:6.3f} s{balance}"
            print(line, flush=True)


if __name__ == "__main__":
    main()
