"""CPU time to read a random binary tree in each large format, and Newick beside the libraries for phylogenies.

python benchmarks/reading.py [--vertices 1000000] [--no-peers]
"""

import argparse
import gc
import gzip
import tempfile
import time
from importlib import import_module
from pathlib import Path

import numpy as np

import treepart
from treepart.shapes import random_parents

PEERS = {
    "treeswift": lambda module, path: module.read_tree_newick(str(path)),
    "Bio.Phylo": lambda module, path: module.read(path, "newick"),
    "dendropy": lambda module, path: module.Tree.get(path=path, schema="newick"),
}


def newick(parents, lengths):
    children = [[] for _ in parents]
    for vertex in range(len(parents) - 1, -1, -1):  # each parent comes before its children
        text = f"({','.join(children[vertex])})" if children[vertex] else f"taxon_{vertex}"
        children[vertex] = None
        if vertex == 0:
            return text + ";\n"
        children[parents[vertex]].append(f"{text}:{lengths[vertex]:.6f}")


def files(count):
    """The name and content of each file. Rows are shuffled, so that no reader gains from their order."""
    parents, draw = random_parents("binary", count).tolist(), np.random.default_rng(0)
    lengths = draw.random(len(parents)).tolist()
    edges = [(parents[vertex], vertex) for vertex in (1 + draw.permutation(len(parents) - 1)).tolist()]
    yield "tree.nwk", newick(parents, lengths).encode()
    yield "numbers.edgelist", "".join(f"{up} {vertex}\n" for up, vertex in edges).encode()
    named = "from,to,cost\n" + "".join(f"bus_{up},bus_{vertex},{lengths[vertex]:.3f}\n" for up, vertex in edges)
    yield "names-and-costs.csv", named.encode()
    yield "names-and-costs.csv.gz", gzip.compress(named.encode(), 1)
    yield "both-ways.edgelist", "".join(f"{up} {vertex}\n{vertex} {up}\n" for up, vertex in edges).encode()
    yield "id-parent.csv", ("id,parent\n0,\n" + "".join(f"{vertex},{up}\n" for up, vertex in edges)).encode()
    yield "parents.txt", "".join(f"{up}\n" for up in parents).encode()


def seconds(read, *arguments):
    gc.collect()
    start = time.process_time()
    kept = read(*arguments)  # freed after the clock stops
    elapsed = time.process_time() - start
    del kept
    return elapsed


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--vertices", type=int, default=1_000_000)
    parser.add_argument("--no-peers", action="store_true")
    args = parser.parse_args()
    print(f"{'file':<26}{'reader':<12}seconds")
    with tempfile.TemporaryDirectory() as folder:
        for name, content in files(args.vertices):
            path = Path(folder, name)
            path.write_bytes(content)
            print(f"{name:<26}{'treepart':<12}{seconds(treepart.read, path):7.2f}", flush=True)
            for peer, read in PEERS.items() if name.endswith(".nwk") and not args.no_peers else ():
                print(f"{name:<26}{peer:<12}{seconds(read, import_module(peer), path):7.2f}", flush=True)


if __name__ == "__main__":
    main()
