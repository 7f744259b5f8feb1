"""Both acts, their payment, corrections and account A-I."""

from datetime import date
from io import BytesIO

import openpyxl
import pytest
from django.urls import reverse
from django.utils import timezone
from pypdf import PdfReader

from billing.cases.terms import remind
from billing.payments.events import REFUND, SEND_INVOICE_ALONE, SEND_INVOICES
from billing.signing.services import dispute_act, submit_act
from core.audit.models import AuditEntry
from core.deadlines.services import running
from core.deadlines.sweep import sweep
from core.rules.refusals import OutOfOrder
from core.systems.models import Switch
from curtailment.claims.adjusting import waive_penalty
from curtailment.dispatch.services import cancel_command, change_command, record_failure
from curtailment.units.services import set_tariff
from tests.billing.market_kind import on_paper
from tests.curtailment.cases import ELEVEN, HEADINGS, HOUR, Producer, by, hours, running_terms
from tests.support.cast import api_as, kyiv, pages_as

INVOICING = (SEND_INVOICES, SEND_INVOICE_ALONE)


def test_settle_recalculates_either_act_from_its_pdf_and_the_annex_names_the_reconstructions(metered, settle):
    metered.accepted()
    expected = [("42000.00", "8400.00", "50400.00"), ("44100.00", "0.00", "44100.00")]
    for case, totals in zip(metered.month.cases, expected, strict=True):
        pdf = metered.sent(case).issued.pdf.read()
        status, result, _error = settle(pdf)
        assert (status, tuple(result["act"].values())) == (0, totals)
        assert PdfReader(BytesIO(pdf)).pages[-1].extract_text().count("Реконструкція") == 2


@pytest.mark.usefixtures("quick_pdfs")
class TestTheWorkflow:
    def test_compensation_needs_an_accepted_claim(self, metered):
        metered.claim()
        with pytest.raises(OutOfOrder, match="accepted claim"):
            metered.sent(metered.month)

    def test_the_page_that_issues_an_act_doubts_unchecked_metering_and_denies_vat_only_to_a_non_payer(
        self, metered
    ):
        def remarks(case):
            text = pages_as(metered.staff.settler).get(reverse("act-correct", args=[case.pk])).text
            return "No accepted claim bears out" in text, "No VAT is charged" in text

        assert remarks(metered.month.penalty_case) == (True, False)
        metered.accepted()
        assert remarks(metered.month) == (False, False)
        metered.company.vat_number = ""
        metered.company.save()
        assert remarks(metered.month) == (False, True)

    def test_a_producer_that_does_nothing_is_charged_all_the_same(self, sunny, clock):
        sunny.order()
        clock.move_to(kyiv("2027-06-09 10:00"))
        sunny.meter(actor=sunny.staff.settler)
        act = sunny.sent(sunny.month.penalty_case)
        sunny.meter(HEADINGS + hours("S1", ELEVEN, 950, reference="INV-1"))  # the act doesn't rest on it
        with pytest.raises(OutOfOrder, match="is open"):
            sunny.meter(HEADINGS + hours("S2", ELEVEN, 0, 0))
        clock.move_to(kyiv("2027-06-19 00:00"))  # silent on the 10th and 11th, then 5 working days
        sweep(now=timezone.now())
        act.refresh_from_db()
        assert (act.is_tacit, sunny.account(act.case).overdue) == (True, 44_100_00)
        sunny.meter(HEADINGS + hours("S2", ELEVEN, 0, 0))
        assert sunny.account(act.case).outstanding == 44_100_00

    def test_both_are_paid_and_the_account_stands_as_of_any_date(self, metered, clock):
        metered.accepted()
        api = api_as(metered.staff.settler)
        api.post(
            reverse("api-curtailment-funding"),
            {"date": "2027-06-01", "amount": "1000.00", "reference": "June"},
        )
        acts = [metered.signed(case) for case in metered.month.cases]
        for act in acts:
            assert '10.500000</td><td class="num">4,000.00' in metered.invoice(act).pdf.read().decode()
        clock.move_to(kyiv("2027-06-04 10:00"))
        metered.pay(acts[0].case, 50_400_00)
        metered.pay(acts[1].case, 4_100_00)

        def standing(day):
            found = api.get(reverse("api-curtailment-account"), {"date": day}).json()
            return found["balance"], found["payable"], found["receivable"]

        assert [standing(f"2027-06-0{day}") for day in (1, 2, 4)] == [
            ("1000.00", "0.00", "0.00"),
            ("3100.00", "50400.00", "44100.00"),
            ("3100.00", "0.00", "40000.00"),
        ]
        assert running_terms().keys() == {"penalty"}
        for user in (metered.admin, metered.staff.settler):
            for each in (*acts, *metered.month.cases, metered.units[0], "/"):
                address = each if isinstance(each, str) else each.get_absolute_url()
                assert pages_as(user).get(address).status_code == 200

    def test_only_the_compensation_asks_for_a_tax_invoice(self, metered):
        metered.accepted()
        acts = [metered.signed(case) for case in metered.month.cases]
        tasks = [[str(each.term.title) for each in running(act, *INVOICING)] for act in acts]
        assert tasks == [["Send the invoice and register the tax invoice"], ["Send the invoice"]]
        to_do = pages_as(metered.admin).get("/").text
        assert all(f"{act.case.kind.title} · {act}" in to_do for act in acts)

    def test_no_term_of_a_plain_case_or_an_act_runs_while_their_system_is_off(self, metered):
        act = metered.sent(metered.month.penalty_case)
        Switch.objects.update(is_on=False)
        for subject in (act, act.case):
            assert remind(REFUND, subject=subject, case=act.case, now=timezone.now()).fire_at is None

    def test_a_waiver_withdraws_only_the_open_penalty_act_and_can_be_taken_back(self, metered):
        metered.accepted()
        acts = [metered.sent(case) for case in metered.month.cases]
        api, address = (
            api_as(metered.staff.settler),
            reverse("api-green-waiver", args=[metered.commands[1].pk]),
        )
        assert api.post(address, {"reason": "Our link failed"})["Rezerv-Warnings"] == "withdraws_act"
        assert [metered.account(act.case).stage for act in acts] == ["sent", "no_awards"]
        assert running_terms().keys() == {"act_review"}
        api.post(address, {"reason": "It was theirs", "is_waived": False})
        assert "new_act" in running_terms()
        assert metered.sent(acts[1].case).issued.gross == 44_100_00

    def test_a_waiver_after_payment_is_corrected_and_refunded(self, metered, settle):
        metered.accepted()
        case = metered.signed(metered.month.penalty_case).case
        metered.pay(case, 44_100_00)
        waive_penalty(command=metered.commands[1], reason="Our link failed", **by(metered.staff.settler))
        correction = metered.signed(case).issued
        assert (correction.difference.gross, metered.account(case).overpaid) == (-44_100_00, 44_100_00)
        assert settle(correction.statement.read())[1]["difference"]["gross"] == "-44100.00"

    def test_a_tariff_counts_from_its_day_and_a_later_one_corrects_the_act(self, metered):
        metered.accepted()
        metered.signed(metered.month)
        tariff = {"unit": metered.units[0], "price": 4100_00, **by(metered.staff.settler)}
        set_tariff(first_date=date(2027, 5, 10), **tariff)
        assert not metered.month.needs_correction
        set_tariff(first_date=date(2027, 5, 9), **tariff)
        assert "new_act" in running_terms()
        assert metered.signed(metered.month).issued.difference == (1050_00, 210_00, 1260_00)
        assert not metered.month.needs_correction

    @pytest.mark.parametrize(
        ("step", "change"), [(cancel_command, {}), (change_command, {"force_majeure": True})]
    )
    def test_a_command_that_earns_nothing_after_all_stops_the_payment_at_once(self, metered, step, change):
        metered.accepted()
        metered.invoice(metered.signed(metered.month))
        step(command=metered.commands[0], reason="A slip", **change, **by(metered.staff.dispatcher))
        account = metered.account(metered.month)
        assert (account.stage, account.payable, account.withheld) == ("correction", 0, 50_400_00)

    def test_only_a_party_in_a_dispute_is_given_others_commands_of_its_own_days(self, metered):
        windy = Producer(metered.staff, "Windy", ["W1"])
        [theirs] = windy.order(limit=1000, note="Call their director")
        record_failure(command=theirs, cause="No link", failed_at=ELEVEN, **by(metered.staff.dispatcher))
        windy.order(ELEVEN + 24 * HOUR)
        api, address = api_as(metered.staff.settler), reverse("api-green-disclosure", args=[metered.month.pk])
        act = metered.sent(metered.month.penalty_case)
        assert api.post(address, {"reason": "Letter 7"}).json()["error"]["code"] == "no_dispute"
        dispute_act(act=act, defects=["Others were not ordered down"], **by(metered.admin))
        file = api.post(address, {"reason": "Letter 7"}).json()["url"]
        sheet = openpyxl.load_workbook(BytesIO(api_as(metered.admin).get(file).getvalue())).active
        rows = [(row[3], row[6], row[9] or "") for row in sheet.iter_rows(min_row=2, values_only=True)]
        assert rows == [("S1", 2000, ""), ("S2", 2000, ""), ("W1", 1, "")]
        assert api_as(windy.admin).get(file).status_code == 404
        assert AuditEntry.objects.get(event="curtailment.log_disclosed").reason == "Letter 7"
        stored = metered.month.disclosures.get().file.get_absolute_url()
        assert pages_as(metered.admin).get(stored).status_code == 404
        submit_act(act=act, proof=on_paper(), **by(metered.admin))
        assert api_as(metered.admin).get(file).json()["error"]["code"] == "no_dispute"
        assert AuditEntry.objects.get(event="curtailment.log_taken").actor == metered.admin
