"""The tables and the plot for a run of compare.py.

python benchmarks/report.py build/benchmark --page docs/benchmarks.md
"""

import argparse
import json
import shutil
from pathlib import Path
from statistics import geometric_mean

RECORD, TABLES, PLOT = "runs.json", "tables.md", "cut-against-time.png"
_MARK = "<!-- comparison -->"
_SHORTEST = 1e-6  # a clock may show no time at all


def is_ours(name):
    return name.startswith("treepart")


def title(case):
    return f"{case['tree']} in {case['parts']} at {100 * case['imbalance']:g}%"


def balanced(case):
    return {name: run for name, run in case["runs"].items() if run["outcome"] == "balanced"}


def least_cut(case):
    return min((run["cut"] for run in balanced(case).values()), default=None)


def points(cases, name, outcome="balanced"):
    """The seconds, and the cut as a multiple of the least balanced one, for each answer of that kind."""
    return [
        (max(run["seconds"], _SHORTEST), max(run["cut"], 1) / max(least_cut(case), 1))
        for case in cases
        if (run := case["runs"][name])["outcome"] == outcome and balanced(case)
    ]


def means(pairs):
    return [geometric_mean(values) for values in zip(*pairs, strict=True)]


def cut_cell(run):
    if "cut" not in run:
        return run["outcome"]
    if run["outcome"] == "unbalanced":
        return f"({run['cut']})"
    return f"{run['cut']}{'✓' if run['bound'] == run['cut'] else ''}"


def milliseconds(seconds):
    return f"{1000 * seconds:,.{1 if seconds < 0.01 else 0}f}"


def table(header, rows):
    if not rows:
        return "None."
    lines = [header, ["---"] + ["---:"] * (len(header) - 1), *rows]
    return "\n".join("| " + " | ".join(str(cell).replace("|", "\\|") for cell in line) + " |" for line in lines)


def summary(cases, names):
    rows = []
    for name in names:
        outcomes = [case["runs"][name]["outcome"] for case in cases]
        good = [(case["runs"][name], least_cut(case)) for case in cases if name in balanced(case)]
        ran, unbalanced = len(cases) - outcomes.count("not run"), outcomes.count("unbalanced")
        figures = ["", ""]
        if good:
            seconds, ratio = means(points(cases, name))
            figures = [f"{ratio:.3f}", milliseconds(seconds)]
        least, proved = sum(run["cut"] == cut for run, cut in good), sum(run["cut"] == run["bound"] for run, _ in good)
        rows.append([name, ran, len(good), unbalanced, ran - len(good) - unbalanced, least, proved, *figures])
    header = ["", "Runs", "Balanced", "Unbalanced", "No answer", "Least cut", "Proved", "Cut / least", "Time (ms)"]
    return table(header, rows)


def losses(cases, name, beats):
    """Wherever `beats(theirs, ours)` holds for a balanced peer: the case, our run, and the best such peer."""
    for case in cases:
        runs = balanced(case)
        if name in runs:
            winners = [(peer, run) for peer, run in runs.items() if not is_ours(peer) and beats(run, runs[name])]
            if winners:
                yield case, runs[name], *min(winners, key=lambda winner: (winner[1]["cut"], winner[1]["seconds"]))


def cuts_less(theirs, ours):
    return theirs["cut"] < ours["cut"]


def is_quicker(theirs, ours):
    return theirs["seconds"] < ours["seconds"]


def is_as_good_sooner(theirs, ours):
    return theirs["cut"] <= ours["cut"] and is_quicker(theirs, ours)


def loss_table(cases, names, beats):
    def both(run):
        return run["cut"], milliseconds(run["seconds"])

    rows = [
        [title(case), name, *both(ours), peer, *both(theirs)]
        for name in names
        for case, ours, peer, theirs in losses(cases, name, beats)
    ]
    return table(["Case", "Effort", "Cut", "ms", "Peer", "Its cut", "Its ms"], rows)


def markdown(record):
    cases = record["cases"]
    names = list(cases[0]["runs"])
    ours = list(filter(is_ours, names))
    kinds = {
        "A peer cuts less": cuts_less,
        "A peer is quicker": is_quicker,
        "Quicker, and cuts no more": is_as_good_sooner,
    }

    def every_case(cell):
        rows = [[title(case), f"{case['vertices']:,}", *map(cell, case["runs"].values())] for case in cases]
        return table(["Case", "Vertices", *names], rows)

    parts = [
        f"{len(cases)} cases on {record['machine']}, with {', '.join(record['versions'])}.\n"
        f"The time limit was {record['time_limit']:g} s, and the timeout {record['timeout']:g} s."
        + (f"\nNot installed, so left out: {', '.join(record['missing'])}." if record["missing"] else ""),
        summary(cases, names),
        "The last two columns are geometric means over each partitioner's own balanced answers, so they cover\n"
        "different cases. The least cut of a case is the least of all its balanced answers.",
        f"![Cut against time, for each partitioner]({PLOT})",
        "### Where treepart loses",
        "Only a peer's balanced answers count here.",
        table(["", *kinds], [[name, *(len([*losses(cases, name, b)]) for b in kinds.values())] for name in ours]),
        "A peer cuts less:",
        loss_table(cases, ours, cuts_less),
        "A peer is quicker than the lowest effort:",
        loss_table(cases, ours[:1], is_quicker),
        "### Every cut",
        "A cut in brackets misses the balance. ✓ marks a cut that the partitioner itself proved least.",
        every_case(cut_cell),
        "### Every time, in milliseconds",
        every_case(lambda run: milliseconds(run["seconds"]) if "seconds" in run else ""),
    ]
    return "\n\n".join(parts) + "\n"


def plot(cases, path):
    from matplotlib.figure import Figure
    from matplotlib.ticker import LogLocator, NullFormatter, StrMethodFormatter

    figure = Figure(figsize=(9, 5), layout="constrained")
    axes = figure.subplots()
    for index, name in enumerate(cases[0]["runs"]):
        style = {"color": f"C{index}", "marker": "o" if is_ours(name) else "s", "linestyle": ""}
        if good := points(cases, name):
            axes.plot(*zip(*good, strict=True), **style, markersize=3.5, alpha=0.45)
            axes.plot(*means(good), **style, markersize=11, markeredgecolor="black", label=name, zorder=3)
        if bad := points(cases, name, "unbalanced"):
            axes.plot(*zip(*bad, strict=True), **style | {"marker": "x"}, markersize=4, label=None if good else name)
    axes.set(xscale="log", yscale="log", xlabel="seconds", ylabel="cut / least balanced cut")
    axes.set_title("large: geometric mean of balanced answers    small: one answer    ×: misses the balance", size=9)
    axes.yaxis.set_major_locator(LogLocator(subs=(1, 1.2, 1.5, 2, 3, 5, 7)))
    axes.yaxis.set_minor_formatter(NullFormatter())
    for axis in (axes.xaxis, axes.yaxis):
        axis.set_major_formatter(StrMethodFormatter("{x:g}"))
    axes.spines[["top", "right"]].set_visible(False)
    figure.legend(loc="outside right center", frameon=False, labelspacing=1)
    figure.savefig(path, dpi=120)


def write(folder):
    record = json.loads((folder / RECORD).read_text())
    (folder / TABLES).write_text(markdown(record), encoding="utf-8")
    plot(record["cases"], folder / PLOT)
    print(f"\n{summary(record['cases'], record['cases'][0]['runs'])}\n\nwrote {folder / TABLES} and {folder / PLOT}")


def main():
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("folder", type=Path, help="the output of compare.py")
    parser.add_argument("--page", type=Path, help=f"put the tables between the two lines {_MARK} of this page")
    args = parser.parse_args()
    write(args.folder)
    if args.page:
        before, _, after = args.page.read_text(encoding="utf-8").split(_MARK)
        tables = (args.folder / TABLES).read_text(encoding="utf-8")
        args.page.write_text(f"{before}{_MARK}\n\n{tables}\n{_MARK}{after}", encoding="utf-8")
        shutil.copy(args.folder / PLOT, args.page.parent)


if __name__ == "__main__":
    main()
