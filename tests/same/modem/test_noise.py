"""Weak signals, and none at all. scripts/bench measures the same at length."""

import numpy as np

from custom_components.same_receiver.same.modem.waveform import BIT_SECONDS
from harness.signals.audio_channel import (
    RATE,
    Encoder,
    add_noise,
    random_header,
    speech,
)
from harness.signals.transmissions import TORNADO

from .listening import FIRST_BIT, headers, hear


def sent_and_heard(count, eb_n0, random, areas=1, **encoder):
    for _ in range(count):
        header = random_header(random, areas)
        audio = Encoder(8000, gap=0.2, **encoder).bursts([header] * 3, random)
        yield header, headers(add_noise(audio, 8000, eb_n0, random), 8000)


def test_nine_of_ten_are_exact_at_7_db(random):
    assert sum(heard == [sent] for sent, heard in sent_and_heard(20, 7, random)) >= 18


def test_a_phase_that_is_not_kept_costs_under_3_db(random):
    results = sent_and_heard(10, 9.5, random, phase="random")

    assert sum(heard == [sent] for sent, heard in results) >= 9


def test_what_is_unsure_is_marked_and_the_event_still_gets_through(random):
    results = [*sent_and_heard(10, 4, random, areas=4)]

    delivered = [(sent, text) for sent, heard in results for text in heard]
    assert len(delivered) >= 9
    assert any("?" in text for _, text in delivered)
    for sent, text in delivered:
        assert text[9:12] == sent[9:12]
        assert all(a in (b, "?") for a, b in zip(text[:41], sent[:41], strict=True))


def test_a_character_that_every_burst_lost_is_not_guessed(random):
    burst = Encoder().bursts([TORNADO], random)
    start, end = (FIRST_BIT + (16 + at) * 8 * BIT_SECONDS for at in (16, 17))
    burst[round(start * RATE) : round(end * RATE)] = 0

    heard = headers(add_noise(np.tile(burst, 3), RATE, 20, random))

    assert heard == [TORNADO.replace("039173", "039?73")]


def test_noise_speech_tones_and_data_are_no_message(random):
    time = np.arange(5 * RATE) / RATE
    parts = [
        random.normal(size=30 * RATE),
        speech(RATE),
        *(np.sin(2 * np.pi * hertz * time) for hertz in (1050, 1562.5, 2083.3)),
        Encoder().burst("\xab" * 200, random),
        Encoder().burst("ZCZC-" + random.bytes(1000).decode("latin-1"), random),
    ]

    assert headers(np.concatenate(parts)) == []


def test_samples_that_are_no_numbers_do_not_deafen_it(random):
    garbage = np.frombuffer(random.bytes(4 * RATE), np.float32)
    audio = np.append(garbage, Encoder().bursts([TORNADO], random).astype(np.float32))

    assert headers(audio) == [TORNADO]


def test_silence_says_nothing():
    assert hear(np.zeros(RATE)) == []
