"""Finds the US counties around a home, with no network.

Each row of us_outlines.csv is a line on the map: a county's outline, a hole in it, one
of its islands, or a stretch of the country's border. It has the box around the line,
and then the steps east and north that draw it, starting from the box's southwest
corner. All are in thousandths of a degree. us_outlines.txt credits the data.
"""

from collections import defaultdict
from collections.abc import Iterable
import csv
from itertools import accumulate, pairwise
import math
from pathlib import Path
from typing import Final

from ..settings.countries import MAX_CODES
from .retired import SUCCESSORS

OUTLINES: Final = Path(__file__).with_name("us_outlines.csv")
UNITS_PER_DEGREE: Final = 1000
# The code of the rows that follow the border with another country.
BORDER: Final = "border"

# Home Assistant's sample location, which is in San Diego and is nobody's home.
_SAMPLE_LOCATION: Final = (32.87336, -117.22743)
_KM_PER_UNIT: Final = 111.2 / UNITS_PER_DEGREE
_NEAR_KM: Final = 5
# The outlines are simplified, and leave out spits and small islands, so a home that is
# near a county counts as in it. By a border, what lies outside is another country, and
# this margin allows only for the error of the line itself.
_BORDER_MARGIN_KM: Final = 0.5

# Kilometers east and north of the home.
type _Point = tuple[float, float]
type _Segment = tuple[_Point, _Point]


def counties_near(latitude: float, longitude: float) -> list[str]:
    """Return the codes of a home's county, then of those nearby. This reads a file.

    A home in no county gets none. That covers Home Assistant's defaults, which are 0/0
    and, in onboarding, Amsterdam. It also covers the few islets that the outlines lack
    and that are far from any shore, such as Monhegan and Little Diomede.
    """
    if (latitude, longitude) == _SAMPLE_LOCATION:
        return []
    lines = _lines_near(latitude, longitude)
    by_border = _distance(lines.pop(BORDER, ())) <= _NEAR_KM
    distances = {
        code: 0 if _surrounds(outline) else _distance(outline)
        for code, outline in lines.items()
    }
    margin = _BORDER_MARGIN_KM if by_border else _NEAR_KM
    if min(distances.values(), default=math.inf) > margin:
        return []
    codes: list[str] = []
    for code in sorted(distances, key=distances.__getitem__):
        if distances[code] <= _NEAR_KM:
            # A station may still send a retired code. It comes after its successors, so
            # that a list which is cut short never has it without them.
            codes += (*SUCCESSORS.get(code, ()), code)
    return codes[:MAX_CODES]


def _lines_near(latitude: float, longitude: float) -> dict[str, list[_Segment]]:
    """Return, by code, the segments of every line whose box is near the home."""
    # Longitudes need no wrapping: no Aleutian island is within 10 km of the 180th.
    home_x, home_y = longitude * UNITS_PER_DEGREE, latitude * UNITS_PER_DEGREE
    km_per_x = _KM_PER_UNIT * math.cos(math.radians(latitude))
    reach_x, reach_y = _NEAR_KM / km_per_x, _NEAR_KM / _KM_PER_UNIT
    lines: dict[str, list[_Segment]] = defaultdict(list)
    with OUTLINES.open(encoding="utf-8", newline="") as file:
        for row in csv.DictReader(file):
            west, south = int(row["west"]), int(row["south"])
            if (
                west - reach_x <= home_x <= int(row["east"]) + reach_x
                and south - reach_y <= home_y <= int(row["north"]) + reach_y
            ):
                steps = [int(step) for step in row["steps"].split()]
                xs = ((west + x - home_x) * km_per_x for x in accumulate(steps[::2]))
                ys = (
                    (south + y - home_y) * _KM_PER_UNIT for y in accumulate(steps[1::2])
                )
                lines[row["code"]] += pairwise(zip(xs, ys, strict=True))
    return lines


def _surrounds(outline: Iterable[_Segment]) -> bool:
    """Return whether a ray east from the home has an odd number of crossings.

    From inside a hole, the ray crosses both the hole and the outline around it.
    """
    crossings = sum(
        (y1 > 0) != (y2 > 0) and x1 - y1 * (x2 - x1) / (y2 - y1) > 0
        for (x1, y1), (x2, y2) in outline
    )
    return crossings % 2 == 1


def _distance(line: Iterable[_Segment]) -> float:
    return min((_distance_to_segment(*segment) for segment in line), default=math.inf)


def _distance_to_segment(start: _Point, end: _Point) -> float:
    x, y = start
    dx, dy = end[0] - x, end[1] - y
    along = -(x * dx + y * dy) / (dx * dx + dy * dy) if dx or dy else 0
    along = min(max(along, 0), 1)
    return math.hypot(x + along * dx, y + along * dy)
