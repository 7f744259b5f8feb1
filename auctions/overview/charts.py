"""The market's charts. A day or month without an auction stays on the axis, as a gap."""

from collections.abc import Callable, Sequence
from datetime import date
from functools import lru_cache
from typing import Any

from django.utils.formats import date_format
from django.utils.text import Truncator
from django.utils.translation import get_language
from django.utils.translation import gettext as _

from auctions.overview.scope import By, Scope
from auctions.overview.selectors import Period
from auctions.overview.shares import Competition, Share
from auctions.rules.competition import percent
from auctions.web.charts import Spec
from core.rules import formats
from core.rules.amounts import uah_text

# Grey is kept for the other providers.
PROVIDER_COLOURS = ("blue", "yellow", "green", "red", "navy", "purple", "teal")
# What a phone's legend holds. The tables have the whole names.
LONGEST_LEGEND = 40


class _Axis:
    def __init__(self, scope: Scope, rows: Sequence[Any]) -> None:
        starts = scope.starts_between(rows[0].first_date, rows[-1].first_date)
        by_start = {row.first_date: row for row in rows}
        self._rows = [by_start.get(start) for start in starts]
        self._labels = _labels(tuple(starts), scope.by, get_language())

    def series(self, label: str, kind: str, colour: str, value: Callable[[Any], Any], **more: Any) -> Spec:
        values = [None if row is None else value(row) for row in self._rows]
        return {"label": label, "kind": kind, "colour": colour, "values": values, **more}

    def chart(self, y: str, *series: Spec, **more: Any) -> Spec:
        return {"labels": self._labels, "y": y, "series": list(series), **more}


@lru_cache(maxsize=16)
def _labels(starts: tuple[date, ...], by: By, _language: str) -> list[str]:
    """A page's charts share them, and a month's name is slow to write."""
    return [formats.day(start) if by == By.DAY else date_format(start, "M Y") for start in starts]


def _uah(kopecks: int | None) -> str | None:
    return None if kopecks is None else uah_text(kopecks)


def prices(scope: Scope, periods: Sequence[Period]) -> Spec:
    axis = _Axis(scope, periods)
    return axis.chart(
        _("UAH/MW"),
        axis.series(_("Weighted price"), "line", "blue", lambda row: _uah(row.weighted_price)),
        axis.series(_("Highest accepted price"), "line", "yellow", lambda row: _uah(row.highest_price)),
    )


def volumes(scope: Scope, periods: Sequence[Period]) -> Spec:
    axis = _Axis(scope, periods)
    return axis.chart(
        _("MW·h"),
        axis.series(_("Accepted"), "bar", "blue", lambda row: row.accepted_mwh),
        axis.series(_("Shortfall"), "bar", "red", lambda row: row.shortfall_mwh),
        stacked=True,
    )


def offered_against_need(scope: Scope, periods: Sequence[Period]) -> Spec:
    axis = _Axis(scope, periods)
    return axis.chart(
        _("MW·h"),
        axis.series(_("Offered"), "bar", "grey", lambda row: row.offered_mwh),
        axis.series(_("Need"), "line", "red", lambda row: row.need_mwh),
    )


def concentration(scope: Scope, rows: Sequence[Competition]) -> Spec:
    axis = _Axis(scope, rows)
    return axis.chart("HHI", axis.series("HHI", "bar", "navy", lambda row: row.hhi))


def against_cost(scope: Scope, rows: Sequence[Competition]) -> Spec:
    axis = _Axis(scope, rows)
    return axis.chart(
        _("UAH/MW"),
        axis.series(_("Weighted price on gas"), "line", "blue", lambda row: _uah(row.gas_price)),
        axis.series(
            _("Cost price at the caps"), "line", "red", lambda row: _uah(row.cost_ceiling), dashed=True
        ),
    )


def shares(scope: Scope, rows: Sequence[Competition], providers: Sequence[Share]) -> Spec:
    """`providers` come the largest first. Those beyond the colours are joined."""
    axis, winners = _Axis(scope, rows), [each for each in providers if each.accepted_mwh]

    def series(label: str, colour: str, joined: Sequence[Share]) -> Spec:
        def share(row: Competition) -> str | None:
            return percent(sum(row.won_mwh.get(each.id, 0) for each in joined), row.period.accepted_mwh)

        return axis.series(Truncator(label).chars(LONGEST_LEGEND), "bar", colour, share)

    named = [
        series(each.name, colour, [each]) for each, colour in zip(winners, PROVIDER_COLOURS, strict=False)
    ]
    if others := winners[len(named) :]:
        named.append(series(_("Other providers"), "grey", others))
    return axis.chart("%", *named, stacked=True)


def provider_volumes(scope: Scope, own: Sequence[Share]) -> Spec:
    axis = _Axis(scope, own)
    return axis.chart(
        _("MW·h"),
        axis.series(_("Accepted"), "bar", "blue", lambda row: row.accepted_mwh),
        axis.series(
            _("Offered, not accepted"), "bar", "grey", lambda row: row.offered_mwh - row.accepted_mwh
        ),
        stacked=True,
    )


def provider_prices(scope: Scope, own: Sequence[Share], market: Sequence[Period]) -> Spec:
    ours, all_ = _Axis(scope, own), _Axis(scope, market)
    return ours.chart(
        _("UAH/MW"),
        ours.series(_("This provider"), "line", "blue", lambda row: _uah(row.weighted_price)),
        all_.series(_("The whole market"), "line", "grey", lambda row: _uah(row.weighted_price), dashed=True),
    )
