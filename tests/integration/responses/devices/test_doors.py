"""Gates whose pulse may close them, and locks whose state is late."""

import pytest

from tests.integration.responses.fakes import FOR_EVER, Gate, Lock
from tests.integration.responses.house import MINUTE

NO_SENSOR = pytest.mark.parametrize(
    "shows",
    [
        {"is_closed": None},
        {"is_closed": True, "assumed_state": True},
        {"is_closed": False, "assumed_state": True},
    ],
)


def blind_gate(**shows):
    return Gate("a", losing=["open"] * 9, **shows)


@pytest.mark.parametrize(
    ("shows", "pulses"),
    [
        ({"is_closed": True}, 1),
        ({"is_closing": True}, 1),
        ({"is_closed": False}, 0),
        ({"is_opening": True}, 0),
        ({"is_opening": True, "current_cover_position": 40}, 0),
        ({"is_closed": False, "current_cover_position": 100}, 0),
        ({"is_closed": False, "current_cover_position": 40}, 1),
    ],
)
async def test_pulse_only_for_a_gate_that_it_would_open(house, shows, pulses):
    await house.equip("open_doors", gate := Gate("a", **shows))
    await house.alert()
    await house.wait(MINUTE)
    assert gate.calls == ["open"] * pulses


async def test_second_earthquake_opens_the_gate_only_if_it_was_closed_again(house):
    await house.equip("open_doors", gate := Gate("a"))
    await house.alert("first")
    await house.wait(30)
    await house.alert("second")
    await house.wait(2 * MINUTE)
    assert (gate.calls, house.repairs) == (["open"], {})
    gate.set(is_closed=True)
    await house.alert("third")
    assert gate.calls == ["open"] * 2


@NO_SENSOR
async def test_gate_with_no_sensor_gets_one_pulse_in_fifteen_minutes(house, shows):
    await house.equip("open_doors", gate := blind_gate(**shows))
    await house.alert("first")
    await house.wait(15 * MINUTE - 1)
    await house.alert("second")
    await house.wait(2 * MINUTE)
    assert gate.calls == ["open"]
    assert "not_opened_cover.a" not in house.repairs
    await house.alert("third")
    assert gate.calls == ["open"] * 2


@NO_SENSOR
async def test_trial_does_not_keep_a_gate_shut_for_a_real_alert(house, shows):
    await house.equip("open_doors", gate := blind_gate(**shows))
    await house.run_by_hand("open_doors")
    await house.wait(2 * MINUTE)
    await house.alert()
    assert gate.calls == ["open"] * 2


async def test_pulse_is_remembered_across_a_restart(boot, clock):
    for alert_id, pulses in (("first", 1), ("second", 0), ("third", 1)):
        async with boot() as house:
            await house.start()
            await house.equip("open_doors", gate := blind_gate(is_closed=None))
            await house.alert(alert_id)
            await house.wait(1)
            assert gate.calls == ["open"] * pulses
        clock.jump(10 * MINUTE)


async def test_pulse_that_timed_out_counts_as_sent(house):
    gate = blind_gate(is_closed=None, delays={"open": FOR_EVER})
    await house.equip("open_doors", gate)
    await house.alert("first")
    await house.wait(2 * MINUTE)
    await house.alert("second")
    await house.wait(2 * MINUTE)
    assert gate.calls == ["open"]


async def test_two_automations_give_one_pulse(house):
    await house.equip("open_doors", gate := Gate("a", delays={"open": 3}))
    await house.automate("open_doors", gates=["cover.a"])
    await house.alert()
    await house.wait(2 * MINUTE)
    assert (gate.calls, house.repairs) == (["open"], {})


@pytest.mark.parametrize(("opens_after", "pulses"), [(15, [0]), (100, [0, 30])])
async def test_gate_gets_time_to_report_before_a_second_pulse(
    house, opens_after, pulses
):
    await house.equip("open_doors", gate := blind_gate())
    await house.alert("first")
    gate.set_later(opens_after, is_closed=False)
    await house.wait(5)
    await house.alert("second")
    await house.wait(2 * MINUTE)
    assert gate.times("open") == pulses


@pytest.mark.parametrize("flicker", [{}, {"available": False}, {"is_locking": True}])
async def test_locked_from_before_a_slow_unlock_is_not_believed(house, flicker):
    await house.equip("open_doors", lock := Lock("a", losing=["unlock", "lock"]))
    await house.alert()
    await house.wait(2)
    await house.end(reason="cancelled")
    lock.set_later(1, **flicker)
    lock.set_later(2, available=True, is_locking=False)
    await house.wait(8)
    lock.set(is_locked=False)
    await house.wait(1)
    assert lock.state == "locked"


async def test_lock_that_locks_itself_in_an_alert_stays_locked(house):
    await house.equip("open_doors", lock := Lock("a"))
    await house.alert()
    await house.wait(30)
    lock.set(is_locked=True)
    await house.wait(20 * MINUTE)
    assert (lock.calls, house.repairs) == (["unlock"], {})
