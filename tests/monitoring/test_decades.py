"""The report, decisions, objections, both acts, and what changes after them."""

import json
from datetime import date
from decimal import Decimal
from io import BytesIO

import openpyxl
import pytest
from django.urls import reverse
from django.utils import timezone
from pypdf import PdfReader

from billing.invoices.services import send_invoice
from billing.invoices.tax import register_tax_invoice
from billing.payments.services import record_payment
from billing.prices.services import set_rate
from core.deadlines.selectors import due_for
from core.deadlines.sweep import sweep
from core.jobs.pieces import run_pieces
from core.rules.refusals import BadInput, OutOfOrder
from monitoring.policy.services import set_terms
from monitoring.reports.objections import agree_with_report
from monitoring.reports.services import enter_penalty
from monitoring.telemetry.services import send_telemetry
from monitoring.units.services import rate_block
from tests.monitoring.cases import DAY, RATING, answer, by, file_of, hour_of, objection_with, running_terms
from tests.support.cast import api_as, consent_in, kyiv, pages_as
from tests.support.kept import kept

pytestmark = pytest.mark.usefixtures("quick_pdfs")


@pytest.fixture
@kept
def reported(judged):
    judged.decide(12, is_provided=True)
    judged.report()
    return judged


def agree(plant, serial=1):
    agree_with_report(period=plant.period, serial=serial, **by(plant.admin))


def pay(plant, case, amount):
    record_payment(
        case=case, amount=amount, paid_date=date(2027, 1, 21), reference="1", **by(plant.staff.settler)
    )


def test_only_hours_without_data_are_decided_and_the_report_waits_for_them(judged):
    with pytest.raises(OutOfOrder, match="without data first: 1"):
        judged.report()
    with pytest.raises(OutOfOrder, match="Only hours without data"):
        judged.decide(11, is_provided=True)
    judged.decide(12, is_provided=False)
    judged.decide(12, is_provided=True)
    assert judged.position.net == 24_000_00
    judged.send(hour_of(12, follows=False))
    assert judged.report().net == 12_000_00


def test_nobody_is_asked_for_a_report_and_no_hour_is_decided_before_its_time(plant, clock):
    clock.move_to(kyiv("2027-01-15 09:30"))
    plant.allot(10)
    with pytest.raises(OutOfOrder, match="Only hours without data"):
        plant.decide(10, is_provided=True)
    with pytest.raises(OutOfOrder, match="hasn't ended"):
        plant.report()
    assert not due_for(plant.staff.settler).exists()
    clock.move_to(kyiv("2027-01-21 00:00"))
    assert due_for(plant.staff.settler).get().due_at == kyiv("2027-01-27 00:00")


def test_the_terms_are_the_operators_and_silence_lets_the_report_stand_and_signs_the_act(judged, clock):
    set_terms(objection_days=1, act_days=3, review_days=1, **by(judged.staff.administrator))
    judged.decide(12, is_provided=False)
    judged.report()
    assert running_terms() == {"objection": kyiv("2027-01-23 00:00")}
    with pytest.raises(OutOfOrder, match="may still object"):
        judged.sent()
    clock.move_to(kyiv("2027-01-25 10:00"))
    with pytest.raises(OutOfOrder, match="ended on"):
        objection_with(judged, hour_of(11, count=9))
    sweep(now=timezone.now())
    assert running_terms() == {"pay_act": kyiv("2027-01-28 00:00")}
    judged.sent()
    clock.move_to(kyiv("2027-01-27 00:00"))
    sweep(now=timezone.now())
    assert judged.account.owed == (12_000_00, 2_400_00, 14_400_00)


def test_after_the_report_a_providers_telemetry_for_its_days_counts_only_with_an_objection(reported):
    assert reported.send(hour_of(10, count=9)).state == "stored"
    late = reported.send(hour_of(11), replaces=True)
    assert (late.state, late.notes[0]["code"]) == ("refused", "already_reported")
    both = reported.send(
        hour_of(12, count=9) + hour_of(1, day=date(2027, 1, 21), count=9), last_date=date(2027, 1, 21)
    )
    assert ([each.date.day for each in both.recordings.all()], both.notes[0]["code"]) == (
        [21],
        "already_reported",
    )
    assert not reported.position.needs_report


def test_telemetry_that_was_sent_before_the_report_counts_though_it_is_read_after_it(judged, clock):
    judged.decide(12, is_provided=False)
    send_telemetry(unit=judged.unit, file=file_of(hour_of(12)), **by(judged.admin))
    clock.shift(1)
    judged.report()
    run_pieces()
    assert (judged.position.net, "report" in running_terms()) == (24_000_00, True)


def test_an_objections_telemetry_is_previewed_and_counts_only_once_it_is_upheld(reported):
    rejected, upheld = (objection_with(reported, hour_of(11)) for _twice in range(2))
    assert upheld.delivery.preview == [
        {"date": "2027-01-15", "hour": 11, "service": "fcr", "before": "not_provided", "after": "provided"}
    ]
    agree(reported)
    answer(reported, rejected, upholds=False)
    run_pieces()
    assert reported.verdicts(11) == ["not_provided"]
    answer(reported, upheld, upholds=True)
    with pytest.raises(OutOfOrder, match="still open"):
        reported.sent()
    run_pieces()
    with pytest.raises(OutOfOrder, match="needs a report"):
        reported.sent()
    second = reported.report()
    with pytest.raises(OutOfOrder, match="newer report"):
        agree(reported, 1)
    agree(reported, 2)
    assert (second.net, reported.signed().issued.gross) == (36_000_00, 43_200_00)
    assert [each.amount for each in reported.period.reports.first().hours] == [12_000_00, 0, 12_000_00]


def test_a_changed_allotment_asks_first_and_withdraws_an_open_act(reported):
    agree(reported)
    act, pages = reported.sent(), pages_as(reported.staff.settler)
    table = {"pasted": f"unit,service,date,hour,volume_mw,price\nH1,fcr,{DAY},10,12,900"}
    question = pages.post(reverse("monitoring-allot"), table)
    assert ("withdraws act" in question.text, reported.position.net) == (True, 24_000_00)
    pages.post(reverse("monitoring-allot"), table | consent_in(question))
    act.refresh_from_db()
    assert (act.state, reported.position.net, list(running_terms())) == ("withdrawn", 22_800_00, ["report"])


def test_a_change_after_a_signed_act_is_held_back_at_once_and_asked_back_only_by_a_correcting_act(reported):
    agree(reported)
    act = reported.signed()
    send_invoice(act=act, number="1", **by(reported.admin))
    register_tax_invoice(act=act, number="1", registered_date=date(2027, 1, 21), **by(reported.admin))
    assert running_terms() == {"pay": kyiv("2027-01-29 00:00")}
    pay(reported, reported.period, 20_000_00)
    reported.send(hour_of(10, follows=False), replaces=True, actor=reported.staff.dispatcher)
    account = reported.account
    assert (account.stage, account.payable, account.withheld, account.overpaid) == (
        "correction",
        0,
        8_800_00,
        0,
    )
    reported.agreed()
    assert reported.signed().issued.difference.gross == -14_400_00
    assert (reported.account.overpaid, reported.period.needs_correction) == (5_600_00, False)


def test_a_change_that_is_undone_leaves_the_report_and_the_act_standing(reported):
    agree(reported)
    reported.signed()
    reported.rate(droop=Decimal(10))
    assert (reported.position.net, reported.period.uncontested_gross) == (0, 0)
    reported.rate()
    period = reported.period
    assert (period.needs_correction, period.uncontested_gross, "report" in running_terms()) == (
        False,
        None,
        False,
    )


def test_no_act_is_issued_while_a_change_is_being_judged(reported):
    agree(reported)
    rate_block(unit=reported.unit, block="G1", **RATING, **by(reported.staff.administrator))
    with pytest.raises(OutOfOrder, match="still being judged"):
        reported.sent()


def test_a_new_rate_of_vat_needs_a_correcting_act_and_no_new_report(reported):
    agree(reported)
    reported.signed()
    set_rate(
        kind="vat", first_date=date(2027, 1, 1), value=Decimal(10), source="Law", **by(reported.staff.settler)
    )
    assert reported.sent().issued.totals == (24_000_00, 2_400_00, 26_400_00)


def test_a_penalty_is_reported_and_goes_to_account_a_d_by_its_own_act_without_vat(reported, settle):
    def charge(amount):
        enter_penalty(
            period=reported.period, unit="H1", amount=amount, reason="Hour 11", **by(reported.staff.settler)
        )

    agree(reported)
    pay_act, case = reported.sent(), reported.period.penalty_case
    charge(7_000_00)
    charge(-2_000_00)
    with pytest.raises(BadInput, match="more than"):
        charge(-5_000_01)
    with pytest.raises(OutOfOrder, match="needs a report"):
        reported.sent(case)
    reported.agreed()
    statement = reported.signed(case).issued.statement.read()
    pay(reported, case, 1_000_00)
    pay_act.refresh_from_db()
    assert (pay_act.state, settle(statement)[1]["gross"]) == ("sent", "5000.00")
    sums = api_as(reported.staff.settler).get(reverse("api-monitoring-account")).json()
    assert sums == {"charged": "5000.00", "received": "1000.00", "receivable": "4000.00"}


def test_a_decade_that_earned_nothing_needs_no_act(plant):
    plant.allot(12)
    plant.decide(12, is_provided=False)
    plant.agreed()
    assert (running_terms(), plant.period.is_void) == ({}, True)


def test_settle_recalculates_an_acts_statement_and_names_its_faults(reported, settle):
    agree(reported)
    statement = json.loads(reported.sent().issued.statement.read())
    assert [settle(statement)[1][key] for key in ("net", "vat", "gross")] == [
        "24000.00",
        "4800.00",
        "28800.00",
    ]
    first, _failed, decided = statement["hours"]
    status, _result, error = settle(
        statement | {"hours": [first, first, decided | {"decided_provided": None, "date": "2027-01-21"}]}
    )
    assert (
        status,
        [words in error for words in ("given twice", "decided_provided", "outside the decade")],
    ) == (2, [True] * 3)


def test_the_reports_files_hold_its_hours_as_they_stood_and_keep_the_three_kinds_of_rule_apart(reported):
    reported.allot(10, price=1)
    api, report = api_as(reported.admin), reported.period.reports.get()
    pdf, xlsx = (
        api.get(reverse(f"api-monitoring-report-{kind}", args=[report.pk])).getvalue()
        for kind in ("pdf", "xlsx")
    )
    printed = " ".join(" ".join(page.extract_text() for page in PdfReader(BytesIO(pdf)).pages).split())
    assert [
        words
        for words in ("24 000,00", "The link was down", "Текст Правил", "лумачення", "Реконструкція")
        if words not in printed
    ] == []
    book = openpyxl.load_workbook(BytesIO(xlsx))
    assert [row[10] for row in book["Години"].values][1:] == [12000, 0, 12000]
    assert (
        list(book["Телеметрія"].values)[1][-1] == reported.unit.deliveries.get().recordings.get().file.sha256
    )
