from datetime import UTC, date, datetime

import pytest

from core.rules import terms
from core.rules.terms import WorkingCalendar
from core.rules.trading_time import hours_in
from tests.support.cast import kyiv

WARTIME = WorkingCalendar()


@pytest.mark.parametrize(
    ("event", "span", "too_late"),
    [
        pytest.param("2027-01-11", terms.APPEAL, "2027-01-13", id="from Monday to Tuesday 24:00"),
        pytest.param("2027-01-15", terms.APPEAL, "2027-01-19", id="from Friday to Monday 24:00"),
        pytest.param("2027-01-16", terms.APPEAL, "2027-01-19", id="from Saturday to Monday 24:00"),
        pytest.param("2027-01-14", terms.APPEAL_ANSWER, "2027-01-19", id="two days across a weekend"),
        pytest.param("2027-01-11", terms.REGISTER_ENTRY, "2027-01-26", id="ten days across two weekends"),
        pytest.param("2023-08-23", terms.APPEAL, "2023-08-25", id="a holiday under martial law counts"),
        pytest.param("2021-08-23", terms.APPEAL, "2021-08-26", id="a holiday before it doesn't"),
        pytest.param("2027-01-10", terms.METERING, "2027-01-16", id="calendar days include the fifth"),
        pytest.param("2027-01-20", terms.METERING, "2027-01-26", id="calendar days count the weekend"),
        pytest.param("2027-04-10", terms.METERING, "2027-04-16", id="calendar days start on a day off"),
        pytest.param("2027-05-10", terms.METERING, "2027-05-18", id="a fifth day on Saturday runs to Monday"),
    ],
)
def test_a_term_ends_at_midnight_after_its_last_day(event, span, too_late):
    assert WARTIME.due_at(date.fromisoformat(event), span) == kyiv(too_late)


@pytest.mark.parametrize(
    ("friday", "too_late"),
    [
        (date(2026, 10, 23), datetime(2026, 10, 26, 22, tzinfo=UTC)),
        (date(2027, 3, 26), datetime(2027, 3, 29, 21, tzinfo=UTC)),
    ],
)
def test_a_term_across_a_clock_change_ends_at_the_new_kyiv_midnight(friday, too_late):
    assert WARTIME.due_at(friday, terms.APPEAL) == too_late


def test_the_operators_exceptions_go_both_ways():
    friday = date(2027, 1, 15)
    assert WorkingCalendar({date(2027, 1, 16): True}).due_at(friday, terms.APPEAL) == kyiv("2027-01-17")
    assert WorkingCalendar({date(2027, 1, 18): False}).due_at(friday, terms.APPEAL) == kyiv("2027-01-20")


@pytest.mark.parametrize(("resume_day", "is_working"), [(24, False), (25, True)])
def test_holidays_are_days_off_again_from_the_day_that_the_operator_sets(resume_day, is_working):
    calendar = WorkingCalendar(holidays_resume_date=date(2027, 8, resume_day))
    assert calendar.is_working(date(2027, 8, 24)) == is_working


@pytest.mark.parametrize(("day", "hours"), [("2026-10-25", 25), ("2027-03-28", 23), ("2027-01-11", 24)])
def test_a_kyiv_day_has_as_many_trading_hours_as_its_clock(day, hours):
    assert hours_in(date.fromisoformat(day)) == hours


def test_a_holiday_on_a_weekend_is_not_carried_over():
    monday_after_christmas = date(2027, 12, 27)
    assert WorkingCalendar(holidays_resume_date=date(2027, 1, 1)).is_working(monday_after_christmas)
