"""Finds what Home Assistant logs against us: deprecated calls, and blocking ones."""

import re

from harness.paths import INTEGRATION

# The wordings of homeassistant.helpers.frame, .helpers.deprecation and .util.loop, and
# of Python's own DeprecationWarning.
_NOTICE = re.compile(r"Detected (that|code|blocking)|[Dd]eprecat|will stop working")
_ENTRY_START = re.compile(r"\n(?=\d{4}-\d\d-\d\d )")


def is_notice_about_us(text: str) -> bool:
    """Return whether one logged message is such a notice, and names our integration."""
    return INTEGRATION.name in text and _NOTICE.search(text) is not None


def notices_about_us(log: str) -> list[str]:
    """Return the notices in the output of a Home Assistant process."""
    return [entry for entry in _ENTRY_START.split(log) if is_notice_about_us(entry)]
