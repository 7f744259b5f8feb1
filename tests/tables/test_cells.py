from datetime import UTC, date, datetime
from decimal import Decimal

import pytest

from auctions.rules.steps import MAX_PRICE, MAX_VOLUME_MW
from core.tables import Codes, parse_date, parse_decimal, parse_energy, parse_instant, parse_mw, parse_price
from tests.tables.files import refusal


@pytest.mark.parametrize(
    "cell",
    ["2500.5", "2500,50", "2 500,50", "2\u00a0500,50", "2\u202f500.50", "2,500.50", "2.500,50", "2'500.50",
     " +2500.500 ", "2 500,50 грн", "₴2500.50", "2500,50 грн/МВт", "２５００.５", "2.5005E+03", 2500.5],
)  # fmt: skip
def test_a_price_is_the_same_kopecks_however_it_is_typed(cell):
    assert parse_price(cell) == 250050


@pytest.mark.parametrize(
    ("cell", "code"),
    [
        ("2,500", "ambiguous_number"),
        ("2.500", "ambiguous_number"),
        ("2500.005", "too_many_decimals"),
        (2500.004, "too_many_decimals"),
        ("-1", "out_of_range"),
        ("10000000.01", "out_of_range"),
        (date(2027, 5, 2), "not_a_number"),
        *[
            (cell, "not_a_number")
            for cell in ("", "25 00", "2,50,0", "1.234.5", "2500 EUR", "$25", "25 тис. грн", "10²", "2_500",
                         "NaN", "inf", "1e999", "25%", "(25)", "25-", "2500-2600", "25OO", "٢٥", ".", 1e999)
        ],
    ],
)  # fmt: skip
def test_a_doubtful_price_is_refused_with_its_cause(cell, code):
    assert refusal(parse_price, cell).code == code


@pytest.mark.parametrize(
    ("cell", "kopecks"),
    [(0.1 + 0.2, 30), (2500.1 - 2500, 10), (1.1 * 3000, 330000), ("2500.1000000000004", 250010)],
)
def test_binary_noise_is_not_a_decimal_place(cell, kopecks):
    assert parse_price(cell) == kopecks


def test_the_largest_price_and_volume_are_those_that_an_offer_may_have():
    assert (parse_price.number.maximum * 100, parse_mw.number.maximum) == (MAX_PRICE, MAX_VOLUME_MW)


def test_a_volume_is_whole_megawatts():
    assert [parse_mw(cell) for cell in ("60", "60,0", 60.0, "60 МВт", "1 200")] == [60, 60, 60, 60, 1200]
    assert refusal(parse_mw, "60,5").code == "not_whole"
    assert refusal(parse_mw, "60 кВт").code == "not_a_number"


def test_energy_has_six_places_and_may_be_negative():
    cells = ("−0,000001", "1.234", 1.234, "180,250")
    assert [parse_energy(cell) for cell in cells] == [-1, 1_234_000, 1_234_000, 180_250_000]
    assert refusal(parse_energy, "1,234").code == "ambiguous_number"
    assert refusal(parse_energy, "0.0000001").code == "too_many_decimals"


def test_a_plain_decimal_is_exact():
    assert parse_decimal("1 234 567,891") == Decimal("1234567.891")
    assert parse_decimal(0.1 + 0.2) == Decimal("0.3")


@pytest.mark.parametrize(
    "cell",
    ["2027-01-15", "15.01.2027", "15.1.27", "15.01.2027 р.", "15/01/2027", "1/15/2027", "2027/01/15",
     "20270115", "15 січня 2027 року", "15 Jan 2027", "January 15, 2027", "15-Jan-27", "15.01.2027 0:00",
     "15-01-2027", "2027-01-15T00:00:00+02:00", "46402", 46402.0, date(2027, 1, 15)],
)  # fmt: skip
def test_a_date_is_read_in_its_usual_spellings(cell):
    assert parse_date(cell) == date(2027, 1, 15)


@pytest.mark.parametrize(
    ("cell", "code"),
    [
        ("01/02/2027", "ambiguous_date"),
        ("29.02.2027", "not_a_date"),
        ("15.01", "not_a_date"),
        ("15", "not_a_date"),
        ("15.01.2027 13:00", "not_a_date"),
        ("2027-01-15T00:00:00Z", "not_a_date"),
        ("15.01.0027", "out_of_range"),
        ("9999-12-31", "out_of_range"),
    ],
)
def test_a_doubtful_date_is_refused(cell, code):
    assert refusal(parse_date, cell).code == code


@pytest.mark.parametrize(
    "cell",
    ["2026-10-20T13:01:00+03:00", "2026-10-20T10:01Z", "2026-10-20 13:01", "20.10.2026 13:01:00",
     "10/20/2026 1:01 PM", "2026-10-20T15:31:00.000+0530", "20261020T130100+03", 46315 + 781 / 1440],
)  # fmt: skip
def test_an_instant_without_an_offset_is_kyiv_time(cell):
    assert parse_instant(cell) == datetime(2026, 10, 20, 10, 1, tzinfo=UTC)


@pytest.mark.parametrize("cell", ["25.10.2026 03:30", "28.03.2027 03:30"])
def test_a_time_that_the_clocks_repeat_or_skip_needs_its_offset(cell):
    assert refusal(parse_instant, cell).code == "ambiguous_time"


def test_a_code_is_found_whichever_keyboard_typed_it():
    unit = Codes(["TEC-A1", "007", "101"])
    assert [unit(cell) for cell in ("ТЕС-А1", "тес–а1", "tec-a1", "007", 101.0)] == [
        *["TEC-A1"] * 3,
        "007",
        "101",
    ]
    assert refusal(unit, "TEC-A2").code == "unknown_code"


def test_a_code_that_looks_like_two_is_refused_unless_it_is_exactly_one():
    unit = Codes(["AB", "АВ"])
    assert unit("АВ") == "АВ"
    assert refusal(unit, "AВ").code == "ambiguous_code"
