from datetime import timedelta
import json

from homeassistant.helpers import issue_registry as ir
import pytest

from tests.integration.responses.fakes import FOR_EVER, Gate, Lock
from tests.integration.responses.house import MINUTE

STORAGE_KEY = "same_receiver.holds"


async def open_on_alert(house, *devices, **inputs):
    await house.equip("open_doors", *devices, **inputs)


async def test_opens_at_once_and_locks_only_what_it_unlocked(house, hass_storage):
    locked, unlocked, gate = Lock("a"), Lock("b", is_locked=False), Gate("a")
    await open_on_alert(house, locked, unlocked, gate)
    await house.alert()
    assert (locked.state, gate.state) == ("unlocked", "open")
    await house.end()
    await house.wait(15 * MINUTE - 1)
    assert locked.state == "unlocked"
    await house.wait(2)
    assert (locked.state, unlocked.state, gate.state) == ("locked", "unlocked", "open")
    await house.wait(10)
    assert hass_storage[STORAGE_KEY]["data"] == {}


async def test_shut_for_another_alert(house):
    lock = Lock("a")
    await open_on_alert(house, lock)
    await house.alert(seismic=False)
    assert lock.calls == []


@pytest.mark.parametrize(
    ("people", "in_home_zone", "always_open", "state"),
    [
        ([], 0, False, "unlocked"),
        (["home", "not_home"], 0, False, "unlocked"),
        (["unknown", "not_home"], 0, False, "unlocked"),
        (["unavailable", "not_home"], 0, False, "unlocked"),
        (["Workshop"], 1, False, "unlocked"),
        (["Work", "not_home"], 0, False, "locked"),
        (["not_home"], 0, True, "unlocked"),
    ],
)
async def test_shut_only_if_known_that_nobody_is_home(
    house, people, in_home_zone, always_open, state
):
    lock = Lock("a")
    await open_on_alert(house, lock, always_open=always_open)
    house.hass.states.async_set("zone.home", str(in_home_zone))
    for number, place in enumerate(people):
        house.hass.states.async_set(f"person.number_{number}", place)
    await house.alert()
    assert lock.state == state


async def test_bad_devices_delay_no_other(house):
    hung = {"unlock": FOR_EVER, "open": FOR_EVER}
    lock, slow, gate = Lock("good"), Lock("slow", delays={"unlock": 8}), Gate("good")
    bad = [
        kind(name, **fault)
        for kind in (Lock, Gate)
        for name, fault in {
            "hung": {"delays": hung},
            "hung too": {"delays": hung},
            "raising": {"failing": hung},
            "away": {"available": False},
        }.items()
    ]
    await open_on_alert(house, *bad, slow, lock, gate)
    await house.alert()
    assert (lock.state, gate.state) == ("unlocked", "open")
    await house.wait(9)
    assert (slow.state, slow.calls) == ("unlocked", ["unlock"])


async def test_hub_that_takes_one_command_at_a_time_delays_only_its_own(house):
    first, second = (Lock(name, delays={"unlock": 3}) for name in "ab")
    await open_on_alert(house, first, second, gate := Gate("a"), parallel_updates=1)
    await house.alert()
    assert gate.state == "open"
    await house.wait(2.9)
    assert (first.calls, second.calls) == (["unlock"], [])
    await house.wait(3.2)
    assert first.state == second.state == "unlocked"


async def test_doors_are_tried_during_the_alarm_and_not_after(house):
    soon, late = Lock("soon", available=False), Lock("late", available=False)
    failing, gate = Lock("failing", failing=["unlock"]), Gate("a", available=False)
    await open_on_alert(house, soon, late, failing, gate)
    await house.alert()
    await house.wait(10)
    soon.set(available=True)
    failing.failing.clear()
    await house.wait(55)
    late.set(available=True)
    gate.set(available=True)
    await house.wait(15 * MINUTE)
    assert soon.calls == ["unlock", "lock"]
    assert failing.calls[-2:] == ["unlock", "lock"]
    assert late.calls == gate.calls == []


@pytest.mark.parametrize("shows", [{}, {"is_jammed": True}, {"is_unlocking": True}])
async def test_unlock_that_comes_to_nothing_is_sent_again(house, shows):
    await open_on_alert(house, lock := Lock("a", losing=["unlock"]))
    await house.alert()
    lock.set(**shows)
    await house.wait(4.1)
    assert not lock.is_locked
    lock.set(**dict.fromkeys(shows, False))
    await house.wait(5 * MINUTE)
    assert (lock.calls, house.repairs) == (["unlock"] * 2, {})


async def test_door_that_stays_shut_is_reported_until_it_opens_for_us(house):
    lock, gate = Lock("Door", losing=["unlock"] * 3), Gate("Gate", losing=["open"])
    await open_on_alert(house, lock, gate, Lock("Away", available=False))
    await house.alert()
    await house.wait(91)
    assert (lock.calls, gate.calls) == (["unlock"] * 3, ["open"])
    lock.set(is_locked=False)
    await house.wait(16 * MINUTE)
    away = {"not_opened_lock.away": {"name": "Away"}}
    assert house.repairs == away | {
        "not_opened_lock.door": {"name": "Door"},
        "not_opened_cover.gate": {"name": "Gate"},
    }
    await house.run_by_hand("open_doors")
    assert house.repairs == away


async def test_false_alarm_locks_again_at_once_but_not_after_a_true_one(house):
    lock, gate = Lock("a"), Gate("a", available=False)
    await open_on_alert(house, lock, gate)
    await house.alert("false")
    await house.end("false", "cancelled")
    gate.set(available=True)
    await house.wait(10)
    assert (lock.calls, gate.calls) == (["unlock", "lock"], [])
    await house.alert("true")
    await house.wait(2 * MINUTE)
    await house.alert("false too")
    await house.end("false too", "cancelled")
    await house.wait(12 * MINUTE)
    assert lock.state == "unlocked"
    await house.wait(MINUTE + 1)
    assert lock.state == "locked"


async def test_second_alert_extends_the_time(house):
    lock = Lock("a")
    await open_on_alert(house, lock)
    await house.alert("first")
    await house.wait(10 * MINUTE)
    await house.alert("second")
    await house.wait(15 * MINUTE - 1)
    assert "lock" not in lock.calls
    await house.wait(2)
    assert lock.state == "locked"


@pytest.mark.parametrize(("locked_for", "state"), [(5, "locked"), (60, "unlocked")])
async def test_lock_used_by_hand_is_left_but_not_one_that_flickers(
    house, locked_for, state
):
    lock = Lock("a")
    await open_on_alert(house, lock)
    await house.alert()
    lock.set(is_locked=True)
    await house.wait(locked_for)
    lock.set(is_locked=False)
    await house.wait(15 * MINUTE)
    assert lock.state == state


async def test_unavailable_lock_is_locked_when_it_is_back(house):
    lock = Lock("a")
    await open_on_alert(house, lock)
    await house.alert()
    lock.set(available=False)
    await house.wait(120 * MINUTE)
    lock.set(available=True)
    await house.settle()
    assert lock.state == "locked"


@pytest.mark.parametrize("fault", [{"is_jammed": True}, {"available": False}])
async def test_lock_that_will_not_lock_is_reported_until_it_does(house, fault):
    lock = Lock("Front door")
    await open_on_alert(house, lock)
    await house.alert()
    lock.set(**fault)
    await house.wait(18 * MINUTE)
    assert house.repairs == {"not_locked_lock.front_door": {"name": "Front door"}}
    lock.set(is_jammed=False, available=True)
    await house.wait(2 * MINUTE)
    assert (lock.state, house.repairs) == ("locked", {})


async def test_step_of_the_wall_clock_changes_no_duration(house):
    lock = Lock("a")
    await open_on_alert(house, lock)
    await house.alert()
    house.clock.wall += timedelta(hours=3)
    await house.wait(15 * MINUTE - 1)
    assert lock.state == "unlocked"
    house.clock.wall -= timedelta(days=3)
    await house.wait(2)
    assert lock.state == "locked"


async def test_zero_minutes_leaves_it_unlocked(house):
    lock = Lock("a")
    await open_on_alert(house, lock, relock_minutes=0)
    await house.alert()
    await house.wait(60 * MINUTE)
    assert lock.calls == ["unlock"]


async def test_members_of_a_group_are_told_apart(house):
    locked, unlocked = Lock("a"), Lock("b", is_locked=False)
    group = {"platform": "group", "name": "all", "entities": ["lock.a", "lock.b"]}
    await house.add(locked, unlocked, also=[group])
    await house.automate("open_doors", locks=["lock.all"])
    await house.alert()
    assert locked.state == "unlocked"
    await house.wait(16 * MINUTE)
    assert (locked.state, unlocked.state) == ("locked", "unlocked")


@pytest.mark.parametrize(("down_for", "left"), [(5, 10), (60, 0)])
@pytest.mark.parametrize("reboots", [False, True])
async def test_locks_again_across_a_restart(
    boot, clock, tmp_path, down_for, left, reboots
):
    async with boot() as house:
        await house.start()
        await open_on_alert(house, Lock("a"), Lock("b", is_locked=False))
        await house.alert()
    if reboots:
        clock.reboot(tmp_path)
    clock.jump(down_for * MINUTE)
    async with boot() as house:
        await house.start()
        ours, theirs = Lock("a", is_locked=False), Lock("b", is_locked=False)
        await house.add(ours, theirs)
        if left:
            await house.wait(left * MINUTE - 1)
            assert ours.state == "unlocked"
            await house.wait(2)
        assert (ours.state, theirs.state) == ("locked", "unlocked")


async def test_stored_before_a_power_cut_can_come(house, hass_storage):
    await open_on_alert(house, Lock("a", delays={"unlock": FOR_EVER}))
    await house.alert()
    await house.wait(0.01)
    assert list(hass_storage[STORAGE_KEY]["data"]) == ["lock.a"]


async def test_clock_that_wakes_in_the_past(boot, clock, tmp_path):
    async with boot() as house:
        await house.start()
        await open_on_alert(house, Lock("a"))
        await house.alert()
    clock.reboot(tmp_path)
    clock.wall -= timedelta(days=30)
    async with boot() as house:
        await house.start()
        await house.add(lock := Lock("a", is_locked=False))
        await house.wait(15 * MINUTE + 1)
        assert lock.state == "locked"


@pytest.mark.parametrize(
    "stored",
    [
        json.dumps({"version": 2, "data": {}}),
        json.dumps({"version": 1, "data": {"lock.a": {"before": 3}}}),
        json.dumps({"version": 1, "data": ["lock.a"]}),
        json.dumps(["lock.a"]),
        '{"version": 1, "da',
    ],
)
async def test_unreadable_file_is_reported_and_kept_and_a_new_one_works(
    boot, tmp_path, stored
):
    folder = tmp_path / ".storage"
    folder.mkdir()
    (folder / STORAGE_KEY).write_text(stored)
    async with boot() as house:
        await house.start()
        [kept] = folder.glob(f"{STORAGE_KEY}.*")
        issues = ir.async_get(house.hass).issues.values()
        assert any(str(kept) in x.translation_placeholders.values() for x in issues)
        await open_on_alert(house, lock := Lock("a"))
        await house.alert()
        assert lock.state == "unlocked"
    async with boot() as house:
        await house.start()
        await house.add(lock := Lock("a", is_locked=False))
        await house.wait(16 * MINUTE)
        assert lock.state == "locked"
    assert kept.read_text() == stored
