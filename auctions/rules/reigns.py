"""Which version of an auction's results an hour is settled by: the one that stood when the hour began."""

from collections.abc import Sequence
from datetime import UTC, date, datetime
from typing import NamedTuple

from core.rules.trading_time import HOUR, day_start, hours_in

ALWAYS = datetime(1970, 1, 1, tzinfo=UTC)


class Version(NamedTuple):
    number: int
    published_at: datetime
    final_at: datetime | None


class Reign(NamedTuple):
    """The version stands for the hours that begin from `since` up to, not including, `until`."""

    number: int
    since: datetime
    until: datetime | None

    def hours_of(self, day: date) -> range:
        def first_from(instant: datetime) -> int:
            return min(max(1 - (day_start(day) - instant) // HOUR, 1), hours_in(day) + 1)

        return range(first_from(self.since), first_from(self.until) if self.until else hours_in(day) + 1)


def reigns(versions: Sequence[Version], *, whole_until: datetime | None = None) -> list[Reign]:
    """The latest final version stands, or with none final yet, the latest published. Before that, none does.

    Release 1.0.0 settled all hours by the latest final version. That holds for one final by `whole_until`.
    """
    finals = [(each.number, each.final_at) for each in versions if each.final_at]
    if whole := [number for number, final_at in finals if whole_until and final_at <= whole_until]:
        starts = [(whole[-1], ALWAYS), *finals[len(whole) :]]
    else:
        until_final = [each for each in versions if not finals or each.number <= finals[0][0]]
        starts = [*((each.number, each.published_at) for each in until_final), *finals[1:]]
    ends = [*(since for _number, since in starts[1:]), None]
    return [Reign(number, since, until) for (number, since), until in zip(starts, ends, strict=False)]
