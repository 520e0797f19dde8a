"""The old name of `similarity`, kept for programs that import it."""

from .similarity import *  # noqa: F403
