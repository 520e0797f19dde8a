import pytest

from tests.integration.responses.fakes import FOR_EVER, Light
from tests.integration.responses.house import MINUTE


async def test_way_out_is_lit_and_later_as_it_was(house):
    hung = Light("hung", delays={"on": FOR_EVER})
    dark, dim = Light("dark"), Light("dim", is_on=True, brightness=40)
    await house.add(hung, dark, dim)
    await house.automate("lights", lights=["light.hung", "light.dark", "light.dim"])
    await house.alert()
    assert dark.shine == dim.shine == 255
    await house.end()
    await house.wait(15 * MINUTE - 1)
    assert dark.shine == dim.shine == 255
    await house.wait(2)
    assert (dark.shine, dim.shine) == (0, 40)


@pytest.mark.parametrize(("silenced", "flashes"), [(False, 30), (True, 5)])
async def test_flashes_slowly_for_the_alarm_then_stays_on(house, silenced, flashes):
    await house.add(light := Light("a", is_on=True, brightness=40))
    await house.automate("lights", flashing_lights=["light.a"], minutes=2)
    await house.alert()
    await house.wait(10.5)
    if silenced:
        await house.end()
    await house.wait(100)
    assert (light.calls.count("off"), light.shine) == (flashes, 255)
    await house.wait(10)
    assert light.shine == 40


@pytest.mark.parametrize(
    ("inputs", "lit_for"),
    [
        ({}, ["TOR", "CEM"]),
        ({"levels": [], "events": ["TOA"]}, ["TOA"]),
        ({"levels": ["statement"], "events": ["TOR"]}, ["SVS", "TOR"]),
    ],
)
async def test_picked_by_level_or_by_event(house, inputs, lit_for):
    await house.add(light := Light("a"))
    await house.automate("lights", lights=["light.a"], minutes=1, **inputs)
    for code in ("SVS", "TOA", "TOR", "CEM"):
        await house.weather(code)
        assert light.is_on == (code in lit_for)
        await house.wait(2 * MINUTE)
    await house.alert()
    assert light.is_on


async def test_lost_command_is_sent_again_and_a_false_alarm_is_undone(house):
    await house.add(steady := Light("a", losing=["on"]), flashing := Light("b"))
    await house.automate("lights", lights=["light.a"], flashing_lights=["light.b"])
    await house.alert()
    await house.wait(4.1)
    assert steady.shine == flashing.shine == 255
    await house.end(reason="cancelled")
    assert steady.shine == flashing.shine == 0


async def test_put_back_across_a_restart(boot):
    async with boot() as house:
        await house.start()
        await house.add(Light("a", is_on=True, brightness=40))
        await house.automate("lights", lights=["light.a"])
        await house.alert()
    async with boot() as house:
        await house.start()
        await house.add(light := Light("a", is_on=True, brightness=255))
        await house.wait(15 * MINUTE + 1)
        assert light.shine == 40
