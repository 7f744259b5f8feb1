import csv
from datetime import date
from io import BytesIO

import openpyxl
from django.db.models import Sum
from pypdf import PdfReader

from billing.invoices.services import replace_invoice
from billing.ledger.models import Posting
from billing.payments.services import record_payment, record_refund, reverse_payment
from billing.payments.unallocated import keep_unallocated
from billing.signing.services import refuse_act
from tests.settlement.flow import GROSS, go, new_price
from tests.support.cast import api_as, pages_as
from tests.support.pdfs import sound

JANUARY, FEBRUARY = (
    {"since": "2027-01-01", "until": "2027-01-31"},
    {"since": "2027-02-01", "until": "2027-02-10"},
)


def results(user, route, **query):
    return api_as(user).get(f"/api/v1/{route}", query).json()["results"]


def aged(sums):
    return {name: amount for name, amount in sums.items() if amount != "0.00" and name != "total"}


def test_januarys_report_does_not_count_a_payment_made_in_february(billed, clock):
    billed.pay(28_96)
    go(clock, "2027-02-10 10:00")
    billed.pay(GROSS - 28_96, "2")

    def money(**query):
        [row] = results(billed.settler, "reports/balances/", **query)
        return [row["money"][name] for name in ("owed", "paid", "outstanding", "overdue")]

    assert money(**JANUARY) == ["183828.96", "28.96", "183800.00", "183800.00"]
    assert money(as_of="2027-01-28") == ["183828.96", "28.96", "183800.00", "0.00"]
    assert money(as_of="2027-01-20") == ["0.00"] * 4
    assert money() == money(**JANUARY, as_of="2027-02-10") == ["183828.96", "183828.96", "0.00", "0.00"]
    assert "183,800.00" in pages_as(billed.settler).get("/reports/", JANUARY).text


def test_balances_are_aged_in_both_directions_as_they_stood(billed, month, clock, beta):
    go(clock, "2027-03-01 10:00")
    month.pay(1200_00)

    def owed(day):
        [row] = results(billed.provider.admin, "balances/", as_of=day)
        return aged(row["operator_owes"]), aged(row["company_owes"]), row["balance"]

    assert owed("2027-01-26") == ({"not_overdue": "183828.96"}, {"days_1_30": "1200.00"}, "-182628.96")
    assert owed("2027-02-27") == ({"days_1_30": "183828.96"}, {"days_31_60": "1200.00"}, "-182628.96")
    assert owed("2027-03-01") == ({"days_31_60": "183828.96"}, {}, "-183828.96")
    assert api_as(billed.settler).get("/api/v1/balances/", {"as_of": "2027-03-02"}).status_code == 400
    assert results(beta.admin, "balances/") == results(beta.admin, "balances/interest/", **JANUARY) == []
    for route in ("balances/", "balances/reconciliation/", "balances/interest/", "journal.csv", "desk/"):
        assert (
            api_as(beta.admin).get(f"/api/v1/{route}", JANUARY | {"company": billed.provider.pk}).status_code
            == 404
        )


def test_what_a_correction_would_take_away_is_neither_overdue_nor_bears_interest(billed, clock):
    go(clock, "2027-01-29 10:00")
    new_price(billed, 3100_00)  # 105 MWh earn 100.00 less each: 12,600.00 with VAT.
    [row] = results(billed.settler, "balances/")
    assert aged(row["operator_owes"]) == {"not_overdue": "12600.00", "days_1_30": "171228.96"}
    [late] = results(billed.settler, "balances/interest/", **JANUARY)
    assert (late["days"], late["interest"]) == (1, "14.07")


def test_interest_includes_the_delay_before_a_new_invoice_started_the_term_again(billed, clock):
    go(clock, "2027-02-03 10:00")
    billed.provider.iban = "UA903052992990004149123456789"
    billed.provider.save()
    [act] = billed.account.acts
    replace_invoice(act=act, number="8", reason="A new account", **billed.accountant)
    go(clock, "2027-02-15 10:00")
    billed.pay(GROSS)
    [late] = results(billed.settler, "balances/interest/", since="2027-01-01", until="2027-12-31")
    # 183,828.96 · 3 % / 365 is 15.109 a day: 29 January to 2 February, and 11 to 14 February.
    assert [(each["days"], each["interest"]) for each in late["accruals"]] == [(5, "75.55"), (4, "60.44")]
    assert billed.account.acts[0].accrued_days_late == 5
    assert "135.99" in pages_as(billed.provider.admin).get("/billing/balances/interest/").text


def test_a_refund_ahead_of_its_correction_makes_nothing_overdue_in_the_past(billed, clock):
    billed.pay(GROSS)
    today = go(clock, "2027-02-01 10:00").date()
    new_price(billed, 3100_00)
    record_refund(case=billed.settlement, amount=12600_00, paid_date=today, reference="R", **billed.officer)
    go(clock, "2027-02-05 10:00")
    [row] = results(billed.settler, "balances/", as_of="2027-02-02")
    assert aged(row["operator_owes"]) == {"not_overdue": "12600.00"}


def test_a_payment_that_is_reversed_was_never_made_in_time(billed, clock):
    wrong = billed.pay(GROSS)
    go(clock, "2027-02-05 10:00")
    reverse_payment(payment=wrong, reason="Another act's", **billed.officer)
    [row] = results(billed.settler, "balances/", as_of="2027-02-02")
    assert aged(row["operator_owes"]) == {"days_1_30": "183828.96"}


def test_the_journal_has_no_invoice_of_an_act_that_was_refused(ready):
    act = ready.bill(ready.submit())
    refuse_act(act=act, defects=["Wrong"], **ready.officer)
    assert (
        b"invoice"
        not in api_as(ready.settler).get("/api/v1/journal.csv", JANUARY).getvalue().partition(b"\n")[2]
    )


def busy_february(billed, month, clock):
    """A slip and its reversal, 1,000.00 sent ahead and partly allocated, and a month corrected down by 120.00."""
    go(clock, "2027-02-02 10:00")
    slip = billed.pay(5_00, "=slip")
    ahead = keep_unallocated(
        company=billed.provider, amount=-1000_00, day=date(2027, 2, 1), reference="Ahead", **billed.officer
    )
    go(clock, "2027-02-10 10:00")
    reverse_payment(payment=slip, reason="A slip", **billed.officer)
    record_payment(
        case=billed.settlement,
        amount=600_00,
        paid_date=date(2027, 2, 3),
        reference="A",
        out_of=ahead,
        **billed.officer,
    )
    month.sign(900_00)


def test_a_reconciliation_act_runs_from_the_opening_to_the_closing_balance(billed, month, clock):
    busy_february(billed, month, clock)
    found = api_as(billed.provider.admin).get("/api/v1/balances/reconciliation/", FEBRUARY).json()
    assert (found["opening"], found["closing"]) == ("-182628.96", "-181748.96")
    assert [(line["date"][5:], line["document"], line["amount"]) for line in found["lines"]] == [
        ("02-01", "unallocated", "1000.00"),
        ("02-02", "payment", "5.00"),
        ("02-02", "reversal", "-5.00"),
        ("02-10", "correction", "-120.00"),
    ]
    assert results(billed.settler, "balances/")[0]["balance"] == found["closing"]

    query = FEBRUARY | {"company": billed.provider.pk, "pdf": 1}
    pdf = sound(pages_as(billed.settler).get("/billing/balances/reconciliation/", query).getvalue())
    text = " ".join(" ".join(page.extract_text() for page in PdfReader(BytesIO(pdf)).pages).split())
    assert (
        "на користь Alpha становить 181 748,96 грн (Сто вісімдесят одна тисяча сімсот сорок вісім гривень 96 копійок)"
        in text
    )
    assert "Від ОСП Chair of the board The Chair" in text


def test_a_period_that_cannot_be_reconciled_is_named(billed):
    api, own = api_as(billed.settler), {"company": billed.provider.pk, "until": "2027-01-21"}
    asked = [JANUARY, own | JANUARY, own | {"since": "2025-01-01"}, own | {"since": "2027-02-01"}]
    faults = [
        api.get("/api/v1/balances/reconciliation/act.pdf", each).json()["error"]["faults"] for each in asked
    ]
    assert [fault["field"] for [fault] in faults] == ["company", "until", "since", "until"]


def test_the_journal_has_every_document_and_adds_up_to_the_ledger(billed, month, clock, beta):
    busy_february(billed, month, clock)
    period = JANUARY | {"until": "2027-02-10"}

    def read(user):
        return list(
            csv.DictReader(api_as(user).get("/api/v1/journal.csv", period).getvalue().decode().splitlines())
        )

    rows = read(billed.provider.admin)
    assert ",".join(rows[0]) == (
        "format,id,type,date,number,company_edrpou,company_name,company_vat_number,contract,kind,period_start,"
        "period_end,payer,act_number,net,vat,gross,through,balance_change,replaces,recorded_on,counter_net,counter_vat"
    )
    assert [(row["type"], row["payer"], row["vat"], row["gross"], row["balance_change"]) for row in rows] == [
        ("act", "company", "200.00", "1200.00", "1200.00"),
        ("act", "operator", "30638.16", "183828.96", "-183828.96"),
        ("invoice", "operator", "30638.16", "183828.96", "0.00"),
        ("tax_invoice", "operator", "", "", "0.00"),
        ("unallocated", "operator", "", "1000.00", "1000.00"),
        ("payment", "operator", "", "5.00", "5.00"),
        ("reversal", "operator", "", "-5.00", "-5.00"),
        ("payment", "operator", "", "600.00", "0.00"),
        ("correction", "company", "-20.00", "-120.00", "-120.00"),
    ]
    assert (rows[5]["number"], rows[6]["replaces"]) == ("'=slip", rows[5]["id"])
    booked = Posting.objects.filter(book__in=["company", "unallocated"]).aggregate(sum=Sum("amount"))["sum"]
    assert sum(int(row["balance_change"].replace(".", "")) for row in rows) == booked
    assert read(beta.admin) == []

    file = pages_as(billed.settler).get("/billing/balances/journal/", period | {"file": "xlsx"}).getvalue()
    cells = list(openpyxl.load_workbook(BytesIO(file)).active.values)
    assert (cells[0], len(cells)) == (tuple(rows[0]), 10)
    assert (cells[2][3].date(), cells[2][5], cells[2][16]) == (
        date(2027, 1, 21),
        billed.provider.edrpou,
        183828.96,
    )


def test_the_journal_shows_a_vat_adjustment(billed):
    new_price(billed, 3100_00)
    act, api = billed.sign(), api_as(billed.provider.admin)
    api.post(f"/api/v1/acts/{act.pk}/vat-adjustment/", {"number": "3", "registered_date": "2027-01-21"})
    *_rest, last = csv.DictReader(api.get("/api/v1/journal.csv", JANUARY).getvalue().decode().splitlines())
    assert (last["type"], last["number"], last["vat"]) == ("vat_adjustment", "3", "-2100.00")
