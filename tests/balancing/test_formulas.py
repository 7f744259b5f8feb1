import random
from dataclasses import replace
from datetime import date
from decimal import ROUND_HALF_UP, Decimal, localcontext
from functools import partial
from itertools import pairwise

import pytest

from balancing.rules.imbalance import settle_correction, settle_imbalance
from balancing.rules.prices import PriceList, Prices
from balancing.rules.reading import read_statement
from balancing.rules.shares import shares
from balancing.rules.statement import CorrectionStatement, ImbalanceStatement, Period
from balancing.rules.writing import statement_json
from core.rules.refusals import BadInput
from core.rules.trading_time import trading_hours
from tests.support.statements import add, limited_to, pdf_with, worked_case, worked_cases

case = partial(worked_case, "balancing")
PARTY = "62X0000000000012"
OCTOBER = Period(date(2026, 10, 1), date(2026, 10, 31))


@pytest.mark.parametrize("name", worked_cases("balancing"))
def test_each_worked_case_matches_as_given_and_as_we_write_it(settle, name):
    expected, written = case(f"{name}.expected"), statement_json(read_statement(case(name)))
    assert written["format"] == "rezerv-balancing-statement/1"
    assert statement_json(read_statement(written)) == written
    for statement in (case(name), written):
        status, result, _ = settle(statement, "--breakdown")
        assert (status, limited_to(expected, result)) == (0, expected)


@pytest.mark.parametrize("name", ["imbalance", "correction", "balancing"])
def test_a_report_says_what_is_reconstructed(settle, name):
    assert settle(case(name))[1]["notes"][0].startswith("Reconstruction: ")


def test_hours_keep_the_order_of_the_input_and_show_their_arithmetic(settle):
    statement = case("imbalance")
    statement["hours"].reverse()
    *_, shortage, surplus = settle(statement, "--breakdown")[1]["hours"]
    assert (surplus["hour"], surplus["payment_price"], shortage["payment_price"]) == (1, "3800.00", "5250.00")
    assert [step["numbers"] for step in shortage["formulas"]] == [
        "max(5,000.00; 4,000.00) · (1 + 0.05)",
        "(-10) · 5,250.00",
    ]


def random_month(seed):
    rng, hours = random.Random(seed), trading_hours(*OCTOBER)
    prices = {hour: Prices(rng.randint(-50_000, 10**9), rng.randint(-50_000, 900_000)) for hour in hours}
    sizes = [0, 500_000, -500_000, 10**11, -(10**11)]
    return ImbalanceStatement(
        party=PARTY,
        period=OCTOBER,
        vat_rate=Decimal("0.20"),
        prices=PriceList(prices, Decimal("0.05")),
        imbalances={hour: rng.choice([*sizes, rng.randint(-(10**9), 10**9)]) for hour in hours},
    )


def plain_amount(watt_hours, prices):
    with localcontext(prec=60, rounding=ROUND_HALF_UP):
        price = min(prices) * Decimal("0.95") if watt_hours > 0 else max(prices) * Decimal("1.05")
        return int((watt_hours * price.quantize(1) / 10**6).quantize(1))


@pytest.mark.parametrize("seed", range(3))
def test_a_month_matches_plain_decimals_beyond_64_bits_and_at_negative_prices(seed):
    month = random_month(seed)
    amounts = [
        plain_amount(energy, month.prices.published[hour]) for hour, energy in month.imbalances.items()
    ]
    report = settle_imbalance(month)
    assert len(amounts) == 745
    assert list(report.amounts.values()) == amounts
    assert report.balance.debit.net == -sum(amount for amount in amounts if amount < 0)


def test_corrections_add_up_to_a_fresh_calculation_even_when_prices_are_published_again():
    versions = [random_month(seed) for seed in range(3)]
    net = settle_imbalance(versions[0]).balance.totals.net
    for earlier, later in pairwise(versions):
        statement = CorrectionStatement(
            **vars(later), previous=earlier.imbalances, previous_prices=earlier.prices
        )
        net += settle_correction(read_statement(statement_json(statement))).balance.totals.net
    assert net == settle_imbalance(versions[-1]).balance.totals.net


@pytest.mark.parametrize(
    ("share", "credit", "debit", "gross"),
    [("100.00", "15850.00", "59000.00", "-51780.00"), ("-100.00", "15750.00", "59100.00", "-52020.00")],
)
def test_a_share_of_ua_4_is_a_credit_or_a_debit_with_vat(settle, share, credit, debit, gross):
    result = settle(case("correction") | {"share": share})[1]
    assert [result[key] for key in ("share", "credit", "debit", "gross")] == [share, credit, debit, gross]


def test_shares_keep_the_total_and_odd_kopecks_go_to_the_largest_remainders():
    consumption = {"C": 1, "B": 1, "A": 5, "D": 0}
    assert shares({"A": 30, "B": -130}, consumption) == {"A": 72, "B": 14, "C": 14, "D": 0}
    assert shares({"A": 4}, consumption) == {"A": -3, "B": -1, "C": 0, "D": 0}
    assert shares({"A": 0}, {"A": 0}) == {"A": 0}
    with pytest.raises(BadInput, match="shared by consumption"):
        shares({"A": 1}, {"A": 0})


def test_an_hour_without_prices_is_named():
    month = random_month(0)
    published = dict(list(month.prices.published.items())[1:])
    with pytest.raises(BadInput, match="can't be calculated") as refused:
        settle_imbalance(replace(month, prices=PriceList(published, Decimal("0.05"))))
    assert list(map(str, refused.value.faults)) == [
        f"{PARTY}, 2026-10-01, hour 1: The hour's prices are missing."
    ]


def test_balancing_energy_outside_the_period_is_passed_over(settle):
    statement = case("balancing")
    add(statement["hours"], date="2027-01-16")
    result = settle(statement)[1]
    assert (result["net"], [hour["amount"] for hour in result["hours"]]) == (
        "50000.83",
        ["132000.00", "0.83", "-82000.00"],
    )


def test_a_pdf_is_checked_against_its_own_totals_and_the_act_that_it_corrects(settle):
    act = {"net": "-43250.00", "vat": "-8650.00", "gross": "-51900.00"}
    status, result, _ = settle(
        pdf_with(case("correction") | {"act": act, "corrects": act | {"net": "-43000.00"}})
    )
    assert (status, result["difference"]["net"]) == (0, "-250.00")
    assert settle(pdf_with(case("correction") | {"act": act | {"vat": "-8650.01"}}))[0] == 1


FAULTS = [
    ("imbalance", f"{PARTY}, 2026-10-25, hour 25: The imbalance is missing", lambda s: s["hours"].pop()),
    ("imbalance", f"{PARTY}, 2026-10-25, hour 1: hours[25].hour: This hour is given twice", lambda s: add(s["hours"])),
    ("imbalance", "2026-10-26, hour 1: This hour is outside the period", lambda s: add(s["hours"], date="2026-10-26")),
    ("imbalance", "has trading hours 1 to 25", lambda s: add(s["hours"], hour=26)),
    ("imbalance", "hour 1: This is more than 100,000 MWh", lambda s: s["hours"][0].update(imbalance_mwh="-250000")),
    ("imbalance", "at most 2 decimal places", lambda s: s["hours"][0].update(dam_price="1.001")),
    ("imbalance", "k_im: give a fraction", lambda s: s.update(k_im="5")),
    ("imbalance", "last_date: give a day from first_date on", lambda s: s.update(last_date="2026-10-24")),
    ("imbalance", "These are the first 1,000 faults", lambda s: s.update(first_date="2026-01-01")),
    ("imbalance", "party: it is missing", lambda s: s.pop("party")),
    ("imbalance", "reads only rezerv-balancing-statement/1", lambda s: s.update(format="rezerv-statement/1")),
    ("correction", "hour 2: hours[1].previous_mwh: it is missing", lambda s: s["hours"][1].pop("previous_mwh")),
    ("correction", "hour 24: The imbalance is missing", lambda s: s["hours"].pop()),
    ("balancing", f"{PARTY}, B1, 2027-01-15, hour 1: hours[3].hour: This hour is given twice", lambda s: add(s["hours"])),
    ("balancing", "down_mwh: give a number that isn't negative", lambda s: add(s["hours"], hour=3, down_mwh="-1")),
    ("balancing", "B1, 2027-01-15, hour 3: This is more than", lambda s: add(s["hours"], hour=3, up_mwh="200000")),
    ("guarantee-short", f"{PARTY}, 2027-01-31, hour 24: The payment price", lambda s: s["negative_prices"].pop()),
    ("guarantee-short", "M1, 2027-01-20, hour 1: imbalances[3].hour", lambda s: add(s["imbalances"])),
    ("guarantee-short", "M1, 2027-01-20, hour 2: This is more", lambda s: add(s["imbalances"], hour=2, imbalance_mwh="300000")),
    ("guarantee-short", "T1, 2027-01-02: consumption[3].date: This day is given twice", lambda s: add(s["consumption"])),
    ("guarantee-short", "must end before the trading day", lambda s: s.update(data_until="2027-02-01")),
    ("guarantee-short", "must be above 0", lambda s: [row.update(price="0") for row in s["negative_prices"]]),
]  # fmt: skip


@pytest.mark.parametrize(("name", "named", "spoil"), FAULTS, ids=range(len(FAULTS)))
def test_a_faulty_statement_is_refused_with_its_cause_and_place(settle, name, named, spoil):
    statement = case(name)
    spoil(statement)
    status, result, error = settle(statement)
    assert (status, result) == (2, None)
    assert named in error
