"""A Home Assistant with our blueprints as its automations, on a clock that we move."""

from datetime import timedelta
from functools import partial
from pathlib import Path

from homeassistant import loader
from homeassistant.components import tts
from homeassistant.helpers import issue_registry as ir
from homeassistant.setup import async_setup_component
from homeassistant.util.yaml import dump
from pytest_homeassistant_custom_component.common import (
    MockConfigEntry,
    MockPlatform,
    mock_platform,
)

from custom_components.same_receiver.same.events import level_of
from tests.integration.clock import run

from .fakes import Voice

MINUTE = 60
FIELDS = {
    "media_player": "speakers",
    "siren": "sirens",
    "lock": "locks",
    "cover": "gates",
}


class House:
    def __init__(self, hass, clock):
        self.hass = hass
        self.clock = clock
        self.settle = clock.settle
        self.wait = clock.wait
        self.run = partial(run, clock)
        self._automations = []
        hass.data.pop(loader.DATA_CUSTOM_COMPONENTS, None)

    async def start(self):
        self.hass.config.country = "MX"
        self.hass.config.internal_url = "http://192.168.1.2:8123"
        assert await async_setup_component(self.hass, "same_receiver", {})
        await self.settle()

    async def add(self, *entities, parallel_updates=0, also=()):
        """Add entities, with one platform for each domain."""
        for domain in dict.fromkeys(entity.domain for entity in entities):

            async def setup(_hass, _config, add, _discovery=None, domain=domain):
                add(entity for entity in entities if entity.domain == domain)

            platform = MockPlatform(async_setup_platform=setup)
            platform.PARALLEL_UPDATES = parallel_updates
            mock_platform(self.hass, f"test.{domain}", platform)
            config = {domain: [{"platform": "test"}, *also]}
            assert await async_setup_component(self.hass, domain, config)
        await self.settle()

    async def connect(self, board, country):
        self.clock.ports.append(board)
        entry = MockConfigEntry(
            domain="same_receiver",
            title="SAME Receiver",
            data={"source": "serial", "device": board.path},
            options={"country": country},
        )
        entry.add_to_hass(self.hass)
        assert await self.hass.config_entries.async_setup(entry.entry_id)
        await self.wait(2)
        return entry

    async def add_voice(self):
        assert await async_setup_component(self.hass, "tts", {})
        await self.hass.data[tts.DATA_COMPONENT].async_add_entities([voice := Voice()])
        return voice

    async def set_filters(self, **changes):
        [entry] = self.hass.config_entries.async_entries("same_receiver")
        await self.run(entry.runtime_data.async_configure(**changes))

    @property
    def protection(self):
        return self.hass.states.get("binary_sensor.same_receiver_protected")

    async def why_unprotected(self):
        """The first sentence of each of the sensor's faults, once it has had 3 s."""
        await self.wait(3)
        faults = self.protection.attributes["faults"]
        assert self.protection.state == ("off" if faults else "on")
        return [fault.partition(". ")[0].rstrip(".") + "." for fault in faults]

    async def automate(self, blueprint, **inputs):
        use = {"path": f"same_receiver/{blueprint}.yaml", "input": inputs}
        self._automations.append({"alias": blueprint, "use_blueprint": use})
        await self._load_automations()

    async def _load_automations(self):
        config = {"automation": self._automations}
        path = Path(self.hass.config.path("configuration.yaml"))
        await self.hass.async_add_executor_job(path.write_text, dump(config))
        if "automation" in self.hass.config.components:
            await self.call("automation.reload")
        else:
            assert await async_setup_component(self.hass, "automation", config)
        await self.settle()

    async def equip(self, blueprint, *devices, parallel_updates=0, **inputs):
        """Add devices, and an automation that uses them."""
        await self.add(*devices, parallel_updates=parallel_updates)
        for device in devices:
            inputs.setdefault(FIELDS[device.domain], []).append(device.entity_id)
        await self.automate(blueprint, **inputs)

    async def remove_automations(self):
        self._automations.clear()
        await self._load_automations()

    async def ask(self, action):
        return await self.hass.services.async_call(
            "same_receiver", action, blocking=True, return_response=True
        )

    async def faults(self):
        return (await self.ask("self_test"))["faults"]

    async def responses(self):
        """What the newest log entry says of each device, by name."""
        newest, *_ = (await self.ask("get_log"))["entries"]
        return {r["name"]: (r["obeyed"], r["seconds"]) for r in newest["responses"]}

    async def call(self, action, context=None, **data):
        await self.hass.services.async_call(
            *action.split("."), data, blocking=True, context=context
        )
        await self.settle()

    async def run_by_hand(self, blueprint):
        await self.call("automation.trigger", entity_id=f"automation.{blueprint}")

    def fire_alert(self, alert_id="5f3a91c2-1", seconds=60, code="EQW", **data):
        expires_at = self.clock.wall + timedelta(seconds=seconds)
        defaults = {
            "id": alert_id,
            "event_code": code,
            "name": f"Name of {code}",
            "message": f"Advice for {code}.",
            "level": level_of(code).value,
            "expires_at": expires_at.isoformat(),
            "seismic": code == "EQW",
            "drill": False,
        }
        self.hass.bus.async_fire("same_receiver_alert", defaults | data)

    async def alert(self, *args, **kwargs):
        self.fire_alert(*args, **kwargs)
        await self.settle()

    async def weather(self, code, **data):
        await self.alert(code, 30 * MINUTE, code, **data)

    async def drill(self, code="EQW"):
        await self.call("same_receiver.drill", event_code=code)

    async def end(self, alert_id="5f3a91c2-1", reason="silenced"):
        self.hass.bus.async_fire(
            "same_receiver_alert_ended", {"id": alert_id, "reason": reason}
        )
        await self.settle()

    @property
    def repairs(self):
        """The repairs, but for that of a house that is not protected."""
        issues = ir.async_get(self.hass).issues
        return {
            issue_id: issue.translation_placeholders
            for (domain, issue_id), issue in issues.items()
            if domain == "same_receiver" and issue_id != "not_protected"
        }
