"""Nothing withdraws an act without a question on the page, or a warning in the API."""

import pytest

from tests.settlement.flow import (
    FIGURES,
    FIRST_DATE,
    told,
)
from tests.support.auctions import DAY
from tests.support.cast import api_as, consent_in, pages_as


@pytest.mark.parametrize("change", ["fuel", "price", "rate removed"])
def test_whatever_withdraws_an_act_asks_first(ready, change):
    act = ready.submit()
    cap = api_as(ready.settler).get("/api/v1/prices/rates/").json()["results"][0]["id"]
    person, address, typed = {
        "fuel": (ready.provider.admin, f"{ready.url}units/A1/fuel/gas/", FIGURES | {"price": "11"}),
        "price": (
            ready.settler,
            "/prices/day-ahead/",
            {"first_date": FIRST_DATE, "price": "3100", "source": "Site"},
        ),
        "rate removed": (ready.settler, f"/prices/rates/{cap}/remove/", {}),
    }[change]
    client, before = pages_as(person), ready.inputs.statement
    asked = client.post(address, typed)
    act.refresh_from_db()
    assert f"This withdraws act № {act.issued.number}" in asked.text
    assert (act.state, ready.inputs.statement, told(ready.settler, "act.outdated")) == (
        "submitted",
        before,
        0,
    )
    client.post(address, typed | consent_in(asked))
    act.refresh_from_db()
    assert act.state == "withdrawn"


def test_the_api_withdraws_the_act_as_before_and_warns(ready):
    ready.submit()
    client = api_as(ready.provider.admin)
    for figures, warnings in (({"heat_quantity": "4000"}, []), ({"price": "11"}, ["withdraws_act"])):
        answer = client.put(f"{ready.api}units/A1/fuel/gas/", FIGURES | figures)
        assert (answer.status_code, [each["code"] for each in answer.json()["warnings"]]) == (200, warnings)
    assert (answer["Rezerv-Warnings"], ready.account.stage) == ("withdraws_act", "inputs")


def test_new_metering_asks_before_it_withdraws_an_act_and_the_api_warns(ready):
    ready.submit()
    typed = {
        "source": "Meters",
        "previewed": "1",
        "pasted": f"unit\tdate\thour\tenergy_mwh\nA1\t{DAY}\t1\t70\nA1\t{DAY}\t2\t30",
    }
    assert "This withdraws act" in pages_as(ready.provider.admin).post(f"{ready.url}metering/", typed).text
    assert ready.account.stage == "submitted"
    readings = [{"unit": "A1", "date": DAY, "hour": hour, "energy_mwh": "20"} for hour in (1, 2)]
    answer = api_as(ready.provider.admin).post(
        f"{ready.api}metering/", {"source": "Meters", "readings": readings}
    )
    assert [each["code"] for each in answer.json()["warnings"]] == ["withdraws_act"]
