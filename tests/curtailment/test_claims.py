"""From metering to an accepted claim."""

from datetime import datetime, timedelta
from io import BytesIO

import openpyxl
import pytest
from django.urls import reverse
from django.utils import timezone

from core.deadlines.sweep import sweep
from curtailment.claims.services import decide_claims
from curtailment.claims.template import metering_template
from curtailment.dispatch.services import change_command
from curtailment.months.models import Claim, Readings
from tests.appeals.cases import scan
from tests.curtailment.cases import (
    ELEVEN,
    HEADINGS,
    HOUR,
    JUNE,
    Producer,
    by,
    cautions,
    hours,
    refused,
    running_terms,
    sunday,
)
from tests.support.cast import api_as, kyiv, pages_as

TEN = ELEVEN - HOUR


def month_json(producer):
    return api_as(producer.admin).get(reverse("api-green-month", args=[producer.month.pk])).json()


def figures(producer, *names):
    return [tuple(each[name] for name in names) for each in month_json(producer)["commands"]]


def test_metering_gives_each_command_its_estimate_and_penalty(metered):
    assert figures(metered, "estimated_mwh", "compensation", "penalty") == [
        ("10.500000", "42000.00", "0.00"),
        ("0.000000", "0.00", "44100.00"),  # 1.05 · 10.5 MWh · 4,000
    ]
    page = pages_as(metered.admin).get(metered.commands[1].get_absolute_url())
    assert "1.05 · max(16,000 − 5,500; 0) / 1000 · 4,000.00" in page.text
    assert "Reconstruction." in page.text
    drawn = {each["label"]: each["values"] for each in page.context["spec"]["series"]}
    assert drawn["Allowed ramp"] == [[0, "8000.000"], [30, "2000.000"]]


@pytest.mark.parametrize(
    ("start", "periods"),
    [
        ("2027-05-09T23:00+03:00", 2),  # across midnight
        ("2027-05-31T23:00+03:00", 2),  # across the month's end
        ("2027-03-28T02:00+02:00", 2),  # to 05:00 on the clock
        ("2027-10-31T02:00+03:00", 4),  # to 05:00 on the clock
    ],
)
def test_a_command_counts_its_real_hours_in_the_month_of_its_start(sunny, clock, start, periods):
    start = datetime.fromisoformat(start)
    clock.move_to(start + timedelta(days=33))
    sunny.order(start, periods * HOUR, units=sunny.units[:1])
    book = openpyxl.load_workbook(BytesIO(metering_template(sunny.month)))
    for row, kwh in zip(
        book.active.iter_rows(min_row=2), [2000, *[3000] * periods, 200, *[500] * periods], strict=True
    ):
        row[2].value = kwh
    book.save(filled := BytesIO())
    sunny.meter(filled.getvalue())
    assert sunny.month.first_date == start.date().replace(day=1)
    # Each hour it could have made 5,000 kWh, made 3,000 and was allowed 2,000.
    assert figures(sunny, "compensation", "penalty") == [(f"{8000 * periods}.00", f"{4200 * periods}.00")]


@pytest.mark.parametrize("order", [1, -1], ids=["forwards", "backwards"])
def test_an_october_export_has_three_oclock_twice_and_its_order_tells_which(sunny, clock, order):
    clock.move_to(kyiv("2027-11-02 10:00"))
    sunny.order(datetime.fromisoformat("2027-10-31T03:00+02:00"), HOUR, units=sunny.units[:1])
    rows = [f"S1,31.10.2027 0{hour}:00,{kwh},,\n" for hour, kwh in ((2, 9), (3, 2000), (3, 3000), (4, 9))]
    assert refused(sunny.meter, HEADINGS + "".join(rows[:2])) == [("ambiguous_time", "S1")]
    sunny.meter(HEADINGS + "".join(rows[::order]))
    assert figures(sunny, "penalty") == [("4200.00",)]  # 1,000 kWh above the limit, with nothing to ramp


def test_a_base_hour_days_before_the_month_is_taken_and_a_command_past_the_seventh_makes_no_claim_late(
    sunny, clock
):
    unit, start = sunny.units[:1], kyiv("2027-05-28 12:00")
    clock.move_to(start)
    sunny.order(start, 84 * HOUR, units=unit)
    sunny.order(start + 84 * HOUR, 38 * 24 * HOUR, units=unit, force_majeure=True)  # 1 June to 9 July
    sunny.since = "2027-06-01"
    clock.move_to(kyiv("2027-07-09 10:00"))
    sunny.meter(HEADINGS + hours("S1", start - HOUR, *[1000] * (1 + 84 + 38 * 24)))
    assert not sunny.claim().is_late


def test_quarter_hours_and_a_base_hour_that_last_months_command_has_spoiled(sunny, clock):
    unit, quarter, midnight = sunny.register("Q1", period_minutes=15), HOUR / 4, kyiv("2027-05-01 00:00")
    sunny.order(midnight - 2 * quarter, quarter, units=[unit])
    [command] = sunny.order(midnight, quarter, units=[unit])
    month = sunny.company.cases.get(kind_code="compensation", first_date="2027-05-01")
    first = midnight - 6 * quarter
    table = hours("Q1", first, *[1000] * 4, 500, 600, 500, step=quarter) + hours(
        "Q1", first, *[100] * 7, reference="inv-1", step=quarter
    )
    pages_as(sunny.admin).post(reverse("green-metering", args=[month.pk]), {"pasted": HEADINGS + table})
    found = api_as(sunny.admin).get(reverse("api-green-command", args=[command.pk])).json()
    assert found["figures"]["estimated_mwh"] == "0.500000"


@pytest.mark.parametrize(
    ("row", "code"),
    [
        (hours("S1", TEN, 1), "duplicate_period"),
        (hours("S1", TEN + HOUR / 4, 1), "misplaced_period"),
        (hours("S1", TEN - HOUR, 8_000_000), "above_installed"),
        (hours("S1", kyiv("2027-04-09 10:00"), 1), "outside_month"),
        (hours("S1", TEN, 1, reference="INV-9"), "unknown_reference"),
    ],
)
def test_faulty_metering_is_named_and_none_of_it_is_saved(sunny, clock, row, code):
    sunny.order()
    clock.move_to(JUNE)
    assert refused(sunny.meter, sunday() + row) == [(code, "S1")]
    assert not Readings.objects.exists()


def test_a_claim_waits_for_the_months_end_and_for_all_metering(sunny, clock):
    sunny.order()
    assert refused(sunny.claim) == "month_not_over"
    clock.move_to(JUNE)
    sunny.meter(HEADINGS + hours("S1", ELEVEN, 1, 1) + hours("S2", TEN, 1, 1))
    assert [(each["unit"], each["date"], each["hour"]) for each in month_json(sunny)["faults"]] == [
        ("S1", "2027-05-09", 11),
        ("S2", "2027-05-09", 13),
    ]
    assert refused(sunny.claim) == [("missing_metering", "S1"), ("missing_metering", "S2")]


@pytest.mark.parametrize(
    ("reference", "reason"),
    [
        (hours("S1", ELEVEN, 0, 0, reference="INV-1"), "was dark at 2027-05-09 11:00"),
        (
            hours("S1", ELEVEN, 900, reference="INV-1", curtailed="yes"),
            "was itself curtailed at 2027-05-09 11:00",
        ),
    ],
)
def test_a_dark_or_curtailed_reference_gives_no_estimate_and_the_producer_must_give_a_figure(
    metered, reference, reason
):
    metered.meter(HEADINGS + reference)
    assert figures(metered, "estimated_mwh", "no_estimate")[0] == (None, f"The reference INV-1 {reason}.")
    assert refused(metered.claim) == [("no_figure", "S1")]


def test_an_own_figure_needs_evidence_and_stays_within_what_the_unit_could_have_made(metered):
    key, api = f"figures.{metered.commands[0].pk}", api_as(metered.admin)

    def send(mwh, **more):
        body = {key: mwh, "explanation": "The reference was shaded", **more}
        return api.post(reverse("api-green-claim", args=[metered.month.pk]), body, format="multipart").json()

    assert send("14.5")["error"]["faults"][0]["field"] == "evidence"
    assert (
        send("14.500001", evidence=[scan()])["error"]["faults"][0]["code"] == "claim_too_large"
    )  # 20 − 5.5 MWh
    assert not Claim.objects.exists()
    claim = send("14.5", evidence=[scan()])
    assert (claim["net"], claim["far_count"], claim["is_late"], len(claim["evidence"])) == (
        "58000.00",
        1,
        False,
        1,
    )


def test_an_officer_answers_in_batches_and_the_public_sees_only_accepted_sums(metered, clock):
    windy = Producer(metered.staff, "Windy", ["W1", "W2"], technology="wind")
    [command, _other] = windy.order()
    windy.meter(sunday("W1", "W2"))
    near, far = (
        metered.claim(),
        windy.claim(figures={str(command.pk): 12_000_000}, explanation="Gusts", evidence=[scan()]),
    )
    assert running_terms()["claim_review"] == kyiv("2027-06-08 00:00")  # the third day is a Saturday
    client, address = pages_as(metered.staff.settler), reverse("green-claim-review")
    assert dict(client.get(address).context["rows"]) == {near: True, far: False}
    assert client.post(address, {"claims": [far.pk], "decision": "return"}).status_code == 400
    client.post(address, {"claims": [far.pk], "decision": "return", "remarks": "No gusts that day"})
    assert client.post(address, {"claims": [near.pk, far.pk], "decision": "accept"}).status_code == 409
    assert (
        api_as().get(reverse("api-curtailment-summary")).json()["results"],
        "new_claim" in running_terms(),
    ) == ([], True)
    client.post(address, {"claims": [near.pk, windy.claim().pk], "decision": "accept"})
    assert api_as().get(reverse("api-curtailment-summary")).json()["results"] == [
        {"month": "2027-05-01", "technology": each, "energy_mwh": "10.500000", "compensation": "42000.00"}
        for each in ("solar", "wind")
    ]
    assert not any(
        name in pages_as().get(reverse("curtailment-summary")).text for name in ("Sunny", "Windy", "Plant")
    )
    assert running_terms().keys() == {"compensation_act", "penalty_act"}


@pytest.mark.parametrize(
    ("figures", "estimated"), [([(5, None)], None), ([(5, 0)], 0), ([(5, None), (3, 2)], 2)]
)
def test_a_claim_without_any_estimate_shows_none_rather_than_zero(figures, estimated):
    assert Claim(figures=dict(enumerate(figures))).estimated == estimated


def test_remarks_to_several_producers_are_asked_about(metered):
    windy = Producer(metered.staff, "Windy", ["W1", "W2"])
    windy.order()
    windy.meter(sunday("W1", "W2"))
    answer = {"claim_ids": [metered.claim().pk, windy.claim().pk], "accepts": False, "remarks": "W1 was dark"}
    assert cautions(decide_claims, **answer, **by(metered.staff.settler)) == ["shared_remarks"]


def test_officers_are_told_when_a_producer_changes_their_metering(metered):
    officer, told = metered.staff.settler, metered.staff.settler.notices.filter(event__endswith="replaced")
    metered.meter(actor=officer)
    metered.meter()
    assert not told.exists()
    metered.meter(HEADINGS + hours("S2", ELEVEN, 0, 0))
    assert told.get().reason == "S2"


def test_the_timer_reports_a_late_claim_which_is_still_taken(metered, clock):
    clock.move_to(kyiv("2027-06-08 00:00"))
    sweep(now=timezone.now())
    assert metered.admin.notices.filter(event="curtailment.claim.overdue").count() == 1
    assert metered.claim().is_late


def test_a_changed_command_overtakes_a_waiting_claim_but_other_hours_metering_does_not(metered):
    claim = metered.claim()
    metered.meter(HEADINGS + hours("S1", kyiv("2027-05-20 10:00"), 100))
    assert Claim.objects.get().state == "sent"
    change_command(
        command=metered.commands[0], ends_at=ELEVEN + HOUR, reason="A slip", **by(metered.staff.dispatcher)
    )
    claim.refresh_from_db()
    assert (claim.state, running_terms().keys()) == (
        "outdated",
        {"new_claim", "compensation_act", "penalty_act"},
    )
    assert metered.claim().net == 22_000_00


def test_an_accepted_claim_stands_when_a_later_one_is_returned(metered):
    metered.accepted()
    later = metered.claim(
        figures={str(metered.commands[0].pk): 12_000_000}, explanation="Shade", evidence=[scan()]
    )
    decide_claims(claim_ids=[later.pk], accepts=False, remarks="No shade", **by(metered.staff.settler))
    assert figures(metered, "claimed_mwh")[0] == ("10.500000",)
    assert month_json(metered)["compensation"]["totals"]["net"] == "42000.00"
    assert "new_claim" not in running_terms()
