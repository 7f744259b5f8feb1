from datetime import date
from io import BytesIO
from zipfile import ZipFile

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext

from billing.payments.unallocated import keep_unallocated
from billing.rules.signature_files import NamedFile, opened, signed_among
from core.rules.signatures.hashes import Content
from tests.billing.market_kind import Month
from tests.settlement.flow import AUTHORITY, GROSS, new_price, refused, upload
from tests.settlement.signing import make_key
from tests.support.cast import api_as, consent_in, pages_as

PAPER = {"signer_name": "The Signer", "signer_position": "Head", "signed_date": "2027-01-21"}


def zipped(files):
    with ZipFile(content := BytesIO(), "w") as archive:
        for name, data in files.items():
            archive.writestr(name, data)
    return content.getvalue()


def causes(outcome):
    return {each["name"]: each["error"]["code"] for each in outcome["refused"]}


@pytest.fixture
def months(flow, market_kind, quick_pdfs):
    return [Month(flow.provider, flow.settler, date(2026, number, 1)) for number in (9, 10, 11, 12)]


def test_a_signature_is_matched_by_what_it_signs_in_each_form():
    key, documents = (
        make_key("Head", issuer=AUTHORITY),
        {name: Content(b"%PDF-" + name) for name in (b"a", b"b")},
    )
    second = documents[b"b"].data
    container = zipped({"b.pdf": second, "META-INF/signature.p7s": key.sign(second)})
    forms = [
        key.sign(second),
        key.sign(second, detached=False),
        key.sign_as_dstu(second),
        container,
        second + b"more",
    ]
    assert [signed_among(each, documents) for each in forms] == [b"b"] * 5
    assert signed_among(key.sign(b"other"), documents) is None
    assert opened(NamedFile("b.zip", container)) == [("b.zip", container)]
    assert refused(opened, NamedFile("cut.zip", container[:40])).code == "unreadable_archive"


def test_the_desk_lists_every_kind_with_totals_and_a_company_sees_its_own(billed, month, beta):
    Month(beta, billed.settler).issue(500_00)
    api = api_as(billed.settler)

    def listed(client=api, **query):
        return [
            (row["company_name"], row["stage"])
            for row in client.get("/api/v1/desk/", query).json()["results"]
        ]

    assert listed() == [("Alpha", "payment"), ("Beta", "drawn_up"), ("Alpha", "payment")]
    assert (
        listed(api_as(beta.admin))
        == listed(stage="drawn_up")
        == listed(company=beta.pk)
        == [("Beta", "drawn_up")]
    )
    assert len(listed(kind="trial")) == len(listed(until="2026-12-31")) == 2
    totals = api.get("/api/v1/desk/totals/").json()["results"]
    assert [
        (each["cases"], each["unsigned"], each["operator_owes"], each["company_owes"]) for each in totals
    ] == [
        (1, "600.00", "0.00", "0.00"),
        (2, "0.00", "183828.96", "1200.00"),
    ]
    billed.pay(GROSS)
    assert (len(listed()), listed(stage="paid")) == (2, [("Alpha", "paid")])
    new_price(billed, 3100_00)
    assert (listed()[-1], listed(stage="paid")) == (("Alpha", "correction"), [])
    assert "Alpha" not in pages_as(beta.admin).get("/billing/desk/").text


def test_the_desk_reads_nothing_of_finished_cases(months):
    client = pages_as(months[0].settler)

    def visit():
        with CaptureQueriesContext(connection) as queries:
            assert client.get("/billing/desk/").status_code == 200
        return [query["sql"] for query in queries]

    months[0].sign(100_00)
    before = visit()
    for month in months[1:]:
        month.sign(100_00)
        month.pay(120_00)
    after = visit()
    assert len(after) <= len(before)
    read = " ".join(after).replace("-", "")
    assert [month.case.pk.hex in read for month in months] == [True, False, False, False]


def test_each_file_finds_its_act_and_a_refused_one_spoils_no_other(flow, months):
    acts, api = [month.issue(100_00) for month in months], api_as(flow.settler)
    ids = [str(act.pk) for act in acts]
    archive = ZipFile(BytesIO(api.get("/api/v1/desk/acts.zip", {"act": ids}).getvalue()))
    names = archive.namelist()
    pdfs, sign = [archive.read(name) for name in names], flow.operator_key.sign
    bundle = {
        f"signed/{names[1]}.p7s": sign(pdfs[0]),
        f"signed/{names[0]}": pdfs[0],
        "signed/copy.p7s": sign(pdfs[0]),
        "__MACOSX/._copy.p7s": b"litter",
    }
    files = {
        "signed.zip": zipped(bundle),
        "1.sig": sign(pdfs[1], detached=False),
        f"{names[2]}.p7s": sign(pdfs[2] + b" saved again"),
        "stray.p7s": sign(b"Something else"),
        "notes.txt": b"No signature",
        "empty.p7s": b"",
    }
    body = {"acts": ids, "signatures": [upload(*each) for each in files.items()]}
    outcome = api.post("/api/v1/desk/sign/", body, format="multipart").json()
    assert [each["id"] for each in outcome["done"]] == ids[:2]
    assert causes(outcome) == {
        "empty.p7s": "file_empty",
        "notes.txt": "unreadable_signature",
        "copy.p7s": "second_signature",
        "stray.p7s": "other_file",
        str(acts[2]): "other_file",
        str(acts[3]): "no_signature",
    }
    assert [month.account.stage for month in months] == ["sent", "sent", "drawn_up", "drawn_up"]


def test_an_accountant_signs_on_paper_only_the_companys_own_acts(flow, months, beta):
    acts = [months[0].send(100_00), months[1].issue(100_00), Month(beta, flow.settler).send(100_00)]
    api = api_as(flow.provider.admin)
    outcome = api.post("/api/v1/desk/sign/", {"acts": [act.pk for act in acts], **PAPER}).json()
    assert causes(outcome) == {str(acts[2].pk): "not_found", str(acts[1]): "wrong_act_state"}
    assert months[0].account.payable == 120_00
    assert api.get("/api/v1/desk/acts.zip", {"act": acts[2].pk}).status_code == 404

    form = {"chosen": months[2].send(100_00).pk, **PAPER}
    assert pages_as(flow.provider.admin).post("/billing/desk/sign/?paper=1", form).status_code == 200
    assert months[2].account.payable == 120_00


def test_payments_and_refunds_are_recorded_in_one_form_after_one_question(billed, month):
    billed.pay(GROSS)
    new_price(billed, 3100_00)
    stale = Month(billed.provider, billed.settler, date(2026, 11, 1))
    stale.sign(100_00)
    stale.pay(1_00)
    keep_unallocated(
        company=billed.provider, amount=7_00, day=date(2027, 1, 21), reference="?", **billed.officer
    )
    client, url = pages_as(billed.settler), "/billing/desk/payments/"
    assert f'name="sum-{billed.settlement.pk}" value="-1260000"' in client.get(url).text
    sums = {stale.case.pk: 120_00, month.case.pk: 1200_00, billed.settlement.pk: -12_600_00}
    form = {"chosen": list(sums), "paid_date": "2027-01-21", f"reference-{month.case.pk}": "Own"}
    form |= {f"sum-{case}": amount for case, amount in sums.items()}
    assert client.post(url, form).status_code == 400

    question = client.post(url, form := form | {"reference": "Common"})
    assert ("7.00 UAH of" in question.text, month.account.paid) == (True, 0)
    assert "Only 119.00 UAH is left to pay." in client.post(url, form | consent_in(question)).text
    assert [each.account.payments[-1].reference for each in (stale, month, billed)] == ["1", "Own", "Common"]
    assert (month.account.stage, billed.account.overpaid) == ("paid", 0)

    rest = {
        "paid_date": "2027-01-21",
        "payments": [{"case": stale.case.pk, "amount": "119.00", "reference": "2"}],
    }
    outcome = api_as(billed.settler).post("/api/v1/desk/payments/", rest).json()
    assert ([each["code"] for each in outcome["warnings"]], stale.account.stage) == (
        ["unallocated_money"],
        "paid",
    )
