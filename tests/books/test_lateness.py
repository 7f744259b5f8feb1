from datetime import date

import pytest

from billing.rules.lateness import Ageing, PaymentTerm, accruals, days_late


def day(text):
    return date.fromisoformat(text if len(text) > 5 else f"2027-{text}")


def term(event, late, dropped=None, started=None):
    return PaymentTerm(day(event), day(started or event), day(late), dropped and day(dropped))


def accrued(terms, payments=(), *, debt=365_000_00, earlier=0, since="01-01", until="12-31"):
    paid = [(day(text), amount) for text, amount in payments]
    found = accruals(terms, paid, debt=debt, earlier_debts=earlier, since=day(since), until=day(until))
    return [(each.days, each.unpaid, each.interest) for each in found]


@pytest.mark.parametrize(
    ("days", "bucket"), [(0, 0), (1, 1), (30, 1), (31, 2), (60, 2), (61, 3), (90, 3), (91, 4), (900, 4)]
)
def test_a_debt_is_aged_by_its_days_past_the_term(days, bucket):
    assert Ageing.of([(5, days)]).index(5) == bucket


def test_interest_follows_part_payments_and_leaves_out_the_day_of_payment():
    # 3 % of 365,000.00 is 30.00 a day.
    payments = [("02-11", 182_500_00), ("02-15", 182_500_00)]
    assert accrued([term("01-21", "02-01")], payments) == [(10, 365_000_00, 300_00), (4, 182_500_00, 60_00)]
    assert accrued([term("01-21", "02-01")], [("02-01", 365_000_00)]) == []


def test_a_leap_years_day_costs_a_366th():
    found = accrued([term("12-20", "12-30")], debt=366_000_00, until="2028-01-03")
    assert found == [(2, 366_000_00, 60_16), (3, 366_000_00, 90_00)]


def test_payments_go_to_earlier_debts_first():
    found = accrued([term("01-21", "02-01")], [("01-25", 100_00)], earlier=100_00, until="02-01")
    assert found == [(1, 365_000_00, 30_00)]


def test_a_term_that_starts_again_keeps_the_delay_before_it():
    terms = [term("01-21", "01-29", dropped="02-03"), term("02-03", "02-11")]
    days = ("01-28", "01-29", "02-02", "02-03", "02-10", "02-11")
    assert [days_late(terms, day(each)) for each in days] == [0, 1, 5, 0, 0, 1]
    assert [days for days, *_sums in accrued(terms, until="02-12")] == [5, 2]


def test_a_debt_is_not_late_while_it_cannot_be_paid():
    terms = [term("01-21", "01-29", dropped="02-01"), term("01-21", "01-29", started="02-05")]
    assert [days_late(terms, day(each)) for each in ("01-31", "02-01", "02-04", "02-05")] == [3, 0, 0, 8]
