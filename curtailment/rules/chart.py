"""A command's picture: output, limit, allowed ramp and the estimate, in kW over minutes from its start."""

from collections.abc import Iterable
from datetime import datetime
from fractions import Fraction
from itertools import takewhile
from typing import Any

from core.rules.amounts import rounded_text
from core.rules.i18n import _
from curtailment.rules.calculation import Line
from curtailment.rules.estimate import Estimate
from curtailment.rules.output import WATTS_PER_KW
from curtailment.rules.periods import MINUTE, MINUTES_PER_HOUR, Span


def chart_of(line: Line, estimate: Estimate | None) -> dict[str, Any]:
    """A spec for `{% chart %}`."""
    unit, span, limit, output = line.unit, line.command.span, line.command.limit, line.output
    length, margin = unit.period_minutes, MINUTES_PER_HOUR * MINUTE

    def point(minute: Fraction | int, watts: Fraction | int) -> list[Any]:
        return [float(minute), rounded_text(Fraction(watts, WATTS_PER_KW), 3)]

    def steps(periods: Iterable[tuple[datetime, Fraction | int]]) -> list[list[Any]]:
        """A step holds until the next point, so the last period needs one at its end."""
        points = [
            point((start - span.starts_at) // MINUTE, energy * (MINUTES_PER_HOUR // length))
            for start, energy in periods
        ]
        return [*points, [points[-1][0] + length, points[-1][1]]]

    # Only as far on each side as the metering runs without a gap, which a step would bridge.
    before, after = Span(span.starts_at - margin, span.ends_at), Span(span.starts_at, span.ends_at + margin)
    earlier = takewhile(unit.metering.__contains__, reversed(before.periods(length)))
    shown = sorted({*earlier, *takewhile(unit.metering.__contains__, after.periods(length))})
    ramped = limit + output.above - Fraction(unit.ramp_kw_per_min) * WATTS_PER_KW * output.ramp_minutes
    ramp = [point(0, limit + output.above), point(output.ramp_minutes, ramped)]
    series = [
        (_("Metered output"), "area", "blue", steps((start, unit.metering[start]) for start in shown)),
        (_("Limit"), "step", "red", [point(0, limit), point(span.minutes, limit)]),
        (_("Allowed ramp"), "line", "yellow", ramp),
    ]
    if estimate:
        possible = zip(span.periods(length), estimate.possible, strict=True)
        series.append((_("Estimate"), "step", "green", steps(possible)))
    return {
        "x": _("Minutes from the command's start"),
        "y": _("kW"),
        "series": [dict(zip(("label", "kind", "colour", "values"), each, strict=True)) for each in series],
    }
