"""The commands of the line protocol, and the replies to them."""

import asyncio
from collections.abc import Awaitable, Callable, Iterator
from dataclasses import replace
from typing import Final

from homeassistant.exceptions import HomeAssistantError

from ...const import DOMAIN
from ...same.reports import CHANNELS, Notice, parse_integer
from ...settings.countries import MAX_CODES, Settings
from ..base import BoardAction

REPLY_SECONDS: Final = 5

ACTION_COMMANDS: Final = {
    BoardAction.TEST_OUTPUTS: "TEST",
    BoardAction.SCAN: "SCAN",
    BoardAction.CLOSE_RELAY: "RELAY_TEST,1",
    BoardAction.OPEN_RELAY: "RELAY_TEST,0",
}

_SETTING_OF_COMMAND = {
    "CHANNEL": "channel",
    "MUTE": "mute",
    "VOLUME": "volume",
    "RELAY": "relay_mode",
    "CDMX": "seismic_mode",
    "RWT_PERIOD": "rwt_period",
    "RMT_PERIOD": "rmt_period",
}
_FLAGS, _MINUTES = range(2), range(2**16)
_VALID_VALUES = {
    "channel": CHANNELS,
    "mute": _FLAGS,
    "volume": range(11),
    "relay_mode": range(4),
    "seismic_mode": _FLAGS,
    "rwt_period": _MINUTES,
    "rmt_period": _MINUTES,
}
_LIST_COMMANDS = ("AREA_ADD", "AREA_DEL", "EVENT_ADD", "EVENT_DEL")

# Reports that show a change of settings, whoever asked for it.
SETTINGS_CHANGED: Final = frozenset(
    {
        *_SETTING_OF_COMMAND,
        *(f"{command}_OK" for command in _LIST_COMMANDS),
        *("TUNE_OK", "TUNE_ERROR", "MEM_RELOAD", "CONFIG_DEFAULTS", "RUN"),
    }
)
# The board sends no line to end a DUMP. We use this name once the listing is complete.
END_OF_DUMP: Final = "DUMP_OK"

# The reports that accept a command. Any other command is accepted by a report of its
# own name, with or without _OK.
_REPLIES = {
    # TUNE_ERROR accepts too: the board keeps the channel for when its chip works again.
    "CHANNEL": {"TUNE_OK", "TUNE_ERROR"},
    "JOURNAL": {"JOURNAL_END"},
    "QUIET": {"QUIET_OK", "QUIET_IGNORED"},
    "RELOAD": {"MEM_RELOAD"},
    "SAVE": {"MEM_SAVE"},
    "SCAN": {"SCAN_START"},
    "SILENCE": {"SILENCE_OK", "SILENCE_IGNORED"},
    "STATUS": {"STATUS", "UNKNOWN_COMMAND"},
    "TEST": {"TEST_ALERT_ON"},
}
# Our first firmware has no QUIET, and its SILENCE takes no id.
_REFUSALS = {
    command: (f"{command}_ERROR", "UNKNOWN_COMMAND") for command in ("QUIET", "SILENCE")
}

_SIGN_OF_LIFE_PREFIXES = ("SAME_", "CDMX_ALERT_", "ASQ_", "RELAY_O", "AUDIO_O")
_SIGNS_OF_LIFE = {"STARTUP", "RUN", "TUNE_OK", "QUALITY", "UNKNOWN_COMMAND"}


def is_sign_of_life(name: str) -> bool:
    """Return whether only a working board would send a line of that name."""
    return name in _SIGNS_OF_LIFE or name.startswith(_SIGN_OF_LIFE_PREFIXES)


class NoAnswerError(HomeAssistantError):
    """The board did not answer."""

    def __init__(self) -> None:
        """Give the error its translation."""
        super().__init__(translation_domain=DOMAIN, translation_key="no_answer")


class RefusedError(HomeAssistantError):
    """The board answered with an error."""

    def __init__(self, command: str) -> None:
        """Give the error its translation."""
        super().__init__(
            translation_domain=DOMAIN,
            translation_key="busy"
            if command in ACTION_COMMANDS.values()
            else "refused",
            translation_placeholders={"command": command},
        )


class CommandSender:
    """Sends commands and waits for their replies."""

    def __init__(self, send: Callable[[str], Awaitable[None]]) -> None:
        """Take the coroutine function that sends a line."""
        self._send = send
        # A result is the name of the reply, or None if the command was abandoned.
        self._pending: dict[
            asyncio.Future[str | None], tuple[str, asyncio.Timeout]
        ] = {}

    async def async_ask(self, command: str) -> str:
        """Send a command, and return the name of the report that accepts it."""
        name = command.partition(",")[0]
        answered: asyncio.Future[str | None] = (
            asyncio.get_running_loop().create_future()
        )
        timeout = asyncio.timeout(REPLY_SECONDS)
        self._pending[answered] = name, timeout
        try:
            async with timeout:
                await self._send(command)
                reply = await answered
        except TimeoutError as error:
            raise NoAnswerError from error
        finally:
            del self._pending[answered]
        if reply is None:
            raise NoAnswerError
        if not _accepts(reply, name):
            raise RefusedError(command)
        return reply

    def note_report(self, report: str) -> None:
        """Take the name of a report, which may be a reply."""
        for answered, (command, timeout) in self._pending.items():
            if answered.done() or timeout.expired():
                continue
            if _accepts(report, command) or _refuses(report, command):
                answered.set_result(report)
            elif report == f"{command}_ENTRY":
                # Each entry extends the wait: a whole journal takes 25 s at 9600 baud.
                timeout.reschedule(answered.get_loop().time() + REPLY_SECONDS)

    def abandon(self) -> None:
        """Stop waiting, since no reply can come."""
        for answered in self._pending:
            if not answered.done():
                answered.set_result(None)


def _accepts(report: str, command: str) -> bool:
    return report in _REPLIES.get(command, (command, f"{command}_OK"))


def _refuses(report: str, command: str) -> bool:
    return report in _REFUSALS.get(command, (f"{command}_ERROR",))


def commands_between(old: Settings, new: Settings) -> Iterator[str]:
    """Yield the commands that turn the old settings into the new."""
    for command, setting in _SETTING_OF_COMMAND.items():
        if (value := getattr(new, setting)) != getattr(old, setting):
            yield f"{command},{value:d}"
    for kind, had, wanted in (
        ("AREA", old.areas, new.areas),
        ("EVENT", old.events, new.events),
    ):
        # Delete before adding, to make room. If that empties the list for a moment, no
        # alert is lost, since an empty list passes everything.
        yield from (f"{kind}_DEL,{code}" for code in had if code not in wanted)
        yield from (f"{kind}_ADD,{code}" for code in wanted if code not in had)


class DumpReader:
    """Gathers the lines that answer DUMP."""

    def __init__(self, defaults: Settings) -> None:
        """Take the values for settings that an early firmware lacks."""
        self._defaults = self._settings = defaults
        self._counts: dict[str, int | None] = {}

    def feed(self, notice: Notice) -> Settings | None:
        """Take a CONFIG_ line, and return the settings if it completes them."""
        name, value = notice.name.removeprefix("CONFIG_"), notice.values[-1]
        setting, settings = _SETTING_OF_COMMAND.get(name, ""), self._settings
        number = parse_integer(value, _VALID_VALUES.get(setting))
        if name == "VERSION":
            settings, self._counts = self._defaults, {}
        elif name in {"AREA_CODES", "EVENT_CODES"}:
            self._counts[name] = number
        elif name == "AREA_CODE" and self._expects("AREA_CODES", settings.areas):
            settings = replace(settings, areas=(*settings.areas, value))
        elif name == "EVENT_CODE" and self._expects("EVENT_CODES", settings.events):
            settings = replace(settings, events=(*settings.events, value))
        elif setting and number is not None:
            as_its_type = type(getattr(settings, setting))
            settings = replace(settings, **{setting: as_its_type(number)})
        self._settings = settings
        listed = {
            "AREA_CODES": len(settings.areas),
            "EVENT_CODES": len(settings.events),
        }
        if listed != self._counts:
            return None
        self._counts = {}
        return settings

    def _expects(self, count: str, codes: tuple[str, ...]) -> bool:
        return len(codes) < min(self._counts.get(count) or 0, MAX_CODES)
