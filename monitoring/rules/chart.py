"""One hour of FCR as SVG: the frequency, the band, the power, and the seconds outside it."""

from collections.abc import Iterator

import numpy as np

from core.rules import formats
from core.rules.i18n import _
from monitoring.rules.band import Band
from monitoring.rules.constants import MICRO, NOMINAL_HZ, SECONDS_PER_HOUR
from monitoring.rules.drawing import (
    BAND,
    BLUE,
    GREEN,
    GREY,
    INK,
    MUTED,
    RED,
    Panel,
    clock_labels,
    legend,
    picture,
    strip,
)
from monitoring.rules.samples import MISSING
from monitoring.rules.verdicts import judge_hours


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
    parts = [*_frequency(shown), *_power(shown), *_seconds(shown)]
    return picture(title, summary, parts, height=640)


def _frequency(band: Band) -> Iterator[str]:
    frequency = band.samples.frequency
    thresholds = [NOMINAL_HZ * MICRO + sign * band.constants.monitored_above for sign in (-1, 1)]
    panel = Panel.around(np.append(frequency[band.has_frequency], thresholds), 90, 220)
    yield from panel.axis(_("Frequency, Hz. The hour is monitored if it passes a dashed line."))
    yield from (panel.level(value, f'stroke="{MUTED}" stroke-dasharray="5 4"') for value in thresholds)
    yield panel.line(frequency, band.has_frequency, BLUE)


def _power(band: Band) -> Iterator[str]:
    power = band.samples.power
    has_power, has_band = power != MISSING, band.has_frequency & (band.samples.setpoint != MISSING)
    # One wild reading would flatten the picture, so the rarest are drawn at its edge.
    usual = np.sort(power[has_power])[5:-5] if has_band.any() else power[has_power]
    panel = Panel.around(np.concatenate([usual, band.lower[has_band], band.upper[has_band]]), 260, 556)
    yield from panel.axis(_("Power, MW"))
    yield panel.area(band.lower, band.upper, has_band)
    yield panel.line(power, has_power, INK, width=0.4 if len(power) > 1200 else 1)
    yield panel.dots(power, band.is_complete & ~band.is_inside, RED)
    # Noisy power would hide the band, so its edges come last.
    yield from (panel.line(edge, has_band, GREEN, width=1.5) for edge in (band.lower, band.upper))


def _seconds(band: Band) -> Iterator[str]:
    kinds = [
        (_("In band"), BAND, band.is_inside),
        (_("Outside the band"), RED, band.is_complete & ~band.is_inside),
        (_("Missing seconds"), GREY, ~band.is_complete),
    ]
    yield from (strip(where, colour, top=566) for _label, colour, where in kinds)
    yield from clock_labels(range(band.samples.second[0], band.samples.second[-1] + 1), y=598)
    yield from legend((kind[:2] for kind in kinds), top=614)
