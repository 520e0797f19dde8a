"""An SDR stick, behind a server that speaks rtl_tcp."""

import wave

import numpy as np
import pytest

from custom_components.same_receiver.same.modem.encoder import modulate, transmission
from harness.paths import ROOT
from harness.signals.sdr_stick import Transmitter
from tests.integration.boards import QUAKE, TEST, TORNADO

from .servers import RtlTcp

RATE = 32_000
RECORDING = ROOT.parent / "shared" / "recordings" / "sasmex-test-xdif004.wav"


def sender(channel, header, **options):
    return Transmitter(channel, transmission(header, RATE, gap=0.1), RATE, **options)


async def test_the_first_transmitter_fires_the_alert_once(home, stick):
    first, second = sender(2, QUAKE, start=0.4, snr=15), sender(7, QUAKE, start=0.9)
    await stick.play(2.5, first, second, ppm=60)
    [alert] = home.events("alert")
    assert alert["seismic"]
    [entry] = await home.log()
    [hearing] = entry["heard_by"]
    assert (entry["header"], hearing["channel"], hearing["rssi"]) == (QUAKE, 2, None)
    assert hearing["snr"] == pytest.approx(15, abs=2)


@pytest.mark.skipif(not RECORDING.exists(), reason="The recording is not ours to ship")
async def test_a_real_recording(home, stick):
    with wave.open(str(RECORDING)) as file:
        audio = np.frombuffer(file.readframes(file.getnframes()), "<i2")
        audio = audio[:: file.getnchannels()] / np.abs(audio / 1).max()
        station = Transmitter(5, audio, file.getframerate(), snr=12)
    await stick.play(len(audio) / station.audio_rate, station, ppm=-90)
    assert [test["header"] for test in home.events("test")] == [TEST]


async def test_the_signal_reading_and_a_change_of_settings(home, stick):
    await stick.play(1, Transmitter(3, np.zeros(2 * RATE), RATE, snr=25))
    snr = float(home.state("sensor.signal_to_noise_ratio"))
    assert snr == pytest.approx(25, abs=2)
    await home.call("switch.turn_off", "seismic_mode")
    await stick.play(2.2, sender(3, QUAKE))
    assert [alert["seismic"] for alert in home.events("alert")] == [False]


async def test_it_comes_back_and_tunes_again(home, stick):
    await stick.play(0.5)
    stick.unplug()
    await home.wait(1)
    await home.skip(70)
    assert home.repairs == {"no_samples"}
    stick.tuning = dict.fromkeys(stick.tuning, 250_000)
    await stick.start()
    await home.wait(1.1)
    await stick.play(2.2, sender(1, TORNADO, start=0.2))
    assert [alert["header"] for alert in home.events("alert")] == [TORNADO]
    assert not home.repairs


async def test_a_break_between_two_halves_of_a_sample_swaps_nothing(home, stick):
    await stick.play(0.5)
    stick.write(b"\x80")
    stick.hang_up()
    await home.wait(1.1)
    await stick.play(1, Transmitter(6, modulate(QUAKE, RATE), RATE, start=0.2))
    assert len(home.events("alert")) == 1


async def test_a_network_that_is_too_slow_is_not_left_to_lag(home, stick):
    before = stick.connections
    await stick.play(1.8, speed=0.1)
    assert stick.connections == before + 1
    assert home.repairs == {"too_slow"}
    assert home.entity("binary_sensor.problem").attributes["deaf"]


@pytest.mark.parametrize("greeting", [b"", b"RTL0", b"SSH-2.0-OpenSSH_9.2\r\n"])
async def test_what_is_no_free_rtl_tcp_is_refused(home, greeting):
    server = await RtlTcp(home).start()
    untouched, server.greeting = dict(server.tuning), greeting
    assert (await server.flow())["errors"] == {"base": "not_rtl_tcp"}
    assert server.tuning == untouched
