"""Draws the integration's icon: a seismogram between radio waves."""

from math import cos, radians, sin

from PIL import Image, ImageDraw

from harness.paths import INTEGRATION

SIZES = {"icon.png": 256, "icon@2x.png": 512}
RED = "#d00012"
# Pixels per unit, in a drawing 100 units wide. The icon is drawn large and then scaled
# down, because Pillow does not smooth the lines that it draws.
SCALE = 20

type Point = tuple[float, float]

# fmt: off
SEISMOGRAM: list[Point] = [
    (15, 66), (31, 66), (37, 56), (45, 84), (53, 48), (61, 76), (66, 66), (85, 66),
]
# fmt: on


def _wave(radius: float) -> list[Point]:
    angles = map(radians, range(-44, 45))
    return [(50 + radius * sin(a), 54 - radius * cos(a)) for a in angles]


def _stroke(pen: ImageDraw.ImageDraw, points: list[Point], width: float) -> None:
    scaled = [(x * SCALE, y * SCALE) for x, y in points]
    pen.line(scaled, "white", round(width * SCALE))
    for point in scaled:
        pen.circle(point, width * SCALE / 2 - 1, "white")


def draw() -> Image.Image:
    """Return the icon, larger than any that we ship."""
    side = 100 * SCALE
    image = Image.new("RGBA", (side, side))
    pen = ImageDraw.Draw(image)
    pen.rounded_rectangle((0, 0, side - 1, side - 1), 22 * SCALE, RED)
    for points in (_wave(38), _wave(23), SEISMOGRAM):
        _stroke(pen, points, 6.5)
    return image


if __name__ == "__main__":
    for name, size in SIZES.items():
        small = draw().resize((size, size), Image.Resampling.LANCZOS)
        small.save(INTEGRATION / "brand" / name, optimize=True)
