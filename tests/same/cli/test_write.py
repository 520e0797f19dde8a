from pathlib import Path
import shutil
import subprocess
import wave

import numpy as np
import pytest

from custom_components.same_receiver.same.sounds import render_wav
from harness.signals.transmissions import TORNADO, duration


def test_encode_warns_and_writes_what_decode_reads(run):
    result = run("encode", TORNADO, "out.wav", "--rate", 8000, "--tone", 8, "--gap", 2)

    assert (result.status, result.out) == (0, "")
    assert "Broadcasting this is illegal" in result.err
    assert run("decode", "out.wav").each("header") == [TORNADO]
    with wave.open("out.wav") as wav:
        samples = np.frombuffer(wav.readframes(wav.getnframes()), np.int16)
    seconds = 3 * duration(TORNADO) + 8 + 3 * duration("NNNN") + 7 * 2
    assert len(samples) / 8000 == pytest.approx(seconds, abs=0.01)
    assert abs(np.fft.rfft(samples[10 * 8000 : 11 * 8000])).argmax() == 1050


@pytest.mark.skipif(not shutil.which("multimon-ng"), reason="Needs multimon-ng")
def test_another_decoder_reads_it_too(run):
    run("encode", TORNADO, "out.wav", "--rate", 22050)

    output = subprocess.check_output(
        ["multimon-ng", "-q", "-a", "EAS", "-t", "raw", "out.wav"], text=True
    )

    assert output.splitlines() == [f"EAS: {TORNADO}", *["EAS: NNNN"] * 3]


def test_sound_writes_one_of_ours(run):
    result = run("sound", "all-clear", "out.wav")

    assert (result.status, result.err) == (0, "")
    assert Path("out.wav").read_bytes() == render_wav("all-clear")
