"""Draws the chart of the share of transmissions decoded exactly, against noise."""

from collections.abc import Mapping
from typing import Final

Curve = Mapping[float, float]
"""For each Eb/N0 in dB, the share that is decoded exactly."""

_LEFT, _RIGHT, _TOP, _BOTTOM = 60, 700, 50, 310
_LOWEST_DB, _HIGHEST_DB = 2, 17
# Each curve has a color that color-blind readers can tell apart, and dashes for print.
_STYLES: Final = (("#0072b2", "none"), ("#009e73", "7 4"), ("#d55e00", "2 4"))
_LEGEND_OFFSETS: Final = (0, 170, 490)


def draw(curves: Mapping[str, Curve]) -> str:
    """Return an SVG of up to three curves, with their names as the legend."""
    parts = [
        '<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 720 360">',
        "<title>Transmissions decoded exactly, against white noise</title>",
        '<rect width="720" height="360" fill="#fff"/>',
        '<g font-family="sans-serif" font-size="13" fill="#333">',
        _text((_LEFT + _RIGHT) / 2, 350, "Eb/N0 in dB (more noise to the left)"),
    ]
    for share in (0, 0.25, 0.5, 0.75, 0.9, 1):
        y = _y(share)
        parts.append(f'<path d="M{_LEFT} {y:g}H{_RIGHT}" stroke="#ddd"/>')
        parts.append(_text(_LEFT - 8, y + 4, f"{100 * share:g} %", "end"))
    parts += [
        _text(_x(db), _BOTTOM + 18, str(db))
        for db in range(_LOWEST_DB, _HIGHEST_DB + 1)
    ]
    for index, (name, curve) in enumerate(curves.items()):
        colour, dashes = _STYLES[index]
        x = _LEFT + _LEGEND_OFFSETS[index]
        points = "L".join(
            f"{_x(db):.1f} {_y(share):.1f}" for db, share in curve.items()
        )
        parts.append(
            f'<path d="M{x} 24h30M{points}" fill="none" stroke="{colour}"'
            f' stroke-width="2.5" stroke-dasharray="{dashes}"/>'
        )
        parts.append(_text(x + 38, 28, name, "start"))
    return "\n".join([*parts, "</g></svg>\n"])


def _x(db: float) -> float:
    return _LEFT + (_RIGHT - _LEFT) * (db - _LOWEST_DB) / (_HIGHEST_DB - _LOWEST_DB)


def _y(share: float) -> float:
    return _BOTTOM + (_TOP - _BOTTOM) * share


def _text(x: float, y: float, text: str, anchor: str = "middle") -> str:
    return f'<text x="{x:.1f}" y="{y:.1f}" text-anchor="{anchor}">{text}</text>'
