"""Sample headers, and the air script lines that send them as a station would."""

import random

from .air_script import Line

BYTE_TIME = 0.01536
PREAMBLE_BYTES = 16

EARTHQUAKE = "ZCZC-CIV-EQW-000000+0005-832326-XDIF/005-"
TEST = "ZCZC-CIV-RWT-000000+0300-832300-XDIF/005-"
TORNADO = "ZCZC-WXR-TOR-039173+0030-1591829-KCLE/NWS-"


def duration(burst: str) -> float:
    """Return the seconds for which a burst is on the air."""
    return (PREAMBLE_BYTES + len(burst)) * BYTE_TIME


def bursts(t: float, *texts: str, gap: float = 1) -> list[Line]:
    """Return bursts that follow each other, from `t` on."""
    lines: list[Line] = []
    for text in texts:
        lines.append({"t": round(t, 3), "burst": text})
        t += duration(text) + gap
    return lines


def message(t: float, header: str, *, voice: float = 0, gap: float = 1) -> list[Line]:
    """Return three headers, a pause for the voice, and three ends of message."""
    end = t + 3 * (duration(header) + gap) + voice
    return bursts(t, *[header] * 3, gap=gap) + bursts(end, *["NNNN"] * 3)


def seismic_alert(t: float, header: str = EARTHQUAKE) -> list[Line]:
    """Return an alert as SASMEX sends it: three messages of three close bursts."""
    return [
        line
        for start in (t, t + 5.64, t + 11.28)
        for line in (
            *bursts(start, *[header] * 3, gap=0.101),
            *bursts(start + 3 * duration(header) + 0.75, "NNNN"),
        )
    ]


def damaged_alert(t: float, rng: random.Random) -> list[Line]:
    """Return a seismic alert, or its first message alone, with noise.

    Each burst has up to two wrong bits, of which the chip may be sure. As on the real
    air, one right byte in 30 has a confidence of 2.
    """
    lines = seismic_alert(t)[: rng.choice([4, None])]
    for index, line in enumerate(lines):
        data = bytearray(line["burst"], "latin-1")
        confidence = rng.choices("23", (1, 29), k=len(data))
        for _ in range(rng.randint(0, 2)):
            at = rng.randrange(len(data))
            data[at] ^= 1 << rng.randrange(7)
            confidence[at] = rng.choice("0123")
        text = data.decode("latin-1")
        lines[index] = {**line, "burst": text, "confidence": "".join(confidence)}
    return lines
