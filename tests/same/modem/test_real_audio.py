"""Audio as encoders, radios, cables and codecs really leave it."""

import wave

import numpy as np
import pytest

from harness.paths import ROOT
from harness.signals.audio_channel import RATE, Encoder, add_noise
from harness.signals.real_audio import KINDS
from harness.signals.transmissions import TEST, TORNADO

from .listening import headers

RECORDING = ROOT.parent / "shared" / "recordings" / "sasmex-test-xdif004.wav"


@pytest.mark.parametrize("name", KINDS)
def test_each_kind_is_read_exactly(name, random):
    kind = KINDS[name]

    assert headers(kind.transmission(TORNADO, random), kind.encoder.rate) == [TORNADO]


@pytest.mark.skipif(not RECORDING.exists(), reason="The recording is not ours to ship")
def test_a_recording_of_sasmex():
    with wave.open(str(RECORDING)) as wav:
        samples = np.frombuffer(wav.readframes(wav.getnframes()), "<i2")

    heard = headers(samples.reshape(-1, 2), 48000)
    assert heard == ["ZCZC-CIV-RWT-000000+0300-832257-XDIF/004-"]


@pytest.mark.parametrize("rate", [8000, 8001, 11025, 16000, 44100, 192000])
def test_any_rate(rate, random):
    assert headers(Encoder(rate).bursts([TEST], random), rate) == [TEST]


@pytest.mark.parametrize("gains", [(1, 0), (0, 1), (1, 1), (1, -1), (0.01, 1)])
def test_either_channel_or_both_give_one_message(gains, random):
    stereo = np.outer(Encoder().bursts([TEST] * 3, random), gains)

    assert headers(add_noise(stereo, RATE, 20, random)) == [TEST]


@pytest.mark.parametrize("seed", range(8))
def test_no_step_between_two_oscillators_slips_the_clock(seed):
    encoder = Encoder(8000, baud=1 + 0.01 * (seed % 2), phase="free")
    audio = encoder.bursts([TORNADO], np.random.default_rng(seed))

    assert headers(audio, 8000) == [TORNADO]


@pytest.mark.parametrize("preamble", [0, 1, 4])
def test_a_short_preamble_in_noise(preamble, random):
    audio = Encoder(preamble=preamble).bursts([TORNADO] * 3, random)

    assert headers(add_noise(audio, RATE, 11, random)) == [TORNADO]


def test_a_loud_echo_is_cancelled(random):
    audio = Encoder().bursts([TORNADO] * 3, random)

    assert headers(audio + 0.8 * np.roll(audio, 249)) == [TORNADO]


@pytest.mark.parametrize(
    "header",
    [
        TORNADO.replace("KCLE/NWS", "WXYZ"),
        TORNADO.replace("KCLE/NWS", "KCLE/NWS1"),
        TORNADO.replace("KCLE/NWS", "wa/b/cde"),
        TORNADO.replace("KCLE/NWS", "WA  FM  "),
        TORNADO.replace("KCLE/NWS", "<b>{{}}="),
        TORNADO.replace("WXR-TOR", "WXS-TOS"),
        TORNADO.replace("039173", "-".join(["039173"] * 31)),
        pytest.param(TORNADO.replace("039173", "559999-999999"), id="9999 is NNNN"),
    ],
)
def test_what_is_unusual_is_read_as_it_was_sent(header, random):
    assert headers(Encoder(8000).bursts([header] * 2, random), 8000) == [header]


@pytest.mark.parametrize(
    "sent",
    [
        pytest.param(TORNADO[:-1], id="no final dash"),
        pytest.param(TORNADO[:-1] + "\0\0\0", id="zeros for the final dash"),
        pytest.param(TORNADO + "\0\0\0x-\xfe", id="zeros and noise"),
        pytest.param("".join(chr(ord(c) | 0x80) for c in TORNADO), id="eighth bit"),
    ],
)
def test_what_surrounds_a_header_is_no_part_of_it(sent, random):
    audio = Encoder().bursts([sent] * 3, random)

    assert headers(add_noise(audio, RATE, 20, random)) == [TORNADO]
