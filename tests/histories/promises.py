"""What must hold after every step. Each check yields what it finds broken."""

from collections import Counter
from contextlib import contextmanager

from django.db import transaction

from auctions.awards.selectors import outcome_of, published_results
from auctions.details.models import Auction
from core.deadlines.models import Deadline
from core.deadlines.selectors import due_for
from core.rules.refusals import Refusal
from core.rules.trading_time import TradingHour
from tests.histories.market import PMAX_MW


class Seen:
    """One decade as the platform shows it now."""

    def __init__(self, books):
        self.books, self.account, self.inputs = books, books.account, books.inputs
        self.awards = Counter()
        for unit in self.inputs.units.values():
            for award in unit.awards:
                for hour, _price, volume_mw in award.steps:
                    self.awards[award.auction, unit.code, TradingHour(award.date, hour)] += volume_mw

    @property
    def state(self):
        account = self.account
        return (
            account.stage,
            account.payable,
            account.overpaid,
            len(account.acts),
            bool(self.inputs.calculation),
        )


def stood(auction):
    """The rule as the rulebook words it: each hour's awards in the version that stood when it began."""
    versions, awards = list(published_results(auction)), Counter()
    for need in auction.need:
        hour = TradingHour(need.date, need.hour)
        final = [
            each
            for each in versions
            if hasattr(each, "finality") and each.finality.final_at <= hour.starts_at
        ]
        published = [each for each in versions if each.publication.published_at <= hour.starts_at]
        for version in (final or published)[-1:]:
            for row in outcome_of(version).rows():
                if (row.date, row.hour) == hour:
                    awards[auction.number, row.bidder.unit, hour] += row.accepted_mw
    return awards


def each_plant_hour_is_paid_once(market, decades):
    won, delivered = Counter(), Counter()
    for seen in decades:
        for (_auction, code, hour), volume_mw in seen.awards.items():
            won[market.plant_of[code], hour] += volume_mw
        for line in seen.inputs.calculation.lines if seen.inputs.calculation else ():
            for hour in line.hours:
                delivered[market.plant_of[line.unit.code], TradingHour(hour.date, hour.hour)] += (
                    hour.delivered
                )
    yield from (f"above Pmax: {at} has {mw} MW to settle" for at, mw in won.items() if mw > PMAX_MW)
    yield from (
        f"paid twice: {at} has {wh} Wh" for at, wh in delivered.items() if wh > market.output_mwh[at] * 10**6
    )


def no_past_hour_gains_or_loses_an_award(market, decades):
    settled, held = sum((seen.awards for seen in decades), Counter()), Counter()
    auctions = Auction.objects.exclude(appeal_deadline=None)
    standing = sum(map(stood, auctions), Counter())
    final = {auction.number for auction in auctions if auction.first_final_at}
    for (_auction, code, hour), volume_mw in standing.items():
        held[market.plant_of[code], hour] += volume_mw
    for key in settled.keys() | standing.keys():
        auction, code, hour = key
        is_whole = (
            auction in final
            and (auction, code) not in market.forfeited
            and held[market.plant_of[code], hour] <= PMAX_MW
        )
        if settled[key] > standing[key]:
            yield f"award gained: {key} has {settled[key]} MW, and {standing[key]} stood"
        elif settled[key] < standing[key] and is_whole:
            yield f"award lost: {key} has {settled[key]} MW, and {standing[key]} stood"


def every_sum_shown_can_be_paid_or_refunded(market, decades):
    for seen in decades:
        books, account, calculation = seen.books, seen.account, seen.inputs.calculation
        if account.overdue > account.payable:
            yield f"overdue but not payable: {account.case}"
        if calculation and account.paid + account.payable - account.overpaid > calculation.totals.gross:
            yield f"pays more than is earned: {account.case}"
        if calculation and calculation.totals.vat and not books.provider.vat_number:
            yield f"VAT from a non-payer: {account.case}"
        if account.payable:
            yield from _refusal_of("can't be paid", books.pay, account.payable, "A trial")
        if account.overpaid:
            yield from _refusal_of("can't be refunded", books.refund, account.overpaid)


def each_decade_has_a_next_step(market, decades):
    for seen in decades:
        books, settlement = seen.books, seen.account.case
        if books.is_at_rest:
            continue
        subjects = [settlement.pk, *(act.pk for act in seen.account.acts)]
        tasks = Deadline.objects.filter(subject_id__in=subjects, state="running")
        if not tasks:
            yield f"nobody has a task: {settlement} at {seen.account.stage}"
        is_late = tasks.filter(term_code="act.submission", due_at__lte=market.now).exists()
        if is_late and not due_for(market.settler).filter(subject_id=settlement.pk).exists():
            yield f"no officer has a task: {settlement}"
        if seen.state != getattr(books, "tried_at", None):
            books.tried_at = seen.state
            yield from _refusal_of(f"no next step at {seen.account.stage}", books.take_next_step)


PROMISES = [
    each_plant_hour_is_paid_once,
    no_past_hour_gains_or_loses_an_award,
    every_sum_shown_can_be_paid_or_refunded,
    each_decade_has_a_next_step,
]


def broken_promises(market):
    decades = [Seen(books) for books in market.books()]
    return [fault for promise in PROMISES for fault in promise(market, decades)]


def _refusal_of(name, step, *args):
    try:
        with _undone():
            step(*args)
    except Refusal as refusal:
        yield f"{name}: {refusal}"


@contextmanager
def _undone():
    with transaction.atomic():
        yield
        transaction.set_rollback(True)
