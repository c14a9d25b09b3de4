"""How the command ends: its exit codes, and the one line that it prints for an error."""

from enum import IntEnum


class Exit(IntEnum):
    OK = 0
    REFUTED = 1  # the request is infeasible, or the result failed verification
    BAD_INPUT = 2
    UNKNOWN = 3
    INTERRUPTED = 130  # these two are what a shell reports for SIGINT and SIGPIPE
    BROKEN_PIPE = 141


def exit_for(status: str) -> Exit:
    return {"infeasible": Exit.REFUTED, "unknown": Exit.UNKNOWN}.get(status, Exit.OK)


def explain(error: BaseException) -> str:
    """The cause of `error` in one line."""
    if isinstance(error, MemoryError):
        return "out of memory"
    if isinstance(error, OSError) and error.strerror:
        return error.strerror if error.filename is None else f"{error.filename}: {error.strerror}"
    return str(error)
