"""One command of a manual reserve second by second, for someone who wants to know why."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from core.rules import formats
from core.rules.i18n import _
from core.tables import Heading, to_csv
from monitoring.rules.drawing import (
    BAND,
    BLUE,
    GREEN,
    GREY,
    INK,
    RED,
    YELLOW,
    Panel,
    clock_labels,
    legend,
    picture,
    strip,
    stroke,
    x_of,
)
from monitoring.rules.evidence import CheckedCommand, Evidence
from monitoring.rules.findings import Verdict
from monitoring.rules.manual import Check
from monitoring.rules.samples import MISSING, Integers, instant_of, second_of

MARGIN_SECONDS = 120
"""Shown before a command, and around a check."""
_COLOURS = {Verdict.PROVIDED: GREEN, Verdict.NOT_PROVIDED: RED, Verdict.NO_DATA: YELLOW}
_FIGURES = ("power_mw", "planned_mw", "check_mean_mw", "check_planned_mw", "tolerance_mw")


@dataclass(frozen=True)
class CommandTrace:
    reference: str
    checked: CheckedCommand
    evidence: Evidence

    @property
    def _averaging(self) -> int:
        return self.evidence.settings.averaging_seconds if self.evidence.settings else 0

    @property
    def _tolerance(self) -> int:
        return self.evidence.settings.tolerance if self.evidence.settings else 0

    @cached_property
    def seconds(self) -> range:
        bid = self.checked.bid
        return range(bid.seconds.start - max(self._averaging, MARGIN_SECONDS), second_of(bid.ends_at))

    def around(self, check: Check) -> range:
        at = second_of(check.at)
        return range(
            max(at - self._averaging - MARGIN_SECONDS, self.seconds.start),
            min(at + MARGIN_SECONDS, self.seconds.stop),
        )

    def _columns(self, seconds: range) -> tuple[Integers, Integers]:
        return self.evidence.power(seconds).power, self.evidence.plan.where_known(seconds)

    def csv(self) -> bytes:
        """A check stands on the row of its second, and its means are of the rows before that one."""
        checks = {
            second_of(each.at): (each.mean_watts, each.planned, self._tolerance, each.verdict.value)
            for each in self.checked.checks
        }
        rows = (
            (
                instant_of(second),
                *(None if watts == MISSING else watts for watts in figures),
                *checks.get(second, (None,) * 4),
            )
            for second, *figures in zip(
                self.seconds, *(each.tolist() for each in self._columns(self.seconds)), strict=True
            )
        )
        headings: list[Heading | str] = ["time", *(Heading(name, 6) for name in _FIGURES), "check"]
        return to_csv(headings, rows)

    def svg(self, check: Check | None = None) -> str:
        """The whole command, or the minutes around one check."""
        checked, counts = self.checked, Counter(each.verdict for each in self.checked.checks)
        title = f"{checked.service.label}, {self.reference}, {formats.day(checked.hour.date)}: {checked.verdict.label}"
        summary = _("Checks passed: %(passed)s; failed: %(failed)s; without data: %(unknown)s.") % {
            "passed": counts[Verdict.PROVIDED],
            "failed": counts[Verdict.NOT_PROVIDED],
            "unknown": counts[Verdict.NO_DATA],
        }
        parts = self._drawn(self.around(check) if check else self.seconds)
        return picture(title, checked.cause.label if checked.cause else summary, parts, height=500)

    def _drawn(self, seconds: range) -> Iterator[str]:
        power, planned = self._columns(seconds)
        has_power, has_plan = power != MISSING, planned != MISSING
        lower, upper = planned - self._tolerance, planned + self._tolerance
        checks = [each for each in self.checked.checks if second_of(each.at) in seconds]
        means = np.array([each.mean_watts for each in checks if each.mean is not None], dtype=np.int64)
        # One wild reading would flatten the picture, so the rarest are drawn at its edge.
        usual = np.sort(power[has_power])[5:-5] if has_plan.any() else power[has_power]
        panel = Panel.around(np.concatenate([usual, means, lower[has_plan], upper[has_plan]]), 90, 416)
        yield from panel.axis(_("Power, MW. A bar is a check's mean, over the seconds that it spans."))
        yield panel.area(lower, upper, has_plan)
        yield panel.line(power, has_power, INK, width=0.4 if len(seconds) > 1200 else 1)
        yield panel.line(planned, has_plan, BLUE, width=1.5)
        for verdict, colour in _COLOURS.items():
            bars = (self._bar(each, panel, seconds) for each in checks if each.verdict is verdict)
            yield stroke("".join(bars), colour, 6)
        yield strip(~has_power, GREY, top=426)
        yield from clock_labels(seconds, y=458)
        entries = [
            (_("Actual power"), INK),
            (_("Planned power"), BLUE),
            (_("Tolerance"), BAND),
            *((verdict.label, colour) for verdict, colour in _COLOURS.items()),
            (_("Missing seconds"), GREY),
        ]
        yield from legend(entries, top=474)

    def _bar(self, check: Check, panel: Panel, seconds: range) -> str:
        """One without a mean lies on the plan."""
        end = second_of(check.at) - seconds.start
        start, watts = max(end - self._averaging, 0), check.mean_watts
        y = panel.y(check.planned if watts is None else watts)
        return f"M{x_of(start, len(seconds))} {y}H{x_of(end, len(seconds))}"
