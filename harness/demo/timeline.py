"""Prints what happens as it happens, and knows what has not."""

import asyncio
import time

from harness.rig.home_assistant_client import Client, Json

from .house import LOCK, SPEAKER

ALARM = "media-source://same_receiver/seismic"
EVENTS = ("alert", "alert_ended", "test", "drill")
REPORTS = {
    "CDMX_ALERT_ON": "raises the seismic alarm",
    "CDMX_ALERT_OFF": "ends the seismic alarm",
    "RELAY_ON": "closes its relay",
    "RELAY_OFF": "opens its relay",
    "SAME_MESSAGE": "has the whole message: ZCZC{}",
}


class Timeline:
    """Times are those at which this program learns of each step."""

    def __init__(self) -> None:
        """Start with nothing on the air."""
        self.missing: list[str] = []
        self.complete = asyncio.Event()
        self._began = time.monotonic()

    @property
    def elapsed(self) -> float:
        """Return the seconds since the latest transmission's first bit."""
        return time.monotonic() - self._began

    async def follow(self, home: Client) -> None:
        """Listen to Home Assistant."""
        await home.subscribe("state_changed", self._on_state)
        for name in EVENTS:
            await home.subscribe(f"same_receiver_{name}", self._on_event)

    def begin(self, what: str, at: float) -> None:
        """Count from that `time.monotonic()`."""
        self.missing = ["event", "sound", "door"]
        self.complete.clear()
        self._began = at
        print()
        _print(0, "Air", f"first bit of {what}")

    def on_report(self, line: str) -> None:
        """Take a line from the firmware."""
        name, _, rest = line.partition(",")
        if name in REPORTS:
            self._say("Receiver", REPORTS[name].format(rest))

    def _on_event(self, event: Json) -> None:
        kind, data = event["event_type"], event["data"]
        self._say("Home Assistant", f"fires {kind}: {data.get('reason', data['name'])}")
        if kind == "same_receiver_alert" and data["seismic"]:
            self._happened("event")

    def _on_state(self, event: Json) -> None:
        old, new = event["data"]["old_state"], event["data"]["new_state"]
        if not (old and new):
            return
        if new["entity_id"] == LOCK and new["state"] != old["state"]:
            self._say("Front door", f"is {new['state']}")
            if new["state"] == "unlocked":
                self._happened("door")
        elif new["entity_id"] == SPEAKER:
            self._on_speaker(old["attributes"], new["attributes"])

    def _on_speaker(self, old: Json, new: Json) -> None:
        volume, sound = new.get("volume_level"), new.get("media_content_id")
        if volume is not None and volume != old.get("volume_level"):
            self._say("Speaker", f"goes to {volume:.0%} volume")
        if sound != old.get("media_content_id"):
            self._say("Speaker", f"plays {new['media_title']}" if sound else "stops")
        if sound == ALARM and volume:
            self._happened("sound")

    def _happened(self, step: str) -> None:
        if step in self.missing:
            self.missing.remove(step)
        if not self.missing:
            self.complete.set()

    def _say(self, who: str, what: str) -> None:
        _print(self.elapsed, who, what)


def _print(seconds: float, who: str, what: str) -> None:
    print(f"{seconds:8.3f} s  {who:<15} {what}")
