"""An act of many units is issued by a worker. Here one unit counts as many."""

import pytest

from billing.acts.models import Act, IssuedAct
from billing.signing.services import withdraw_act
from core.files.models import StoredFile
from core.jobs.models import Job
from core.jobs.runner import run_pending
from tests.support.cast import api_as, pages_as

SIGNER = {"signer_name": "The Deputy", "signer_position": "Deputy"}


@pytest.fixture(autouse=True)
def every_act_is_large(monkeypatch):
    monkeypatch.setattr("billing.acts.jobs.MOST_LINES_AT_ONCE", 0)


def order(flow, body=None):
    answer = api_as(flow.provider.admin).post(flow.api + "acts/", body or {})
    assert answer.status_code == 202
    return answer["Location"]


def test_the_page_shows_progress_and_then_the_act(ready):
    client = pages_as(ready.provider.admin)
    seen = client.get(ready.url + "acts/").context["seen"]
    address = client.post(ready.url + "acts/", SIGNER | {"seen": seen})["Location"]
    waiting = client.get(address)
    assert (waiting.status_code, "Issuing the act" in waiting.text, Act.objects.count()) == (202, True, 0)
    run_pending()
    assert "183,828.96" in client.get(address).text
    assert Act.objects.get().issued.parties["provider"]["signer_name"] == "The Deputy"


def test_the_api_names_the_acts_address_to_its_parties_alone(ready, beta):
    address, ours, rival = order(ready), api_as(ready.provider.admin), api_as(beta.admin)
    assert (ours.get(address).status_code, rival.get(address).status_code) == (202, 404)
    run_pending()
    assert (ours.get(address).json()["totals"]["gross"], rival.get(address).status_code) == ("183828.96", 404)


def test_an_idempotency_key_keeps_the_order_and_replays_its_address(ready):
    client, key = api_as(ready.provider.admin), {"Idempotency-Key": "act-1"}
    address = client.post(ready.api + "acts/", {}, headers=key)["Location"]
    run_pending()
    assert client.post(ready.api + "acts/", {}, headers=key)["Location"] == address
    assert client.get(address).json()["state"] == "issued"


def test_however_often_it_is_ordered_or_attempted_one_act_is_issued(ready):
    first, again, other = order(ready), order(ready), order(ready, SIGNER)
    run_pending()
    pdf = Act.objects.get().issued.pdf
    Job.objects.filter(pk=Act.objects.get().pk).update(state=Job.State.RUNNING, ended_at=None)
    run_pending()
    answers = [api_as(ready.provider.admin).get(address) for address in (first, other)]
    assert again == first
    assert sorted(answer.status_code for answer in answers) == [200, 409]
    assert IssuedAct.objects.get().pdf == pdf


def test_inputs_that_change_while_it_waits_stop_it(ready):
    address = order(ready)
    ready.prices(dam_price=3100_00)
    run_pending()
    assert api_as(ready.provider.admin).get(address).json()["error"]["code"] == "inputs_changed"
    assert not Act.objects.exists()


def test_a_failure_saves_nothing(ready, monkeypatch):
    def fail(*_args, **_options):
        raise OSError("No space left on device")

    address, files = order(ready), StoredFile.objects.count()
    monkeypatch.setattr("billing.acts.issuing.record", fail)
    run_pending()
    assert api_as(ready.provider.admin).get(address).status_code == 503
    page = pages_as(ready.provider.admin).get(address.partition("/api/v1")[2], follow=True)
    assert ("nothing was saved" in page.text, ready.url + "acts/" in page.text) == (True, True)
    assert (IssuedAct.objects.count(), StoredFile.objects.count()) == (0, files)


def test_a_withdrawn_act_is_followed_by_a_new_one_at_once(ready):
    first = order(ready)
    run_pending()
    withdraw_act(act=Act.objects.get(), **ready.accountant)
    second = order(ready)
    run_pending()
    states = [api_as(ready.settler).get(address).json()["state"] for address in (first, second)]
    assert states == ["withdrawn", "issued"]
