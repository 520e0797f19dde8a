"""A Home Assistant with real files, which can be restarted, and its receivers."""

import asyncio
from contextlib import AsyncExitStack
from functools import partial
import shutil

from homeassistant import loader
from homeassistant.const import EVENT_HOMEASSISTANT_STARTED, MATCH_ALL
from homeassistant.core import CoreState, callback
from homeassistant.helpers import (
    area_registry as ar,
    category_registry as cr,
    device_registry as dr,
    entity_registry as er,
    floor_registry as fr,
    frame,
    issue_registry as ir,
    label_registry as lr,
    restore_state,
)
from homeassistant.setup import async_setup_component
from pytest_homeassistant_custom_component.common import async_test_home_assistant

from .boards import Board
from .clock import run

DOMAIN = "same_receiver"
MINUTE = 60
HOUR = 3600


class RealClock:
    """Real time, for tests with the real firmware, which keeps its own."""

    def __init__(self):
        self.ports = []
        self.wait = asyncio.sleep

    async def settle(self):
        await asyncio.sleep(0.01)


class Home:
    def __init__(self, folder, clock):
        self.folder = folder
        self.clock = clock
        self.wait = clock.wait
        self.settle = clock.settle
        self.run = partial(run, clock)
        self.storage = folder / ".storage"
        self.hass = None
        self.config = {"country": "MX", "language": "en"}
        self.left_out = set()
        self.timeline = []
        self._running = AsyncExitStack()

    async def start(self, state=CoreState.running):
        hass = self.hass = await self._running.enter_async_context(
            async_test_home_assistant(
                config_dir=str(self.folder), load_registries=False, initial_state=state
            )
        )
        hass.data.pop(loader.DATA_CUSTOM_COMPONENTS)
        vars(hass.config).update(self.config)
        hass.config.components.update(self.left_out)
        frame.async_setup(hass)
        dr.async_setup(hass)
        for registry in (ar, cr, dr, er, fr, ir, lr, restore_state):
            await registry.async_load(hass)
        await hass.config_entries.async_initialize()
        hass.bus.async_listen(MATCH_ALL, self._on_event)
        for domain in (*hass.config_entries.async_domains(), DOMAIN):
            assert await async_setup_component(hass, domain, {})
        await self.settle()

    @callback
    def _on_event(self, event):
        self.timeline.append((asyncio.get_running_loop().time(), event))

    async def finish_starting(self):
        self.hass.set_state(CoreState.running)
        self.hass.bus.async_fire(EVENT_HOMEASSISTANT_STARTED)
        await self.settle()

    async def stop(self):
        if hass := self.hass:
            await self.run(hass.async_stop(force=True))
            # End our tasks and timers, as the end of a real process would.
            for entry in hass.config_entries.async_loaded_entries(DOMAIN):
                await entry._async_process_on_unload(hass)  # noqa: SLF001
            for timer in hass.loop._scheduled:  # noqa: SLF001
                timer.cancel()
            await self._running.aclose()
            self.hass = None

    async def kill(self):
        """Stop as in a power cut: what has not yet been written is lost."""
        written = self.storage.with_name("written")
        shutil.copytree(self.storage, written)
        await self.stop()
        shutil.rmtree(self.storage)
        written.rename(self.storage)

    async def until(self, condition):
        async with asyncio.timeout(60):
            while not condition():
                await self.wait(0.02)

    async def skip(self, seconds):
        """Pass a long time at once. The links drop, and come back."""
        self.clock.jump(seconds - 3)
        await self.wait(3)

    def port(self, kind=Board):
        port = kind(self.folder / f"tty{len(self.clock.ports)}")
        self.clock.ports.append(port)
        return port

    async def flow(self, *answers, source="user", **context):
        flows = self.hass.config_entries.flow
        data = context.pop("data", None)
        result = await flows.async_init(
            DOMAIN, context={"source": source, **context}, data=data
        )
        for answer in answers:
            result = await self.run(flows.async_configure(result["flow_id"], answer))
        return result

    async def options(self, entry, *answers, step="country"):
        flows = self.hass.config_entries.options
        result = await flows.async_init(entry.entry_id)
        for answer in ({"next_step_id": step}, *answers):
            result = await self.run(flows.async_configure(result["flow_id"], answer))
        return result

    async def add(self, port=None):
        """Add a receiver as its owner would, and return its port."""
        port = port or self.port()
        result = await self.flow({"next_step_id": "serial"}, {"device": port.path})
        if result.get("step_id") == "no_answer":
            flows = self.hass.config_entries.flow
            result = await flows.async_configure(result["flow_id"], {})
        await self.wait(1)
        port.entry = result["result"]
        port.device_id = port.entry.runtime_data.device_id
        return port

    async def reload(self, port):
        assert await self.run(
            self.hass.config_entries.async_reload(port.entry.entry_id)
        )

    async def call(self, action, entity=None, **data):
        domain, _, name = action.rpartition(".")
        if entity:
            data["entity_id"] = f"{domain}.{DOMAIN}_{entity}"
        return await self.run(
            self.hass.services.async_call(
                domain or DOMAIN,
                name,
                data,
                blocking=True,
                return_response=name == "get_log",
            )
        )

    async def log(self, **data):
        return (await self.call("get_log", **data))["entries"]

    def events(self, name):
        """Return the data of our events of one type, across restarts."""
        return [event.data for event in self.bus(f"{DOMAIN}_{name}")]

    def bus(self, event_type=None):
        return [e for _, e in self.timeline if event_type in {None, e.event_type}]

    def entity(self, name):
        domain, _, key = name.partition(".")
        return self.hass.states.get(f"{domain}.{DOMAIN}_{key}")

    def state(self, name):
        return self.entity(name).state

    @property
    def repairs(self):
        """The repairs, but for that of a house that is not protected."""
        issues = ir.async_get(self.hass).issues.values()
        keys = {i.translation_key for i in issues if i.domain == DOMAIN and i.active}
        return keys - {"not_protected", "not_received"}

    @property
    def notifications(self):
        return list(self.hass.data.get("persistent_notification", {}).values())
