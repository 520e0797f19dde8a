"""A later Home Assistant may move what we take from its ESPHome integration."""

from custom_components.same_receiver.sources.board import line_protocol
from tests.integration.boards import QUAKE

from .link import add, add_to_esphome, listening


class Without:
    """An object as we would find it if one of its attributes had been renamed."""

    def __init__(self, real, path):
        self._real = real
        self._name, _, self._rest = path.partition(".")

    def __getattr__(self, name):
        if name != self._name:
            return getattr(self._real, name)
        if not self._rest:
            raise AttributeError(name)
        return Without(getattr(self._real, name), self._rest)


def esphome_entry(home):
    (entry,) = home.hass.config_entries.async_entries("esphome")
    return entry


def health(home):
    attributes = home.entity("binary_sensor.problem").attributes
    return attributes["deaf"], attributes["problems"], home.repairs


async def until_reported(home, moved):
    await home.until(lambda: home.repairs)
    wanted = (True, ["esphome_incompatible"], {"esphome_incompatible"})
    assert health(home) == wanted, moved


async def test_whatever_has_moved_the_receiver_is_deaf_with_a_repair(
    home, firmware, wifi, monkeypatch
):
    receiver = await add(home, "esphome", firmware, wifi)
    entry = esphome_entry(home)
    for moved in (
        "available",
        "client",
        "client.connected_address",
        "client.execute_service",
        "client.force_disconnect",
        "client.subscribe_states",
        "device_info",
        "device_info.project_version",
        "disconnect_callbacks",
        "first_connect_done",
        "info",
        "services",
    ):
        with monkeypatch.context() as patch:
            patch.setattr(entry, "runtime_data", Without(entry.runtime_data, moved))
            await home.reload(receiver)
            await until_reported(home, moved)
    with monkeypatch.context() as patch:
        patch.delattr(entry, "runtime_data")
        await home.reload(receiver)
        await until_reported(home, "runtime_data")

    await listening(home)
    assert health(home) == (False, [], set())


async def test_a_changed_signature_is_found_when_it_is_called(
    home, firmware, wifi, monkeypatch
):
    monkeypatch.setattr(line_protocol, "POLL_SECONDS", 0.2)
    await add(home, "esphome", firmware, wifi)
    client = esphome_entry(home).runtime_data.client
    monkeypatch.setattr(type(client), "execute_service", lambda _: None)

    await until_reported(home, "execute_service")


async def test_an_alert_that_can_still_arrive_is_not_refused(
    home, firmware, wifi, monkeypatch
):
    moved = "client.force_disconnect"
    receiver = await add(home, "esphome", firmware, wifi)
    entry = esphome_entry(home)
    with monkeypatch.context() as patch:
        patch.setattr(entry, "runtime_data", Without(entry.runtime_data, moved))
        await home.reload(receiver)
        await until_reported(home, moved)

        firmware.play([{"t": 0, "burst": QUAKE}])
        await home.until(lambda: home.events("alert"))


async def test_adding_a_receiver_says_why_it_cannot(home, wifi, monkeypatch):
    entry = await add_to_esphome(home, wifi.port)
    with monkeypatch.context() as patch:
        patch.setattr(entry, "runtime_data", Without(entry.runtime_data, "device_info"))
        result = await home.flow({"next_step_id": "esphome"})

    assert result["reason"] == "esphome_incompatible"
