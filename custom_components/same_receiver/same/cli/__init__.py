"""The `same-receiver` command. docs/decoder.md is its manual."""

from collections.abc import Sequence
import os
import sys

from .errors import CommandError

_INTERRUPTED = 130


def main(argv: Sequence[str] | None = None) -> int:
    """Run the command, and return its exit status."""
    # We use one thread, and NumPy would start one a core as it is imported.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    try:
        from .arguments import build_parser  # noqa: PLC0415

        arguments = build_parser().parse_args(argv)
        arguments.run(arguments)
    except CommandError as error:
        error.show()
        return 1
    except BrokenPipeError:
        # The reader has what it wanted. Python would complain again as it exits.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
    except KeyboardInterrupt:
        return _INTERRUPTED
    return 0
