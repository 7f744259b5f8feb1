from collections.abc import Iterator, Sequence
from dataclasses import replace
from datetime import date, datetime
from itertools import pairwise
from typing import NamedTuple

from django.db import transaction
from django.db.models import F, Q
from django.utils.translation import gettext as _

from balancing.corrections.jobs import resume_corrections
from balancing.corrections.selectors import inputs_stand_still
from balancing.inputs.groups import refresh_days
from balancing.inputs.models import INPUTS, StoredSeries
from balancing.parties.models import BalancingUnit, Market, Membership, Point
from balancing.register import events
from balancing.register.heirs import memberships_now, report_nothing, unreported_heirs
from balancing.register.lists import RegisterList
from balancing.register.rows import Entering, Row
from balancing.rounds.jobs import plan_reports
from balancing.rounds.models import Round
from balancing.rules.months import month_of
from core.accounts.models import User
from core.accounts.roles import Permission, require
from core.audit.services import record
from core.db.locks import lock
from core.rules.refusals import BadInput, Fault, OutOfOrder, TooLarge
from core.tables import NO_CHOICES, Choices, Source, read_table

MOST_ROWS, MOST_FAULTS = 10_000, 100


class Rows(NamedTuple):
    rows: list[Row]
    numbers: list[int]
    """Where each stood."""
    notes: list[Fault]
    questions: list[Fault]


def read_rows(listed: RegisterList, source: bytes | str | Source, choices: Choices = NO_CHOICES) -> Rows:
    table = read_table(source, listed.layout, choices=choices)
    rows = [dict(zip(table.values, values, strict=True)) for values in table]
    return Rows(rows, (table.rows + 1).tolist(), table.notes, table.questions)


@transaction.atomic
def enter_rows(
    *, listed: RegisterList, rows: Sequence[Row], numbers: Sequence[int] = (), actor: User, now: datetime
) -> int:
    """All or none. Issued reports stay as they are, and a correction goes by the groups as they then stand."""
    require(actor, Permission.SETTLE)
    market = Market.load()
    if not 0 < len(rows) <= MOST_ROWS:
        raise (TooLarge if rows else BadInput)("row_count", _("Give from 1 to 10,000 rows at a time."))
    lock(INPUTS)
    if inputs_stand_still():
        raise OutOfOrder(
            "correction_running", _("A correction's reports are being made. Try again in a minute.")
        )
    entering = _enter(listed, rows, numbers, now)
    details = {listed.code: [{name: str(value) for name, value in row.items() if value} for row in rows]}
    record(events.ENTERED, subject=market, actor=actor, now=now, details=details)
    _follow(entering, now)
    return len(rows)


def _enter(listed: RegisterList, rows: Sequence[Row], numbers: Sequence[int], now: datetime) -> Entering:
    entering, faults, before = Entering(now), [], memberships_now()
    with transaction.atomic():
        for at, row in enumerate(rows):
            try:
                getattr(entering, listed.code)(row)
            except BadInput as refusal:
                number = numbers[at] if numbers else at + 1 if len(rows) > 1 else None
                faults += [replace(each, row=number) for each in refusal.faults]
        if faults := faults or list(_clashes(entering)):
            raise BadInput("bad_rows", _("Nothing was saved."), faults=faults[:MOST_FAULTS])
        if not (heirs := unreported_heirs(before, entering.member_ids)):
            return entering
        transaction.set_rollback(True)
    report_nothing(heirs, now=now)
    return _enter(listed, rows, numbers, now)


def _clashes(entering: Entering) -> Iterator[Fault]:
    members, parties = entering.member_ids - {None}, entering.party_ids - {None}
    memberships = Membership.objects.filter(member__in=members).select_related("member", "party__provider")
    for one, other in pairwise(memberships.order_by("member", "first_date")):
        if one.member_id == other.member_id and one.days.holds(other.first_date):
            message = (
                _("A member can't be in two groups at once, and on this day it is in that of %s.")
                % one.party.code
            )
            place = {"party": other.party.code, "unit": other.member.code, "date": other.first_date}
            yield Fault(code="two_groups", message=message, **place)  # type: ignore[arg-type]
    for rows in (Point.objects, BalancingUnit.objects):
        spans = rows.filter(code__in=entering.codes).order_by("code", "first_date")
        for (code, _first, last), (same, first, _last) in pairwise(
            spans.values_list("code", "first_date", "last_date")
        ):
            if code == same and first <= (last or first):
                yield Fault(
                    code="two_owners",
                    message=_("An earlier row of this code covers this day too."),
                    unit=code,
                    date=first,
                )
    too_late = Q(last_date__gt=F("party__last_date")) | Q(last_date=None, party__last_date__isnull=False)
    for model in (Membership, BalancingUnit):
        for each in model.objects.filter(
            Q(first_date__lt=F("party__first_date")) | too_late, party__in=parties
        ):
            message = _("Its days reach beyond those of its party.")
            yield Fault(code="outside_party", message=message, party=each.party.code, unit=str(each))


def _follow(entering: Entering, now: datetime) -> None:
    groups = Membership.objects.filter(member__in=entering.member_ids - {None}).values_list(
        "party", flat=True
    )
    if entering.since == date.max:
        return
    parties, first = (entering.party_ids - {None}) | set(groups), month_of(entering.since).first_date
    for first_date in (
        StoredSeries.objects.filter(first_date__gte=first).values_list("first_date", flat=True).distinct()
    ):
        refresh_days(parties, month_of(first_date))
    Round.objects.filter(last_date__gte=entering.since).update(is_complete=False)
    plan_reports(now=now)
    resume_corrections(now=now)
