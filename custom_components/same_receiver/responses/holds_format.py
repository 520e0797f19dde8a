"""Version 1 of the format of `.storage/same_receiver.holds`. Its keys are released.

The file has one item for each device: how to put it back, when, and what it sounds.
"""

from collections.abc import Mapping
from dataclasses import asdict
from datetime import timedelta
from typing import Any, Final

from homeassistant.helpers import config_validation as cv
from homeassistant.util import dt as dt_util
import probatio

from ..alerts.log_format import stored_schema
from ..alerts.message_log import MessageLog
from ..clocks.host_clock import STORED_UPTIME, HostClock
from ..media.sound_files import Sound
from .claim import Claim, Terms
from .devices.base import Device

type Json = dict[str, Any]


def dump(
    claims_by_device: Mapping[Device, list[Claim]], log: MessageLog, clock: HostClock
) -> Json:
    """Return the file's data."""

    def dump_claim(terms: Terms, end: float) -> Json:
        left, record = end - clock.now(), log.alert_or_drill(terms.alert_id)
        return {
            "cause_id": terms.ends_with,
            "alert_id": terms.alert_id,
            # The end is given in three ways, since a reboot leaves none of them sure.
            "after_alert": record and end - record.at,
            "until": (dt_util.utcnow() + timedelta(seconds=left)).isoformat(),
            "seconds": left,
            "uptime": clock.uptime,
        }

    stored = {}
    for device, claims in claims_by_device.items():
        sounds = [
            dump_claim(claim.terms, claim.end)
            | {
                "priority": claim.terms.priority,
                "sound": playback.sound,
                "volume": playback.volume,
                "chosen": playback.chosen and asdict(playback.chosen),
            }
            for claim in claims
            if (playback := claim.terms.playback) and claim.end > clock.now()
        ]
        if device.before or sounds:
            last = max(claims, key=lambda claim: claim.end)
            stored[device.entity_id] = {
                "before": device.before or {},
                **dump_claim(last.terms, device.keep_until or last.end),
                "sounds": sounds,
            }
    return stored


_NUMBER = probatio.Coerce(float)
_CLAIM: dict[Any, Any] = {
    "until": probatio.All(cv.datetime, dt_util.as_utc),
    "seconds": _NUMBER,
    "cause_id": probatio.Maybe(str),
    # A file from the first release has none of the optional keys.
    probatio.Optional("uptime", default=None): probatio.Maybe(STORED_UPTIME),
    probatio.Optional("alert_id", default=None): probatio.Maybe(str),
    probatio.Optional("after_alert", default=None): probatio.Maybe(_NUMBER),
}
_CHOSEN = probatio.All(
    stored_schema({"media_content_id": str, "media_content_type": str}),
    lambda fields: Sound(**fields),
)
_SOUND: Json = {
    "priority": int,
    "sound": str,
    "volume": _NUMBER,
    "chosen": probatio.Maybe(_CHOSEN),
}
STORED_DEVICE: Final = stored_schema(
    {
        **_CLAIM,
        "before": dict,
        probatio.Optional("sounds", default=list): [stored_schema(_CLAIM | _SOUND)],
    }
)
