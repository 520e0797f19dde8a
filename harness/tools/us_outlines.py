"""Makes the table of US counties' outlines from the Census Bureau's, in `us-atlas`.

places/counties.py describes the table.
"""

from collections.abc import Iterator, Sequence
import csv
import hashlib
from itertools import accumulate, pairwise
import json
import math
from pathlib import Path
import subprocess
import tarfile
from tempfile import TemporaryDirectory
from typing import Any

from custom_components.same_receiver.places.counties import (
    BORDER,
    OUTLINES,
    UNITS_PER_DEGREE,
)

PACKAGE = "us-atlas@3.0.1"
SHA256 = "e6daba1800885868303ad3549da62f85a557b8142bb72629ec15651de62f9c5d"
CREDIT = f"""\
scripts/us-places makes us_outlines.csv from the US Census Bureau's cartographic county
boundaries of 2017, which are in the public domain, as simplified in {PACKAGE}.
That package's license follows.

"""

# The atlas does not tell a border from a shore. These are the ends, as longitude and
# latitude, of each stretch of the country's outline that has foreign land beside it.
BORDERS = {
    "Mexico": ((-117.12, 32.53), (-97.15, 25.96)),
    "Alaska": ((-141.0, 69.65), (-130.66, 54.76)),
    "Point Roberts": ((-123.09, 49.0), (-123.03, 49.0)),
    "Blaine to Lake Superior": ((-122.76, 49.0), (-89.49, 48.01)),
    "St. Marys River": ((-84.55, 46.42), (-83.9, 45.99)),
    "St. Clair and Detroit Rivers": ((-82.42, 43.01), (-83.19, 42.03)),
    "Niagara River": ((-78.88, 42.87), (-79.07, 43.26)),
    "St. Lawrence River to Lubec": ((-76.36, 44.12), (-66.95, 44.81)),
    "St. John, Virgin Islands": ((-64.75, 18.37), (-64.66, 18.34)),
}

# East and north, in the table's units.
type Point = tuple[int, int]


def write_outlines() -> None:
    """Fetch the atlas with npm, and write the table and its credit."""
    topology, license_text = _fetch()
    with OUTLINES.open("w", encoding="utf-8", newline="") as file:
        writer = csv.writer(file, lineterminator="\n")
        writer.writerow(("code", "west", "south", "east", "north", "steps"))
        writer.writerows(_row(code, line) for code, line in _lines(topology))
    OUTLINES.with_suffix(".txt").write_bytes(CREDIT.encode() + license_text)


def _fetch() -> tuple[dict[str, Any], bytes]:
    with TemporaryDirectory() as folder:
        command = ("npm", "pack", "--loglevel=error", PACKAGE)
        subprocess.run(command, cwd=folder, check=True, stdout=subprocess.DEVNULL)
        (archive,) = Path(folder).iterdir()
        if hashlib.sha256(archive.read_bytes()).hexdigest() != SHA256:
            raise SystemExit(f"{PACKAGE} does not have the expected SHA-256.")
        with tarfile.open(archive) as tar:
            tar.extractall(folder, filter="data")
        package = Path(folder) / "package"
        topology = json.loads((package / "counties-10m.json").read_bytes())
        return topology, (package / "LICENSE").read_bytes()


def _lines(topology: dict[str, Any]) -> Iterator[tuple[str, list[Point]]]:
    arcs = [_decode(arc, **topology["transform"]) for arc in topology["arcs"]]
    counties = topology["objects"]["counties"]["geometries"]
    for county in sorted(counties, key=lambda county: county["id"]):
        for ring in _rings(county, arcs):
            yield f"0{county['id']}", ring
    (nation,) = topology["objects"]["nation"]["geometries"]
    rings = list(_rings(nation, arcs))
    for start, end in BORDERS.values():
        yield BORDER, _stretch(rings, _point(*start), _point(*end))


def _decode(
    arc: list[list[int]], scale: list[float], translate: list[float]
) -> list[Point]:
    """Return the points of a TopoJSON arc, which is a list of steps on a grid."""
    xs, ys = (accumulate(steps) for steps in zip(*arc, strict=True))
    return [
        _point(x * scale[0] + translate[0], y * scale[1] + translate[1])
        for x, y in zip(xs, ys, strict=True)
    ]


def _point(longitude: float, latitude: float) -> Point:
    return round(longitude * UNITS_PER_DEGREE), round(latitude * UNITS_PER_DEGREE)


def _rings(shape: dict[str, Any], arcs: Sequence[list[Point]]) -> Iterator[list[Point]]:
    polygons = [shape["arcs"]] if shape["type"] == "Polygon" else shape["arcs"]
    for polygon in polygons:
        for ring in polygon:
            # A negative index is an arc drawn backward. Arcs share their end points.
            parts = [arcs[i] if i >= 0 else arcs[~i][::-1] for i in ring]
            yield [parts[0][0], *(point for part in parts for point in part[1:])]


def _stretch(rings: Sequence[list[Point]], start: Point, end: Point) -> list[Point]:
    """Return the way with fewer points between two places, on the nearest ring."""
    ring = min(rings, key=lambda ring: min(math.dist(start, point) for point in ring))
    first, last = sorted(
        ring.index(min(ring, key=lambda point: math.dist(place, point)))
        for place in (start, end)
    )
    return min(ring[first : last + 1], ring[last:] + ring[1 : first + 1], key=len)


def _row(code: str, line: Sequence[Point]) -> tuple[str | int, ...]:
    xs, ys = zip(*line, strict=True)
    corner = min(xs), min(ys)
    steps = (f"{x2 - x1} {y2 - y1}" for (x1, y1), (x2, y2) in pairwise([corner, *line]))
    return code, *corner, max(xs), max(ys), " ".join(steps)
