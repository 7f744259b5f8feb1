from decimal import Decimal

import pytest
from django.utils import timezone

from billing.prices.services import set_day_ahead_price
from billing.signing.information import ask_for_information
from core.rules.trading_time import Decade
from providers.admission.services import add_gas_contract
from settlement.inputs.checklist import checklist
from settlement.inputs.fuel import FuelReport
from settlement.rules.evidence import Topic
from tests.settlement.flow import FIGURES, FIRST_DATE, THURSDAY, Flow, award, refused, upload
from tests.support import auctions
from tests.support.cast import MONDAY, api_as, declare, kyiv, pages_as

DAILY = dict.fromkeys(Decade(FIRST_DATE).days, Decimal(4500))


def missing(flow, code):
    return [
        str(fault)
        for task in checklist(flow.inputs, now=timezone.now())
        if task.code == code
        for fault in task.faults
    ]


def test_declared_use_may_reach_the_certified_volume_and_not_pass_it(flow):
    [fault] = refused(flow.fuel, other_quantity="0.001").faults
    assert (fault.code, fault.unit, FuelReport.objects.count()) == ("above_certified", "A1", 0)
    assert flow.fuel().declared == 45000


def test_every_missing_figure_is_named(flow):
    answer = api_as(flow.provider.admin).put(
        flow.api + "units/A1/fuel/gas/", {"quantity": "40000", "price": "12"}
    )
    assert {fault["field"] for fault in answer.json()["error"]["faults"]} == FIGURES.keys() - {
        "quantity",
        "price",
    }


def test_the_form_reads_ukrainian_numbers_and_questions_megajoules(flow):
    client, url = pages_as(flow.provider.admin), flow.url + "units/A1/fuel/gas/"
    assert "confirm" not in client.get(url).text
    typed = FIGURES | {"quantity": "40 000", "calorific_value": "35,17"}
    questioned = client.post(url, typed)
    assert ("MJ" in questioned.text, 'name="confirm"' in questioned.text, FuelReport.objects.count()) == (
        True,
        True,
        0,
    )
    client.post(url, typed | {"confirm": "on"})
    report = FuelReport.objects.get()
    assert (report.quantity, report.calorific_value, len(report.confirmed)) == (40000, Decimal("35.17"), 1)


def test_a_confirmed_doubt_is_read_in_the_readers_language(flow):
    flow.fuel(calorific_value="35.17", confirm=True)
    client, url = pages_as(flow.settler), flow.url + "inputs/"
    assert "Calorific value: 35.17 is outside the usual" in client.get(url).text
    in_ukrainian = client.get(url, headers={"Accept-Language": "uk"}).text
    assert ("238,85" in in_ukrainian, "outside the usual" in in_ukrainian) == (True, False)


def test_a_fuel_without_awards_takes_no_report(flow):
    answer = api_as(flow.provider.admin).put(flow.api + "units/A1/fuel/mazut/", FIGURES)
    assert answer.json()["error"]["code"] == "no_awards"


def test_the_task_list_names_the_evidence_that_is_still_missing(flow):
    flow.evidence([Topic.VOLUME, Topic.CALORIFIC_VALUE, Topic.SPECIFIC_CONSUMPTION, Topic.STATION_USE])
    assert missing(flow, "evidence") == ["A1: No evidence (gas) for: fuel price without VAT. (clause 8.1)"]


def test_a_blocks_use_is_limited_by_its_daily_form(blocks):
    by_form = {"code": "BL1", "certified_quantity": None}
    assert (
        "3-ТЕХ"
        in refused(blocks.fuel, **by_form, daily_quantities=DAILY, other_quantity="1").faults[0].message
    )
    [gap] = refused(blocks.fuel, **by_form, daily_quantities=dict(list(DAILY.items())[1:])).faults
    assert (gap.code, gap.unit, gap.date) == ("missing_day", "BL1", FIRST_DATE)
    assert "either" in refused(blocks.fuel, **by_form).message
    blocks.fuel(**by_form, daily_quantities=DAILY)
    assert "3-ТЕХ" in missing(blocks, "evidence")[0]


def test_the_daily_form_may_be_a_file_and_is_kept_when_the_form_comes_back(blocks):
    client, url = pages_as(blocks.provider.admin), blocks.url + "units/BL1/fuel/gas/"
    table = "Дата;Обсяг газу, м³\n" + "".join(f"{day:%d.%m.%Y};4 500,0\n" for day in DAILY)
    typed = FIGURES | {"certified_quantity": ""}
    back = client.post(url, typed | {"price": "12000", "daily_file": upload("3-tech.csv", table)})
    client.post(url, typed | {"daily_quantities": back.context["form"]["daily_quantities"].value()})
    assert FuelReport.objects.get().daily_total == 45000


def test_a_station_covers_its_blocks_within_its_certified_volume(blocks):
    blocks.fuel("BL1", certified_quantity=None, daily_quantities=DAILY)

    def report(**changes):
        whole = {
            "quantity": "40000",
            "heat_quantity": "9000",
            "other_quantity": "0",
            "certified_quantity": "49000",
        }
        answer = api_as(blocks.provider.admin).put(
            f"{blocks.api}stations/{blocks.station.pk}/fuel/gas/", whole | changes
        )
        return [fault["code"] for fault in answer.json().get("error", {}).get("faults", [])]

    assert report(heat_quantity="4999") == ["below_blocks"]
    assert report(certified_quantity="48999") == ["above_certified"]
    assert report(certified_quantity=None) == ["required"]
    assert (report(), missing(blocks, "station_fuel")) == ([], [])
    assert (
        refused(blocks.fuel, "BL1", heat_quantity="9001", certified_quantity="60000").faults[0].unit
        == "Station BL1"
    )


@pytest.fixture(params=["2022-04", "2022-05"])
def old_edition(request, clock, officer, alpha, quick_pdfs):
    dates = {"first_date": FIRST_DATE, "last_date": Decade(FIRST_DATE).last_date}
    add_gas_contract(unit=alpha.unit, actor=alpha.admin, number="G", volume_m3=10**8, now=MONDAY, **dates)
    return request.param


def test_under_a_2022_edition_a_gas_unit_is_paid_its_offer_on_metering_alone(
    old_edition, clock, officer, settler, alpha
):
    award(officer, alpha, edition_code=old_edition)
    clock.move_to(THURSDAY)
    flow = Flow(alpha, settler)
    flow.meter()
    assert refused(flow.fuel).code == "no_report_needed"
    act = flow.submit()
    assert act.issued.net == 105 * 2000_00
    assert refused(ask_for_information, act=act, question="Why?", **flow.officer).code == "not_in_edition"
    flow.bill(flow.sign(act))
    flow.pay(252_000_00)
    assert flow.account.stage == "paid"


def test_under_a_2022_edition_a_coal_unit_is_cut_by_its_gas_volume(
    old_edition, clock, officer, settler, alpha
):
    declare(alpha.unit, design_fuel="coal", pmin_mw=100, effective_at=kyiv("2027-01-01 00:00"))
    auction = auctions.announced_with_coal(officer, alpha.unit, edition_code=old_edition)
    auctions.offer(auction, alpha, (1, 5000_00, 100))
    auctions.finalise(auction, officer)
    clock.move_to(THURSDAY)
    flow = Flow(alpha, settler)
    flow.meter(100, 0)
    api_as(alpha.admin).put(flow.api + "units/A1/fuel/gas/", {"quantity": "31500"})
    flow.evidence([Topic.VOLUME])
    assert flow.issue().issued.net == 450_000_00  # 31500 / 350 backs 90 of 100 MWh


def test_mazut_needs_no_certificate_and_no_gas_cap(clock, officer, settler, alpha):
    award(officer, alpha, (1, 5000_00, 100), fuel="mazut")
    clock.move_to(THURSDAY)
    flow = Flow(alpha, settler)
    set_day_ahead_price(first_date=FIRST_DATE, price=3000_00, source="Site", **flow.officer)
    flow.meter(100, 0)
    figures = FIGURES | {
        "calorific_value": "8750",
        "specific_consumption": "430",
        "price": "21",
        "certified_quantity": None,
    }
    api_as(alpha.admin).put(flow.api + "units/A1/fuel/mazut/", figures)
    assert flow.inputs.calculation.totals.net == 100 * 4044_24  # 420 · 7000 / 8750 · 19.48 + 498.96 − 3000


def test_a_figure_changed_after_its_evidence_is_shown_until_new_evidence_comes(ready, clock):
    clock.shift(60)
    ready.fuel(price="12.5")
    tasks = api_as(ready.settler).get(ready.api + "checklist/").json()["tasks"]
    assert [(note["unit"], note["field"]) for task in tasks for note in task["notes"]] == [("A1", "price")]
    page, officer = ready.submit().get_absolute_url(), pages_as(ready.settler)
    assert "changed from 12 to 12.5" in officer.get(page).text
    ready.evidence([Topic.VOLUME])
    assert "changed from" in officer.get(page).text
    ready.evidence([Topic.PRICE])
    assert "changed from" not in officer.get(page).text


def test_daily_gas_reads_back_in_the_shape_that_it_was_sent_in(blocks):
    client, url = api_as(blocks.provider.admin), blocks.api + "units/BL1/fuel/gas/"
    days = [{"date": day.isoformat(), "quantity": "4500"} for day in DAILY]
    client.put(url, FIGURES | {"certified_quantity": None, "daily_quantities": days})
    report = client.get(url).json()
    assert (report["daily_quantities"], client.put(url, report).status_code) == (days, 200)
