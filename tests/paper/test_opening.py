"""From the closed gate to the results of a paper auction, and appeals against them."""

from datetime import timedelta
from importlib import import_module

import pytest
from django.apps import apps

from auctions.appeals.rulings import Mend
from auctions.paper import opening
from auctions.paper.models import Envelope
from auctions.results.services import publish_results
from auctions.rules.steps import Step
from core.audit.models import AuditEntry
from core.deadlines.sweep import sweep
from core.rules.refusals import BadInput, Forbidden, OutOfOrder
from tests.appeals.cases import AFTERNOON, awards, filed, give_gas, previewed, scan, upheld, verifies
from tests.paper.cases import NOON, confirmed, entered, finished, handed_in, on_paper
from tests.support.auctions import DAY, SECOND, announced, offer
from tests.support.cast import MONDAY, api_as, pages_as

SHEET = {"fuel": "gas", "is_signed": True, "signer_name": "The Director", "sheet_date": "2027-01-11"}


@pytest.fixture
def auction(clock, officer):
    return on_paper(officer)


def conclude(auction, officer):
    finished(auction, officer)
    publish_results(auction=auction, actor=officer, now=NOON)


def test_tied_envelopes_clear_by_their_hand_in_times(
    clock, auction, officer, administrator, alpha, beta, gamma, tmp_path
):
    staff, second, base = api_as(officer), api_as(administrator), f"/api/v1/auctions/{auction.pk}/"
    handed_in(auction, alpha, officer)
    clock.move_to(NOON - SECOND)
    urls = {}
    for provider, time, volume in [(alpha, "11:30", 10), (beta, "11:20", 20), (gamma, "11:10", 30)]:
        person = {
            "provider": str(provider.pk),
            "name": "A Deputy",
            "authority": "Power 7",
            "passport_seen": True,
        }
        envelope = {"unit": provider.unit.code, "handed_in_at": f"2027-01-11T{time}"}
        envelope["representative"] = staff.post(base + "representatives/", person).json()["id"]
        urls[f"{base}envelopes/{staff.post(base + 'envelopes/', envelope).json()['id']}/"] = volume
    early = staff.post(next(iter(urls)) + "open/", {}).json()["error"]
    assert (early["clause"], "2027-01-11 12:00" in early["message"]) == ("3.13", True)

    clock.move_to(NOON)
    for url, volume in urls.items():
        assert staff.post(url + "open/", {}).json()["state"] == "opened"
        table = scan("sheet.csv", f"Дата;Година;Ціна;Обсяг\n15.01.2027;2;2500,00;{volume}".encode())
        assert staff.put(url + "sheet/", SHEET | {"file": table}, format="multipart").json()["faults"] == []
        read = second.get(url + "sheet/").json()
        assert read["steps"] == [{"date": "2027-01-15", "hour": 2, "price": "2500.00", "volume_mw": volume}]
        assert staff.post(base + "opening/", {}).status_code == 409
        assert second.post(url + "confirm/", {"entry": read["entry"]}).json()["state"] == "confirmed"
    assert [blocker["code"] for blocker in staff.get(base + "opening/").json()["blockers"]] == [
        "no_recording"
    ]
    film = staff.post(base + "opening/recordings/", {"file": scan("film.mp4")}, format="multipart").json()[
        "url"
    ]
    assert [api_as(user).get(film).status_code for user in (officer, alpha.admin, None)] == [200, 404, 404]
    assert [staff.post(base + "opening/", {}).status_code for _time in range(2)] == [200, 409]
    assert staff.post(url + "reject/", {"cause": "not_signed"}).json()["error"]["code"] == "opening_finished"

    staff.post(base + "results/publish/")
    assert list(awards(auction).items()) == [("G1", 13), ("B1", 8), ("A1", 4)]
    assert verifies(auction, tmp_path)


def test_content_is_confirmed_only_by_another_officer_who_read_this_very_entry(
    auction, officer, administrator, alpha
):
    envelope = entered(handed_in(auction, alpha, officer), officer, (1, 1000_00, 10))
    with pytest.raises(Forbidden, match="another officer"):
        confirmed(envelope, officer)
    confirmed(envelope, administrator)
    assert entered(envelope, officer, (1, 1100_00, 10)).state == "entered"
    with pytest.raises(OutOfOrder, match="entered again"):
        opening.confirm_sheet(envelope=envelope, entry=1, actor=administrator, now=NOON)


@pytest.mark.parametrize(
    ("step", "marks", "code", "clause"),
    [
        ((1, 1000_00, 10), {"is_signed": False}, "not_signed", "4.2"),
        ((1, 1000_00, 10), {"sheet_date": None}, "not_dated", "4.2"),
        ((1, 1000_00, 10), {"signer_name": " "}, "no_signer", "4.2"),
        ((1, 1000_00, 201), {}, "above_pmax", "4.3"),
        ((3, 1000_00, 10), {}, "hour_not_in_auction", "4.1"),
    ],
)
def test_a_faulty_sheet_is_entered_but_cannot_be_confirmed(
    auction, officer, administrator, alpha, step, marks, code, clause
):
    envelope = entered(handed_in(auction, alpha, officer), officer, step, **marks)
    with pytest.raises(BadInput) as refused:
        confirmed(envelope, administrator)
    assert [(fault.code, fault.clause) for fault in refused.value.faults] == [(code, clause)]


def test_content_is_kept_sealed_and_read_only_by_officers_during_the_opening(
    clock, officer, administrator, auditor, alpha
):
    give_gas(alpha)
    auction = on_paper(officer, edition_code="2022-05")
    envelope = entered(handed_in(auction, alpha, officer), officer, (1, 1234_56, 10))
    clock.move_to(NOON)
    assert b"1234" not in bytes(Envelope.objects.get().sealed)
    url = f"/auctions/{auction.pk}/envelopes/{envelope.pk}/"
    assert [pages_as(user).get(url).status_code for user in (auditor, alpha.admin)] == [403, 403]
    assert "1,234.56" in pages_as(administrator).get(url).text
    assert AuditEntry.objects.get(event="envelope.read").actor == administrator
    confirmed(envelope, administrator)
    finished(auction, officer)
    assert not any("234.56" in pages_as(officer).get(url + step).text for step in ("", "enter/"))
    assert api_as(officer).get(f"/api/v1{url}sheet/").status_code == 404


def test_an_unreadable_sheet_names_its_cell_and_keeps_what_was_typed(clock, auction, officer, alpha):
    envelope = handed_in(auction, alpha, officer)
    clock.move_to(NOON)
    opening.open_envelope(envelope=envelope, actor=officer, now=NOON)
    url, typed = (
        f"/auctions/{auction.pk}/envelopes/{envelope.pk}/enter/",
        {"price-2027-01-15-2-1": "2500", "volume-2027-01-15-2-1": "7"},
    )
    for body, text in [
        ({}, "in one way"),
        (typed | {"cells": "x"}, "in one way"),
        (typed | {"price-2027-01-15-2-1": "dear"}, 'value="dear"'),
    ]:
        response = pages_as(officer).post(url, SHEET | body)
        assert (response.status_code, text in response.text) == (400, True)
    assert "2027-01-15, hour 2" in response.text
    huge = [{"date": "2027-01-15", "hour": 1, "price": "1.00", "volume_mw": 10**14}]
    for steps in (huge, [], None, [{"date": "soon"}]):
        assert (
            api_as(officer)
            .put(f"/api/v1/auctions/{auction.pk}/envelopes/{envelope.pk}/sheet/", SHEET | {"steps": steps})
            .status_code
            == 400
        )
    assert Envelope.objects.get().entry == 0


def test_an_appeal_reinstates_a_rejected_envelope_and_mends_a_mistyped_one(
    clock, auction, officer, administrator, alpha, beta, gamma, tmp_path
):
    first, second, third = (handed_in(auction, provider, officer) for provider in (alpha, beta, gamma))
    confirmed(entered(first, officer, (1, 9000_00, 80)), administrator)
    entered(second, officer, (1, 2000_00, 60))
    opening.open_envelope(envelope=third, actor=officer, now=NOON, damage="A torn corner")
    for envelope in (second, third):
        opening.reject_envelope(envelope=envelope, cause="not_signed", actor=officer, now=NOON)
    conclude(auction, officer)
    clock.move_to(AFTERNOON)
    assert awards(auction) == {"A1": 80}
    assert Envelope.objects.get(pk=second.pk).rejection.endswith("(п. 4.2)")
    for part in ("results", "envelopes"):
        assert "authorised person. (clause 4.2)" in pages_as().get(f"/auctions/{auction.pk}/{part}/").text
    assert all(
        pages_as().get(f"/auctions/{auction.pk}/opened-offers/{part}").status_code == 200
        for part in ("", "G1/")
    )
    assert verifies(auction, tmp_path)

    appeal = filed(auction, beta)
    with pytest.raises(BadInput, match="mend it instead"):
        previewed(appeal, officer, reinstate=["G1"])
    upheld(appeal, officer, reinstate=["B1"])
    assert awards(auction) == {"A1": 40, "B1": 60}

    url = f"/appeals/{filed(auction, alpha).pk}/uphold/"
    table = scan(
        "sheets.csv", b"unit,date,hour,price,volume_mw\nA1,2027-01-15,1,900.00,80\nG1,2027-01-15,1,1500.00,5"
    )
    body = {"mend": ["A1", "G1"], "reason": "A zero too many", "answer": "Mended"}
    preview = pages_as(officer).post(url, body | {"file": table})
    assert '<td class="num">1,500.00</td><td class="num">5</td>' in preview.text
    # Going back to change something keeps what the file held.
    kept = body | {"cells": preview.context["form"]["cells"].value()}
    assert "G1\t2027-01-15\t1\t1500.00\t5" in pages_as(officer).post(url, kept | {"change": "1"}).text
    assert pages_as(officer).post(url, kept).context["mends"] == preview.context["mends"]
    pages_as(officer).post(url, kept | {"proposal": preview.context["proposal"], "confirmed": "1"})
    assert awards(auction) == {"A1": 80, "B1": 15, "G1": 5}
    assert verifies(auction, tmp_path)


def test_an_offer_for_hours_outside_the_need_is_neither_reinstated_nor_mended_in(
    clock, auction, officer, alpha
):
    envelope = entered(handed_in(auction, alpha, officer), officer, (3, 1000_00, 10))
    opening.reject_envelope(envelope=envelope, cause="broken_form", actor=officer, now=NOON)
    conclude(auction, officer)
    clock.move_to(AFTERNOON)
    appeal = filed(auction, alpha)
    for changes in ({"reinstate": ["A1"]}, {"mend": {"A1": Mend("", [Step(DAY, 4, 1000_00, 10)])}}):
        with pytest.raises(BadInput, match="doesn't buy for this hour"):
            previewed(appeal, officer, **changes)
    mend = {"unit": "A1", "steps": [{"date": "2027-01-15", "hour": 2, "price": "1000.00", "volume_mw": 10}]}
    preview = api_as(officer).post(
        f"/api/v1/appeals/{appeal.pk}/preview/", {"mend": [mend], "reason": "Hour 2", "answer": "Yes"}
    )
    assert preview.json()["difference"]["accepted_mwh"] == {"before": 0, "after": 10}


def test_a_clash_of_fuels_shows_only_on_finishing_and_names_no_auction(
    auction, officer, administrator, alpha
):
    other = announced(officer, now=NOON)
    offer(other, alpha, (1, 1000_00, 10), fuel="mazut")
    confirmed(entered(handed_in(auction, alpha, officer), officer, (1, 1000_00, 10)), administrator)
    conclude(auction, officer)
    assert awards(auction) == {}
    rejection = Envelope.objects.get().rejection
    assert ("(п. 1.5)" in rejection, other.number in rejection) == (True, False)


def test_a_cause_that_an_earlier_version_stored_is_still_read_in_english(auction, officer, alpha):
    envelope = handed_in(auction, alpha, officer)
    Envelope.objects.update(state="rejected", rejection="На аркуші немає дати. (п. 4.2) Див. запис (п. 3.14)")
    import_module("auctions.migrations.0005_reasons_in_both_languages").word_earlier_rejections(apps, None)
    for page in ("", f"{envelope.pk}/"):
        text = pages_as(officer).get(f"/auctions/{auction.pk}/envelopes/{page}").text
        assert "The sheet has no date. (clause 4.2) Див. запис (п. 3.14)" in text


def test_results_set_to_publish_themselves_wait_for_the_opening(officer):
    auction, late = on_paper(officer, publishes_itself=True), MONDAY + timedelta(hours=5)
    sweep(now=late)
    assert not auction.results.exists()
    opening.finish_opening(auction=auction, actor=officer, now=late)
    assert auction.results.get().publication.published_at == late


def test_only_reinstating_can_overrule_the_registers_pmax(auction, officer, alpha):
    envelope = entered(handed_in(auction, alpha, officer), officer, (1, 1000_00, 201))
    opening.reject_envelope(envelope=envelope, cause="over_limit", actor=officer, now=NOON)
    conclude(auction, officer)
    appeal = filed(auction, alpha)
    with pytest.raises(BadInput, match="above the declared Pmax"):
        previewed(appeal, officer, mend={"A1": Mend("", [Step(DAY, 1, 900_00, 201)])})
    upheld(appeal, officer, reinstate=["A1"])
    assert awards(auction) == {"A1": 100}


@pytest.mark.parametrize("headers", [{}, {"Idempotency-Key": "once"}])
def test_a_refused_preview_of_confidential_offers_is_logged(clock, officer, alpha, headers):
    auction = on_paper(officer, edition_code="2022-05")
    give_gas(alpha)
    envelope = entered(handed_in(auction, alpha, officer), officer, (1, 1000_00, 201))
    opening.reject_envelope(envelope=envelope, cause="over_limit", actor=officer, now=NOON)
    conclude(auction, officer)
    clock.move_to(AFTERNOON)
    mend = {"unit": "A1", "steps": [{"date": "2027-01-15", "hour": 1, "price": "900.00", "volume_mw": 201}]}
    body, url = (
        {"mend": [mend], "reason": "A slip", "answer": "Yes"},
        f"/api/v1/appeals/{filed(auction, alpha).pk}/preview/",
    )
    assert api_as(officer).post(url, body, headers=headers).json()["error"]["code"] == "invalid_correction"
    assert AuditEntry.objects.filter(event="appeal.previewed").count() == 1
