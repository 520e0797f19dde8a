from tests.integration.responses.fakes import FOR_EVER, Switch, Valve
from tests.integration.responses.house import MINUTE


async def test_closed_for_a_seismic_alert_alone_and_for_good(house):
    hung = Valve("hung", delays={"close": FOR_EVER})
    await house.add(hung, gas := Valve("gas"), pump := Switch("pump"))
    valves = ["valve.hung", "valve.gas", "switch.pump"]
    await house.automate("close_valves", valves=valves)
    await house.weather("TOR")
    assert gas.calls == pump.calls == []
    await house.alert()
    assert (gas.state, pump.state) == ("closed", "off")
    await house.end()
    await house.wait(60 * MINUTE)
    assert (gas.calls, pump.calls) == (["close"], ["off"])


async def test_valve_that_lost_its_power_is_reported_and_closed_when_back(house):
    await house.add(gas := Valve("Gas", available=False))
    await house.automate("close_valves", valves=["valve.gas"])
    await house.alert()
    await house.wait(10 * MINUTE)
    assert house.repairs == {"not_closed_valve.gas": {"name": "Gas"}}
    gas.set(available=True)
    await house.settle()
    assert (gas.state, house.repairs) == ("closed", {})


async def test_valve_given_up_is_reported_until_it_is_closed_by_hand(house):
    await house.add(gas := Valve("Gas", failing=["close"]))
    await house.automate("close_valves", valves=["valve.gas"])
    await house.alert()
    await house.wait(20 * MINUTE)
    tries = len(gas.calls)
    await house.wait(60 * MINUTE)
    assert len(gas.calls) == tries
    assert "not_closed_valve.gas" in house.repairs
    gas.set(is_closed=True)
    await house.settle()
    assert "not_closed_valve.gas" not in house.repairs
