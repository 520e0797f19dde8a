"""The stored file: the log, and what we remember of each receiver."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from datetime import datetime, timedelta
from hashlib import sha256
from math import inf
from pathlib import Path
from typing import Any, Final

from homeassistant.config_entries import ConfigEntry
from homeassistant.core import HomeAssistant, callback
from homeassistant.exceptions import HomeAssistantError
from homeassistant.helpers import issue_registry as ir
from homeassistant.helpers.json import json_bytes_sorted
from homeassistant.helpers.storage import Store
from homeassistant.util import dt as dt_util
import probatio

from ..const import DOMAIN, LOGGER
from ..same.header import Header
from ..same.reports import Bulletin, Ending
from .message_log import Delivery, Hearing, Kind, Log, Record

STORAGE_KEY: Final = f"{DOMAIN}.log"
STORAGE_VERSION: Final = 1
SAVE_SECONDS: Final = 0.25
# Just long enough for an event's automations to start first. If the power goes
# before it is written down, it fires again.
SAVE_FIRED_SECONDS: Final = 0.05

type Json = dict[str, Any]


@dataclass(slots=True, kw_only=True)
class Memory:
    """What we remember of one receiver."""

    changed: Callable[[], None] = field(repr=False)
    added_at: float
    """On the event loop's clock."""
    link: str = ""
    """A digest of how it is connected, since another link may be another receiver."""
    protocol: int | None = None
    """Its version of the line protocol: 0 for the reference receiver."""
    configured: bool = False
    cursor: str | None = None
    """Its last journal entry that we have: empty if it had none, None if never read."""
    overdue: bool = False
    up_to_date_at: float | None = None
    """When the cursor was last its newest entry. Not stored: the wall clock, which
    alone tells how long a restart took, could make an old alert look new."""
    relinked: bool = False
    """Whether its link is new, so that it may be one that we have not set up."""

    def update(self, **changes: str | int | None) -> None:
        """Change some fields, and have them saved."""
        for name, value in changes.items():
            if getattr(self, name) != value:
                setattr(self, name, value)
                self.changed()


class Storage:
    """Keeps the log and the cursors in one file, so that they always agree."""

    def __init__(self, hass: HomeAssistant) -> None:
        """Start empty."""
        self._hass = hass
        self._store = Store[Json](
            hass, STORAGE_VERSION, STORAGE_KEY, atomic_writes=True
        )
        self._save_at = inf
        self.log = Log()
        self.memories: dict[str, Memory] = {}

    async def async_load(self) -> None:
        """Read the file. One that we cannot read is reported and set aside."""
        try:
            if (data := await self._store.async_load()) is not None:
                self._restore(_SCHEMA(data))
        except (
            HomeAssistantError,
            KeyError,
            NotImplementedError,
            TypeError,
            probatio.Invalid,
        ) as error:
            await self._async_set_aside(error)

    def memory(self, entry: ConfigEntry) -> Memory:
        """Return a receiver's memory, which is blank if it is new."""
        memory = self.memories.setdefault(
            entry.entry_id,
            Memory(changed=self.async_save_soon, added_at=self._hass.loop.time()),
        )
        link = sha256(json_bytes_sorted(dict(entry.data))).hexdigest()[:8]
        if link != memory.link:
            memory.update(link=link, protocol=None, cursor=None)
            memory.up_to_date_at, memory.relinked = None, True
        return memory

    @callback
    def async_save_soon(self, seconds: float = SAVE_SECONDS) -> None:
        """Save within that time. Further changes do not put that off."""
        if (at := self._hass.loop.time() + seconds) < self._save_at:
            self._save_at = at
            self._store.async_delay_save(self._dump, seconds)

    async def async_remove(self) -> None:
        """Forget everything, and delete the file."""
        self.log, self.memories, self._save_at = Log(), {}, inf
        await self._store.async_remove()

    async def _async_set_aside(self, error: Exception) -> None:
        path = Path(self._store.path)
        kept = path.with_name(f"{path.name}.{dt_util.utcnow():%Y%m%dT%H%M%S}")
        try:
            await self._hass.async_add_executor_job(path.rename, kept)
        except OSError:
            self._store.make_read_only()
            kept = path
        LOGGER.error("Cannot read the log, which is kept as %s: %r", kept, error)
        ir.async_create_issue(
            self._hass,
            DOMAIN,
            "unreadable_log",
            is_fixable=False,
            severity=ir.IssueSeverity.WARNING,
            translation_key="unreadable_log",
            translation_placeholders={"path": str(kept)},
        )

    def _dump(self) -> Json:
        self._save_at = inf
        now = self._hass.loop.time()
        # Ages, since the event loop's clock does not outlive a restart.
        return {
            "saved_at": dt_util.utcnow().isoformat(),
            "receivers": {
                entry_id: {"age": now - memory.added_at}
                | {name: getattr(memory, name) for name in _MEMORY}
                for entry_id, memory in self.memories.items()
            },
            "records": [_dump_record(record, now) for record in self.log],
        }

    def _restore(self, data: Json) -> None:
        down = max((dt_util.utcnow() - data["saved_at"]).total_seconds(), 0)
        saved_at = self._hass.loop.time() - down
        for entry_id, memory in data["receivers"].items():
            self.memories[entry_id] = Memory(
                changed=self.async_save_soon,
                added_at=saved_at - memory.pop("age"),
                **memory,
            )
        for record in reversed(data["records"]):
            hearings = [
                Hearing(at=saved_at - hearing.pop("age"), **hearing)
                for hearing in record.pop("hearings")
            ]
            self.log.add(
                Record(at=saved_at - record.pop("age"), hearings=hearings, **record)
            )


def _dump_record(record: Record, now: float) -> Json:
    content = record.content
    return {
        "id": record.id,
        "kind": record.kind,
        "age": now - record.at,
        "received_at": record.received_at and record.received_at.isoformat(),
        "seismic": record.seismic,
        "delivery": record.delivery,
        "ended": record.ended,
        "content": (
            {name: getattr(content, name) for name in _HEADER}
            if isinstance(content, Header)
            else {
                "event_code": content.event_code,
                "text": content.text,
                "fields": dict(content.fields),
                "duration": content.duration.total_seconds(),
            }
        ),
        "hearings": [
            {"age": now - hearing.at}
            | {name: getattr(hearing, name) for name in _HEARING}
            for hearing in record.hearings
        ],
    }


def _schema(fields: Mapping[str, Any]) -> probatio.Schema:
    # A later minor version may add keys.
    return probatio.Schema(fields, required=True, extra=probatio.REMOVE_EXTRA)


def _time(text: str) -> datetime:
    return dt_util.as_utc(datetime.fromisoformat(text))


_SECONDS = probatio.All(probatio.Coerce(float), probatio.Range(min=-1, max=1e13))
_MEMORY: Json = {
    "link": str,
    "protocol": probatio.Maybe(int),
    "configured": bool,
    "cursor": probatio.Maybe(str),
    "overdue": bool,
}
_HEARING: Json = {
    "device_id": str,
    "message_id": str,
    "cancelled": bool,
    "channel": probatio.Maybe(int),
    "rssi": probatio.Maybe(int),
    "snr": probatio.Maybe(int),
}
_HEADER: Json = {
    "originator": str,
    "event_code": str,
    "areas": probatio.All([str], probatio.Coerce(tuple)),
    "purge": probatio.Maybe(probatio.Match(r"[0-9?]{4}\Z")),
    "issued": probatio.Maybe(str),
    "sender": probatio.Maybe(str),
}
_BULLETIN: Json = {
    "event_code": str,
    "text": str,
    "fields": dict,
    "duration": probatio.All(_SECONDS, lambda seconds: timedelta(seconds=seconds)),
}
_RECORD: Json = {
    "id": str,
    "kind": probatio.Coerce(Kind),
    "age": _SECONDS,
    "received_at": probatio.Maybe(_time),
    "seismic": bool,
    "delivery": probatio.Coerce(Delivery),
    "ended": probatio.Maybe(probatio.Coerce(Ending)),
    "content": probatio.Any(
        probatio.All(_schema(_HEADER), lambda fields: Header(**fields)),
        probatio.All(_schema(_BULLETIN), lambda fields: Bulletin(**fields)),
    ),
    "hearings": [_schema({"age": _SECONDS} | _HEARING)],
}
_SCHEMA = _schema(
    {
        "saved_at": _time,
        "receivers": probatio.Schema({str: _schema({"age": _SECONDS} | _MEMORY)}),
        "records": [_schema(_RECORD)],
    }
)
