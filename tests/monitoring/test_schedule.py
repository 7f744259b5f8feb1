"""Allotments, and manual reserves from commands and planned power."""

import csv
from datetime import timedelta
from xml.etree import ElementTree

import pytest
from django.urls import reverse

from core.rules.refusals import BadInput
from core.rules.trading_time import HOUR, TradingHour
from monitoring.schedule.services import Command, Planned, enter_commands, set_plan
from monitoring.telemetry.stored import samples_of
from tests.monitoring.cases import DAY, MW, check_every_minute, dispatch, hour_of, power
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


def test_standing_ready_needs_no_telemetry_and_a_check_makes_no_allowance_for_fcr(plant):
    start = TradingHour(DAY, 10).starts_at
    plant.allot(10)
    plant.allot(9, 10, service="mfrr")
    check_every_minute(plant)
    dispatch(plant, set_plan, Planned("H1", DAY, 10, 130 * MW))
    dispatch(plant, enter_commands, Command("H1", "1", "mfrr", "direct", 20 * MW, start, start + HOUR))
    plant.send(hour_of(10))  # FCR takes 4 MW off the plan, and the tolerance is 2.
    paid = [(each.service, each.hour.hour, each.amount) for each in plant.position.hours]
    assert paid == [("fcr", 10, 12_000_00), ("mfrr", 9, 12_000_00), ("mfrr", 10, 0)]
    idle, failed = (
        pages_as(plant.admin).get(reverse("monitoring-hour", args=[plant.unit.pk, DAY, hour])).text
        for hour in (9, 10)
    )
    assert ("No check fell to this hour" in idle, "also held FCR" in failed) == (True, True)


def test_a_command_is_drawn_and_its_download_gives_each_checks_mean(plant):
    start, place = TradingHour(DAY, 10).starts_at, [plant.unit.pk, DAY, 10]
    check_every_minute(plant)
    dispatch(plant, enter_commands, Command("H1", "Д/1", "rr", "direct", 20 * MW, start, start + 13 * MINUTE))
    plant.send(power(start, 10, 121) + power(start + 10 * MINUTE, 1, 117.5))

    def chart(**query):
        page = pages_as(plant.admin).get(reverse("monitoring-hour", args=place), query).text
        drawn = page[page.index('id="command-1"') :]
        svg = ElementTree.fromstring(drawn[drawn.index("<svg") : drawn.index("</svg>") + 6])
        bars = [each.get("d").count("M") for each in svg if each.get("stroke-width") == "6"]
        return svg[1].text, bars, [each.text for each in svg if each.get("text-anchor") == "middle"]

    assert chart()[:2] == ("The planned power is missing", [0, 0, 0])
    dispatch(plant, set_plan, Planned("H1", DAY, 10, 100 * MW))
    assert chart()[:2] == ("Checks passed: 1; failed: 1; without data: 1.", [1, 1, 1])
    assert chart(check="1.1")[2] == ["09:07", "09:08", "09:09", "09:10", "09:11", "09:12"]

    api, address = api_as(plant.admin), reverse("api-monitoring-hour-data", args=place)
    rows = list(csv.reader(api.get(address, {"command": "Д/1"}).getvalue().decode("utf-8-sig").splitlines()))
    assert (len(rows), rows[1][1:3]) == (1 + 15 * 60, ["", ""])
    assert [row[3:] for row in rows[1:] if row[-1]] == [
        ["121.000000", "120.000000", "2.000000", "provided"],
        ["117.500000", "120.000000", "2.000000", "not_provided"],
        ["", "120.000000", "2.000000", "no_data"],
    ]
    assert {row[1] for row in rows[1 + 12 * 60 : 1 + 13 * 60]} == {"117.500000"}
    assert api.get(address, {"command": "2"}).status_code == 404


def test_a_plan_or_a_command_in_kw_is_refused(plant):
    hour = TradingHour(DAY, 10)
    command = Command("H1", "1", "rr", "direct", 0, hour.starts_at, hour.starts_at + HOUR)
    for service, row in ((set_plan, Planned("H1", *hour, 0)), (enter_commands, command)):
        dispatch(plant, service, row._replace(power=-400 * MW))
        with pytest.raises(BadInput, match=r"200 MW\. Give it in MW, not in kW"):
            dispatch(plant, service, row._replace(power=-401 * MW))


def test_only_a_block_without_fcr_may_send_its_power_alone(plant):
    plant.rate("G2", duty="power")
    file = "Час;Потужність\n15.01.2027 09:00:00;146,5\n15.01.2027 09:00:01;147"
    assert "missing_column" in [note["code"] for note in plant.send(file, block="G1").notes]
    stored = samples_of(plant.send(file, block="G2").recordings.all())
    assert stored.power.tolist() == [146_500_000, 147_000_000]
