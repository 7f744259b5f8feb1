"""Units and commands, through the API and the pages."""

from datetime import date, timedelta

import pytest
from django.db import DatabaseError, transaction
from django.urls import reverse

from core.notices.models import Notice
from curtailment.dispatch.services import change_command, record_failure
from curtailment.log.models import Command, LogEntry
from curtailment.months.models import Month
from tests.appeals.cases import scan
from tests.curtailment.cases import ELEVEN, HOUR, Producer, by, cautions, refused, running_terms
from tests.support.cast import api_as, kyiv, pages_as

COMMANDS = "/api/v1/curtailment/commands/"
ORDER = {"starts_at": "2027-05-09T11:00", "ends_at": "2027-05-09T13:00", "bids_exhausted": True}


def faults(answer):
    return [(each["code"], each.get("unit")) for each in answer.json()["error"]["faults"]]


def test_a_registrar_enters_a_green_producers_unit_and_no_other_companys(sunny, alpha):
    api, unit = api_as(sunny.staff.registrar), {"code": "W1", "name": "Hill", "technology": "wind"}
    unit |= {"installed_kw": "3500.5", "ramp_kw_per_min": "70", "period_minutes": 15, "references": ["T1"]}
    unit |= {
        "first_date": "2027-03-15",
        "price": "2500.00",
        "is_auction_price": True,
        "provider": sunny.company.pk,
    }
    address = reverse("api-green-unit-list")
    assert api.post(address, unit | {"provider": alpha.pk}).status_code == 400
    assert faults(api.post(address, unit | {"code": "s1"})) == [("duplicate_code", None)]
    made = api.post(address, unit).json()
    assert (made["ratings"][0]["first_date"], made["ratings"][0]["installed_kw"]) == (
        "2027-03-01",
        "3500.500",
    )
    assert made["tariffs"] == [{"first_date": "2027-03-15", "price": "2500.00", "is_auction_price": True}]


def test_one_order_reaches_many_units_and_tells_each_producer_once_and_only_of_its_own(sunny):
    windy = Producer(sunny.staff, "Windy", ["W1"], technology="wind", installed=3_000_000)
    Notice.objects.all().delete()
    order = ORDER | {"technologies": ["solar"], "units": ["W1"], "limit_percent": 20}
    given = api_as(sunny.staff.dispatcher).post(COMMANDS, order).json()["commands"]
    assert [(each["unit"], each["limit_kw"]) for each in given] == [
        ("S1", "2000.000"),
        ("S2", "2000.000"),
        ("W1", "600.000"),
    ]
    assert windy.admin.notices.get().reason == "W1: 09.05.2027 11:00–13:00, ≤ 600 kW"
    assert sunny.admin.notices.count() == 1
    assert [each["unit"] for each in api_as(windy.admin).get(COMMANDS).json()["results"]] == ["W1"]
    assert api_as(windy.admin).get(f"{COMMANDS}{given[0]['id']}/").status_code == 404
    assert api_as(sunny.admin).post(f"{COMMANDS}{given[0]['id']}/acknowledge/").status_code == 200
    assert [each.unit.code for each in Command.objects.filter(acknowledged_at=None)] == ["W1"]


@pytest.mark.parametrize(
    ("change", "expected"),
    [
        ({"starts_at": "2027-05-09T09:59"}, ("overlapping_commands", "S2")),
        ({"limit_kw": "10000.001", "units": ["S1"]}, ("limit_above_installed", "S1")),
        ({"ends_at": "2027-05-09T11:00", "units": ["S1"]}, ("invalid_span", "S1")),
        ({"ends_at": "2027-05-09T12:00:30", "units": ["S1"]}, ("not_whole_minutes", "S1")),
        (
            {"starts_at": "2028-05-09T11:00", "ends_at": "2028-05-09T12:00", "units": ["S1"]},
            ("too_far_ahead", "S1"),
        ),
        ({"bids_exhausted": False}, ("bids_not_exhausted", None)),
    ],
)
def test_a_faulty_order_is_named_and_saves_nothing(sunny, change, expected):
    sunny.order(ELEVEN - 2 * HOUR, HOUR, units=sunny.units[1:])
    answer = api_as(sunny.staff.dispatcher).post(
        COMMANDS, ORDER | {"units": ["S1", "S2"], "limit_kw": "0"} | change
    )
    assert faults(answer) == [expected]
    assert (Command.objects.count(), LogEntry.objects.count()) == (1, 1)


def test_a_command_cannot_overlap_one_of_the_month_before(sunny, clock):
    clock.move_to(kyiv("2027-05-31 20:00"))
    sunny.order(kyiv("2027-05-31 23:00"), force_majeure=True, bids_exhausted=False)
    order = ORDER | {
        "starts_at": "2027-06-01T00:30",
        "ends_at": "2027-06-01T02:00",
        "units": ["S1"],
        "limit_kw": "0",
    }
    assert faults(api_as(sunny.staff.dispatcher).post(COMMANDS, order)) == [("overlapping_commands", "S1")]


def test_a_new_limit_from_a_time_splits_every_command_and_the_log_keeps_it_all(sunny, clock):
    first, _second = sunny.order()
    clock.move_to(ELEVEN + HOUR)
    api, address = api_as(sunny.staff.dispatcher), f"{COMMANDS}{first.pk}/"
    api.post(address + "failures/", {"cause": "No link", "failed_at": "2027-05-09T11:20"})
    change = {"applies_from": "2027-05-09T12:00", "limit_kw": "500", "for_all": True, "reason": "More sun"}
    log = api.post(address + "change/", change).json()["log"]
    assert [(each["step"], each["reason"]) for each in log] == [
        ("given", ""),
        ("failed", "No link"),
        ("changed", "More sun"),
    ]
    assert [each["ends_at"][11:16] for each in log] == ["13:00", "13:00", "12:00"]
    assert log[1]["happened_at"][11:16] == "11:20"
    spans = sorted(Command.objects.values_list("starts_at", "ends_at", "limit"))
    assert (
        spans == [(ELEVEN, ELEVEN + HOUR, 2_000_000)] * 2 + [(ELEVEN + HOUR, ELEVEN + 2 * HOUR, 500_000)] * 2
    )
    with pytest.raises(DatabaseError, match="append-only"), transaction.atomic():
        LogEntry.objects.update(reason="")


def test_the_form_releases_all_units_early_and_leaves_each_its_own_limit(sunny):
    units = [*sunny.units, sunny.register("S3", installed=1_000_000)]
    first, *_others = sunny.order(units=units, limit=None, limit_percent=50)
    form = {
        "starts_at": "2027-05-09T11:00:00",
        "ends_at": "2027-05-09T11:45",
        "limit": "5000",
        "bids_exhausted": "on",
    }
    answer = pages_as(sunny.staff.dispatcher).post(
        reverse("green-command-change", args=[first.pk]), form | {"for_all": "on", "reason": "Clouds"}
    )
    assert answer.status_code == 302
    end = ELEVEN + timedelta(minutes=45)
    assert sorted(Command.objects.values_list("limit", "ends_at")) == [
        (500_000, end),
        (5_000_000, end),
        (5_000_000, end),
    ]


def test_a_change_from_a_time_that_only_moves_the_end_gives_no_second_ramp(sunny):
    first, _second = sunny.order()
    change = {
        "command": first,
        "reason": "More sun",
        "applies_from": ELEVEN + HOUR,
        **by(sunny.staff.dispatcher),
    }
    assert refused(change_command, starts_at=ELEVEN - HOUR, limit=0, **change)
    change_command(ends_at=ELEVEN + 3 * HOUR, **change)
    assert list(first.unit.commands.values_list("starts_at", "ends_at")) == [(ELEVEN, ELEVEN + 3 * HOUR)]


def test_a_form_opened_before_a_colleagues_change_doesnt_undo_it(sunny):
    first, _second = sunny.order()
    client, address = pages_as(sunny.staff.dispatcher), reverse("green-command-change", args=[first.pk])
    seen = client.get(address).context["form"].initial["seen"]
    change_command(command=first, limit=0, reason="More sun", **by(sunny.staff.dispatcher))
    answer = client.post(
        address, ORDER | {"ends_at": "2027-05-09T12:00", "limit": "2000", "reason": "Clouds", "seen": seen}
    )
    assert "Someone has changed this command" in answer.text
    assert first.unit.commands.get().limit == 0


def test_the_forms_ask_which_three_oclock_is_meant_and_keep_it(sunny, clock):
    clock.move_to(kyiv("2027-10-31 01:00"))
    client, address = pages_as(sunny.staff.dispatcher), reverse("green-command-new")
    form = ORDER | {
        "starts_at": "2027-10-31T03:40",
        "ends_at": "2027-10-31T03:10",
        "limit": "0",
        "units": "S1",
    }
    assert "Say which is meant" in client.post(address, form).text
    form |= {"starts_at_fold": "first", "ends_at_fold": "second", "confirmed": "1"}
    client.post(address, form)
    address = reverse("green-command-change", args=[Command.objects.get().pk])
    assert client.get(address).context["form"]["ends_at_fold"].value() == "second"
    client.post(address, form | {"limit": "5", "reason": "A slip"})
    assert [(each.span.minutes, each.limit) for each in Command.objects.all()] == [(30, 5000)]


def test_a_whole_technology_leaves_out_closed_future_and_if_asked_busy_units(sunny):
    api, closed = api_as(sunny.staff.dispatcher), sunny.register("S3")
    sunny.register("S4", first_date=date(2027, 5, 10))
    api_as(sunny.staff.registrar).patch(
        reverse("api-green-unit", args=[closed.pk]), {"last_date": "2027-05-08"}
    )
    sunny.order(units=sunny.units[:1])
    order = ORDER | {"technologies": ["solar"], "limit_percent": 0, "skips_busy": True}
    assert faults(api.post(COMMANDS, order | {"units": ["S3"]})) == [("out_of_service", "S3")]
    assert [each["unit"] for each in api.post(COMMANDS, order).json()["commands"]] == ["S2"]


def test_a_start_long_past_is_asked_about_and_the_list_finds_who_is_silent_or_failed(sunny):
    assert cautions(sunny.order, ELEVEN - 48 * HOUR) == ["in_the_past"]
    first = sunny.units[0].commands.get()
    record_failure(command=first, cause="No link", failed_at=first.starts_at, **by(sunny.staff.dispatcher))
    api = api_as(sunny.staff.dispatcher)
    found = [
        api.get(COMMANDS, {"stage": each}).json()["results"]
        for each in ("failed", "unacknowledged", "running")
    ]
    assert [[each["unit"] for each in rows] for rows in found] == [["S1"], ["S1", "S2"], []]


def test_terms_start_with_the_first_command_and_go_with_the_last(sunny):
    first, _second = sunny.order()
    twelfth = kyiv("2027-06-13 00:00")  # a Saturday's end, which doesn't move
    assert running_terms() == {
        "claim": kyiv("2027-06-08 00:00"),
        "compensation_act": twelfth,
        "penalty_act": twelfth,
    }
    api_as(sunny.staff.dispatcher).post(
        f"{COMMANDS}{first.pk}/cancel/", {"reason": "A slip", "for_all": True}
    )
    assert (running_terms(), [case.is_void for case in Month.objects.get().cases]) == ({}, [True, True])
    sunny.order()
    assert running_terms().keys() == {"claim", "compensation_act", "penalty_act"}


def test_the_dispatch_log_is_imported_whole_or_not_at_all_and_twice_changes_nothing(sunny):
    rows = [
        "Одиниця;Початок;Кінець;Обмеження, кВт;Форс-мажор",
        "S1;08.05.2027 11:00;08.05.2027 13:00;2 000,5;ні",
    ]
    rows += ["Plant S2;08.05.2027 11:00;08.05.2027 13:00;0;так"]

    def send(*more):
        body = {"file": scan("log.csv", "\n".join([*rows, *more]).encode("cp1251")), "bids_exhausted": True}
        return api_as(sunny.staff.dispatcher).post(COMMANDS + "import/", body, format="multipart")

    assert faults(send("S1;08.05.2027 12:00;08.05.2027 14:00;0;")) == [("overlapping_commands", "S1")]
    assert not Command.objects.exists()
    assert [(each["limit_kw"], each["force_majeure"]) for each in send().json()["commands"]] == [
        ("2000.500", False),
        ("0.000", True),
    ]
    api_as(sunny.staff.dispatcher).post(
        f"{COMMANDS}{Command.objects.first().pk}/cancel/", {"reason": "A slip"}
    )
    assert send().json()["commands"] == []
    assert Command.objects.filter(is_cancelled=False).count() == 1


def test_the_page_asks_about_columns_that_it_does_not_know(sunny):
    client, address = pages_as(sunny.staff.dispatcher), reverse("green-command-import")
    table = "unit\tstarts_at\tends_at\tP\nS1\t2027-05-08 11:00\t2027-05-08 12:00\t100"
    asked = client.post(address, {"pasted": table, "bids_exhausted": "on"}).context
    form = asked["unclear"].form
    answers = {form.add_prefix(name): value for name, value in form.initial.items() if value}
    answers |= dict(asked["unclear"].carried) | asked["kept"] | {form.add_prefix("column-3"): "limit_kw"}
    assert client.post(address, answers).status_code == 302
    assert Command.objects.get().limit == 100_000


def test_the_pages_register_a_unit_and_change_its_data_from_a_month_on(sunny):
    client, rating = (
        pages_as(sunny.staff.registrar),
        {"installed": "3 500,5", "ramp_kw_per_min": "70", "period_minutes": 15},
    )
    unit = {
        "provider": sunny.company.pk,
        "code": "W1",
        "name": "Hill",
        "technology": "wind",
        "price": "2500,00",
    }
    client.post(
        reverse("green-unit-new"), unit | rating | {"references": "T1\r\nT2", "first_date": "2027-03-15"}
    )
    made = sunny.company.green_units.get(code="W1")
    client.post(
        reverse("green-unit-rate", args=[made.pk]), rating | {"installed": "4000", "first_date": "2027-05-01"}
    )
    april, may = made.rating_on(date(2027, 4, 30)), made.rating_on(date(2027, 5, 1))
    assert (april.installed, april.references, may.installed) == (3_500_500, ["T1", "T2"], 4_000_000)
