import csv
from pathlib import Path

import pytest

from custom_components.same_receiver.same.areas import area_matches, areas_match


def test_mexico_citys_cases():
    with (Path(__file__).parents[1] / "data/cdmx-areas.csv").open() as file:
        cases = list(csv.DictReader(file))
    assert len(cases) == 28
    assert [area_matches(case["receiver"], case["transmitted"]) for case in cases] == [
        case["alerts"] == "yes" for case in cases
    ]


@pytest.mark.parametrize(
    ("wanted", "sent", "matches"),
    [
        ("039173", "0?9173", True),
        ("039051", "0?9173", False),
        ("039173", "0390?0", True),
        ("039173", "0390?1", False),
        ("039173", "??????", True),
    ],
)
def test_only_a_known_digit_rules_out(wanted, sent, matches):
    assert area_matches(wanted, sent) is matches


def test_lists():
    assert areas_match([], ["039173"])
    assert areas_match(["009014", "039173"], ["039051", "039173"])
    assert not areas_match(["009014"], ["039051", "039173"])
