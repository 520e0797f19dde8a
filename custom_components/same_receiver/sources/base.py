"""What every source offers to its receiver."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Collection
from enum import Enum, auto
from typing import ClassVar, NoReturn

from homeassistant.config_entries import ConfigEntry
from homeassistant.core import HomeAssistant
from homeassistant.helpers.device_registry import DeviceInfo

from ..alerts.log_store import Memory
from ..health.problems import Problem
from ..same.reports import Message, Status
from ..settings.countries import Settings

type Report = Message | Status | Settings
type Listener = Callable[[Report], None]


class Capability(Enum):
    """What a source may have. An entity exists only where its capability does."""

    RULES = auto()
    """Seismic mode, test periods, areas and events."""
    SIGNAL = auto()
    """Signal strength."""
    SNR = auto()
    """Signal-to-noise ratio."""
    TUNER = auto()
    """A channel to choose."""
    OUTPUTS = auto()
    """Volume, mute and relay mode."""
    ACTIONS = auto()
    """Every Action."""


class Action(Enum):
    """What a receiver can be told to do."""

    SILENCE = auto()
    TEST_OUTPUTS = auto()
    SCAN = auto()
    CLOSE_RELAY = auto()
    OPEN_RELAY = auto()


class SourceError(Exception):
    """A source has stopped working."""

    def __init__(self, reason: str, problem: Problem = Problem.NOT_ANSWERING) -> None:
        """Keep a reason for the log, and the problem to show to the owner."""
        super().__init__(reason)
        self.problem = problem


class Source(ABC):
    """One way for messages to come in."""

    remote: ClassVar[bool] = True
    """Whether a receiver at the far end holds the settings, and tells what it has."""
    problems: Collection[Problem] = ()
    """What is wrong that a Status cannot tell. It is read after each Status."""

    def __init__(
        self, hass: HomeAssistant, entry: ConfigEntry, memory: Memory, report: Listener
    ) -> None:
        """Prepare, without connecting."""
        self.hass = hass
        self.entry = entry
        self.memory = memory
        self.report = report

    @property
    @abstractmethod
    def capabilities(self) -> set[Capability]:
        """Return what it has. That may grow once it is connected."""

    @property
    def device_info(self) -> DeviceInfo:
        """Return what it knows about its hardware."""
        return DeviceInfo()

    @abstractmethod
    async def async_listen(self) -> NoReturn:
        """Connect, report Settings and a Status, and go on reporting.

        Raise SourceError when that stops working: it is then called again.
        """

    @abstractmethod
    async def async_configure(self, settings: Settings) -> None:
        """Apply and keep the settings, and report them. Raise HomeAssistantError."""

    async def async_perform(self, action: Action) -> None:
        """Do something, given the capability ACTIONS. Raise HomeAssistantError."""
        raise NotImplementedError
