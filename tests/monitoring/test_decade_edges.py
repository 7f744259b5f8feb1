"""A report rests on seconds, commands and plans beyond its own decade."""

from datetime import date, timedelta

import pytest
from django.urls import reverse

from core.jobs.pieces import run_pieces
from core.rules.refusals import OutOfOrder
from core.rules.trading_time import day_start
from monitoring.schedule.services import Command, Planned, enter_commands, set_plan
from tests.monitoring.cases import MW, answer, check_every_minute, dispatch, hour_of, objection_with, power
from tests.monitoring.making import lines
from tests.support.cast import api_as, consent_in, kyiv, pages_as
from tests.support.kept import kept

FIRST, LAST, NEXT = date(2027, 1, 11), date(2027, 1, 20), date(2027, 1, 21)
MIDNIGHT, MINUTE = day_start(NEXT), timedelta(minutes=1)
COMMAND = Command("H1", "1", "mfrr", "direct", 20 * MW, MIDNIGHT - 10 * MINUTE, MIDNIGHT + 5 * MINUTE)


@pytest.fixture
@kept
def failed(plant):
    """The decade's last hour fails by its command's five minutes after midnight."""
    plant.allot(24, service="mfrr", day=LAST)
    check_every_minute(plant)
    dispatch(plant, set_plan, Planned("H1", LAST, 24, 100 * MW), Planned("H1", NEXT, 1, 100 * MW))
    dispatch(plant, enter_commands, COMMAND)
    plant.send(power(COMMAND.starts_at, 10, 120) + power(MIDNIGHT, 5, 100), first_date=LAST, last_date=NEXT)
    return plant


def verdict(plant):
    return plant.finding(24, service="mfrr", day=LAST).verdict


def fate(delivery):
    return delivery.state, [note["code"] for note in delivery.notes if "reported" in note["code"]]


def test_a_commands_seconds_in_the_next_decade_change_only_by_an_objection(failed):
    failed.report()
    better = power(MIDNIGHT, 8, 120)
    assert fate(failed.send(better[:300], first_date=NEXT, replaces=True)) == (
        "refused",
        ["already_reported"],
    )
    longer = failed.send(better, first_date=NEXT, replaces=True)
    assert (fate(longer), longer.recordings.get().added) == (("stored", ["already_reported"]), 180)
    assert (verdict(failed), failed.position.needs_report) == ("not_provided", False)

    objection = objection_with(failed, better)
    assert objection.delivery.preview == [
        {"date": str(LAST), "hour": 24, "service": "mfrr", "before": "not_provided", "after": "provided"}
    ]
    answer(failed, objection, upholds=True)
    run_pieces()
    assert (verdict(failed), failed.report().net) == ("provided", 12_000_00)


def test_an_objection_opens_only_its_own_seconds_of_a_reported_neighbour_and_shows_what_changes_there(
    failed, clock
):
    clock.move_to(kyiv("2027-02-01 10:00"))
    failed.allot(1, day=NEXT)
    failed.send(hour_of(1, day=NEXT, count=2400), first_date=NEXT)  # 2,100 s in band, after the command's 300
    failed.decide(1, is_provided=False, day=NEXT)
    failed.report()
    failed.report(NEXT)
    objection = objection_with(failed, hour_of(1, day=NEXT))
    assert objection.delivery.preview == [
        {"date": str(NEXT), "hour": 1, "service": "fcr", "before": "no_data", "after": "provided"}
    ]
    answer(failed, objection, upholds=True)
    run_pieces()
    assert (failed.finding(1, day=NEXT).in_band, failed.finding(1, day=NEXT).missing) == (2400, 1200)


def test_the_window_before_a_reported_decade_changes_only_by_an_objection(plant):
    eve, start = date(2027, 1, 10), day_start(FIRST)
    rows = hour_of(1, day=FIRST)
    plant.allot(1, day=FIRST)
    plant.send(
        [row.replace(",146.", ",150.") if not 10 <= at < 2160 else row for at, row in enumerate(rows)],
        first_date=FIRST,
    )
    plant.report()
    calm = [row.replace("50.06", "50.00") for row in lines(60, (start - MINUTE).isoformat())]
    late = plant.send(calm, first_date=eve)
    assert (fate(late), plant.finding(1, day=FIRST).in_band) == (("stored", ["already_reported"]), 2150)
    answer(plant, objection_with(plant, calm), upholds=True)
    run_pieces()
    assert plant.finding(1, day=FIRST)[:3] == ("provided", None, 2160)


def test_a_command_in_an_hour_that_is_not_allotted_closes_nothing(failed):
    failed.allot(23, service="mfrr", day=LAST)
    failed.allot(24, service="mfrr", day=LAST, mw=0)
    failed.report()
    assert fate(failed.send(power(MIDNIGHT, 5, 120), first_date=NEXT, replaces=True)) == ("stored", [])


def test_the_report_waits_until_its_last_command_ends(failed, clock):
    clock.move_to(COMMAND.ends_at - MINUTE)
    with pytest.raises(OutOfOrder, match="A command that began in the decade"):
        failed.report()
    clock.move_to(COMMAND.ends_at)
    assert failed.report().net == 0


def test_the_operator_is_told_when_its_own_change_reaches_a_reported_hour(failed):
    failed.report()
    dispatcher, address = failed.staff.dispatcher, reverse("monitoring-plan")
    pages, heading = pages_as(dispatcher), "unit,date,hour,planned_mw\n"
    assert pages.post(address, {"pasted": f"{heading}H1,{NEXT},2,80"}).status_code == 302
    table = {"pasted": f"{heading}H1,{NEXT},1,80"}
    question = pages.post(address, table)
    assert ("reported already" in question.text, verdict(failed)) == (True, "not_provided")
    pages.post(address, table | consent_in(question))
    run_pieces()
    assert failed.position.needs_report

    row = {"unit": "H1", "reference": "2", "service": "rr", "bid": "direct", "power_mw": "5"}
    row |= {"starts_at": MIDNIGHT.isoformat(), "ends_at": (MIDNIGHT + MINUTE).isoformat()}
    entered = api_as(dispatcher).post(reverse("api-monitoring-command"), {"rows": [row]}).json()
    assert [each["code"] for each in entered["warnings"]] == ["rejudges_reported"]
    for unit, day in ((failed.unit, NEXT), (None, LAST)):
        sent = failed.send(
            hour_of(1, day=day, count=9), unit=unit, first_date=day, replaces=True, actor=dispatcher
        )
        assert fate(sent) == ("stored", ["rejudges_reported"])
