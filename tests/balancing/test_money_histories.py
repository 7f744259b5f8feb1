"""Any order of reports, deposits, orders, claims, refunds, corrections and late statements, beside a plain bank."""

import os
import sys
from collections import Counter
from contextlib import contextmanager
from datetime import timedelta
from random import Random

import pytest
from django.db import transaction
from django.db.models import Sum
from django.utils import timezone
from hypothesis import HealthCheck, Phase, settings
from hypothesis import strategies as st
from hypothesis.stateful import (
    RuleBasedStateMachine,
    initialize,
    invariant,
    precondition,
    rule,
    run_state_machine_as_test,
)

from balancing.bank.services import book_statements
from balancing.escrow.models import IS_WAITING, Transfer
from balancing.escrow.positions import load_escrows
from balancing.orders.services import cancel_transfers, make_order, request_refund
from balancing.reports.models import Bill, Report
from balancing.standing.services import use_guarantee
from billing.ledger.models import Posting
from core.rules.refusals import Refusal
from core.rules.trading_time import DAY, kyiv_date, trading_hours
from tests.balancing.cases import ALPHA, BETA, SPECIAL, by, day, metering, table
from tests.balancing.plain_bank import OUTSIDE, PlainBank
from tests.support.cast import kyiv
from tests.support.kept import kept
from tests.support.thorough import IS_THOROUGH

EXAMPLES = int(os.environ.get("REZERV_HISTORIES", 60 if IS_THOROUGH else 2))
IS_LONG = IS_THOROUGH or "REZERV_HISTORIES" in os.environ
PERIODS = [(1, 10), (11, 20), (1, 31)]
WITH_ACTS = ["monthly", "correction"]

PARTY, BRP = st.integers(0, 2), st.integers(0, 1)
LEANS = st.tuples(*[st.sampled_from([900, -900, 0, 100])] * 2)
"""The kWh an hour by which each BRP is short on the whole."""
SEEDS = st.integers(0, 255)


@contextmanager
def unless(*codes):
    """Any other refusal is a fault."""
    try:
        yield
    except Refusal as refusal:
        if not {refusal.code, *(each.code for each in refusal.faults)} & set(codes):
            raise


class Money(RuleBasedStateMachine):
    def __init__(self, market, clock):
        super().__init__()
        self.market, self.clock, self.bank = market, clock, PlainBank(market)
        self.parties, self.officer = [market.alpha, market.beta, market.gamma], market.settler
        self.periods, self.fees = list(PERIODS), Counter()
        self.metered, self.prices = {}, dict.fromkeys(trading_hours(day(1), day(31)), (5000, 4000))
        self.before = transaction.savepoint()
        clock.move_to(kyiv("2027-03-11 08:00"))

    @initialize(periods=st.sampled_from([1, 3, 3, 2]), leans=LEANS, seed=SEEDS)
    def begin(self, periods, leans, seed):
        self.periods = PERIODS[periods - 1 :]
        self.report(leans, seed)

    # What people and the bank do.

    def meter(self, first, last, leans, seed, **options):
        """In kWh: Alpha's consumption, which 9,000 would balance, and Beta's output less 3,000 used, which 7,000 would."""
        chance = Random(seed)
        for hour in trading_hours(day(first), day(last)):
            used, made = (chance.randrange(-1500, 1500) for _each in leans)
            self.metered[hour] = (9000 + leans[0] + used, 10_000 - leans[1] + made)
        rows = metering(
            first,
            last,
            alpha=lambda hour: f"0,{self.metered[hour][0] / 1000:.4f}",
            beta=lambda hour: f"{self.metered[hour][1] / 1000:.4f},3",
        )
        assert self.market.send("metering", rows, **options).state == "taken"

    @rule(leans=LEANS, seed=SEEDS)
    def report(self, leans, seed):
        """The next decade or the month, and after it a correction of three days' metering and perhaps prices."""
        if self.periods:
            first, last = self.periods.pop(0)
            self.wait(max((day(last + 1) - kyiv_date(timezone.now())).days, 0))
            self.market.send_energy(first, last, "2,6000,0,0")
            self.meter(first, last, leans, seed, is_certified=last == 31)
            return
        first = seed % 29 + 1
        self.meter(first, first + 2, leans, seed, is_certified=True)
        if seed % 2:
            self.prices |= dict.fromkeys(trading_hours(day(first), day(first)), (imsp := 40 * seed, 4000))
            self.market.send_prices(first, first, f"{imsp},4000")
        assert self.market.correct().stage == "issued"
        self.corrections_add_up()

    @rule(days=st.sampled_from([5, 1, 2]), is_booked=st.booleans())
    def days_pass(self, days, is_booked):
        self.wait(days)
        if is_booked:
            self.book_all()

    def wait(self, days):
        self.market.go(self.clock, timezone.now() + timedelta(days=days))

    @rule(who=PARTY, percent=st.sampled_from([40, 100, 130]), is_booked=st.booleans())
    def deposit(self, who, percent, is_booked):
        party = self.parties[who]
        amount = self.market.escrow(party).unfunded * percent // 100 or 777_77
        self.bank.move(amount, party.provider.iban, party.escrow_iban, "Поповнення")
        if is_booked:
            self.book(party.escrow_iban)

    @rule(who=BRP)
    def charge_a_fee(self, who):
        party = self.parties[who]
        if self.bank.money[party.escrow_iban] >= 5_00 and party not in [
            each.party for each in self.waiting()
        ]:
            self.fees[party] += 5_00
            self.bank.move(5_00, party.escrow_iban, OUTSIDE, "Комісія")
            self.book(party.escrow_iban)

    def waiting(self):
        rows = Transfer.objects.filter(IS_WAITING).select_related("party__provider")
        return [each for each in rows if each not in self.bank.executed]

    @rule(days=st.sampled_from([5, 0]), is_paid=st.booleans())
    def send_acts_and_order(self, days, is_paid):
        unsent = Report.objects.filter(kind_code__in=WITH_ACTS, bill__case__acts=None)
        for report in unsent.order_by("serial", "name"):
            self.market.send_act(report)
        self.wait(days)
        self.order()
        if is_paid:
            self.bank_answers(0, "pay all")

    def order(self):
        with unless("nothing_payable"):
            make_order(**by(self.officer))

    @rule(who=BRP, is_checked=st.booleans())
    def claim(self, who, is_checked):
        if is_checked:
            self.days_pass(7, is_booked=True)
        with unless("nothing_to_claim"):
            use_guarantee(party=self.parties[who], **by(self.officer))

    @rule(who=PARTY)
    def ask_for_free_funds(self, who):
        party = self.parties[who]
        with unless("above_free", "refund_waiting"):
            request_refund(party=party, amount=self.market.escrow(party).free, **by(party.admin))

    @precondition(lambda self: self.bank.executed or self.waiting())
    @rule(which=SEEDS, step=st.sampled_from(["pay all", "pay one", "cancel one", "send one back"]))
    def bank_answers(self, which, step):
        waiting = self.waiting()
        paid = [each for each in self.bank.executed if each.order_id and each not in self.bank.returned]
        if step == "pay all":
            for each in waiting:
                self.bank.execute(each)
        elif step == "pay one" and waiting:
            self.bank.execute(waiting[which % len(waiting)])
        elif step == "cancel one" and waiting:
            cancel_transfers(transfers=[waiting[which % len(waiting)]], reason="Refused", **by(self.officer))
        elif step == "send one back" and paid:
            self.bank.send_back(paid[which % len(paid)])

    @precondition(lambda self: any(map(self.bank.unreported.get, self.accounts)))
    @rule(which=st.integers(0, 3))
    def book_one(self, which):
        self.book(self.accounts[which])

    @property
    def accounts(self):
        return [SPECIAL, *(each.escrow_iban for each in self.parties)]

    def book(self, *accounts, through_date=None):
        files = [file for each in accounts if (file := self.bank.report(each))]
        if files or through_date:
            assert not book_statements(files=files, through_date=through_date, **by(self.officer)).refused

    def book_all(self):
        self.book(*self.accounts, through_date=kyiv_date(timezone.now()) - DAY)

    # What must hold.

    @invariant()
    def the_ledger_has_what_the_bank_has(self):
        escrows = load_escrows([each.pk for each in self.parties], now=timezone.now())
        for party in self.parties:
            escrow, money = escrows[party.pk], self.bank.money[party.escrow_iban]
            assert money >= 0, "the bank was asked for money that isn't there"
            if not self.bank.unreported[party.escrow_iban]:
                assert money == escrow.balance == escrow.held + escrow.free + escrow.leaving

    @invariant()
    def nothing_is_collected_or_paid_twice(self):
        """Counting what the bank has moved and what it may yet move. A decade's claim may exceed its month."""
        sums = Counter()
        for each in {*self.waiting(), *self.bank.executed} - self.bank.returned:
            sums[each.bill_id, each.purpose] += each.amount
        for report in Report.objects.filter(kind_code__in=WITH_ACTS).defer("figures", "lines"):
            collected, claimed, paid = (
                sums[report.bill_id, each] for each in ("collection", "guarantee", "credit")
            )
            assert collected <= max(-report.totals.gross - claimed, 0)
            assert paid <= max(report.totals.gross + claimed, 0)

    def fresh_nets(self):
        """Kopecks without VAT, from the inputs as they now stand."""

        def amount(hour, kwh):
            prices = self.prices[hour]
            thousandths = kwh * (95 * min(prices) if kwh > 0 else 105 * max(prices))
            return (abs(thousandths) + 500) // 1000 * (1 if kwh > 0 else -1)

        return [
            sum(amount(hour, 9000 - used) for hour, (used, _made) in self.metered.items()),
            sum(amount(hour, made - 10_000) for hour, (_used, made) in self.metered.items()),
            743 * 2 * 6000_00,
        ]

    def settled(self, party):
        return list(party.reports.filter(kind_code__in=WITH_ACTS).defer("figures", "lines"))

    def corrections_add_up(self):
        reports = [self.settled(each) for each in self.parties]
        assert [sum(each.totals.net - each.share for each in own) for own in reports] == self.fresh_nets()
        assert sum(each.totals.net for own in reports for each in own if each.serial) == 0

    def in_the_end_each_has_paid_what_its_reports_say(self):
        self.send_acts_and_order(days=7, is_paid=True)
        for _round in range(4):
            self.bank_answers(0, "pay all")
            self.book_all()
            escrows = load_escrows([each.pk for each in self.parties], now=timezone.now())
            if not any(each.bills or each.balance for each in escrows.values()):
                break
            for who, party in enumerate(self.parties):
                if escrows[party.pk].unfunded:
                    self.deposit(who, 100, is_booked=True)
                self.ask_for_free_funds(who)
            self.order()

        money, books = self.bank.money, Posting.objects.order_by()
        for party in self.parties:
            gained = money[party.provider.iban] + money[f"guarantor of {party.code}"] + self.fees[party]
            assert gained == sum(each.totals.gross for each in self.settled(party))
            assert money[party.escrow_iban] == 0
            own = books.filter(book="company", company=party.provider)
            assert own.aggregate(all=Sum("amount"))["all"] == 0
        assert books.filter(book="special").aggregate(all=Sum("amount"))["all"] == money[SPECIAL]
        assert not Bill.objects.filter(square_date=None).exists()

    def teardown(self):
        try:
            if sys.exception() is None and not self.periods:
                self.corrections_add_up()
                self.in_the_end_each_has_paid_what_its_reports_say()
        finally:
            transaction.savepoint_rollback(self.before)


@pytest.fixture
@kept
def traded(market):
    header = "member,date,hour,sold_mwh,sold_bilateral_mwh"
    market.send("contracts", table(header, 1, 31, (ALPHA, "-9,-4"), (BETA, "5,3")))
    for party in (market.alpha, market.beta):
        market.guarantee(party, 10**11, last_date=day(3000))
    return market


@pytest.fixture
def machine(traded, clock, plain_pdfs, monkeypatch):
    monkeypatch.setattr("balancing.acts.kinds.workbook_of", lambda *_: b"PK")
    monkeypatch.setattr("balancing.rules.blocks.LARGE", 200)  # The quicker reader.
    return lambda: Money(traded, clock)


def test_money_is_conserved_nothing_is_collected_twice_and_corrections_add_up(machine):
    chosen = settings(
        max_examples=EXAMPLES,
        stateful_step_count=40 if IS_LONG else 7,
        derandomize=not IS_LONG,
        suppress_health_check=list(HealthCheck),
        phases=[Phase.generate],  # Shrinking would take hours.
        report_multiple_bugs=False,
    )
    run_state_machine_as_test(machine, settings=chosen)


def test_the_same_holds_where_a_claim_a_deposit_and_two_orders_meet_and_the_month_is_corrected_twice(machine):
    """A history that a few short random ones seldom reach."""
    money = machine()
    money.begin(periods=3, leans=(900, -900), seed=1)
    money.deposit(0, 40, is_booked=True)
    money.claim(0, is_checked=True)
    money.deposit(0, 100, is_booked=True)
    for _twice in range(2):
        money.send_acts_and_order(days=0, is_paid=False)
        money.nothing_is_collected_or_paid_twice()
    assert {each.purpose for each in money.waiting()} == {"guarantee", "collection", "credit"}
    money.bank_answers(0, "pay all")
    money.book_one(0)
    money.bank_answers(0, "send one back")
    for seed in (3, 4):
        money.report(leans=(-900, 100 * seed), seed=seed)
    money.teardown()
