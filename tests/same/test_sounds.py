import io
import wave

import numpy as np
import pytest

from custom_components.same_receiver.same.sounds import (
    SIGNAL_SECONDS,
    SOUNDS,
    render_wav,
)


def read(name):
    with wave.open(io.BytesIO(render_wav(name))) as wav:
        assert (wav.getnchannels(), wav.getsampwidth()) == (1, 2)
        frames = wav.readframes(wav.getnframes())
        return np.frombuffer(frames, "<i2") / 32768, wav.getframerate()


def rms(samples):
    return np.sqrt(np.mean(samples**2, axis=-1))


@pytest.mark.parametrize("name", SOUNDS)
def test_starts_at_once_and_does_not_clip(name):
    samples, rate = read(name)
    assert rms(samples[: rate // 100]) > 0.3
    assert 0.85 < np.abs(samples).max() < 0.95


def test_seismic_is_loud_for_the_whole_alarm():
    samples, rate = read("seismic")
    assert len(samples) == 60 * rate
    assert rms(samples.reshape(-1, rate // 10)).min() > 0.3


def test_seismic_is_piercing_with_a_low_note_under_it():
    samples, rate = read("seismic")
    power = np.abs(np.fft.rfft(samples)) ** 2
    frequency = np.fft.rfftfreq(len(samples), 1 / rate)

    def share(low, high):
        return power[(frequency > low) & (frequency < high)].sum() / power.sum()

    assert share(1500, 4000) > 0.7
    assert share(480, 560) > 0.1


def test_seismic_jumps_between_fixed_notes_instead_of_wailing():
    samples, rate = read("seismic")
    windows = samples[: 2 * rate].reshape(-1, rate // 50)
    windows = windows[rms(windows) > 0.3]
    notes = np.abs(np.fft.rfft(windows)).argmax(axis=1) * 50
    assert set(notes) == {1750, 2200, 3100}


def pitch_at(samples, rate, second):
    window = samples[round((second - 0.02) * rate) : round((second + 0.02) * rate)]
    return np.abs(np.fft.rfft(window * np.hanning(len(window)), rate)).argmax()


def test_drill_shares_no_pitch_with_the_alarm():
    samples, rate = read("drill")
    assert len(samples) == 60 * rate
    pitches = [pitch_at(samples, rate, second) for second in (0.1, 0.7, 1.3)]
    assert pitches == pytest.approx([659, 831, 988], abs=3)


@pytest.mark.parametrize(
    ("name", "period", "pitches"),
    [
        ("shelter", 12, {0.04: 302, 3: 450, 5.96: 598, 9: 450, 11.96: 302}),
        ("evacuate", 2, {0.04: 312, 0.5: 450, 1.04: 600, 1.96: 600}),
    ],
)
def test_three_cycles_of_a_minute_five_seconds_apart(name, period, pitches):
    samples, rate = read(name)
    assert len(samples) / rate == SIGNAL_SECONDS[name] == 190
    loudness = rms(samples.reshape(-1, rate))
    assert [*np.flatnonzero(loudness < 0.3)] == [*range(60, 65), *range(125, 130)]
    assert not loudness[loudness < 0.3].any()
    for cycle in (0, 65, 130):
        for start in range(cycle, cycle + 60, period):
            heard = {at: pitch_at(samples, rate, start + at) for at in pitches}
            assert heard == pytest.approx(pitches, abs=3)


@pytest.mark.parametrize(("name", "seconds"), [("all-clear", 30), ("test", 60)])
def test_steady_380_hz(name, seconds):
    samples, rate = read(name)
    assert len(samples) / rate == SIGNAL_SECONDS[name] == seconds
    power = np.abs(np.fft.rfft(samples.reshape(-1, rate)))
    assert set(power.argmax(axis=1)) == {380}
