import gzip
from datetime import date

import pytest

from balancing.inputs.models import StoredSeries
from balancing.rounds.models import Round
from balancing.rules import blocks
from core.rules.refusals import BadInput
from core.rules.trading_time import trading_hours
from tests.balancing.cases import ALPHA, BETA, GAMMA, LONG_BEFORE, day, metering, table, work, x_code
from tests.support.cast import api_as, pages_as
from tests.support.data import realdata

DELTA = x_code("delta")


@pytest.fixture(params=["as any table", "by Arrow"])
def either_reader(request, monkeypatch):
    if request.param == "by Arrow":
        monkeypatch.setattr(blocks, "LARGE", 200)
        monkeypatch.setattr(blocks, "_BLOCK", 900)


def faults(upload):
    keys = ("code", "party", "unit", "date", "hour")
    return [(each["party"], *map(fault.get, keys)) for each in upload.refused for fault in each["faults"]]


def metered():
    return set(StoredSeries.objects.filter(kind_code="metering").values_list("source", flat=True))


ROW = "ZA,2027-03-02,7,0,10\n"


@pytest.mark.parametrize(
    ("instead", "code", "hour"),
    [
        ("", "missing_hour", 7),
        (ROW + ROW, "duplicate_hour", 7),
        ("ZA,2027-03-02,7,0,200000\n", "wrong_unit", 7),
        ("ZA,2027-03-02,7,0,ten\n", "not_a_number", 7),
        ("ZA,2027-03-02,7,0,-1\n", "out_of_range", 7),
        ("ZA,2027-03-02,7,0,1.0000001\n", "too_many_decimals", 7),
        ("ZA,2027-03-02,7,0,\n", "empty_cell", 7),
    ],
)
def test_a_fault_is_named_by_party_date_and_hour_and_refuses_only_that_party(
    market, monkeypatch, instead, code, hour
):
    for large in (blocks.LARGE, 200):
        monkeypatch.setattr(blocks, "LARGE", large)
        upload = market.send("metering", metering(1, 3).replace(ROW, instead))
        assert faults(upload) == [(ALPHA, code, ALPHA, "ZA", "2027-03-02", hour)]
        assert (upload.state, upload.parties_taken, metered()) == ("partly_taken", 1, {"ZB"})


def test_a_day_left_out_kilowatt_hours_and_a_day_that_has_not_ended_are_named(market):
    whole = metering(1, 3).splitlines()
    gap = market.send("metering", "\n".join(line for line in whole if not line.startswith("ZA,2027-03-02")))
    assert faults(gap) == [(ALPHA, "missing_hour", ALPHA, "ZA", "2027-03-02", 1)]
    assert faults(market.send("metering", metering(1, 1, beta="8000,0"))) == [
        (BETA, "wrong_unit", BETA, "ZB", "2027-03-01", 1)
    ]
    early = market.send("metering", metering(10, 11, beta=None))
    assert faults(early) == [(ALPHA, "day_not_ended", ALPHA, "ZA", "2027-03-11", None)]
    in_kwh = market.send("metering", metering(1, 1).replace("consumption_mwh", '"Відбір, кВт·год"'))
    assert (in_kwh.state, in_kwh.refused[0]["faults"][0]["code"]) == ("refused", "bad_table")


@pytest.mark.parametrize("known", [0, 1], ids=["last month", "this month"])
def test_a_small_consumers_kilowatt_hours_are_told_by_its_history_unless_the_leap_is_confirmed(market, known):
    market.send("metering", metering(known, known, alpha="0,0.002"))
    in_kwh = metering(2, 2, alpha=lambda hour: "0,0.48" if hour.hour < 9 else "0,0.480001")
    upload = market.send("metering", in_kwh)
    assert (faults(upload), upload.parties_taken) == (
        [(ALPHA, "unlikely_leap", ALPHA, "ZA", "2027-03-02", 9)],
        1,
    )
    assert market.send("metering", in_kwh, allows_leaps=True).state == "taken"


def test_balancing_energy_in_kilowatt_hours_is_told_by_its_members_installed_power(market):
    assert faults(market.send_energy(1, 1, "0,0,2000,900")) == [
        (GAMMA, "unlikely_leap", GAMMA, "G1", "2027-03-01", 1)
    ]
    assert market.send_energy(1, 1, "30,6000,0,0").state == "taken"


def test_an_unknown_code_refuses_the_party_that_its_rows_name(market, either_reader):
    rows = table(
        "party,member,date,hour,imbalance_mwh",
        1,
        1,
        (f"{ALPHA},{ALPHA}", 1),
        (f"{ALPHA},{DELTA}", 1),
        (f"{BETA},{BETA}", 1),
    )
    upload = market.send("imbalances", rows)
    assert (faults(upload), upload.parties_taken) == (
        [(ALPHA, "unknown_code", ALPHA, DELTA, "2027-03-01", 1)],
        1,
    )
    nobodys = market.send("imbalances", table("member,date,hour,imbalance_mwh", 1, 1, (ALPHA, 1), (DELTA, 1)))
    assert (faults(nobodys), nobodys.parties_taken) == (
        [("", "unknown_code", None, DELTA, "2027-03-01", 1)],
        1,
    )


def test_both_readers_give_the_same_kopecks_from_a_packed_file_with_decimal_commas(market, either_reader):
    rows = (
        table("member,date,hour,imbalance_mwh", 1, 10, (ALPHA, "-0.000100"))
        .replace(",", ";")
        .replace(".", ",")
    )
    market.send("imbalances", gzip.compress(rows.encode("utf-8-sig")), name="inputs.csv.gz")
    # 0.525 UAH rounds to 0.53 in each of 240 hours.
    assert market.report(market.alpha, "decade").debit_net == 240 * 53


def test_both_readers_take_grouped_thousands_hours_with_a_point_and_empty_rows(market, either_reader):
    rows = (f"{ALPHA};{hour.date};{hour.hour}.0;-1.000,125" for hour in trading_hours(day(1), day(10)))
    market.send("imbalances", "\n".join(["member;date;hour;imbalance_mwh", *rows, "  ", *[";;;"] * 500]))
    assert market.report(market.alpha, "decade").down == 240 * 1_000_125_000


def test_operational_data_never_replaces_certified_and_a_later_version_replaces_only_its_days(market):
    market.send("metering", metering(1, 2, beta=None), is_certified=True)
    refused = market.send("metering", metering(2, 10))
    assert faults(refused) == [(ALPHA, "already_certified", ALPHA, "ZA", "2027-03-02", None)]
    market.send("metering", metering(3, 10, alpha="0,11", beta=None))
    market.send_trade(1, 10)
    report = market.report(market.alpha, "decade")
    assert (report.down, report.versions) == ((48 + 192 * 2) * 10**6, [2, 4, 5])


def test_the_board_names_what_is_missing_and_nobody_else_waits_for_it(market):
    market.send_days(1, 10, beta=None)
    market.send("metering", metering(1, 7, alpha=None))
    assert [bool(market.report(each, "decade")) for each in (market.alpha, market.beta, market.gamma)] == [
        True,
        False,
        True,
    ]
    decade = Round.objects.get()
    [lack] = api_as(market.settler).get(f"/api/v1/balancing/periods/{decade.pk}/missing/").json()["results"]
    missing = "Metering: nothing is given for 2027-03-08 – 2027-03-10."
    assert [(each["party"], each["unit"], each["message"]) for each in lack["faults"]] == [
        (BETA, "ZB", missing)
    ]
    assert missing in pages_as(market.settler).get(decade.get_absolute_url()).text


def test_a_member_is_in_one_group_at_a_time_and_each_group_has_its_own_days(market):
    joining = {"party": ALPHA, "member": BETA, "first_date": day(6), "installed_mw": 10**7}
    with pytest.raises(BadInput) as refused:
        market.enter("members", joining)
    assert [(each.code, each.party, each.unit, each.date) for each in refused.value.faults] == [
        ("two_groups", ALPHA, BETA, day(6))
    ]
    market.send_days(1, 9)
    market.enter(
        "members", joining, {"party": BETA, "member": BETA, "first_date": LONG_BEFORE, "last_date": day(5)}
    )
    market.send_days(10, 10)
    alpha, beta = (market.report(each, "decade") for each in (market.alpha, market.beta))
    assert (alpha.up, alpha.down, beta.up, beta.down) == (0, 120 * 10**6, 120 * 10**6, 0)
    members = api_as(market.alpha.admin).get(f"/api/v1/balancing/reports/{alpha.pk}/").json()["members"]
    assert [(each["code"], each["surplus_mwh"], each["shortage_mwh"]) for each in members] == [
        (ALPHA, "0.000000", "240.000000"),
        (BETA, "120.000000", "0.000000"),
    ]


def test_a_member_without_points_waits_for_its_imbalance_unless_it_only_trades(market):
    market.enter("members", {"party": ALPHA, "member": DELTA, "first_date": LONG_BEFORE})
    market.send("contracts", table("member,date,hour,sold_mwh,sold_bilateral_mwh", 1, 10, (DELTA, "2,2")))
    market.send_days(1, 10)
    assert market.report(market.alpha, "decade") is None
    market.enter("members", {"party": ALPHA, "member": DELTA, "first_date": LONG_BEFORE, "only_trades": True})
    assert market.report(market.alpha, "decade").down == 3 * 240 * 10**6


def test_a_list_of_balancing_energy_is_whole_for_its_days(market):
    header, days = (
        "unit,date,hour,up_mwh,up_price,down_mwh,down_price\n",
        {"first_date": day(1), "last_date": day(10)},
    )
    outside = market.send("energy", header + "G1,2027-02-28,1,1,1,0,0", **days)
    assert faults(outside) == [(GAMMA, "outside_period", GAMMA, "G1", "2027-02-28", None)]
    for half in ("2,,,", ",6000,,"):
        unfinished = market.send("energy", f"{header}G1,2027-03-04,9,{half}", **days)
        assert faults(unfinished) == [(GAMMA, "empty_cell", GAMMA, "G1", "2027-03-04", 9)]
    market.send("energy", header + "G1,2027-03-04,9,2,6000,,\nG1,2027-03-04,10,0,,0.5,100", **days)
    report = market.report(market.gamma, "decade")
    assert (report.credit_net, report.debit_net, report.required) == (12_000_00, 50_00, 60_00)


def test_a_period_without_balancing_energy_is_said_so_for_the_whole_market(market):
    days = {"first_date": day(1), "last_date": day(10), "is_whole_market": True}
    upload = market.send("energy", "unit,date,hour,up_mwh,up_price,down_mwh,down_price\n", **days)
    assert (upload.state, market.report(market.gamma, "decade").totals) == ("taken", (0, 0, 0))


def test_the_api_takes_rows_in_one_call(market):
    rows = [
        {"member": ALPHA, "date": "2027-03-01", "hour": hour, "imbalance_mwh": "-1.5"}
        for hour in range(1, 24)
    ]
    api = api_as(market.settler)
    sent = api.post("/api/v1/balancing/inputs/", {"kind": "imbalances", "rows": rows}).json()
    work()
    [refused] = api.get(f"/api/v1/balancing/inputs/{sent['id']}/").json()["refused"]
    assert (sent["state"], refused["party"], refused["faults"][0]["hour"]) == ("waiting", ALPHA, 24)


def test_prices_by_the_kilowatt_hour_are_refused(market):
    assert market.send_prices(1, 1, "5.2,4.1").refused[0]["faults"][0]["code"] == "wrong_unit"


def test_ukrenergos_own_workbooks_go_in_as_they_are(market):
    for path in sorted(realdata("imbalance-prices").glob("*.xls*")):
        assert market.send("prices", path.read_bytes(), name=path.name).state == "taken"
    api = api_as(market.alpha.admin)
    counts = [
        api.get(f"/api/v1/balancing/prices/?day={date(2025, month, 1)}").json()["count"]
        for month in (1, 2, 3)
    ]
    assert counts == [744, 672, 743]


def test_a_wrong_code_in_a_list_of_balancing_energy_makes_no_hour_pass_for_zero(market):
    rows = "unit,date,hour,up_mwh,up_price,down_mwh,down_price\nG1,2027-03-04,9,2,6000,0,0\nG7,2027-03-04,10,2,6000,0,0"
    upload = market.send("energy", rows, first_date=day(1), last_date=day(10))
    assert (upload.state, market.report(market.gamma, "decade")) == ("refused", None)


def test_a_groups_sum_in_the_wrong_unit_is_named_and_holds_up_nobody_else(market):
    market.enter("points", {"point": "ZA2", "member": ALPHA, "first_date": LONG_BEFORE})
    market.send("metering", metering(1, 10, alpha="0,60000", beta=None).replace("ZA,", "ZA2,"))
    market.send_days(1, 10, alpha="0,60000")
    [lack] = (
        api_as(market.settler)
        .get(f"/api/v1/balancing/periods/{Round.objects.get().pk}/missing/")
        .json()["results"]
    )
    assert [(each["code"], each["party"], each["date"], each["hour"]) for each in lack["faults"]] == [
        ("wrong_unit", ALPHA, "2027-03-01", 1)
    ]
    assert market.report(market.beta, "decade")


def test_a_row_for_new_installed_power_ends_the_old_one_and_removing_it_undoes_that(market):
    row = {"party": BETA, "member": BETA, "first_date": day(6), "installed_mw": 2 * 10**7}
    with pytest.raises(BadInput, match="two groups"):
        market.enter("members", row | {"last_date": day(10)})
    market.enter("members", row)
    assert list(market.beta.memberships.order_by("first_date").values_list("last_date", flat=True)) == [
        day(5),
        None,
    ]
    market.enter("members", row | {"remove": True})
    assert market.beta.memberships.get().last_date is None
