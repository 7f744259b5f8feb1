"""What is found of an hour, in plain values. Unlike the judging, it needs no numpy."""

from collections.abc import Iterable
from typing import NamedTuple

from core.rules.i18n import gettext_noop
from core.rules.plant import Labelled
from monitoring.rules.constants import MICRO


class Service(Labelled):
    FCR = "fcr", gettext_noop("FCR")
    MFRR = "mfrr", gettext_noop("mFRR")
    RR = "rr", gettext_noop("RR")


class BidKind(Labelled):
    DIRECT = "direct", gettext_noop("Direct bid")
    SCHEDULED = "scheduled", gettext_noop("Scheduled bid")


class Verdict(Labelled):
    """In the order in which one outweighs another."""

    NOT_PROVIDED = "not_provided", gettext_noop("Not provided")
    NO_DATA = "no_data", gettext_noop("No data")
    """An officer decides, with a reason."""
    PROVIDED = "provided", gettext_noop("Provided")
    NOT_MONITORED = "not_monitored", gettext_noop("Not monitored")
    """It counts as provided."""


def weightiest(verdicts: Iterable[Verdict]) -> Verdict:
    return min(verdicts, key=list(Verdict).index, default=Verdict.NO_DATA)


class Cause(Labelled):
    """Of a verdict that the telemetry alone doesn't explain."""

    TOO_LITTLE_PLACED = "too_little_placed", gettext_noop("Less reserve is placed than allotted")
    NO_PLAN = "no_plan", gettext_noop("The planned power is missing")
    NO_SETTINGS = "no_settings", gettext_noop("The operator hasn't set the checks of manual reserves")
    WRONG_UNIT = "wrong_unit", gettext_noop("The telemetry doesn't fit the equipment's data")


class Finding(NamedTuple):
    """Of one service in one hour of a unit. The figures are FCR's, and those of its worst block."""

    verdict: Verdict
    cause: Cause | None = None
    in_band: int | None = None
    missing: int | None = None
    placed: int | None = None
    """Whole watts, on all its blocks."""
    is_narrow: bool = False
    other_frequency: int = 0
    """Seconds in which the provider's frequency differs from the operator's."""

    @classmethod
    def from_row(cls, row: list) -> "Finding":
        verdict, cause, *figures = row
        return cls(Verdict(verdict), cause and Cause(cause), *figures)

    def against(self, allotted_mw: int) -> "Finding":
        """Too little reserve placed overrides the telemetry (10)."""
        if self.placed is not None and self.placed < allotted_mw * MICRO:
            return self._replace(verdict=Verdict.NOT_PROVIDED, cause=Cause.TOO_LITTLE_PLACED, is_narrow=False)
        return self
