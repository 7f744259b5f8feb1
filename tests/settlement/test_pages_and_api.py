from io import BytesIO

import openpyxl
import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext

from billing.prices.models import Rate
from billing.signatures.models import Signature
from billing.signing.information import ask_for_information, give_information
from core.signatures.models import TrustedAuthority
from tests.settlement.flow import AUTHORITY, FIGURES, GROSS, THURSDAY, Flow, award, upload
from tests.support.cast import api_as, kyiv, make_unit, make_user, pages_as


def test_a_decade_goes_from_awards_to_payment_through_the_api(flow, quick_pdfs):
    ours, theirs = api_as(make_user("accountant", flow.provider)), api_as(flow.settler)

    def post(client, url, body=None, files=False):
        answer = client.post(url, body or {}, format="multipart" if files else "json")
        assert answer.status_code < 300, answer.json()
        return answer.json()

    def signature(key, file):
        return {"signature": upload("s.p7s", key.sign(ours.get(file["url"]).getvalue(), detached=False))}

    flow.prices()
    assert ours.get(flow.api + "calculation/").json()["error"]["faults"][0]["code"] == "missing_fuel_report"
    readings = [
        {"unit": "A1", "date": "2027-01-15", "hour": hour, "energy_mwh": mwh}
        for hour, mwh in ((1, "80"), (2, "30"))
    ]
    metering = post(ours, flow.api + "metering/", {"source": "Meters", "readings": readings})
    assert (
        post(ours, flow.api + "metering/1/sign/", signature(flow.key, metering["document"]), True)["verdict"]
        == "verified"
    )
    ours.put(flow.api + "units/A1/fuel/gas/", FIGURES)
    topics = ["volume", "calorific_value", "specific_consumption", "price", "station_use"]
    post(
        ours,
        flow.api + "evidence/",
        {"documents": [upload("gas.pdf")], "topics": topics, "units": ["A1"], "fuel": "gas"},
        True,
    )
    assert not any(task["faults"] for task in ours.get(flow.api + "checklist/").json()["tasks"])

    act = post(ours, flow.api + "acts/")
    url = f"/api/v1/acts/{act['id']}/"
    assert ours.get(flow.api + "calculation/").json() == theirs.get(url + "calculation/").json()
    paper = {"signer_name": "The Director", "signer_position": "Director", "signed_date": "2027-01-21"}
    assert post(ours, url + "submit/", paper)["review_due_at"] == "2027-01-29T00:00:00+02:00"
    post(theirs, url + "ask/", {"question": "Which meter?"})
    assert post(ours, url + "answer/", {"answer": "No. 4"})["requests"][0]["is_late"] is False
    [unchecked] = [
        each for each in theirs.get(flow.api + "signatures/").json()["results"] if each["is_paper"]
    ]
    post(
        theirs,
        f"/api/v1/signatures/{unchecked['id']}/check/",
        {"finding": "valid", "note": "The original came"},
    )
    assert post(theirs, url + "sign/", signature(flow.operator_key, act["pdf"]), True)["state"] == "signed"
    post(ours, url + "invoice/", {"number": "7"})
    post(ours, url + "tax-invoice/", {"number": "9001", "registered_date": "2027-01-21"})
    post(theirs, flow.api + "payments/", {"amount": "183828.00", "paid_date": "2027-01-21", "reference": "1"})

    assert [
        (each["stage"], each["outstanding"]) for each in ours.get("/api/v1/settlements/").json()["results"]
    ] == [("part_paid", "0.96")]
    assert theirs.get("/api/v1/reports/balances/").json()["results"][0]["money"]["paid"] == "183828.00"
    performance = ours.get("/api/v1/performance/").json()
    assert (performance["win_rate"], performance["money"]["revenue"]) == ("100.0", "153190.80")


def test_a_rival_sees_nothing_of_a_settlement(ready, beta):
    act = ready.sign()
    paths = [
        ready.url + tail
        for tail in (
            "",
            "calculation/",
            "calculation.xlsx",
            "metering/",
            "evidence/",
            "metering/template.xlsx",
        )
    ]
    for path in [
        *paths,
        act.get_absolute_url(),
        f"/acts/{act.pk}/calculation/",
        act.issued.pdf.get_absolute_url(),
    ]:
        assert (
            pages_as(beta.admin).get(path).status_code,
            api_as(beta.admin).get("/api/v1" + path).status_code,
        ) == (404, 404), path
        assert pages_as(ready.provider.admin).get(path).status_code == 200, path
    assert api_as(beta.admin).get("/api/v1/acts/").json()["results"] == []


def test_dstu_4145_is_shown_with_its_holder_and_never_as_verified(flow):
    version = flow.meter(sign=False)
    signature = upload("s.p7s", flow.key.sign_as_dstu(version.document.read()))
    pages_as(flow.provider.admin).post(flow.url + "metering/1/sign/", {"signature": signature})
    shown = pages_as(flow.settler).get(flow.url + "inputs/").text
    assert all(
        text in shown
        for text in ("Head of the provider", flow.provider.edrpou, "Not verified by the platform")
    )
    assert "Verified" not in shown


def test_a_removed_authority_vouches_for_no_new_signature(flow):
    client = api_as(flow.settler)
    [authority] = client.post(
        "/api/v1/authorities/", {"certificate": upload("ca.der", AUTHORITY.der)}, format="multipart"
    ).json()["results"]
    client.delete(f"/api/v1/authorities/{authority['id']}/")
    signature = upload("s.p7s", flow.key.sign(flow.meter(sign=False).document.read()))
    assert (
        "No authority that the operator trusts"
        in pages_as(flow.provider.admin).post(flow.url + "metering/1/sign/", {"signature": signature}).text
    )


def test_the_act_is_issued_only_with_the_figures_that_were_shown(ready):
    client, signer = (
        pages_as(ready.provider.admin),
        {"signer_name": "The Deputy", "signer_position": "Deputy"},
    )
    seen = client.get(ready.url + "acts/").context["seen"]
    ready.prices(dam_price=3100_00)
    assert client.post(ready.url + "acts/", signer | {"seen": seen}).status_code == 409


@pytest.mark.usefixtures("quick_pdfs")
def test_no_page_asks_more_queries_for_more_rows(clock, officer, settler, alpha, beta):
    award(officer, alpha)
    clock.move_to(THURSDAY)
    flow = Flow(alpha, settler).complete()
    act = flow.submit()

    def question():
        ask_for_information(act=act, question="Why?", **flow.officer)
        give_information(act=act, answer="So", documents=[upload("a.pdf")], **flow.accountant)

    def queries():
        pages = [
            flow.url,
            flow.url + "inputs/",
            flow.url + "calculation/",
            "/settlements/",
            "/reports/",
            "/prices/",
        ]
        routes = [
            "/api/v1/settlements/",
            "/api/v1/acts/",
            flow.api + "signatures/",
            flow.api + "evidence/",
            "/api/v1/reports/balances/",
        ]
        counts = {}
        for client, urls in (
            (pages_as(settler), [*pages, act.get_absolute_url()]),
            (api_as(settler), routes),
        ):
            for url in urls:
                with CaptureQueriesContext(connection) as captured:
                    assert client.get(url).status_code == 200
                counts[url] = len(captured)
        return counts

    question()
    few = queries()
    question()
    flow.bill(flow.sign(act))
    flow.pay(GROSS - 1)
    flow.pay(1, "2")
    flow.meter(90, 30)
    flow.evidence()
    flow.bill()
    for provider, code, hour in ((alpha, "A2", 14), (alpha, "A3", 15), (beta, "B2", 16)):
        award(officer, provider, unit=make_unit(provider, code), now=kyiv(f"2027-01-11 {hour}:00"))
    more = queries()
    # The overview gains its task list, which costs the same for any number of units.
    assert {
        url: (few[url], count) for url, count in more.items() if count > few[url] + 5 * (url == flow.url)
    } == {}


def saved(user, url, **fields):
    client = pages_as(user)
    assert client.get(url).status_code == 200
    answer = client.post(url, fields | {"confirmed": "1"}, follow=True)
    assert answer.redirect_chain, answer.context["form"].errors
    return answer.text


def test_paper_questions_and_withdrawal_work_through_pages(ready):
    act, accountant = ready.issue(), ready.provider.admin
    url, paper = (
        act.get_absolute_url(),
        {"signer_name": "N", "signer_position": "P", "signed_date": "2027-01-21"},
    )
    assert "Not verified" in saved(accountant, url + "submit/?paper", **paper, scan=upload("scan.pdf"))
    check = f"/signatures/{Signature.objects.get(is_paper=True).pk}/check/"
    assert "Found valid by an officer" in saved(ready.settler, check, found_valid="yes", note="It came")
    assert "Which meter?" in saved(ready.settler, url + "ask/", question="Which meter?")
    assert "meter.pdf" in saved(accountant, url + "answer/", answer="No. 4", documents=[upload("meter.pdf")])
    assert "Act withdrawn" in saved(accountant, url + "withdraw/")


def test_a_correction_a_refund_and_a_reversal_work_through_pages(ready):
    ready.bill()
    ready.pay(GROSS)
    ready.meter(70, 30)
    assert "-17,507.52" in pages_as(ready.settler).get(ready.sign().get_absolute_url()).text
    refund = {"amount": "17 507,52", "paid_date": "2027-01-21", "reference": "R1"}
    assert "Overpaid" not in saved(ready.settler, ready.url + "refunds/", **refund)
    assert "Overpaid" in saved(
        ready.settler, f"/payments/{ready.account.payments[-1].pk}/reverse/", reason="Typo"
    )
    workbook = openpyxl.load_workbook(BytesIO(pages_as(ready.settler).get("/reports/?xlsx=1").getvalue()))
    assert list(workbook.active.values)[1][3:] == (166321.44, 183828.96, 0, 0, 17507.52)


def test_prices_and_authorities_are_kept_through_pages(settler):
    assert "Law 1" in saved(settler, "/prices/vat/", first_date="2027-01-05", value="14", source="Law 1")
    assert "Law 1" not in saved(settler, f"/prices/rates/{Rate.objects.get().pk}/remove/")
    hours = "Година;Ціна;Обсяг\n" + "".join(f"{hour};2 000,00;10\n" for hour in range(1, 25))
    assert "1 of 10 days" in saved(settler, "/prices/day-ahead/import/", pasted=hours, day="2027-01-11")
    assert "Example authority" in saved(
        settler, "/authorities/new/", certificate=upload("ca.cer", AUTHORITY.der)
    )
    assert "None yet" in saved(settler, f"/authorities/{TrustedAuthority.objects.get().pk}/remove/")
