"""Files of the kinds that people really have, through the routes that take them."""

from datetime import date

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile

from auctions.rules.steps import HourNeed, Step
from billing.prices.models import DayAhead
from core.rules.trading_time import Decade
from tests.offer_entry.offering import in_force, need_over
from tests.settlement.flow import Flow, award
from tests.support.auctions import announced
from tests.support.cast import api_as, kyiv, make_unit
from tests.support.data import CASES

FRIDAY, LONG_DAY = date(2027, 10, 29), date(2027, 10, 31)
DECADE = Decade(date(2026, 12, 11))
LAST_TWO_DAYS = DECADE.hours[-48:]


def steps(*rows, day=FRIDAY):
    return [Step(day, hour, 100 * price, volume) for hour, price, volume in rows]


ONE, TWO = steps((1, 2500, 60)), steps((1, 2500, 60), (2, 2600, 40))
# Each with ZORIA-1's steps, ZORIA-2's, and the codes of its notes.
OFFERS = {
    "midnight-next-day-offer.csv": (steps(*((h, 1000 + h, 100) for h in range(1, 25))), [], ["hours_by_end"]),
    "autumn-hour-4-twice.csv": (
        steps(*((row - (row > 4), row, 1) for row in range(1, 26)), day=LONG_DAY), [], ["repeated_hour"],
    ),
    "hour-from-to.xlsx": (steps((9, 2500, 60), (10, 2500, 60)), [], []),
    "hidden-row.xlsx": (TWO, [], ["hidden_rows"]),
    "filtered-row.xlsx": (ONE, steps((1, 100, 250)), ["hidden_rows"]),
    "hidden-step-columns.xlsx": (steps((1, 100, 40), (1, 2500, 60)), [], ["hidden_columns"]),
    "unit-column-unread.csv": (ONE, steps((1, 2600, 40)), []),
    "two-row-header.xlsx": (ONE, [], []),
    "two-row-steps.xlsx": (steps((1, 2500, 60), (1, 2700, 40)), [], []),
    "step-number-sign.csv": (steps((1, 2500, 60), (1, 2700, 40)), [], []),
    "gas-price-column.xlsx": (TWO, [], ["column_skipped"]),
    "signature-with-date.csv": (TWO, [], ["row_skipped", "row_skipped"]),
    "signature-with-phone.csv": (TWO, [], ["row_skipped"]),
    "excel95-no-codepage.xls": (TWO, [], []),
    "html-table.xls": (TWO, [], []),
    "spreadsheetml.xls": (TWO, [], []),
    "sheet-per-unit.xlsx": (ONE, steps((2, 2600, 40)), ["unit_from_title", "unit_from_title"]),
    "date-once.csv": (TWO, [], ["filled_down", "filled_down"]),
    "1c-three-decimals.csv": (steps((1, 2500, 60), (2, 2500, 120)), [], []),
    "hours-0-23.csv": (steps(*((hour, 2500, 60) for hour in range(1, 25))), [], ["hours_by_start"]),
}  # fmt: skip
REFUSED = {
    "title-with-vat.csv": ["wrong_unit"],
    "title-utc.csv": ["wrong_unit"],
    "footnote-eur.csv": ["wrong_unit"],
    "euro-cell-format.xlsx": ["wrong_unit"],
    "uncalculated-formula.xls": ["formula_error", "formula_error"],
    "unit-in-title.xlsx": ["unit_unclear"],
}
# Each with the watt-hours of every hour of the last two days, and the codes of its notes and warnings.
METERING = {
    "matrix-hour-n.xlsx": (80_250_000, []),
    "matrix-zero-25th.xlsx": (80_250_000, ["spare_hour"]),
    "quarter-hours.csv": (80_400_000, ["parts_summed"]),
    "matrix-of-consumption.xlsx": (3_500_000, ["other_meaning"]),
}


def case(name, *, more=b"", called=None):
    return SimpleUploadedFile(called or name, (CASES / "files" / name).read_bytes() + more)


def codes(faults):
    return [fault["code"] for fault in faults]


@pytest.fixture
def send_offer(clock, officer, alpha):
    for code in ("ZORIA-1", "ZORIA-2"):
        make_unit(alpha, code, pmax_mw=300)
    auction, client = announced(officer, need=need_over(FRIDAY, LONG_DAY)), api_as(alpha.admin)

    def send(name, **more):
        body = {"file": case(name), "fuel": "gas", **more}
        answer = client.post(f"/api/v1/auctions/{auction.pk}/offer-table/", body, format="multipart")
        return answer.json(), in_force(auction)

    return send


@pytest.fixture
def send_metering(clock, officer, settler, alpha):
    won = [Step(*hour, 1000_00, 50) for hour in LAST_TWO_DAYS]
    need = [HourNeed(*hour, 50) for hour in LAST_TWO_DAYS]
    award(officer, alpha, *won, unit=make_unit(alpha, "ZORIA-1"), need=need, now=kyiv("2026-12-14 10:00"))
    flow, client = Flow(alpha, settler), api_as(alpha.admin)

    def send(file):
        answer = client.post(flow.api + "metering/", {"source": "Meters", "file": file}, format="multipart")
        return answer.json(), flow.inputs.metering and flow.inputs.metering.readings["ZORIA-1"]

    return send


@pytest.mark.parametrize("name", OFFERS)
def test_an_offer_is_read_as_it_was_meant(send_offer, name):
    first, second, notes = OFFERS[name]
    answer, sent = send_offer(name, unit="ZORIA-1")
    assert sent == {"ZORIA-1": first} | ({"ZORIA-2": second} if second else {})
    assert codes(answer["notes"]) == notes


@pytest.mark.parametrize("name", REFUSED)
def test_an_offer_that_would_be_misread_is_refused(send_offer, name):
    answer, sent = send_offer(name, unit="ZORIA-1")
    assert (codes(answer["error"]["faults"]), sent) == (REFUSED[name], {})


def test_a_title_names_the_unit_of_a_table_sent_for_none(send_offer):
    assert send_offer("unit-in-title.xlsx")[1] == {"ZORIA-2": ONE}


def test_a_program_can_say_that_the_long_days_hours_follow_the_clock(send_offer):
    answer, sent = send_offer("autumn-hour-4-twice.csv", repeated_hour="by_clock")
    assert sent == {"ZORIA-1": steps(*((hour, hour, 1) for hour in range(1, 26)), day=LONG_DAY)}
    assert answer["notes"] == []


@pytest.mark.parametrize("name", METERING)
def test_metering_is_read_as_it_was_meant(send_metering, name):
    energy, remarks = METERING[name]
    answer, readings = send_metering(case(name))
    assert readings == dict.fromkeys(LAST_TWO_DAYS, energy)
    assert {*codes(answer["notes"] + answer["warnings"])} == {*remarks, "unit_assumed"}


def test_a_decade_by_hour_ends_needs_its_last_midnight(send_metering):
    answer, readings = send_metering(case("midnight-next-day-metering.csv"))
    assert (codes(answer["error"]["faults"]), readings) == (["ambiguous_hour"], None)
    _answer, readings = send_metering(
        case("midnight-next-day-metering.csv", more=b"\nZORIA-1;21.12.2026;00:00;24\n")
    )
    assert readings == {hour: hour.hour * 10**6 for hour in DECADE.hours}


def test_the_market_operators_day_ahead_file_is_read_and_its_intraday_one_refused(clock, settler):
    def send(file):
        return api_as(settler).post("/api/v1/prices/day-ahead/import/", {"files": [file]}, format="multipart")

    for called in (None, "prices 16.01.2025.csv"):
        assert codes(send(case("IDM_16.01.2025.csv", called=called)).json()["error"]["faults"]) == [
            "wrong_market"
        ]
    assert send(case("DAM_15.01.2025.xls")).status_code == 200
    assert DayAhead.objects.get().trades == {
        (date(2025, 1, 15), hour): (5000_00 + 10_00 * hour, 2_500_200_000 + 10**6 * hour)
        for hour in range(1, 25)
    }


def test_every_case_has_its_test():
    others = {"midnight-next-day-metering.csv", "IDM_16.01.2025.csv", "DAM_15.01.2025.xls"}
    assert {file.name for file in (CASES / "files").iterdir()} == {*OFFERS, *REFUSED, *METERING, *others}
