"""Allotments, and manual reserves from commands and planned power."""

from datetime import date, timedelta
from decimal import Decimal

import pytest
from django.urls import reverse

from core.jobs.pieces import run_pieces
from core.rules.refusals import BadInput
from core.rules.trading_time import HOUR, TradingHour
from monitoring.policy.services import set_checks
from monitoring.schedule.services import Command, Planned, enter_commands, set_plan
from tests.monitoring.cases import DAY, MW, by
from tests.monitoring.making import kyiv_times
from tests.settlement.flow import upload
from tests.support.cast import api_as, pages_as

MINUTE, NEXT_DAY = timedelta(minutes=1), DAY + timedelta(1)


def test_allotments_come_from_a_ukrainian_table_or_json_and_a_row_replaces_its_hour(plant):
    api, address = api_as(plant.staff.settler), reverse("api-monitoring-allot")
    table = "Одиниця;Послуга;Дата;Година;Обсяг, МВт;Ціна, грн/МВт\nH1;РПЧ;15.01.2027;1;12;1 000,50\nH1;рРВЧ;15.01.2027;1;5;200\nH1;РЗ;15.01.2027;2;7;1"
    assert (
        api.post(address, {"file": upload("a.csv", table.encode("cp1251"))}, format="multipart").json()[
            "changed"
        ]
        == 3
    )
    row = {"unit": "H1", "date": str(DAY), "hour": 1, "volume_mw": 5, "price": "200.00"}
    rows = [row | {"service": "mfrr"}, row | {"service": "rr", "hour": 2, "volume_mw": 0}]
    assert api.post(address, {"rows": rows}).json()["changed"] == 1
    wrong = [rows[0] | {"price": "1.00"}, rows[0], rows[0] | {"hour": 25}, rows[0] | {"unit": "X"}]
    faults = api.post(address, {"rows": wrong}).json()["error"]["faults"]
    assert [fault["code"] for fault in faults] == ["duplicate_row", "no_such_hour", "unknown_unit"]
    assert [(each.service, each.at_stake) for each in plant.position.hours] == [
        ("fcr", 12_006_00),
        ("mfrr", 1_000_00),
    ]


def test_an_allotment_above_the_units_power_on_its_day_is_refused(plant):
    plant.rate("G2", first_date=NEXT_DAY, duty="power")
    plant.allot(1, service="mfrr", mw=200)
    plant.allot(1, service="mfrr", mw=400, day=NEXT_DAY)
    with pytest.raises(BadInput, match="nominal power on that day, 200 MW"):
        plant.allot(1, service="mfrr", mw=201)


def test_the_pages_take_planned_power_and_commands_in_ukrainian(plant):
    pages = pages_as(plant.staff.dispatcher)
    plan = "Одиниця\tДата\tГодина\tПланова потужність, МВт\nH1\t15.01.2027\t10\t100,5"
    command = "Одиниця\tНомер команди\tПослуга\tПропозиція\tПотужність, МВт\tПочаток\tКінець\nH1\t7\tРЗ\tпряма\t-2,5\t15.01.2027 09:00\t15.01.2027 10:00"
    for route, table in (("monitoring-plan", plan), ("monitoring-command", command)):
        assert pages.post(reverse(route), {"pasted": table}).status_code == 302
    assert (plant.unit.days.get().plan, plant.unit.activations.get().power) == (
        {"10": 100_500_000},
        -2_500_000,
    )


def dispatch(plant, service, *rows):
    service(rows=rows, **by(plant.staff.dispatcher))
    run_pieces()


def check_every_minute(plant, first_date=date(2027, 1, 1), tolerance=1):
    checks = {"first_after_seconds": 600, "every_seconds": 60, "averaging_seconds": 60}
    set_checks(
        first_date=first_date, tolerance_percent=Decimal(tolerance), **checks, **by(plant.staff.administrator)
    )
    run_pieces()


def power(start, minutes, mw):
    return [f"{time.isoformat()},,{mw},100" for time in kyiv_times(60 * minutes, start.isoformat())]


def test_a_command_that_runs_past_midnight_is_judged_where_it_began_once_all_its_inputs_have_come(plant):
    start = TradingHour(DAY, 24).starts_at + 40 * MINUTE
    plant.allot(23, 24, service="mfrr")
    dispatch(plant, enter_commands, Command("H1", "1", "mfrr", "direct", 20 * MW, start, start + 40 * MINUTE))

    def found():
        return plant.finding(24, service="mfrr")[:2]

    assert (found(), plant.verdicts(23, service="mfrr")) == (("no_data", "no_settings"), ["not_monitored"])
    check_every_minute(plant)
    dispatch(plant, set_plan, Planned("H1", DAY, 24, 100 * MW))
    assert found() == ("no_data", "no_plan")
    dispatch(plant, set_plan, Planned("H1", NEXT_DAY, 1, 110 * MW))
    plant.send(power(start, 20, 122))
    assert found() == ("no_data", None)
    plant.send(power(start + 20 * MINUTE, 20, 127.9), first_date=NEXT_DAY)
    assert found() == ("not_provided", None)  # 2.1 MW short, where 1 % of 200 is allowed
    check_every_minute(plant, NEXT_DAY, tolerance=2)
    assert found() == ("not_provided", None)
    check_every_minute(plant, DAY, tolerance=2)
    assert found() == ("provided", None)


def test_a_units_power_is_its_blocks_sum_and_after_a_cancellation_may_lie_between_the_plans(plant):
    start = TradingHour(DAY, 10).starts_at
    plant.rate("G2", duty="power")
    check_every_minute(plant)
    dispatch(plant, set_plan, Planned("H1", DAY, 10, 100 * MW))
    plant.send(power(start, 30, 50), block="G2")
    plant.send(
        power(start, 15, 70) + power(start + 15 * MINUTE, 10, 60) + power(start + 25 * MINUTE, 5, 50),
        block="G1",
    )
    command = Command("H1", "1", "rr", "scheduled", 20 * MW, start, start + 30 * MINUTE, start + 15 * MINUTE)
    found = []
    for row in (
        command._replace(bid="direct"),
        command._replace(cancelled_at=None),
        command._replace(power=0),
        command,
    ):
        dispatch(plant, enter_commands, row)
        found += plant.verdicts(10, service="rr")
    assert found == ["not_provided", "not_provided", "not_monitored", "provided"]
    page = pages_as(plant.admin).get(reverse("monitoring-hour", args=[plant.unit.pk, DAY, 10]))
    assert "may be up to 4 MW from the plan" in page.text
    assert "Between 120 and 100 MW (clause 12.5)" in page.text
    with pytest.raises(BadInput, match="within 12 hours"):
        dispatch(plant, enter_commands, command._replace(ends_at=start + 13 * HOUR))
