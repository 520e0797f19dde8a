"""The rules in Python and in C++, each as a function from an air script to answers."""

from dataclasses import dataclass, field, replace

from custom_components.same_receiver.same.header import parse_header
from custom_components.same_receiver.same.reports import Ending, parse_report
from custom_components.same_receiver.same.rules import Filters, Rules
from custom_components.same_receiver.same.rules.burst import Burst
from harness.replay import BOOT_TIME, replay
from harness.signals.burst_log import logged_bursts
from harness.signals.transmissions import duration

# Seconds from a burst's first bit until the chip sees the preamble, and ZCZC or NNNN.
PREAMBLE_SEEN, WORD_SEEN = 0.16, 0.31
# Seconds from a burst's last bit until the chip reports the whole header.
READY = 0.085


@dataclass(frozen=True)
class Answer:
    """A message as it ends up, and when it was first decided."""

    outcome: str
    header: str
    cancelled: bool = False
    t: float | None = field(default=None, compare=False)

    def __post_init__(self):
        object.__setattr__(self, "header", parse_header(self.header).text)


def firmware(script, filters):
    return _answers_of_reports(_replay(script, filters, quirks=["early_bytes"]))


def python(script, filters: Filters):
    rules, decisions = Rules(filters), []
    for line, following in zip(script, [*script[1:], {"t": 1e9}], strict=True):
        decisions += _hear(rules, line, cut=following["t"])
    return _answers_of_decisions(decisions + rules.advance(1e9))


def both_behind_one_chip(script, filters):
    """Return the answers in Python and in C++ to the very bursts that the chip made.

    At a seismic alert's spacing the chip merges bursts, which `python` does not do.
    """
    reports = _replay(script, filters, log=True)
    bursts = iter(logged_bursts(line for _, line in reports if line.startswith("ZCZC")))
    rules, decisions = Rules(filters), []
    for t, line in reports:
        if line == "SAME_HDR_DET":
            decisions += rules.header_start(t)
        elif line == "SAME_EOM_DET":
            decisions += rules.end_of_message(t)
        elif line.startswith("SAME_HDR_RDY"):
            logged = next(bursts)
            data = logged.text.encode("latin-1")[4:]
            confidence = tuple(map(int, logged.confidence[4:]))
            burst = Burst(data, confidence, logged.t - BOOT_TIME, merged=logged.merged)
            decisions += rules.whole_burst(burst, t)
    decisions += rules.advance(1e9)
    return _answers_of_decisions(decisions), _answers_of_reports(reports)


def _replay(script, filters, **options):
    commands = [
        f"CDMX,{filters.seismic:d}",
        *(f"AREA_ADD,{area}" for area in filters.areas),
        *(f"EVENT_ADD,{event}" for event in filters.events),
    ]
    return replay([*({"t": 0, "command": c} for c in commands), *script], **options)


def _answers_of_reports(reports):
    answers = {}
    for t, line in reports:
        if line.startswith("MESSAGE,"):
            message = parse_report(line)
            cancelled = message.ended is Ending.CANCELLED
            header = line.partition("header=")[2]
            answer = Answer(message.outcome.value, header, cancelled, t)
            _keep_latest(answers, message.id, answer)
    return list(answers.values())


def _answers_of_decisions(decisions):
    answers = {}
    for each in decisions:
        answer = Answer(each.outcome.value, each.header.text, each.cancelled, each.t)
        _keep_latest(answers, each.number, answer)
    return list(answers.values())


def _keep_latest(answers, key, answer):
    """Keep a message's latest answer, with the time of its first."""
    answers[key] = replace(answer, t=answers.get(key, answer).t)


def _hear(rules, line, cut):
    """Pass a burst on byte by byte, as the chip does."""
    t, text = line["t"], line["burst"]
    while text and t + duration(text) > cut + 1e-3:
        text = text[:-1]
    word = bytes(ord(character) & 0x7F for character in text[:4])
    if word == b"NNNN":
        yield from rules.end_of_message(t + WORD_SEEN)
    if word != b"ZCZC":
        return
    data = text.encode("latin-1")[4:]
    confidence = tuple(map(int, line.get("confidence", "").ljust(len(text), "3")))[4:]

    def burst(length):
        return Burst(data[:length], confidence[:length], t + PREAMBLE_SEEN)

    yield from rules.header_start(t + WORD_SEEN)
    for length in range(1, len(data) + 1):
        yield from rules.partial_burst(burst(length), t + duration(text[: 4 + length]))
    # After a burst, the chip stores the transmitter's three zeros and some noise.
    data, confidence = data + bytes(7), (*confidence[: len(data)], 3, 3, 3, 0, 0, 0, 0)
    yield from rules.whole_burst(burst(len(data)), t + duration(text) + READY)
