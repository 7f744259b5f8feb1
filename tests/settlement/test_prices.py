from datetime import date
from io import BytesIO

import pytest
import xlwt

from billing.prices.models import DayAhead
from billing.prices.selectors import gas_price_cap
from core.rules.trading_time import Decade, hours_in
from tests.settlement.flow import upload
from tests.support.cast import api_as, pages_as
from tests.support.data import realdata

PRICES = "/api/v1/prices/"
COST = {
    "design_fuel": "coal",
    "plant_type": "block",
    "fuel": "gas",
    "specific_consumption": "450",
    "calorific_value": "8000",
    "price": "15",
}


def market_file(day, *, name=None, hours=None):
    """As the Market Operator publishes a day: no date, hours named by their end, and numbers as text."""
    book, content = xlwt.Workbook(), BytesIO()
    sheet = book.add_sheet("РДН")
    volumes = ["Обсяг продажу", "Обсяг купівлі", "Заявлений обсяг продажу", "Заявлений обсяг купівлі"]
    rows = [["Година", "Ціна, грн/МВт.год", *(f"{volume}, МВт.год" for volume in volumes)]]
    for hour in range(1, (hours or hours_in(day)) + 1):
        price, sold = ("5 600,00", "3 000,0") if hour == 1 else ("2 000,00", "1 000,0")
        rows.append([f"{hour:02d}:00", price, sold, sold, "9 000,0", "8 000,0"])
    for number, row in enumerate(rows):
        for column, value in enumerate(row):
            sheet.write(number, column, value)
    book.save(content)
    return upload(name or f"DAM_{day:%d.%m.%Y}.xls", content.getvalue())


def import_files(settler, *files, **more):
    return api_as(settler).post(
        PRICES + "day-ahead/import/", {"files": list(files), **more}, format="multipart"
    )


def set_price(settler, first_date, **more):
    return (
        api_as(settler)
        .post(PRICES + "day-ahead/", {"first_date": first_date, "source": "Site", **more})
        .json()
    )


def test_march_2023_gives_the_market_operators_three_prices(settler):
    import_files(settler, upload("march.csv", realdata("day-ahead-2023-03.csv").read_bytes()))
    assert [set_price(settler, f"2023-03-{day:02d}")["price"] for day in (1, 11, 21)] == [
        "3368.99",
        "3173.62",
        "3148.38",
    ]


def test_the_market_operators_daily_files_give_the_decades_price(settler):
    days = Decade(date(2026, 10, 21)).days
    import_files(settler, *map(market_file, days[:-1]))
    assert set_price(settler, "2026-10-21")["error"]["faults"][0]["date"] == "2026-10-31"
    import_files(settler, market_file(days[-1], name="download.xls"), date="2026-10-31")
    # (11 · 5600 · 3000 + 254 · 2000 · 1000) / (11 · 3000 + 254 · 1000)
    assert set_price(settler, "2026-10-21")["price"] == "2413.94"
    assert (
        set_price(settler, "2026-10-21", price="2413.95")["error"]["faults"][0]["code"]
        == "differs_from_hours"
    )


def test_a_short_day_and_its_export_read_back(settler):
    [row] = import_files(settler, market_file(date(2027, 3, 28))).json()["results"]
    stored = DayAhead.objects.get().days
    exported = api_as(settler).get(f"{PRICES}day-ahead/{row['id']}/hours.csv").getvalue()
    DayAhead.objects.all().delete()
    import_files(settler, upload("hours.csv", exported))
    assert (DayAhead.objects.get().days, len(stored["2027-03-28"])) == (stored, 23)


@pytest.mark.parametrize(
    "wrong",
    [{"hours": 22}, {"name": "undated.xls"}, {"name": "again 2027-01-11.xls"}],
    ids=["missing hours", "no date", "a day twice"],
)
def test_one_bad_file_is_named_and_stops_the_whole_import(settler, wrong):
    bad = market_file(date(2027, 1, 12), **wrong)
    answer = import_files(settler, market_file(date(2027, 1, 11)), bad)
    assert (bad.name in answer.json()["error"]["message"], DayAhead.objects.count()) == (True, 0)


def test_a_decade_has_the_gas_cap_in_force_on_its_first_day(settler):
    def enter(first_date, value):
        return (
            api_as(settler)
            .post(
                PRICES + "rates/",
                {"kind": "gas_cap", "first_date": first_date, "value": value, "source": "Decree"},
            )
            .json()
        )

    enter("2027-01-01", "13.75")
    later = enter("2027-01-21", "16.5")
    assert enter("2027-01-15", "14")["error"]["code"] == "not_a_decade"
    assert "1000 m³" in enter("2027-01-11", "13750")["error"]["faults"][0]["message"]
    assert [str(gas_price_cap(Decade(date(2027, 1, day)))) for day in (11, 21)] == ["13.75", "16.5"]
    api_as(settler).delete(f"{PRICES}rates/{later['id']}/")
    assert str(gas_price_cap(Decade(date(2027, 1, 21)))) == "13.75"


def test_anyone_can_work_out_a_cost_price(db):
    figures = COST | {"gas_price_cap": "13.75", "dam_price": "3000.00"}
    result = api_as().post("/api/v1/cost-price/", figures).json()
    assert (result["cost_price"], len(result["notes"])) == ("2600.21", 2)
    assert "up to 2,600.21 UAH/MW" in pages_as().post("/cost-price/", figures).text
    assert (
        api_as().post("/api/v1/cost-price/", figures | {"fuel": "mazut"}).json()["error"]["code"]
        == "fuel_not_allowed"
    )


def test_the_calculator_falls_back_on_the_operators_prices(flow):
    assert api_as().post("/api/v1/cost-price/", COST).json()["error"]["faults"][0]["field"] == "dam_price"
    flow.prices()
    assert api_as().post("/api/v1/cost-price/", COST).json()["cost_price"] == "2600.21"
