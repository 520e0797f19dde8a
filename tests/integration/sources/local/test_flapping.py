"""A source with no board is judged over time too."""

from tests.integration.home import MINUTE


async def test_a_decoder_that_keeps_dropping_its_connection(home, decoder):
    for _ in range(10):
        decoder.hang_up()
        await home.wait(20)
    assert home.repairs == {"unsteady"}
    assert home.entity("binary_sensor.problem").attributes["deaf"]
    await home.wait(21 * MINUTE)
    assert not home.repairs
