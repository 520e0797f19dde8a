"""Finds what Home Assistant logs against us: deprecated calls, and blocking ones."""

import re

from harness.paths import INTEGRATION

# The wordings of homeassistant.helpers.frame, .helpers.deprecation and .util.loop, and
# of Python's own DeprecationWarning.
_NOTICE = re.compile(r"Detected (that|code|blocking)|[Dd]eprecat|will stop working")


def is_notice_about_us(text: str) -> bool:
    """Return whether one logged message is such a notice, and names our integration."""
    return INTEGRATION.name in text and _NOTICE.search(text) is not None
