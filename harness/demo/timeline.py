"""Prints each step of the demo as it happens, and tracks those still missing."""

import asyncio
import time

from harness.rig.home_assistant_client import Client, Json

from .house import LOCK, SPEAKER

ALARM_MEDIA_ID = "media-source://same_receiver/seismic"
EVENTS = ("alert", "alert_ended", "test", "drill")
REPORTS = {
    "CDMX_ALERT_ON": "raises the seismic alarm",
    "CDMX_ALERT_OFF": "ends the seismic alarm",
    "RELAY_ON": "closes its relay",
    "RELAY_OFF": "opens its relay",
    "SAME_MESSAGE": "has the whole message: ZCZC{}",
}


class Timeline:
    """The steps of a transmission, each timed when this program learns of it."""

    def __init__(self) -> None:
        """Start with nothing on the air."""
        self.missing: list[str] = []
        self.complete = asyncio.Event()
        self._began = time.monotonic()

    @property
    def elapsed(self) -> float:
        """Return the seconds since the latest transmission's first bit."""
        return time.monotonic() - self._began

    async def subscribe(self, ha: Client) -> None:
        """Listen to Home Assistant."""
        await ha.subscribe("state_changed", self._on_state)
        for name in EVENTS:
            await ha.subscribe(f"same_receiver_{name}", self._on_event)

    def begin(self, what: str, at: float) -> None:
        """Start a transmission, whose first bit is `at` that `time.monotonic()`."""
        self.missing = ["event", "sound", "door"]
        self.complete.clear()
        self._began = at
        print()
        _print(0, "Air", f"first bit of {what}")

    def on_report(self, line: str) -> None:
        """Print a report of the firmware's, if it is one of the steps."""
        name, _, rest = line.partition(",")
        if name in REPORTS:
            self._print_now("Receiver", REPORTS[name].format(rest))

    def _on_event(self, event: Json) -> None:
        kind, data = event["event_type"], event["data"]
        self._print_now(
            "Home Assistant", f"fires {kind}: {data.get('reason', data['name'])}"
        )
        if kind == "same_receiver_alert" and data["seismic"]:
            self._mark_done("event")

    def _on_state(self, event: Json) -> None:
        old, new = event["data"]["old_state"], event["data"]["new_state"]
        if not (old and new):
            return
        if new["entity_id"] == LOCK and new["state"] != old["state"]:
            self._print_now("Front door", f"is {new['state']}")
            if new["state"] == "unlocked":
                self._mark_done("door")
        elif new["entity_id"] == SPEAKER:
            self._on_speaker(old["attributes"], new["attributes"])

    def _on_speaker(self, old: Json, new: Json) -> None:
        volume, sound = new.get("volume_level"), new.get("media_content_id")
        if volume is not None and volume != old.get("volume_level"):
            self._print_now("Speaker", f"goes to {volume:.0%} volume")
        if sound != old.get("media_content_id"):
            self._print_now(
                "Speaker", f"plays {new['media_title']}" if sound else "stops"
            )
        if sound == ALARM_MEDIA_ID and volume:
            self._mark_done("sound")

    def _mark_done(self, step: str) -> None:
        if step in self.missing:
            self.missing.remove(step)
        if not self.missing:
            self.complete.set()

    def _print_now(self, who: str, what: str) -> None:
        _print(self.elapsed, who, what)


def _print(seconds: float, who: str, what: str) -> None:
    print(f"{seconds:8.3f} s  {who:<15} {what}")
