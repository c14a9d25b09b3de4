"""`treepart batch`: one request for many files."""

import argparse
import shutil
import sys
from contextlib import ExitStack, closing
from pathlib import Path
from typing import TYPE_CHECKING

from treepart.atomic import replacing
from treepart.cli import request
from treepart.cli.cluster import add_cluster_arguments, dask_client
from treepart.cli.exits import Exit, explain
from treepart.cli.reading import add_reading_arguments, reading_options
from treepart.cli.targets import check_folder, check_targets
from treepart.cli.terminal import StatusLine, add_progress_argument, printable
from treepart.errors import InputError
from treepart.formats.write import WRITERS

if TYPE_CHECKING:
    from collections.abc import Generator

    from treepart.cli.batch_jobs import Row

_EXAMPLES = """\
examples:
  treepart batch genes/*.nwk --parts 4 --output splits
  treepart batch genes.nwk --each-tree --fractions 0.8,0.2 --output splits --output-format csv
  find basins -name '*.csv' | treepart batch - --parts 8 --output splits --scheduler tcp://head:8786

A directory stands for the files in it, and - for the names on standard input.
A rerun skips the trees that are finished.
exit codes: 2 if any file was bad, else 1 if any request was infeasible, else 3 if any was unknown, else 0
"""


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.usage = "%(prog)s FILE... --output DIR (--parts N | --sizes ... | --fractions ... | --max-size S) [options]"
    parser.epilog = _EXAMPLES
    request.add_request_arguments(parser)
    add_cluster_arguments(request.add_search_arguments(parser), "to use (default: one for each core)")
    group = parser.add_argument_group("the batch")
    add = group.add_argument
    add("-o", "--output", metavar="DIR", required=True, help="gets a saved result for each tree, and summary.csv")
    add(
        "--output-format",
        metavar="NAME",
        choices=WRITERS,
        action="append",
        default=[],
        help=f"write this for each tree as well; may be repeated: {', '.join(WRITERS)}",
    )
    add("--each-tree", action="store_true", help="split every tree of a file by itself")
    add("--force", action="store_true", help="split finished trees again")
    add("--json", action="store_true", help="print the totals as JSON instead of a summary")
    add_progress_argument(group)
    add_reading_arguments(parser, many=True)


def run(args: argparse.Namespace) -> int:
    from tempfile import TemporaryFile

    from treepart.cli.batch_jobs import Row, find_files
    from treepart.cli.batch_tally import Tally
    from treepart.formats.write.tables import row as csv_row

    if args.each_tree and args.tree is not None:
        raise InputError("--each-tree takes every tree of a file, so it does not go with --tree")
    options = {"threads": 1} | request.request_options(args) | request.search_options(args)
    check_folder(args.output)
    summary = Path(args.output, "summary.csv")
    files = find_files(args.files, summary.parent, whole_directories=args.format == "directory")
    inputs = [*files, *request.request_files(args)]
    summary.parent.mkdir(parents=True, exist_ok=True)
    check_targets([str(summary)], inputs)

    tally, line = Tally(None if args.each_tree else len(files)), StatusLine(args.progress)
    interrupted = False
    # The rows gather in a nameless file, so that a batch that is killed leaves no draft behind.
    with TemporaryFile(dir=summary.parent) as sheet, closing(_rows(args, options, files, inputs)) as rows:
        sheet.write(csv_row(Row._fields).encode())
        try:
            line.show(tally.progress())
            for row, skipped in rows:
                sheet.write(csv_row(row).encode(errors="backslashreplace"))
                tally.add(row, skipped)
                if row.status == "error":
                    line.clear()
                    print(f"treepart: error: {printable(str(row.message))}", file=sys.stderr)
                line.show(tally.progress())
        except KeyboardInterrupt:
            interrupted = True
        finally:
            line.clear()
        sheet.seek(0)
        with replacing(summary) as file:
            shutil.copyfileobj(sheet, file)
    print(tally.as_json(summary) if args.json else tally.as_text(summary))
    if interrupted:
        print("treepart: interrupted; the same command goes on from here", file=sys.stderr)
    return Exit.INTERRUPTED if interrupted else tally.exit_code()


def _rows(
    args: argparse.Namespace, options: dict[str, object], files: list[str], inputs: list[str]
) -> "Generator[tuple[Row, bool], None, None]":
    """Split each tree and keep its outputs. Yields its line of the summary, and whether it was finished before."""
    from concurrent.futures import BrokenExecutor, CancelledError
    from dataclasses import replace
    from functools import partial

    from treepart.cli.batch_jobs import Row, Settings, jobs_of, split_one
    from treepart.cli.batch_store import Store
    from treepart.mapping import map_in_order

    settings = Settings(reading_options(args), options, tuple(sorted({"json", *args.output_format})))
    store = Store(Path(args.output), settings, inputs, afresh=args.force)
    jobs = jobs_of(files, settings.reading, each_tree=args.each_tree)
    jobs = (replace(job, source=store.finished(job) or job.source) for job in jobs)
    with ExitStack() as stack:
        client = None if args.scheduler is None else stack.enter_context(dask_client(args.scheduler))
        workers = args.workers or (1 if len(files) == 1 and not args.each_tree and client is None else None)
        outcomes = map_in_order(partial(split_one, settings), jobs, client, workers)
        for job, outcome in stack.enter_context(closing(outcomes)):
            if isinstance(job.source, Row):
                yield job.source, job.source.status != "error"
                continue
            if isinstance(outcome, CancelledError):  # no fault of this file
                raise outcome
            if isinstance(outcome, BrokenExecutor):
                raise OSError(
                    f"a worker process died at or soon after {job.name}, perhaps for lack of memory; "
                    "the same command goes on from there, and fewer --workers need less"
                )
            if isinstance(outcome, Exception):
                yield Row(job.name, "error", message=_message(job.name, outcome)), False
            else:
                yield store.keep(job, *outcome), False


def _message(name: str, error: Exception) -> str:
    cause = explain(error) if isinstance(error, InputError | OSError | MemoryError) else repr(error)
    return cause if cause.startswith(name) else f"{name}: {cause}"
