"""The terms of a decade when the calendar changes, awards bind late, or nobody files."""

from datetime import date, timedelta

import pytest

from auctions.rules.steps import HourNeed
from core.deadlines.calendar import remove_day, resume_holidays, set_day
from core.notices.models import Notice
from tests.settlement.flow import (
    FIRST_TERM,
    LAST_DAY,
    THURSDAY,
    award,
    go,
    refused,
    tasks_of,
    told,
)
from tests.support import auctions
from tests.support.cast import kyiv, pages_as


def test_the_calendar_cannot_touch_a_day_that_has_begun(ready, clock, administrator):
    ready.bill()
    ahead = set_day(date=date(2027, 1, 24), is_working=False, note="", actor=administrator, now=THURSDAY)
    step = {"actor": administrator, "now": go(clock, "2027-01-28 23:00")}
    for day in (27, 28):
        assert (
            refused(set_day, date=date(2027, 1, day), is_working=False, note="", **step).code
            == "day_has_begun"
        )
    assert refused(remove_day, day=ahead, **step).code == "day_has_begun"
    assert tasks_of(ready.settler) == {"act.payment": FIRST_TERM}
    march = step | {"now": kyiv("2027-03-09 10:00")}
    assert refused(resume_holidays, holidays_resume_date=date(2027, 3, 1), **march).code == "day_has_begun"


def test_both_sides_are_told_of_a_term_that_the_calendar_lengthens(ready, administrator, beta):
    ready.bill()
    set_day(date=date(2027, 1, 22), is_working=False, note="", actor=administrator, now=THURSDAY)
    notices = Notice.objects.filter(event="calendar.term_lengthened", due_at=kyiv("2027-01-30"))
    assert {notice.user for notice in notices} == {ready.settler, administrator, ready.provider.admin}


@pytest.mark.parametrize("edition", ["2023-01", "2022-05"])
def test_a_later_auctions_awards_that_bind_after_the_decade_leave_five_days(
    clock, officer, settler, alpha, edition
):
    auctions.contract_gas(alpha.unit)
    award(officer, alpha, edition_code=edition)
    details = {
        "need": [HourNeed(LAST_DAY, 1, 10)],
        "appeals_until": kyiv("2027-01-28"),
        "edition_code": edition,
    }
    award(officer, alpha, (LAST_DAY, 1, 1000_00, 10), now=go(clock, "2027-01-19 10:00"), **details)
    go(clock, "2027-01-28 09:00")
    assert tasks_of(alpha.admin) == dict.fromkeys(
        ["settlement.metering", "act.submission"], kyiv("2027-02-02")
    )
    assert "settlement.chase" not in tasks_of(settler)
    # Sealed awards can't lengthen a term in advance, since that would tell of them.
    assert told(alpha.admin, "act.submission.overdue") == (edition == "2022-05")


def test_if_a_provider_files_nothing_an_officer_gets_a_task_until_it_does(ready, clock):
    go(clock, kyiv("2027-01-26") - timedelta(seconds=1))
    assert tasks_of(ready.settler) == {}
    go(clock, "2027-06-01 10:00")
    assert tasks_of(ready.settler) == {"settlement.chase": kyiv("2027-02-02")}
    pages_as(ready.settler).post(f"{ready.url}chase/", {"message": "Please send the act"})
    assert (
        Notice.objects.get(user=ready.provider.admin, event="settlement.chased").reason
        == "Please send the act"
    )
    assert tasks_of(ready.settler) == {"settlement.chase": kyiv("2027-06-08")}
    ready.submit()
    assert list(tasks_of(ready.settler)) == ["act.review"]
