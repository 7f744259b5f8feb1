"""What each PDF says. A month's figures go into matrices of days by hours, never a row for each step."""

from collections.abc import Callable, Iterable, Sequence
from datetime import date, datetime
from decimal import Decimal
from typing import Any, NamedTuple

from django.db.models import Sum

from auctions.appeals.models import Appeal
from auctions.details.document import INSTANTS
from auctions.details.models import DetailsVersion, Venue
from auctions.offers.opening import open_offers
from auctions.paper.models import Opening
from auctions.paper.selectors import envelopes_of
from auctions.results.events import APPEAL_PERIOD
from auctions.results.summary import MOST_HOURS_LISTED, summary
from auctions.results.view import ResultView
from auctions.rules.need import by_day
from auctions.rules.step_json import need_from_json
from auctions.rules.steps import HourNeed
from core.deadlines.models import Deadline
from core.rules import formats
from core.rules.amounts import uah_text

Context = dict[str, Any]


class Matrix(NamedTuple):
    corner: str
    columns: Sequence[object]
    rows: list[tuple[str, list[str]]]


def announcement(version: DetailsVersion) -> Context:
    details = version.document
    need, _faults = need_from_json(details["need"])
    return {
        "version": version,
        "details": details,
        "venue": Venue(details["venue"]).label,
        "times": {name: details[name] and datetime.fromisoformat(details[name]) for name in INSTANTS},
        "caps": {design: Decimal(cap) for design, cap in (details["price_caps"] or {}).items()},
        "period": (need[0].date, need[-1].date),
        "need_total": sum(hour.volume_mw for hour in need),
        "need": _by_hour(need),
    }


def opening_protocol(opening: Opening) -> Context:
    auction = opening.auction
    envelopes = list(envelopes_of(auction))
    receipts = {receipt["unit"]: receipt for receipt in auction.closing.document["receipts"]}
    offers = [] if auction.edition.sealed_until_final else open_offers(auction)
    officers = {officer for each in envelopes for officer in (each.entered_by, each.decided_by) if officer}
    return {
        "auction": auction,
        "opening": opening,
        "began_at": min(
            (each.opened_at for each in envelopes if each.opened_at), default=opening.finished_at
        ),
        "representatives": auction.representatives.select_related("provider").order_by(
            "registered_at", "name"
        ),
        "envelopes": envelopes,
        "receipts": receipts.values(),
        "offers": [
            (bidder, sum(step.volume_mw for step in steps), min(prices), max(prices))
            for bidder, steps in offers
            if (prices := [step.price for step in steps])
        ],
        "recordings": [recording.file for recording in auction.recordings.select_related("file")],
        "officers": sorted(officer.name or officer.get_role_display() for officer in officers),
    }


def results_protocol(view: ResultView) -> Context:
    result, outcome, hours = view.result, view.outcome, view.hours
    periods = Deadline.objects.filter(
        subject_id=view.auction.pk, term_code=APPEAL_PERIOD.code, started_at=result.publication.published_at
    )
    units = result.unit_days.values("unit__code").annotate(
        offered=Sum("offered_mw"), accepted=Sum("accepted_mw"), worth=Sum("value")
    )
    bidders = {bidder.unit: bidder for bidder in outcome.bidders}
    context = summary(view, day="") | {
        "auction": view.auction,
        "result": result,
        "appeal_due_at": periods.latest("due_at").due_at,
        "units": [unit | {"bidder": bidders[unit["unit__code"]]} for unit in units.order_by("unit__code")],
        "rulings": outcome.rulings,
        "below_pmin": outcome.hours_below_pmin,
        "record": view.record,
    }
    if len(hours) > MOST_HOURS_LISTED:
        context["accepted"] = _by_hour((hour.date, hour.hour, hour.accepted_mw) for hour in hours)
        context["prices"] = _by_hour(((hour.date, hour.hour, hour.marginal_price) for hour in hours), _price)
    if hours[0].date != hours[-1].date:
        context["unit_days"] = _by_unit_and_day(view)
    return context


def appeal_answer(appeal: Appeal) -> Context:
    files = appeal.attachments.filter(created_at__lte=appeal.answered_at).order_by("created_at", "name")
    return {"appeal": appeal, "files": files.select_related("created_by")}


def _price(kopecks: int) -> str:
    """Without a gap between thousands, so that five digits still fit an hour's column."""
    return uah_text(kopecks).replace(".", ",")


def _by_hour(figures: Iterable[tuple[date, int, Any]], write: Callable[[int], str] = str) -> Matrix:
    days = by_day([HourNeed(*figure) for figure in figures])
    width = max(map(len, days.values()))
    rows = [
        (
            formats.day(day),
            ["" if value is None else write(value) for value in values] + [""] * (width - len(values)),
        )
        for day, values in days.items()
    ]
    return Matrix("Дата \\ година", range(1, width + 1), rows)


def _by_unit_and_day(view: ResultView) -> Matrix:
    won = view.result.unit_days.filter(accepted_mw__gt=0).values_list("unit__code", "date", "accepted_mw")
    volumes = {(code, day): volume for code, day, volume in won}
    days = sorted({hour.date for hour in view.hours})
    rows = [
        (code, [str(volumes.get((code, day), "")) for day in days])
        for code in sorted({code for code, _day in volumes})
    ]
    return Matrix("Одиниця \\ день", [f"{day:%d.%m}" for day in days], rows)
