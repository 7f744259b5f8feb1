"""The schedule as one reader may see it. Pages, API and downloads all ask here."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from datetime import date, datetime
from functools import cached_property
from itertools import groupby
from uuid import UUID

from django.db.models import Max, Min, QuerySet
from django.utils.translation import gettext as _

from auctions.awards.holdings import AwardBook, reigns_of
from auctions.awards.models import Result
from auctions.awards.reading import log_sealed_reading
from auctions.awards.selectors import outcome_of
from auctions.details.forms import LAST_BEFORE_FIRST
from auctions.details.models import Auction
from auctions.rules.capacity import Holding, fitted
from auctions.rules.reigns import Reign
from auctions.rules.schedule import SEALED, Award, Line, add_up
from core.accounts.models import User
from core.accounts.roles import Permission, require
from core.accounts.selectors import seen_by
from core.rules.refusals import BadInput, Fault
from core.rules.trading_time import DAY, kyiv_date
from providers.register.models import Unit

USUAL_DAYS = 31
MOST_DAYS = 62


@dataclass(frozen=True)
class Schedule:
    """A company's own units, or for staff the whole system. Both dates are included."""

    reader: User
    first_date: date
    last_date: date
    unit: str
    """A code, or empty for all."""
    now: datetime
    without: Auction | None = None

    @cached_property
    def units(self) -> dict[str, Unit]:
        units = units_of(self.reader)
        return {unit.code: unit for unit in (units.filter(code=self.unit) if self.unit else units)}

    @cached_property
    def lines(self) -> list[Line]:
        if (self.last_date - self.first_date).days >= MOST_DAYS:
            message = _("Choose at most %s days. Only the CSV file takes a longer period.") % MOST_DAYS
            raise _bad("last_date", "period_too_long", message)
        return self._read(self.first_date, self.last_date)

    def all_lines(self) -> Iterator[Line]:
        """For a period of any length, with only a part of it in memory."""
        first, last = _span_of_results()
        if first and last:
            first, last = max(first, self.first_date), min(last, self.last_date)
            while first <= last:
                yield from self._read(first, min(first + (USUAL_DAYS - 1) * DAY, last))
                first += USUAL_DAYS * DAY

    def _read(self, first_date: date, last_date: date) -> list[Line]:
        ids, is_staff = {unit.pk for unit in self.units.values()}, self.reader.is_operator
        book = AwardBook(
            ids,
            first_date=first_date,
            last_date=last_date,
            without=self.without,
            sealed_of=() if is_staff else ids,
        )
        log_sealed_reading(book.opened, member=self.reader, now=self.now)
        standing = first = expected = _awards(book.holdings(), ids, lost="is_forfeited")
        if book.has_corrections:
            first = _awards(book.first_holdings(), ids)
            expected = _awards(book.holdings(is_expected=True), ids, lost="is_contested")
        if is_staff and not self.unit:
            for results in book.sealed_auctions:
                in_force = reigns_of(results)
                totals = _totals(results, in_force, first_date, last_date)
                standing, expected = standing + totals, expected + totals
                first = first + _totals(results, [in_force[0]._replace(until=None)], first_date, last_date)
        return add_up(standing, first=first, expected=expected)


def schedule_for(
    reader: User,
    *,
    now: datetime,
    first_date: date | None = None,
    last_date: date | None = None,
    unit: str = "",
) -> Schedule:
    """By default from today for as long as there are results, up to a month."""
    require(reader, Permission.SEE_CASES)
    if unit and not units_of(reader).filter(code=unit).exists():
        raise _bad("unit", "no_such_unit", _("Your schedule has no unit with the code %s.") % unit)
    first_date = first_date or min(kyiv_date(now), last_date or date.max)
    if last_date is None:
        last_date = min(
            max(_span_of_results()[1] or first_date, first_date), first_date + (USUAL_DAYS - 1) * DAY
        )
    if last_date < first_date:
        raise _bad("last_date", "invalid", str(LAST_BEFORE_FIRST))
    return Schedule(reader, first_date, last_date, unit, now)


def units_of(reader: User) -> QuerySet[Unit]:
    units = Unit.objects.select_related("provider").order_by("code")
    return seen_by(reader, units)


def by_day(lines: Iterable[Line]) -> dict[date, list[Line]]:
    return {day: list(own) for day, own in groupby(lines, lambda line: line.date)}


def _span_of_results() -> tuple[date | None, date | None]:
    span = Auction.objects.exclude(appeal_deadline=None).aggregate(
        first=Min("first_date"), last=Max("last_date")
    )
    return span["first"], span["last"]


def _awards(holdings: list[Holding], unit_ids: set[UUID], *, lost: str = "") -> list[Award]:
    """As settlement counts them, with no megawatt in two. `lost` names the mark of a holding that doesn't count."""
    return [
        Award(each.seller.code, each.date, each.sale.number, each.sale.is_final, each.won_mw, each.cut_mw)
        for each in fitted(holdings)
        if each.seller.plant.unit_id in unit_ids and not (lost and getattr(each, lost))
    ]


def _totals(results: list[Result], in_force: list[Reign], first_date: date, last_date: date) -> list[Award]:
    """All that staff may know of an auction whose awards are sealed."""
    won: dict[date, Counter[int]] = defaultdict(Counter)
    for reign in in_force:
        for hour in outcome_of(results[reign.number - 1]).hours:
            if first_date <= hour.date <= last_date and hour.hour in reign.hours_of(hour.date):
                won[hour.date][hour.hour] += hour.accepted_mw
    number = results[0].auction.number
    return [Award(SEALED, day, number, is_final=False, won_mw=mw, excess_mw={}) for day, mw in won.items()]


def _bad(field: str, code: str, message: str) -> BadInput:
    return BadInput(code, message, faults=[Fault(code=code, message=message, field=field)])
