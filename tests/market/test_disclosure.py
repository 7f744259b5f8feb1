"""Lists, search, screens and the check of a record, which tell only what the edition has disclosed."""

from datetime import date, timedelta

import pytest
from django.core.files.storage import default_storage

from auctions.record import jobs
from auctions.rules.steps import HourNeed
from core.jobs.runner import run_pending
from tests.appeals.cases import filed, published, upheld
from tests.settlement.flow import go
from tests.support.auctions import DAY, announced, contract_gas, offer, publish
from tests.support.cast import MONDAY, api_as, pages_as

FIGURES = [
    "history/",
    "competition/",
    "providers/",
    "hours.csv",
    "screens/same-prices/",
    "screens/held-back/",
    "",
]


def found(text):
    return [each["number"] for each in api_as().get("/api/v1/auctions/", {"search": text}).json()["results"]]


def test_auctions_are_found_by_any_words_of_their_title_number_or_winners_in_any_case(
    clock, officer, alpha, beta, gamma
):
    alpha.name, gamma.name = "ТОВ «Ґанок»", "АТ «Їжак»"
    alpha.save(), gamma.save()
    published(officer, alpha, beta, gamma, title="Резерв на п’ятницю (пік)")
    offer(announced(officer, title="РЕЗЕРВ УНОЧІ", now=MONDAY + timedelta(hours=3)), gamma, (1, 1000_00, 5))
    assert found("резерв") == ["2027-002", "2027-001"]
    for text in ("П'ЯТНИЦЮ", "(ПІК)", "ґАНОК резерв", "2027-001"):
        assert found(text) == ["2027-001"], text
    for text in ("їжак", "ґанок уночі", ".*", "[", "\\", "ß"):
        assert found(text) == [], text
    page = pages_as().get("/auctions/", {"search": "ҐАНОК"}).text
    assert ("100 MW·h · 1,400.00 UAH/MW" in page, "ТОВ «Ґанок», Beta" in page, "УНОЧІ" in page) == (
        True,
        True,
        False,
    )


def test_a_confidential_auction_shows_its_volumes_and_changes_no_other_figure_until_it_is_final(
    clock, officer, auditor, alpha, beta
):
    """Were it in any sum, the difference from the public auction's own figures would be its price."""
    published(officer, beta, day=date(2027, 1, 25))
    staff = api_as(auditor)

    def figures():
        paths = [*FIGURES, f"providers/{alpha.pk}/", f"providers/{alpha.pk}/auctions/"]
        return [staff.get(f"/api/v1/market/{path}").getvalue() for path in paths]

    before, sealed = figures(), published(officer, alpha, beta, edition_code="2022-05")
    upheld(filed(sealed, beta), officer, exclude=["B1"])
    assert (figures(), found("alpha")) == (before, [])
    totals = staff.get(f"/api/v1/auctions/{sealed.pk}/").json()["totals"]
    assert list(totals.values()) == [100, 60, 60, 40, 60, None, None, []]
    assert "Prices and winners are confidential" in pages_as().get("/").text
    assert "Offers are confidential" in pages_as().get(f"/auctions/{sealed.pk}/verify/").text

    go(clock, "2027-01-13 00:00")
    assert (found("alpha"), staff.get("/api/v1/market/history/").json()["whole"]["value"]) == (
        [sealed.number],
        "120000.00",
    )


def test_the_screens_ask_about_the_same_prices_and_about_megawatts_neither_offered_nor_sold(
    clock, officer, auditor, alpha, beta
):
    """Each unit has 200 MW. Alpha has sold 100 for hour 1 in a confidential auction, which excuses it once disclosed."""
    earlier = announced(officer, need=[HourNeed(DAY, 1, 100)], edition_code="2022-05")
    offer(earlier, alpha, (1, 1000_00, 100), unit=contract_gas(alpha.unit))
    publish(earlier, officer)
    need = [HourNeed(DAY, hour, 400) for hour in (1, 2, 3)]
    auction = announced(officer, need=need, now=MONDAY + timedelta(hours=3), edition_code="2022-05")
    offer(auction, alpha, (1, 1500_00, 100), (2, 1500_00, 100), (3, 1500_00, 200))
    offer(auction, beta, *((hour, 1500_00, 200) for hour in (1, 2, 3)), unit=contract_gas(beta.unit))
    publish(auction, officer)
    go(clock, "2027-01-13 00:00")

    def asked(screen):
        answer = api_as(auditor).get(f"/api/v1/market/screens/{screen}/").json()["results"]
        return [(each["question"], each["evidence"], each["hour"]) for each in answer]

    assert asked("same-prices") == [
        ("Why did Alpha and Beta name the same prices?", "Prices equal to the kopeck: 3 of 3, or 100.0 %.", 1)
    ]
    assert asked("held-back") == [
        ("Why did Alpha offer less of A1 than it could?", "Not offered while its rivals couldn't cover the need: 100 MW·h.", 2)
    ]  # fmt: skip
    page = pages_as(auditor).get("/market/screens/held-back/").text
    assert f"/auctions/{auction.pk}/results/2027-01-15/2/?version=1" in page
    assert "it offered 100 MW of a possible 200" in page


@pytest.fixture
def corrected(clock, officer, alpha, beta):
    auction = published(officer, alpha, beta)
    upheld(filed(auction, beta), officer, exclude=["A1"])
    return auction


def test_an_auction_is_verified_with_no_upload_and_a_large_one_by_a_worker(corrected, monkeypatch):
    page = pages_as().get(f"/auctions/{corrected.pk}/verify/", {"version": 1}).text
    assert ("The record verifies" in page, "version 1 of the results" in page) == (True, True)
    monkeypatch.setattr(jobs, "MOST_BYTES_AT_ONCE", 10)
    address = f"/api/v1/auctions/{corrected.pk}/verification/"
    assert api_as().get(address).status_code == 202
    run_pending()
    report = api_as().get(address).json()
    assert (report["problems"], report["confirmed"][-1]) == ([], "The results on this site are the record's.")


@pytest.mark.parametrize(
    ("damage", "problem"),
    [
        (lambda latest, first: latest.replace(b'"2000.00"', b'"2000.01"'), "it was changed after signing"),
        (lambda latest, first: first, "The results on this site differ from the record's."),
        (lambda latest, first: latest[:99], "is not JSON"),
    ],
    ids=["a price", "an earlier version's record", "cut short"],
)
def test_a_stored_record_that_was_changed_does_not_verify(corrected, damage, problem):
    first, latest = (result.disclosure.record for result in corrected.results.all())
    content = damage(latest.read(), first.read())
    with default_storage.open(latest.content.name, "wb") as file:
        file.write(content)
    assert problem in api_as().get(f"/api/v1/auctions/{corrected.pk}/verification/").json()["problems"][0]
