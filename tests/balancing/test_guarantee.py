from datetime import date, timedelta
from functools import partial

import pytest

from core.rules.trading_time import trading_hours
from tests.support.statements import add, worked_case

case = partial(worked_case, "balancing")


@pytest.mark.parametrize(
    ("held", "cover", "sale"),
    [
        ("1300000.00", "short", "-50.000000"),
        ("1300000.01", "shortage", "450.000000"),
        ("3300000.00", "shortage", "450.000000"),
        ("3300000.02", "full", "450.000001"),
        ("3340000.00", "full", "451.000000"),
    ],
)
def test_each_branch_holds_up_to_its_edge(settle, held, cover, sale):
    result = settle(case("guarantee-supplier") | {"guarantee": held})[1]
    assert (result["cover"], result["max_sale_mwh"]) == (cover, sale)


def test_every_term_is_shown(settle):
    result = settle(case("guarantee-supplier"), "--breakdown")[1]
    assert result["terms"] == {
        "Wimb": "30.000000", "Wcons": "500.000000", "Kimb": "0.100000", "Kbg": "1.0", "C": "40000.000000",
        "G": "0.000000", "Wsel": "-400.000000", "Wbil": "-450.000000", "Dt": "100000.00", "Kt": "200000.00",
        "F": "3000000.00",
    }  # fmt: skip
    assert result["shortfall"] == "100000.00"
    assert result["formulas"][3]["numbers"] == "max(0.8 · 3,300,000.00; 3,300,000.00 − 200,000.00)"


@pytest.mark.parametrize(
    ("days_back", "factor"),
    [(60, "1.0"), (61, "0.8"), (120, "0.8"), (121, "0.6"), (180, "0.6"), (181, "0.4")],
)
def test_kbg_needs_a_whole_span_without_imbalance_and_with_activity(settle, days_back, factor):
    day, statement = date(2027, 2, 1) - timedelta(days_back), case("guarantee-producer")
    newcomer = statement | {"imbalances": [], "active_since": str(day + timedelta(1))}
    statement["imbalances"][0]["date"] = str(day)
    assert [settle(each)[1]["terms"]["Kbg"] for each in (statement, newcomer)] == [factor, factor]


def test_imbalances_that_cancel_out_lower_kbg_and_still_count_as_shortage(settle):
    statement = case("guarantee-producer")
    statement["imbalances"][0]["date"] = "2027-01-31"
    add(statement["imbalances"], member="M2", imbalance_mwh="5")
    result = settle(statement)[1]
    # (5 + 2,500 − 2,400) × 0.4 × 40,000
    assert (result["terms"]["Kbg"], result["terms"]["Kimb"], result["obligations"]) == (
        "0.4",
        "0.000000",
        "1680000.00",
    )


def test_data_until_moves_the_days_that_count(settle):
    statement = case("guarantee-short") | {"data_until": "2027-01-30"}
    assert "2027-01-01, hour 1: The payment price" in settle(statement)[2]
    statement["negative_prices"] += [
        {"date": "2027-01-01", "hour": hour, "price": "8000"} for hour in range(1, 25)
    ]
    terms = settle(statement)[1]["terms"]
    assert (terms["Wimb"], terms["C"]) == ("900.000000", "40800.000000")


def test_the_mean_price_is_over_hours_and_a_day_stays_24_of_them_when_clocks_change(settle):
    hours = trading_hours(date(2026, 10, 25), date(2026, 11, 23))
    prices = [{"date": str(day), "hour": hour, "price": "721" if hour == 25 else "0"} for day, hour in hours]
    terms = settle(case("guarantee-producer") | {"date": "2026-11-24", "negative_prices": prices})[1]["terms"]
    assert (terms["C"], terms["G"]) == ("8.000000", "2400.000000")


def test_the_jump_between_branches_is_stated_where_it_bites(settle):
    assert len(settle(case("guarantee-producer"))[1]["notes"]) == 1
    result = settle(case("guarantee-producer") | {"guarantee": "40000.00", "sold_bilateral_mwh": "2700"})[1]
    # (1 + 2,400 − 2,700) / 0.6, where the second branch gives −300
    assert result["max_sale_mwh"] == "-498.333333"
    assert "must buy 498.333333" in result["notes"][1]
    assert "third branch" in result["notes"][2]
