"""A source with no board is judged over time too, and outlives a bug of ours."""

from custom_components.same_receiver.same.line_decoder import LineDecoder
from tests.integration.boards import QUAKE
from tests.integration.home import MINUTE


async def test_a_decoder_that_keeps_dropping_its_connection(home, decoder):
    for _ in range(10):
        decoder.hang_up()
        await home.wait(20)
    assert home.repairs == {"unsteady"}
    assert home.entity("binary_sensor.problem").attributes["deaf"]
    await home.wait(21 * MINUTE)
    assert not home.repairs


async def test_a_bug_that_one_line_meets_loses_no_other(home, decoder, monkeypatch):
    feed = LineDecoder.feed

    def fail_on_noise(self, line, now):
        if line == "noise":
            raise RuntimeError
        return feed(self, line, now)

    monkeypatch.setattr(LineDecoder, "feed", fail_on_noise)
    await decoder.send(f"noise\nEAS: {QUAKE}")
    assert [alert["header"] for alert in home.events("alert")] == [QUAKE]
