from datetime import timedelta
from io import BytesIO

import openpyxl
import pytest
from django.db import DatabaseError, transaction
from django.utils import timezone

from balancing.acts.jobs import order_acts
from balancing.reports import issuing
from balancing.reports.models import Report
from balancing.rounds.jobs import plan_reports
from billing.acts.models import Act
from billing.ledger.models import Posting
from billing.signatures.services import Proof
from billing.signing import services as signing
from core.jobs.models import Piece
from core.jobs.pieces import run_pieces
from core.rules.refusals import OutOfOrder, Refusal
from core.signatures.trust import load_certificates
from tests.balancing.cases import (
    DECADE_DEBT,
    MONTH_CREDIT,
    MONTH_DEBT,
    SPECIAL,
    by,
    mail_to,
    metering,
    terms,
    told,
    work,
)
from tests.billing.market_kind import on_paper
from tests.settlement.flow import AUTHORITY, upload
from tests.settlement.signing import make_key, register
from tests.support.cast import kyiv, pages_as
from tests.support.pdfs import sound

JUST = timedelta(seconds=1)


def test_a_decade_requires_its_debits_with_vat_and_tells_the_party(market):
    assert terms()["decade_reports"] == kyiv("2027-03-17 00:00")
    market.send_days(1, 10, alpha=lambda hour: "0,10" if hour.date.day > 1 else "0,8")
    report = market.report(market.alpha, "decade")
    assert (report.credit, report.debit) == (
        (91_200_00, 18_240_00, 109_440_00),
        (1_134_000_00, 226_800_00, 1_360_800_00),
    )
    assert (report.required, terms()) == (1_360_800_00, {"fund": kyiv("2027-03-16 00:00")})
    mail = mail_to(market.alpha.admin.email, event="balancing.decade_report")
    assert "It requires 1,360,800.00 UAH on your escrow account." in mail
    page = pages_as(market.alpha.admin).get(report.get_absolute_url()).text
    assert (market.alpha.escrow_iban in page, "It requires all its debits" in page) == (True, True)


def test_an_operator_may_net_a_decade(market):
    market.set(nets_decades=True)
    market.send_days(1, 10, alpha=lambda hour: "0,10" if hour.date.day > 1 else "0,8")
    assert market.report(market.alpha, "decade").required == 1_360_800_00 - 109_440_00


def test_a_monthly_report_waits_for_certified_metering(market, clock):
    market.go(clock, "2027-04-01 10:00")
    market.send_days(1, 31)
    assert (Report.objects.filter(kind_code="decade").count(), market.report(market.alpha)) == (6, None)
    assert market.sums(market.alpha) == {"current": MONTH_DEBT}
    due = {"certified_data": "2027-04-10", "monthly_reports": "2027-04-12", "updated_data": "2027-05-16"}
    assert {name: terms()[name] for name in due} == {name: kyiv(f"{end} 00:00") for name, end in due.items()}

    market.send("metering", metering(1, 31), is_certified=True)
    assert [market.report(each).totals.gross for each in (market.alpha, market.beta)] == [
        -MONTH_DEBT,
        MONTH_CREDIT,
    ]
    assert market.report(market.gamma).credit_net == 743 * 12_000_00
    assert market.sums(market.alpha) == {"current": MONTH_DEBT}
    assert terms().keys() == {"fund", "acts", "transfers", "updated_data"}


@pytest.mark.parametrize(
    ("term", "end"),
    [("decade_reports", "2027-03-17"), ("certified_data", "2027-04-10"), ("monthly_reports", "2027-04-12")],
)
def test_the_officers_are_told_when_a_reports_term_ends(market, clock, term, end):
    market.go(clock, kyiv(f"{end} 00:00") - JUST)
    assert f"{term}.overdue" not in told(market.settler)
    market.go(clock, f"{end} 00:00")
    assert f"{term}.overdue" in told(market.settler)


def test_an_issued_report_never_changes(march):
    report = march.report(march.alpha)
    before = pages_as(march.alpha.admin).get(f"{report.get_absolute_url()}report.json").getvalue()
    notes = march.send("metering", metering(1, 31, alpha="0,12"), is_certified=True).notes
    march.send_prices(1, 31, "7000,7000")
    assert pages_as(march.alpha.admin).get(f"{report.get_absolute_url()}report.json").getvalue() == before
    assert ([each["code"] for each in notes], march.alpha.reports.count()) == (["already_reported"], 1)
    with pytest.raises(DatabaseError), transaction.atomic():
        Report.objects.update(required=0)


def test_a_piece_that_is_cut_short_or_ordered_twice_leaves_each_party_one_report(market, clock, monkeypatch):
    with monkeypatch.context() as patch:
        patch.setattr("tests.balancing.cases.work", run_pieces)
        patch.setattr(issuing, "record", lambda *_, **__: 1 / 0)
        market.send_days(1, 10)
    assert not Report.objects.exists()
    with transaction.atomic():
        plan_reports(now=timezone.now())
    clock.shift(10)
    run_pieces()
    assert (Report.objects.count(), Piece.objects.filter(ended_at=None).count()) == (3, 0)
    assert market.sums(market.alpha) == {"current": DECADE_DEBT}


def test_each_file_of_a_report_and_its_act_gives_the_same_sums(march, settle):
    report, pages = march.report(march.alpha), pages_as(march.alpha.admin)
    pdf, workbook = (
        pages.get(f"{report.get_absolute_url()}report.{each}").getvalue() for each in ("pdf", "xlsx")
    )
    status, result, _errors = settle(sound(pdf))
    assert (status, result["gross"], len(result["hours"])) == (0, "-4680900.00", 743)
    book = openpyxl.load_workbook(BytesIO(workbook))
    assert (sum(row[-1] for row in list(book["Hours"].values)[1:]), book["Members, MWh"].max_row) == (
        3_900_750,
        744,
    )
    act = march.send_act(report)
    assert (act.issued.totals, settle(sound(act.issued.pdf.read()))[0]) == (
        (3_900_750_00, 780_150_00, MONTH_DEBT),
        0,
    )
    hour = pages.get(f"{report.get_absolute_url()}days/28/").text
    assert (hour.count("<details>"), "max(5,000.00; 4,000.00) · (1 + 0.05) = 5,250.00" in hour) == (23, True)


def test_an_act_books_its_two_sales_apart_and_a_party_that_pays_no_vat_charges_none(
    market, clock, plain_pdfs
):
    market.beta.provider.vat_number = ""
    market.beta.provider.save()
    market.go(clock, "2027-04-09 10:00")
    market.send_days(1, 31, is_certified=True, beta=lambda hour: "8,0" if hour.date.day > 1 else "6,0")
    market.sign(market.beta, act := market.send_act(market.report(market.beta)))
    bought, sold = 719 * 3_800_00, 24 * 5_250_00
    assert dict(Posting.objects.filter(source_id=act.pk).values_list("book", "amount")) == {
        "purchases": bought,
        "sales": -sold,
        "vat": -sold // 5,
        "company": sold * 6 // 5 - bought,
    }
    assert "</strong> з ПДВ.".encode() in act.issued.pdf.read()


def test_an_act_with_no_vat_on_either_sale_says_that_its_sum_is_without_vat(market, clock, plain_pdfs):
    market.beta.provider.vat_number = ""
    market.beta.provider.save()
    market.go(clock, "2027-04-09 10:00")
    market.send_days(1, 31, is_certified=True, beta=lambda hour: "8,0")
    assert "</strong> без ПДВ.".encode() in market.send_act(market.report(market.beta)).issued.pdf.read()


def test_the_workers_draw_up_all_acts_and_the_task_ends_with_the_last_that_is_sent(march, plain_pdfs):
    assert order_acts(**by(march.settler)) == 3
    work()
    for act in Act.objects.all():
        assert terms()["acts"] == kyiv("2027-04-14 00:00")
        signing.sign_act(act=act, proof=on_paper(), **by(march.settler))
    assert (Act.objects.filter(state="sent").count(), "acts" in terms()) == (3, False)


def test_an_act_is_disputed_up_to_the_second_working_day_and_then_signed_by_silence(march, clock, plain_pdfs):
    disputed, silent = (march.send_act(march.report(each)) for each in (march.alpha, march.beta))
    march.go(clock, kyiv("2027-04-14 00:00") - JUST)
    signing.dispute_act(act=disputed, defects=["Hour 7 is wrong"], **by(march.alpha.admin))
    assert Act.objects.get(pk=silent.pk).state == "sent"
    clock.shift(1)
    with pytest.raises(OutOfOrder, match="ended on"):
        signing.dispute_act(act=silent, defects=["Too late"], **by(march.beta.admin))
    march.go(clock, "2027-04-14 00:00")
    assert set(Act.objects.values_list("state", "is_tacit")) == {("disputed", False), ("signed", True)}
    assert march.account(march.report(march.alpha)).payable == MONTH_DEBT


def test_an_act_names_the_special_account_and_both_parties_sign_it_in_one_way(march, plain_pdfs):
    act, company = march.send_act(march.report(march.alpha)), march.alpha.provider
    assert act.issued.parties["operator"]["iban"] == SPECIAL
    load_certificates(certificate=upload("ca.cer", AUTHORITY.der), **by(march.settler))
    company.admin = march.alpha.admin
    register("Head of Alpha", company)
    key = make_key("Head of Alpha", issuer=AUTHORITY, edrpou=company.edrpou)
    qualified = Proof(signature=upload("act.p7s", key.sign(act.issued.pdf.read())))
    with pytest.raises(Refusal) as refusal:
        signing.submit_act(act=act, proof=qualified, **by(march.alpha.admin))
    assert [fault.code for fault in refusal.value.faults] == ["other_way"]
    march.sign(march.alpha, act)
    assert Act.objects.get(pk=act.pk).state == "signed"
