"""Quiets or ends a board's alarm, as well as each kind of board allows."""

from collections.abc import Awaitable, Callable, Collection
from contextlib import suppress
from dataclasses import replace
from typing import Final

from ...alerts.receiver_state import ReceiverState
from ...same.reports import ALARM_OUTCOMES, Ending, Message, Notice, boot_of, number_of
from .commands import CommandSender, NoAnswerError, RefusedError

# A board's journal holds this many entries, so it cannot report an older one again.
JOURNAL_CAPACITY: Final = 64


class Silencer:
    """Stops the alarm that the owner means, and never a later one, on our firmware.

    A command can wait in a stalled link, so it names its message. One that cannot is
    sent only just after an answer to STATUS has shown what is sounding.

    Our first firmware has only a SILENCE with no id, which also ends the journal entry.
    So this keeps track of which message sounded last, and hides the endings it caused.
    """

    def __init__(
        self,
        saved_state: ReceiverState,
        commands: CommandSender,
        read_journal: Callable[[], Awaitable[None]],
    ) -> None:
        """Take the state in which the quieted messages are saved."""
        self._saved_state = saved_state
        self._commands = commands
        self._read_journal = read_journal
        self._latest_alarm: str | None = None
        self._silences_under_way = 0

    def note_message(self, message: Message, *, listed: bool) -> Message:
        """Take a board's message, and return it without an ending that we caused."""
        if message.ended is Ending.CANCELLED:
            if message.id == self._latest_alarm:
                self._latest_alarm = None
        elif message.outcome in ALARM_OUTCOMES and self._is_latest(message):
            self._latest_alarm = message.id
        if message.ended is not Ending.SILENCED:
            return message
        if self._silences_under_way and not listed:
            # SILENCE also ends an alarm that started while the command was on its way.
            self._remember(message.id)
        if message.id in self._saved_state.quieted:
            return replace(message, ended=None)
        return message

    async def async_stop(
        self, command: str, message_ids: Collection[str], *, or_any: bool
    ) -> None:
        """Send QUIET or SILENCE for the alarm of one of those messages.

        With `or_any`, stop any other too, unless we learn of it only now.
        """
        ask, known_alarm = self._commands.async_ask, self._latest_alarm
        refused = False
        try:
            for message_id in message_ids:
                if await ask(f"{command},{message_id}") == f"{command}_OK":
                    return
        except RefusedError:
            refused = True
        if not (refused or or_any):
            return
        await ask("STATUS")
        if not or_any:
            # An alert that we have not read yet may be keeping the relay closed.
            await self._read_journal()
        meant = {*message_ids, known_alarm, None} if or_any else message_ids
        if self._latest_alarm not in meant:
            return
        if command == "QUIET" and not refused:
            with suppress(RefusedError):
                await ask(command)
                return
        await self._async_silence_without_id()

    async def _async_silence_without_id(self) -> None:
        # Remember it beforehand, since the link may fail before the ending is reported.
        if self._latest_alarm:
            self._remember(self._latest_alarm)
        self._silences_under_way += 1
        try:
            await self._commands.async_ask("SILENCE")
            # The ending is reported after SILENCE_OK, and before any later answer.
            with suppress(NoAnswerError):
                await self._commands.async_ask("STATUS")
        finally:
            self._silences_under_way -= 1

    def _is_latest(self, message: Message) -> bool:
        # A message with no kind of age is from before the board's restart.
        if message.age is None and message.max_age is None:
            return False
        latest = self._latest_alarm
        if latest is None or boot_of(latest) != boot_of(message.id):
            return True
        return number_of(message.id) > number_of(latest)

    def _remember(self, message_id: str) -> None:
        if message_id not in (quieted := self._saved_state.quieted):
            self._saved_state.update(quieted=(*quieted, message_id)[-JOURNAL_CAPACITY:])


class MuteFallback:
    """Quiets the reference receiver's audio with MUTE. No command opens its relay.

    The board opens its audio for an alert whatever the MUTE setting, but only if it
    has closed it since the last time. If it has not, we must unmute it ourselves.
    Once it has, the owner's setting is put back.
    """

    def __init__(self) -> None:
        """Start with the audio closed, and the setting untouched."""
        self._latest_alarm: str | None = None
        self._audio_open = self._quiet = False
        # This is None unless we have taken the setting over.
        self._owner_mute: bool | None = None
        self._confirmed_mute: bool | None = None

    def note_notice(self, notice: Notice, message: Message | None) -> None:
        """Take a line from the board, and the message that it decided, if any."""
        starts_alarm = notice.name == "SAME_ALERT_ON"
        if message and (starts_alarm or message.outcome in ALARM_OUTCOMES):
            self._latest_alarm = message.id
        if starts_alarm or notice.name in {"AUDIO_ON", "AUDIO_OFF"}:
            self._audio_open, self._quiet = notice.name != "AUDIO_OFF", False
        elif notice.name == "MUTE":
            self._confirmed_mute = notice.text == "1"
        elif notice.name == "STARTUP":
            self._audio_open = False
            self.release()
        if not self._audio_open and self._confirmed_mute == self._owner_mute:
            self.release()

    def quiet(self, message_id: str | None, *, mute_setting: bool) -> None:
        """Ask for the audio to be muted, unless it is closed or for another message."""
        if self._audio_open and message_id in {None, self._latest_alarm}:
            if self._owner_mute is None:
                self._owner_mute = mute_setting
            self._quiet, self._confirmed_mute = True, None

    def release(self) -> None:
        """Leave the setting as it is from now on."""
        self._owner_mute = None

    def next_command(self) -> str | None:
        """Return the command that the board needs now, if any."""
        if self._owner_mute is None:
            return None
        mute = self._quiet if self._audio_open else self._owner_mute
        return None if mute == self._confirmed_mute else f"MUTE,{mute:d}"
