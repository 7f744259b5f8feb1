"""Any order of reports, deposits, orders, claims, refunds, corrections and late statements, beside a plain bank."""

import os
from collections import Counter, defaultdict
from contextlib import suppress
from datetime import timedelta
from random import Random

import pytest
from django.db.models import Sum
from django.utils import timezone

from balancing.escrow.models import IS_WAITING, Transfer
from balancing.orders.services import cancel_transfers, make_order, request_refund
from balancing.reports.models import Bill, Report
from balancing.standing.services import use_guarantee
from billing.ledger.models import Posting
from core.rules.refusals import Refusal
from core.rules.trading_time import kyiv_date, trading_hours
from tests.balancing.cases import MARCH, SPECIAL, by, day, metering

SEEDS = range(int(os.environ.get("REZERV_HISTORIES", "2")))


class History:
    def __init__(self, market, clock, seed):
        self.market, self.clock, self.chance = market, clock, Random(seed)
        self.parties, self.metered = [market.alpha, market.beta], {}
        self.money, self.unbooked, self.executed, self.deposited = (
            Counter(),
            defaultdict(list),
            set(),
            Counter(),
        )
        for party in self.parties:
            market.guarantee(party, 10**11)

    def send(self, first, last, **options):
        """Alpha's consumption and Beta's output and consumption, in kWh, around what would balance them."""
        lean = self.chance.choice([-900, 0, 900])
        for hour in trading_hours(day(first), day(last)):
            self.metered[hour] = [
                usual + lean + self.chance.randrange(-1500, 1500) for usual in (9000, 10_000, 3000)
            ]
        alpha = lambda hour: f"0,{self.metered[hour][0] / 1000:.4f}"  # noqa: E731
        beta = lambda hour: f"{self.metered[hour][1] / 1000:.4f},{self.metered[hour][2] / 1000:.4f}"  # noqa: E731
        assert self.market.send("metering", metering(first, last, alpha, beta), **options).state == "taken"

    def fresh_nets(self):
        imbalances = [(9000 - used, made - own - 7000) for used, made, own in self.metered.values()]
        return [sum(kwh * (380 if kwh > 0 else 525) for kwh in own) for own in zip(*imbalances, strict=True)]

    def wait(self, days=1):
        self.market.go(self.clock, timezone.now() + timedelta(days=days))

    def _move(self, account, row):
        self.money[account] += row.amount
        self.unbooked[account].append(row)

    def deposit(self, party=None, amount=None):
        party = party or self.chance.choice(self.parties)
        amount = amount or self.chance.randrange(1, 10**8)
        self.deposited[party] += amount
        self._move(party.escrow_iban, self.market.row(amount, iban=party.provider.iban))

    def waiting(self):
        return list(
            Transfer.objects.filter(IS_WAITING).exclude(pk__in=self.executed).exclude(party=self.market.gamma)
        )

    def execute(self, *transfers):
        for transfer in transfers or self.chance.sample(waiting := self.waiting(), min(len(waiting), 2)):
            self.executed.add(transfer.pk)
            for side in (transfer.payer, transfer.payee):
                account = side["account"] or f"guarantor of {transfer.party_id}"
                self._move(account, self.market.entry_of(transfer, side["account"]))

    def book(self, *accounts):
        for account in accounts or [
            self.chance.choice([SPECIAL, *(each.escrow_iban for each in self.parties)])
        ]:
            if rows := self.unbooked.pop(account, None):
                assert not self.market.book(account, *rows).refused

    def book_all(self):
        self.book(*(each.escrow_iban for each in self.parties), SPECIAL)
        self.market.confirm()

    def order(self):
        make_order(**by(self.market.settler))

    def cancel(self):
        cancel_transfers(transfers=self.waiting()[:1], reason="Refused", **by(self.market.settler))

    def claim(self):
        use_guarantee(party=self.chance.choice(self.parties), **by(self.market.settler))

    def refund(self, party=None):
        party = party or self.chance.choice(self.parties)
        request_refund(party=party, amount=self.market.escrow(party).free, **by(party.admin))

    def send_acts(self):
        unsent = Report.objects.filter(
            party__in=self.parties, kind_code__in=["monthly", "correction"], bill__case__acts=None
        )
        for report in unsent.order_by("serial", "name"):
            self.market.send_act(report)

    def play(self, steps):
        moves = [self.wait, self.wait, self.deposit, self.execute, self.execute, self.book, self.book_all]
        moves += [self.order, self.order, self.cancel, self.claim, self.claim, self.refund, self.send_acts]
        for move in self.chance.choices(moves, k=steps):
            with suppress(Refusal):
                move()
            self.check()

    def check(self):
        for party in self.parties:
            escrow = self.market.escrow(party)
            assert self.money[party.escrow_iban] >= 0, "the bank was asked for money that isn't there"
            assert (
                escrow.balance == escrow.held + escrow.free + escrow.leaving
                or self.unbooked[party.escrow_iban]
            )
            assert self.unbooked[party.escrow_iban] or escrow.balance == self.money[party.escrow_iban]
        for report in Report.objects.filter(kind_code__in=["monthly", "correction"]).defer("figures"):
            standing = report.bill.transfers.filter(cancelled_at=None)
            taken = Counter(dict(standing.order_by().values_list("purpose").annotate(Sum("amount"))))
            assert taken["collection"] <= report.required, "nothing is collected twice"

    def finish(self):
        self.send_acts()
        self.wait(7)
        for party in self.parties:
            self.deposit(party, 10**10)
        for step in (
            self.order,
            self.order,
            *(lambda party=each: self.refund(party) for each in self.parties),
            self.order,
        ):
            if waiting := self.waiting():
                self.execute(*waiting)
            self.book_all()
            with suppress(Refusal):
                step()
        self.execute(*self.waiting())
        self.book_all()


@pytest.mark.parametrize("seed", SEEDS)
def test_money_is_conserved_nothing_is_collected_twice_and_corrections_add_up(
    market, clock, plain_pdfs, seed
):
    history = History(market, clock, seed)
    for first, last in ((1, 10), (11, 20)):
        history.wait(max((day(last + 1) - kyiv_date(timezone.now())).days, 0))
        market.send_trade(first, last)
        history.send(first, last)
        history.wait(5)
        history.book_all()
        history.play(8)
    history.wait(max((day(38) - kyiv_date(timezone.now())).days, 0))
    market.send_trade(21, 31)
    history.send(1, 31, is_certified=True)
    for first in (3, 27):
        history.play(14)
        history.send(first, first + 2, is_certified=True)
        market.correct()
    history.play(14)
    history.finish()

    settled = Report.objects.filter(first_date=MARCH, kind_code__in=["monthly", "correction"])
    own = [list(settled.filter(party=each)) for each in history.parties]
    assert [sum(each.totals.net - each.share for each in reports) for reports in own] == history.fresh_nets()
    assert sum(each.totals.net for each in settled.filter(kind_code="correction")) == 0
    for party, reports in zip(history.parties, own, strict=True):
        spent = (
            history.deposited[party]
            - history.money[f"guarantor of {party.pk}"]
            - history.money[party.provider.iban]
        )
        assert (spent, history.money[party.escrow_iban]) == (-sum(each.totals.gross for each in reports), 0)
        assert (
            Posting.objects.filter(book="company", company=party.provider).aggregate(all=Sum("amount"))["all"]
            == 0
        )
        assert not Bill.objects.filter(party=party, first_date=MARCH, square_date=None).exists()
    assert (
        Posting.objects.filter(book="special").aggregate(all=Sum("amount"))["all"] == history.money[SPECIAL]
    )
