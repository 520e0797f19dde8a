"""Names that the whole integration shares."""

import logging
from typing import Final

DOMAIN: Final = "same_receiver"
LOGGER = logging.getLogger(__package__)

EVENT_ALERT: Final = f"{DOMAIN}_alert"
EVENT_ALERT_ENDED: Final = f"{DOMAIN}_alert_ended"
EVENT_TEST: Final = f"{DOMAIN}_test"
