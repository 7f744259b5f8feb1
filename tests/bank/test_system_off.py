"""Rates and the bank are shared, so a system that is off must neither refuse them nor lose what they mean for it."""

from datetime import date
from decimal import Decimal

import pytest
from django.utils import timezone

from billing.prices.services import set_rate
from core.deadlines.selectors import due_for
from core.rules.systems import System
from core.switching.services import switch_system
from core.systems.models import Switch
from tests.settlement.flow import GROSS, go
from tests.support.cast import kyiv


@pytest.fixture
def off(desk, clock, administrator):
    """The reserve's one act is paid, and the reserve is off."""
    desk.book(desk.row(-GROSS, desk.purpose))
    go(clock, "2027-03-01 10:00")
    Switch.objects.create(system="balancing", is_on=True)
    switch_system(system=System.RESERVE, is_on=False, actor=administrator, now=timezone.now())
    return desk


def switch_on(clock, administrator):
    go(clock, "2027-03-31 10:00")
    switch_system(system=System.RESERVE, is_on=True, actor=administrator, now=timezone.now())


def test_a_new_vat_rate_is_taken_and_the_company_has_its_days_once_the_system_is_back(
    off, clock, administrator
):
    rate = {"kind": "vat", "first_date": date(2027, 1, 1), "value": Decimal(22), "source": "The law"}
    set_rate(**rate, actor=off.flow.settler, now=timezone.now())
    admin = off.flow.provider.admin
    assert not due_for(admin)
    switch_on(clock, administrator)
    [task] = due_for(admin)
    # It had 2 to 6 March, and on to Monday the 8th. The clocks have changed since.
    assert (task.due_at, task.fire_at) == (kyiv("2027-04-08 00:00"), kyiv("2027-04-07 10:00"))
    assert not admin.notices.filter(event=task.term.overdue.code)


def test_a_payment_that_the_bank_returns_is_booked_and_the_operator_gains_no_time(off, clock, administrator):
    first_term = off.act.payment_deadline
    off.book(off.row(GROSS, f"Повернення: {off.purpose}", is_reversal=True))
    assert (off.flow.account.paid, list(due_for(off.flow.settler))) == (0, [])
    switch_on(clock, administrator)
    [task] = due_for(off.flow.settler)
    assert (task.term_code, task.due_at) == (first_term.term_code, first_term.due_at)
