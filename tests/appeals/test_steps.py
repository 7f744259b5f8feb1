"""An appeal's steps through the API and the pages, and who sees what."""

from datetime import datetime

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext

from auctions.appeals.models import Appeal
from core.accounts.roles import Role
from core.files.models import StoredFile
from core.rules.refusals import OutOfOrder
from providers.register.models import Provider
from tests.appeals.cases import AFTERNOON, filed, published, rejected, scan, upheld
from tests.support.auctions import announced
from tests.support.cast import api_as, kyiv, make_user, pages_as
from tests.support.kept import kept


@pytest.fixture
@kept
def auction(clock, officer, alpha, beta, gamma):
    auction = published(officer, alpha, beta, gamma)
    clock.move_to(AFTERNOON)
    return auction


def refusal(response):
    return response.status_code, response.json()["error"]["code"], response.json()["error"]["clause"]


def test_an_appeal_is_filed_answered_and_closed_each_once_and_in_order(auction, officer, beta):
    staff, provider = api_as(officer), api_as(beta.admin)
    created = provider.post(f"/api/v1/auctions/{auction.pk}/appeals/", {"grounds": "A wrong tie"})
    assert created.status_code == 201
    assert datetime.fromisoformat(created.json()["answer_due_at"]) == kyiv("2027-01-14")
    base, answer = (
        f"/api/v1/appeals/{created.json()['id']}/",
        {"decision": "rejected", "answer": "It is right"},
    )
    assert (
        refusal(provider.post(f"/api/v1/auctions/{auction.pk}/appeals/", {"grounds": "A wrong tie"}))[1]
        == "already_filed"
    )

    early = provider.post(base + "close/", {})
    assert refusal(early) == (409, "not_answered", "6.4")
    assert "2027-01-13 24:00" in early.json()["error"]["message"]
    assert refusal(staff.post(base + "answer/", answer | {"decision": "upheld"})) == (
        409,
        "not_corrected",
        "6.3",
    )
    assert staff.post(base + "answer/", answer).json()["stage"] == "answered"
    again = staff.post(base + "answer/", answer | {"answer": "Another"})
    assert refusal(again) == (409, "already_answered", "6.3")
    assert "2027-01-11 15:00" in again.json()["error"]["message"]

    assert provider.post(base + "dispute/", {}).json()["error"]["faults"][0]["field"] == "letter"
    assert provider.post(base + "close/", {}).json()["stage"] == "closed"
    assert refusal(provider.post(base + "dispute/", {"letter": "No"})) == (409, "already_ended", "6.4")
    final = provider.get(base).json()
    assert (final["stage"], final["answer"], final["letter"]) == ("closed", "It is right", "")


def test_there_is_nothing_to_appeal_before_the_results(clock, officer, alpha):
    response = api_as(alpha.admin).post(
        f"/api/v1/auctions/{announced(officer).pk}/appeals/", {"grounds": "Early"}
    )
    assert refusal(response) == (409, "no_results", "6.1")
    assert "2027-01-11 13:00" in response.json()["error"]["message"]


def test_only_a_trader_appeals_and_only_an_auction_officer_answers(auction, beta, gamma, officer, auditor):
    for outsider in (make_user(Role.VIEWER, beta), officer):
        assert (
            api_as(outsider).post(f"/api/v1/auctions/{auction.pk}/appeals/", {"grounds": "x"}).status_code
            == 403
        )
    base = f"/api/v1/appeals/{filed(auction, beta).pk}/"
    for outsider in (beta.admin, auditor):
        for step in ("answer/", "preview/", "uphold/"):
            assert api_as(outsider).post(base + step, {}).status_code == 403
    assert api_as(gamma.admin).post(base + "close/", {}).status_code == 404


@pytest.mark.parametrize(
    ("grounds", "files", "status"),
    [(" ", [], 400), ("x", ["a.pdf", "b.exe"], 400), ("x", ["a.pdf"] * 11, 400), ("x", ["a.png"], 400)],
)
def test_a_faulty_appeal_saves_nothing(auction, beta, grounds, files, status):
    before, body = (
        StoredFile.objects.count(),
        {"grounds": grounds, "attachments": [scan(name) for name in files]},
    )
    response = api_as(beta.admin).post(f"/api/v1/auctions/{auction.pk}/appeals/", body, format="multipart")
    assert (response.status_code, Appeal.objects.count(), StoredFile.objects.count()) == (status, 0, before)


def test_grounds_and_attachments_are_for_the_parties_alone(auction, beta, gamma, auditor):
    body = {"grounds": "Our secret cost", "attachments": [scan()]}
    appeal = (
        api_as(beta.admin).post(f"/api/v1/auctions/{auction.pk}/appeals/", body, format="multipart").json()
    )
    file_url = appeal["attachments"][0]["url"]
    for party in (beta.admin, auditor):
        assert api_as(party).get(file_url).getvalue() == scan().read()
        assert "Our secret cost" in pages_as(party).get(f"/appeals/{appeal['id']}/").text
    for outsider in (gamma.admin, None):
        assert api_as(outsider).get(file_url).status_code == 404
        seen = [
            api_as(outsider).get(f"/api/v1/{url}")
            for url in (f"auctions/{auction.pk}/appeals/", "appeals/", f"appeals/{appeal['id']}/")
        ]
        seen += [
            pages_as(outsider).get(url)
            for url in (
                f"/auctions/{auction.pk}/appeals/",
                f"/auctions/{auction.pk}/",
                "/appeals/",
                f"/appeals/{appeal['id']}/",
            )
        ]
        assert "2027-001/1" in seen[0].text
        assert not any("secret" in response.text or "scan.pdf" in response.text for response in seen)


def test_an_open_appeal_stands_beside_the_awards_until_it_ends(clock, auction, officer, beta):
    def notice():
        return (
            "Open appeals against these results: 1."
            in pages_as().get(f"/auctions/{auction.pk}/results/").text
        )

    assert not notice()
    appeal = filed(auction, beta)
    assert notice()
    rejected(appeal, officer)
    assert notice()
    clock.move_to(kyiv("2027-01-13"))
    assert not notice()
    counts = [
        api_as(officer).get(f"/api/v1/appeals/{query}").json()["count"]
        for query in ("?is_open=true", "?is_open=false", "")
    ]
    assert counts == [0, 1, 1]
    assert api_as(officer).get(f"/api/v1/appeals/?auction={auction.pk}").json()["count"] == 1


def test_a_form_posted_after_its_term_keeps_what_was_typed(clock, auction, beta):
    clock.move_to(kyiv("2027-01-13"))
    response = pages_as(beta.admin).post(
        f"/auctions/{auction.pk}/appeals/new/", {"grounds": "A long letter", "confirmed": 1}
    )
    assert response.status_code == 409
    assert all(text in response.text for text in ("A long letter", "2027-01-12 24:00", "clause 6.1"))


def test_an_appeal_is_checked_before_it_is_filed_and_a_wrong_file_loses_no_text(auction, beta):
    trader, url = pages_as(beta.admin), f"/auctions/{auction.pk}/appeals/new/"
    typed = {"grounds": "A long letter"}
    wrong_file = {"confirmed": 1, "attachments": [scan("proof.exe")]}
    for page in (trader.post(url, typed), trader.post(url, typed | wrong_file)):
        assert all(
            text in page.text
            for text in ("Nothing has been sent yet.", 'value="A long letter"', 'type="file"')
        )
    assert "A long letter</textarea>" in trader.post(url, typed | {"change": 1}).text
    assert not auction.appeals.exists()
    trader.post(url, typed | {"confirmed": 1, "attachments": [scan()]})
    assert auction.appeals.get().attachments.get().name == "scan.pdf"


def test_an_appeal_is_rejected_and_disputed_in_the_pages(auction, officer, beta):
    url, staff = filed(auction, beta).get_absolute_url(), pages_as(officer)
    assert 'name="decision" value="rejected"' in staff.get(url + "answer/").text
    staff.post(
        url + "answer/",
        {"decision": "rejected", "answer": "It works", "attachments": [scan("proof.pdf")], "confirmed": 1},
    )
    shown = (
        pages_as(beta.admin)
        .post(url + "dispute/", {"letter": "See you in court", "confirmed": 1}, follow=True)
        .text
    )
    assert all(text in shown for text in ("In dispute", "It works", "proof.pdf", "See you in court"))
    assert staff.get(url + "uphold/").status_code == 409


def test_no_lists_queries_grow_with_its_appeals(auction, officer, alpha, beta, gamma):
    upheld(filed(auction, beta, attachments=[scan()]), officer, exclude=["A1"])
    tab = f"auctions/{auction.pk}/appeals/"
    pages, api = pages_as(officer), api_as(officer)
    readers = [(pages, "/appeals/"), (pages, f"/{tab}"), (api, "/api/v1/appeals/"), (api, f"/api/v1/{tab}")]

    def counts():
        for client, url in readers:
            client.get(url)
            with CaptureQueriesContext(connection) as queries:
                assert client.get(url).status_code == 200
            yield len(queries)

    few = list(counts())
    for provider in (alpha, beta, gamma):
        rejected(filed(auction, provider, attachments=[scan()]), officer)
    assert list(counts()) == few


def test_a_company_that_never_joined_the_register_cannot_appeal(officer, alpha):
    candidate = Provider.objects.create(name="Delta")
    candidate.admin = make_user("provider_admin", candidate)
    with pytest.raises(OutOfOrder, match=r"Delta isn't in the Register yet.*clause 6\.1"):
        filed(published(officer, alpha), candidate)
