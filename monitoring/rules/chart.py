"""One hour as SVG: the frequency, the band, the power, and the seconds outside it. It holds no script or style."""

from collections.abc import Iterator
from dataclasses import dataclass
from decimal import Decimal
from functools import partial
from html import escape
from math import ceil, floor, log10

import numpy as np

from core.rules import formats
from core.rules.i18n import _
from monitoring.rules.band import Band
from monitoring.rules.constants import MICRO, NOMINAL_HZ, SECONDS_PER_HOUR
from monitoring.rules.samples import MISSING, Integers, Mask
from monitoring.rules.verdicts import judge_hours

WIDTH, HEIGHT, LEFT, RIGHT = 1200, 640, 70, 1170
INK, MUTED, LINE, GREY = "#1a2433", "#556070", "#d9dee6", "#9aa3b0"
BLUE, GREEN, BAND, RED = "#1d5fb4", "#1b8a4a", "#bfe3cb", "#b3261e"
_STRIP_TOP, _STRIP_HEIGHT = 566, 14


def _x(second: float, length: int) -> float:
    return round(LEFT + (RIGHT - LEFT) * second / length, 1)


def _text(x: float, y: float, text: str, *, anchor: str = "start", size: int = 13, fill: str = MUTED) -> str:
    return (
        f'<text x="{x}" y="{y}" text-anchor="{anchor}" font-size="{size}" fill="{fill}">{escape(text)}</text>'
    )


def _stroke(path: str, colour: str, width: float) -> str:
    looks = (
        f'fill="none" stroke="{colour}" stroke-width="{width}" stroke-linejoin="round" stroke-linecap="round"'
    )
    return f'<path d="{path}" {looks}/>'


def runs_of(mask: Mask) -> list[list[int]]:
    """Where each run of true values starts and stops."""
    return np.flatnonzero(np.diff(mask, prepend=False, append=False)).reshape(-1, 2).tolist()


@dataclass(frozen=True)
class _Panel:
    """Values are millionths of the unit on its axis."""

    top: int
    bottom: int
    ticks: range

    @classmethod
    def around(cls, values: Integers, top: int, bottom: int) -> "_Panel":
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
        yield _text(LEFT, self.top - 10, title, fill=INK)
        places = max(6 - floor(log10(self.ticks.step)), 0)
        for tick in self.ticks:
            yield self.level(tick, f'stroke="{LINE}"')
            yield _text(
                LEFT - 8, self.y(tick) + 4, formats.number(round(Decimal(tick) / MICRO, places)), anchor="end"
            )

    def level(self, value: int, looks: str) -> str:
        return f'<path d="M{LEFT} {self.y(value)}H{RIGHT}" {looks}/>'

    def _points(self, values: Integers, start: int, end: int) -> list[str]:
        """The last second is drawn to its end, so that a lone one shows."""
        run = values[start:end].tolist()
        return [
            f"{_x(second, len(values))} {self.y(value)}"
            for second, value in enumerate([*run, run[-1]], start)
        ]

    def line(self, values: Integers, where: Mask, colour: str, *, width: float = 1) -> str:
        path = "".join("M" + " ".join(self._points(values, *run)) for run in runs_of(where))
        return _stroke(path, colour, width)

    def dots(self, values: Integers, where: Mask, colour: str) -> str:
        seconds = np.flatnonzero(where).tolist()
        return _stroke(
            "".join(f"M{_x(second, len(values))} {self.y(values[second])}h0" for second in seconds),
            colour,
            2.5,
        )

    def area(self, lower: Integers, upper: Integers, where: Mask) -> str:
        rims = ([*self._points(upper, *run), *reversed(self._points(lower, *run))] for run in runs_of(where))
        return '<path d="{}" fill="{}"/>'.format("".join(f"M{' '.join(rim)}Z" for rim in rims), BAND)


def hour_svg(band: Band, *, name: str = "", zoom: range = range(SECONDS_PER_HOUR)) -> str:
    """The band is over one hour, of which the seconds in `zoom` are drawn. They are whole minutes."""
    [judged] = judge_hours(band)
    hour, shown = judged.hour, band.part(zoom)
    place = _("%(day)s, hour %(hour)s (%(span)s Kyiv time)") % {
        "day": formats.day(hour.date),
        "hour": hour.hour,
        "span": hour.clock_span,
    }
    title = f"{', '.join(filter(None, (name, place)))}: {judged.verdict.label}"
    counts = {"in_band": judged.in_band, "least": band.constants.least_seconds, "missing": judged.missing}
    summary = _("%(in_band)s s in band, of the %(least)s s needed; %(missing)s s missing.") % {
        key: formats.number(count) for key, count in counts.items()
    }
    parts = [
        f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {WIDTH} {HEIGHT}" role="img" font-family="Noto Sans, sans-serif">',
        f'<title>{escape(title)}</title><desc>{escape(summary)}</desc><rect width="100%" height="100%" fill="#fff"/>',
        _text(LEFT, 28, title, size=18, fill=INK),
        _text(LEFT, 50, summary),
        *_frequency(shown),
        *_power(shown),
        *_seconds(shown, zoom, hour.clock_span),
        "</svg>\n",
    ]
    return "\n".join(parts)


def _frequency(band: Band) -> Iterator[str]:
    frequency = band.samples.frequency
    thresholds = [NOMINAL_HZ * MICRO + sign * band.constants.monitored_above for sign in (-1, 1)]
    panel = _Panel.around(np.append(frequency[band.has_frequency], thresholds), 90, 220)
    yield from panel.axis(_("Frequency, Hz. The hour is monitored if it passes a dashed line."))
    yield from (panel.level(value, f'stroke="{MUTED}" stroke-dasharray="5 4"') for value in thresholds)
    yield panel.line(frequency, band.has_frequency, BLUE)


def _power(band: Band) -> Iterator[str]:
    power = band.samples.power
    has_power, has_band = power != MISSING, band.has_frequency & (band.samples.setpoint != MISSING)
    # One wild reading would flatten the picture, so the rarest are drawn at its edge.
    usual = np.sort(power[has_power])[5:-5] if has_band.any() else power[has_power]
    panel = _Panel.around(np.concatenate([usual, band.lower[has_band], band.upper[has_band]]), 260, 556)
    yield from panel.axis(_("Power, MW"))
    yield panel.area(band.lower, band.upper, has_band)
    yield panel.line(power, has_power, INK, width=0.4 if len(power) > 1200 else 1)
    yield panel.dots(power, band.is_complete & ~band.is_inside, RED)
    # Noisy power would hide the band, so its edges come last.
    yield from (panel.line(edge, has_band, GREEN, width=1.5) for edge in (band.lower, band.upper))


def _seconds(band: Band, zoom: range, clock_span: str) -> Iterator[str]:
    x = partial(_x, length=len(zoom))
    for mask, colour in (
        (band.is_inside, BAND),
        (~band.is_complete, GREY),
        (band.is_complete & ~band.is_inside, RED),
    ):
        path = "".join(
            f"M{x(start)} {_STRIP_TOP}H{x(end)}v{_STRIP_HEIGHT}H{x(start)}Z" for start, end in runs_of(mask)
        )
        yield f'<path d="{path}" fill="{colour}"/>'
    for second in range(zoom.start, zoom.stop + 1, 600 if len(zoom) > 1200 else 60):
        minute = second // 60
        label = f"{clock_span[:3]}{minute:02d}" if minute < 60 else clock_span[-5:]
        yield _text(x(second - zoom.start), 598, label, anchor="middle")
    for place, (label, colour) in enumerate(
        [(_("In band"), BAND), (_("Outside the band"), RED), (_("Missing seconds"), GREY)]
    ):
        yield f'<rect x="{LEFT + 200 * place}" y="614" width="14" height="14" fill="{colour}"/>'
        yield _text(LEFT + 200 * place + 20, 626, label)
