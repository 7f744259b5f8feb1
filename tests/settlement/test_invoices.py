"""Replacing a mistaken invoice or tax invoice. The first ones are of Thursday 21 January."""

from datetime import date

import pytest
from django.utils import timezone

from billing.acts.models import Act
from billing.invoices import services as invoicing
from billing.invoices import tax
from billing.rules.debts import invoice_date
from core.audit.models import AuditEntry
from core.deadlines.sweep import sweep
from tests.settlement.flow import GROSS, refused, tasks_of, told
from tests.support.cast import api_as, kyiv, pages_as

FIRST_TERM = {"act.payment": kyiv("2027-01-29 00:00")}


def new_invoice(flow, act, number="8", reason="A wrong number"):
    return invoicing.replace_invoice(act=act, number=number, reason=reason, **flow.accountant)


def new_tax_invoice(flow, act, day, number="9001"):
    tax.replace_tax_invoice(act=act, number=number, registered_date=day, reason="A slip", **flow.accountant)


def test_a_renumbered_invoice_leaves_the_term_the_debt_and_the_old_invoice(ready, clock):
    act = ready.bill()
    old_pdf = act.invoice.pdf.read()
    ready.pay(100_000_00)
    clock.move_to(kyiv("2027-01-25 11:00"))
    body = {"number": "8", "reason": "A wrong number"}
    answer = api_as(ready.provider.admin).post(f"/api/v1/acts/{act.pk}/invoice/replace/", body).json()
    shown = [*answer["replaced_invoices"], answer["invoice"]]
    assert [(each["number"], each["date"], each["totals"]["gross"], each["reason"]) for each in shown] == [
        ("7", "2027-01-21", "183828.96", ""),
        ("8", "2027-01-25", "183828.96", "A wrong number"),
    ]
    assert tasks_of(ready.settler) == FIRST_TERM
    assert (ready.account.payable, told(ready.settler, "payment.invoice_replaced")) == (GROSS - 100_000_00, 1)
    assert act.replaced_invoices[0].pdf.read() == old_pdf
    assert "Замінює рахунок № 7 від" in act.invoice.pdf.read().decode()
    assert "№ 7 → № 8 · A wrong number" in pages_as(ready.settler).get(act.get_absolute_url()).text


def move_bank(flow):
    flow.provider.iban = "UA903052992990004149123456789"
    flow.provider.save()
    return Act.objects.get()


def test_renumbering_an_invoice_erases_no_delay(ready, clock):
    act = ready.bill()
    clock.move_to(kyiv("2027-03-01 10:00"))
    new_invoice(ready, act, "7a")
    assert (ready.account.overdue, ready.account.stage, tasks_of(ready.settler)) == (
        GROSS,
        "overdue",
        FIRST_TERM,
    )


@pytest.mark.parametrize(
    ("day", "due", "days_late"), [("01-25", "02-02", 0), ("02-01", "02-09", 3)], ids=["in time", "overdue"]
)
def test_a_new_bank_account_starts_the_term_again_and_accrued_delay_stays(ready, clock, day, due, days_late):
    """The first term's last day is the 28th, so by 1 February three whole days are lost."""
    ready.bill()
    clock.move_to(kyiv(f"2027-{day} 11:00"))
    new_invoice(ready, move_bank(ready), "7")
    sweep(now=timezone.now())
    assert (tasks_of(ready.settler), ready.account.overdue) == ({"act.payment": kyiv(f"2027-{due} 00:00")}, 0)
    assert Act.objects.get().accrued_days_late == days_late
    assert AuditEntry.objects.filter(event="act.payment.overdue").count() == bool(days_late)


def test_only_a_new_account_or_a_larger_sum_moves_the_invoices_date():
    first, second, third = (date(2027, 1, day) for day in (21, 25, 27))
    assert invoice_date([(first, "UA1", 100), (second, "UA1", 90)]) == first
    assert invoice_date([(first, "UA1", 100), (second, "UA1", 101), (third, "UA1", 101)]) == second
    assert invoice_date([(first, "UA1", 100), (second, "UA1", 100), (third, "UA2", 100)]) == third


def test_replacing_on_a_paid_act_brings_back_no_debt_or_term(ready, clock):
    act = ready.bill()
    ready.pay(GROSS)
    clock.move_to(kyiv("2027-02-03 11:00"))
    new_invoice(ready, act)
    new_tax_invoice(ready, act, date(2027, 2, 2))
    assert (ready.account.stage, tasks_of(ready.settler)) == ("paid", {})


def test_a_new_invoice_after_a_correction_downwards_asks_for_the_lower_sum(ready):
    act = ready.bill()
    ready.meter(70, 30)
    correcting = ready.sign()
    invoice = new_invoice(ready, act, "7")
    assert invoice.gross == GROSS - 17_507_52
    assert f"у редакції Коригувального акта № {correcting.issued.number}" in invoice.pdf.read().decode()
    assert ">95.000000<" in invoice.pdf.read().decode()


def test_the_invoice_of_a_correction_upwards_names_its_act_and_the_added_volume(ready):
    first = ready.bill()
    ready.meter(90, 30)
    second = ready.sign()
    text = ready.invoice(second).pdf.read().decode()
    assert f"до Коригувального акта № {second.issued.number}" in text
    assert f"різниця щодо Акта № {first.issued.number}" in text
    assert ">10.000000<" in text


def test_a_new_bank_account_is_reason_enough_for_a_new_invoice(ready):
    act = ready.bill()
    assert refused(new_invoice, ready, act, "7").code == "unchanged"
    invoice = new_invoice(ready, move_bank(ready), "7")
    assert ready.provider.iban in invoice.pdf.read().decode()


@pytest.mark.parametrize(
    ("day", "term"),
    [(date(2027, 1, 28), FIRST_TERM), (date(2027, 1, 29), {"act.payment": kyiv("2027-02-06 00:00")})],
    ids=["within the term", "after it"],
)
def test_a_tax_invoices_true_date_moves_the_term_as_a_first_one_would(ready, clock, day, term):
    act = ready.bill()
    clock.move_to(kyiv("2027-01-29 11:00"))
    typed = {"number": "9002", "registered_date": day, "reason": "A slip", "confirmed": "1"}
    client = pages_as(ready.provider.admin)
    page = client.post(f"/acts/{act.pk}/tax-invoice/replace/", typed, follow=True).text
    assert "№ 9001 → № 9002 · A slip" in page
    assert (tasks_of(ready.settler), act.tax_invoices.count()) == (term, 2)


def test_an_earlier_date_does_not_make_the_operator_late_after_the_fact(ready, clock):
    act = ready.sign()
    ready.invoice(act)
    clock.move_to(kyiv("2027-02-03 11:00"))
    ready.register(act)
    new_tax_invoice(ready, act, date(2027, 1, 22))
    assert tasks_of(ready.settler) == {"act.payment": kyiv("2027-02-11 00:00")}


def test_a_replacement_needs_something_to_replace_a_change_and_a_reason(ready):
    act, today = ready.submit(), date(2027, 1, 21)
    assert refused(new_invoice, ready, act).code == "nothing_to_replace"
    assert refused(new_tax_invoice, ready, act, today).code == "nothing_to_replace"
    ready.bill(act)
    assert refused(new_tax_invoice, ready, act, today).code == "unchanged"
    assert refused(new_invoice, ready, act, reason=" ").faults[0].field == "reason"
    new_invoice(ready, act)
    assert (act.invoice.number, act.payment_deadline) == ("8", None)


def test_of_two_people_who_replace_the_same_invoice_the_second_is_refused(ready):
    act = ready.bill()
    as_read_earlier = Act.objects.prefetch_related("invoices").get()
    new_invoice(ready, act)
    assert refused(new_invoice, ready, as_read_earlier, "9").code == "already_invoiced"
