"""What the charts of seconds are made of. They are SVG, and hold no script or style."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from decimal import Decimal
from html import escape
from math import ceil, floor, log10

import numpy as np

from core.rules import formats
from core.rules.trading_time import KYIV
from monitoring.rules.constants import MICRO
from monitoring.rules.samples import Integers, Mask, instant_of

WIDTH, LEFT, RIGHT = 1200, 70, 1170
INK, MUTED, LINE, GREY = "#1a2433", "#556070", "#d9dee6", "#9aa3b0"
BLUE, GREEN, BAND, RED, YELLOW = "#1d5fb4", "#1b8a4a", "#bfe3cb", "#b3261e", "#c98a00"
STRIP_HEIGHT = 14


def x_of(second: float, length: int) -> float:
    return round(LEFT + (RIGHT - LEFT) * second / length, 1)


def text(x: float, y: float, words: str, *, anchor: str = "start", size: int = 13, fill: str = MUTED) -> str:
    return f'<text x="{x}" y="{y}" text-anchor="{anchor}" font-size="{size}" fill="{fill}">{escape(words)}</text>'


def stroke(path: str, colour: str, width: float) -> str:
    looks = (
        f'fill="none" stroke="{colour}" stroke-width="{width}" stroke-linejoin="round" stroke-linecap="round"'
    )
    return f'<path d="{path}" {looks}/>'


def runs_of(mask: Mask) -> list[list[int]]:
    """Where each run of true values starts and stops."""
    return np.flatnonzero(np.diff(mask, prepend=False, append=False)).reshape(-1, 2).tolist()


@dataclass(frozen=True)
class Panel:
    """Values are millionths of the unit on its axis."""

    top: int
    bottom: int
    ticks: range

    @classmethod
    def around(cls, values: Integers, top: int, bottom: int) -> "Panel":
        low, high = (int(values.min()), int(values.max())) if len(values) else (0, MICRO)
        rough = max((high - low) / 6, 1000)
        tick = next(
            n * 10 ** floor(log10(rough)) for n in (1, 2, 5, 10) if n * 10 ** floor(log10(rough)) >= rough
        )
        return cls(
            top, bottom, range(floor((low - 1) / tick) * tick, ceil((high + 1) / tick) * tick + 1, tick)
        )

    def y(self, value: int) -> float:
        part = (value - self.ticks[0]) / (self.ticks[-1] - self.ticks[0])
        return round(self.bottom - (self.bottom - self.top) * min(max(part, 0), 1), 1)

    def axis(self, title: str) -> Iterator[str]:
        yield text(LEFT, self.top - 10, title, fill=INK)
        places = max(6 - floor(log10(self.ticks.step)), 0)
        for tick in self.ticks:
            yield self.level(tick, f'stroke="{LINE}"')
            yield text(
                LEFT - 8, self.y(tick) + 4, formats.number(round(Decimal(tick) / MICRO, places)), anchor="end"
            )

    def level(self, value: int, looks: str) -> str:
        return f'<path d="M{LEFT} {self.y(value)}H{RIGHT}" {looks}/>'

    def _points(self, values: Integers, start: int, end: int) -> list[str]:
        """The last second is drawn to its end, so that a lone one shows. A level stretch needs only its ends."""
        run = [*values[start:end].tolist(), int(values[end - 1])]
        return [
            f"{x_of(start + at, len(values))} {self.y(value)}"
            for at, value in enumerate(run)
            if not (0 < at < len(run) - 1 and run[at - 1] == value == run[at + 1])
        ]

    def line(self, values: Integers, where: Mask, colour: str, *, width: float = 1) -> str:
        path = "".join("M" + " ".join(self._points(values, *run)) for run in runs_of(where))
        return stroke(path, colour, width)

    def dots(self, values: Integers, where: Mask, colour: str) -> str:
        seconds = np.flatnonzero(where).tolist()
        return stroke(
            "".join(f"M{x_of(second, len(values))} {self.y(values[second])}h0" for second in seconds),
            colour,
            2.5,
        )

    def area(self, lower: Integers, upper: Integers, where: Mask) -> str:
        rims = ([*self._points(upper, *run), *reversed(self._points(lower, *run))] for run in runs_of(where))
        return '<path d="{}" fill="{}"/>'.format("".join(f"M{' '.join(rim)}Z" for rim in rims), BAND)


def picture(title: str, summary: str, parts: Iterable[str], *, height: int) -> str:
    lines = [
        f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {WIDTH} {height}" role="img" font-family="Noto Sans, sans-serif">',
        f'<title>{escape(title)}</title><desc>{escape(summary)}</desc><rect width="100%" height="100%" fill="#fff"/>',
        text(LEFT, 28, title, size=18, fill=INK),
        text(LEFT, 50, summary),
        *parts,
        "</svg>\n",
    ]
    return "\n".join(lines)


def strip(where: Mask, colour: str, *, top: int) -> str:
    spans = ((x_of(start, len(where)), x_of(end, len(where))) for start, end in runs_of(where))
    path = "".join(f"M{start} {top}H{end}v{STRIP_HEIGHT}H{start}Z" for start, end in spans)
    return f'<path d="{path}" fill="{colour}"/>'


def clock_labels(seconds: range, *, y: int) -> Iterator[str]:
    """Kyiv's, on round minutes."""
    step = next(60 * minutes for minutes in (1, 2, 5, 10, 30, 60, 120) if 60 * minutes * 11 >= len(seconds))
    for second in range(ceil(seconds.start / step) * step, seconds.stop + 1, step):
        label = f"{instant_of(second).astimezone(KYIV):%H:%M}"
        yield text(x_of(second - seconds.start, len(seconds)), y, label, anchor="middle")


def legend(entries: Iterable[tuple[str, str]], *, top: int) -> Iterator[str]:
    """Labels and their colours."""
    left = LEFT
    for label, colour in entries:
        yield f'<rect x="{left}" y="{top}" width="14" height="14" fill="{colour}"/>'
        yield text(left + 20, top + 12, label)
        left += 44 + 8 * len(label)
