"""English or Spanish, by the locale."""

import locale
import os
import re

from .spanish import ARGPARSE, SPANISH


def translate(text: str) -> str:
    """Return one of our texts in the user's language."""
    return SPANISH[text] if _speaks_spanish() else text


def translate_argparse(text: str) -> str:
    """Translate argparse's own phrases, for which Python ships no catalog."""
    if not _speaks_spanish():
        return text
    return re.sub("|".join(ARGPARSE), lambda match: ARGPARSE[match[0]], text)


def _speaks_spanish() -> bool:
    # These are gettext's variables, in its order. They are read directly, so that they
    # count even if their locale is not installed.
    names = ("LANGUAGE", "LC_ALL", "LC_MESSAGES", "LANG")
    chosen = next(filter(None, map(os.environ.get, names)), None)
    # Windows sets none of them, and calls its locale Spanish_Mexico.
    return bool(re.match(r"es\b|es_|Spanish", chosen or locale.getlocale()[0] or ""))
