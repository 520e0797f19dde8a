"""The `same-receiver` command. docs/decoder.md is its manual."""

from collections.abc import Sequence
import os
import sys

from .errors import CommandError

__all__ = ["main"]

_INTERRUPTED = 130


def main(argv: Sequence[str] | None = None) -> int:
    """Run the command, and return its exit status."""
    # We use one thread, but importing NumPy would start one for each core. That is why
    # the rest of the command is imported only after this line.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    try:
        from .arguments import build_parser  # noqa: PLC0415

        arguments = build_parser().parse_args(argv)
        arguments.run(arguments)
    except CommandError as error:
        error.show()
        return 1
    except BrokenPipeError:
        # The reader, such as `head`, has closed the pipe, which is no error. Without
        # this, Python would complain when it flushes standard output at exit.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
    except KeyboardInterrupt:
        return _INTERRUPTED
    return 0
