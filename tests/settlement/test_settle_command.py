import json
import subprocess
import sys
from functools import partial

import pytest

from tests.support.data import CASES
from tests.support.statements import add, pdf_with, worked_case, worked_cases
from tests.support.statements import settle as settle

case = partial(worked_case, "settlement")


@pytest.mark.parametrize("name", worked_cases("settlement"))
def test_each_worked_case_matches(settle, name):
    status, result, _ = settle(case(name))
    expected = case(f"{name}.expected")
    assert (status, {key: result[key] for key in expected}) == (0, expected)


@pytest.mark.parametrize(
    ("price", "amount", "notes"), [("4592.00", "229600.00", 0), ("4592.01", "229600.50", 1)]
)
def test_an_award_above_a_2022_cap_is_named_and_paid_at_its_own_price(settle, price, amount, notes):
    statement = case("edition-2022")
    statement["units"][1]["awards"][0]["price"] = price
    result = settle(statement)[1]
    assert result["lines"][1]["amount"] == amount
    assert sum("above the edition's cap of 4,592.00" in note for note in result["notes"]) == notes


def test_the_command_needs_no_django_and_leaves_no_files(tmp_path):
    script = "import sys; from config.cli import main; main(sys.argv[1:]); sys.exit('django' in sys.modules)"
    command = [sys.executable, "-c", script, "settle", CASES / "settlement" / "caps.json"]
    done = subprocess.run(
        command, cwd=tmp_path, env={"REZERV_DATA_DIR": "data"}, capture_output=True, check=True
    )
    assert json.loads(done.stdout)["gross"] == "312025.20"
    assert not list(tmp_path.iterdir())


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_a_statement_saved_by_notepad_is_read(settle, encoding):
    assert settle(json.dumps(case("caps")).encode(encoding))[1]["net"] == "260021.00"


def test_a_pdf_whose_totals_differ_from_its_inputs_fails_verification(settle):
    act = {"net": "260021.00", "vat": "52004.20", "gross": "312025.20"}
    assert settle(pdf_with(case("caps") | {"act": act}))[0] == 0
    status, result, error = settle(pdf_with(case("caps") | {"act": act | {"gross": "312025.21"}}))
    assert (status, result["gross"]) == (1, "312025.20")
    assert "312025.21" in error


def test_a_correcting_statement_shows_the_difference(settle):
    earlier = {"net": "260121.00", "vat": "52024.20", "gross": "312145.20"}
    result = settle(case("caps") | {"corrects": earlier})[1]
    assert result["difference"] == {"net": "-100.00", "vat": "-20.00", "gross": "-120.00"}


def test_the_breakdown_shows_each_formula_with_its_numbers_and_the_caps_that_applied(settle):
    [line] = settle(case("caps"), "--breakdown")[1]["lines"]
    assert (
        line["formulas"][0]["numbers"]
        == "min(450; 424) · 7000 / 8,000 · min(15.00; 13.75) + 498.96 − 3,000.00"
    )
    assert (line["cost_price"], line["consumption_capped"], line["fuel_price_capped"]) == (
        "2600.21",
        True,
        True,
    )


def test_the_departure_from_clause_7_7_is_stated_only_when_it_matters(settle):
    assert "7.7" in settle(case("fuel-short"))[1]["notes"][0]
    alone = case("fuel-short")
    del alone["units"][1]
    assert settle(alone)[1]["notes"] == []


def unit(statement):
    return statement["units"][0]


FAULTS = {
    "no edition “2024-01”": lambda s: s.update(edition="2024-01"),
    "reads only rezerv-statement/1": lambda s: s.update(format="rezerv-statement/2"),
    "starts on day 1, 11 or 21": lambda s: s.update(decade="2023-01-12"),
    "not a percentage": lambda s: s.update(vat_rate="20"),
    "dam_price: give a decimal in a string": lambda s: s.update(dam_price=3000.0),
    "day-ahead price is missing": lambda s: s.pop("dam_price"),
    "gas price cap is missing": lambda s: s.pop("gas_price_cap"),
    "listed twice": lambda s: add(s["units"]),
    "U1, 2023-01-11, hour 1: This awarded hour has no meter reading": lambda s: unit(s)["metering"].clear(),
    "U1, 2023-01-11, hour 1: units[0].metering[1].hour: This hour is given twice": lambda s: add(
        unit(s)["metering"]
    ),
    "outside the decade": lambda s: add(unit(s)["metering"], date="2023-01-21"),
    "has trading hours 1 to 24": lambda s: add(unit(s)["awards"], hour=25),
    "at most 6 decimal places": lambda s: add(unit(s)["metering"], hour=2, energy_mwh="1.0000001"),
    "at most 2 decimal places": lambda s: add(unit(s)["awards"], price="1.001"),
    "price: give a number that isn't negative": lambda s: add(unit(s)["awards"], price="-1"),
    "not 'NaN'": lambda s: add(unit(s)["awards"], price="NaN"),
    "volume_mw: give a whole number": lambda s: add(unit(s)["awards"], volume_mw=True),
    "U1, 2023-01-11, hour 1: The unit has awards on two fuels": lambda s: add(
        unit(s)["awards"], fuel="mazut"
    ),
    "Mazut is not allowed for a unit of design fuel “Coal”": lambda s: unit(s)["awards"][0].update(
        fuel="mazut"
    ),
    "fuel report (gas) is missing": lambda s: unit(s)["fuel_reports"].clear(),
    "two reports on this fuel": lambda s: add(unit(s)["fuel_reports"]),
    "lacks “Calorific value”": lambda s: unit(s)["fuel_reports"][0].pop("calorific_value"),
    "give a number above 0": lambda s: unit(s)["fuel_reports"][0].update(specific_consumption="0"),
    "K_b (gas_m3_per_mwh) is missing": lambda s: s.update(edition="2022-04"),
    "units[1]: give an object": lambda s: s["units"].append(5),
}


@pytest.mark.parametrize("named", FAULTS)
def test_a_faulty_statement_is_refused_with_its_cause(settle, named):
    statement = case("caps")
    FAULTS[named](statement)
    status, result, error = settle(statement)
    assert (status, result) == (2, None)
    assert named in error


def test_mazut_is_refused_under_a_2022_edition(settle):
    assert "not allowed" in settle(case("mazut") | {"edition": "2022-05"})[2]


def test_every_fault_is_named_at_once(settle):
    error = settle(case("caps") | {"edition": "x", "vat_rate": None, "dam_price": "3 000"})[2]
    assert len(error.splitlines()) == 4


@pytest.mark.parametrize(
    ("content", "named"),
    [
        (b"", "line 1, column 1"),
        (b"[]", "is a JSON object"),
        (b"[" * 100_000, "neither JSON"),
        (b"\x80\x81\x82", "neither JSON"),
        (b'{"vat_rate": "0.2", "vat_rate": "0"}', "stands twice"),
        (b"%PDF-1.7 torn", "damaged"),
        (pdf_with(None), "must have one statement.json"),
    ],
    ids=range(7),
)
def test_a_file_that_is_no_statement_gets_a_message(settle, content, named):
    status, _, error = settle(content)
    assert status == 2
    assert named in error


@pytest.mark.parametrize("kind", ["imbalances", 5, ["imbalance"]])
def test_an_unknown_kind_is_named(settle, kind):
    status, _, error = settle({"kind": kind})
    assert status == 2
    assert "imbalance, correction, balancing, guarantee, curtailment" in error


def test_a_decade_with_a_kind_of_its_writers_own_is_still_read(settle):
    assert settle(case("caps") | {"kind": "decade"})[1]["net"] == "260021.00"
