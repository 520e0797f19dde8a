import pytest

from custom_components.same_receiver.same.events import level_of


@pytest.mark.parametrize(
    ("level", "codes"),
    [
        ("warning", "EQW TOR SVR EVI EAN ZZW ZZZ"),
        ("emergency", "CAE CEM BLU MEP ZZE"),
        ("watch", "TOA SSA ZZA"),
        ("statement", "SPS ADR EAT TXB ZZS"),
        ("test", "RWT RMT NPT NST NAT DMO"),
    ],
)
def test_levels(level, codes):
    assert {level_of(code) for code in codes.split()} == {level}
