import re
from io import BytesIO

import openpyxl
import pytest
from playwright.sync_api import expect

from billing.acts.models import Act
from billing.invoices import services as invoicing
from billing.orders.models import PaymentOrder
from tests.bank.files import THEIR_IBAN, Row, camt, privat
from tests.settlement.flow import GROSS, new_price
from tests.support.browser import assert_accessible
from tests.support.cast import pages_as


def download(desk, order, extension):
    answer = desk.api.get(f"/api/v1/payment-orders/{order['id']}/order.{extension}")
    return b"".join(answer.streaming_content) if answer.streaming else answer.json()["error"]["code"]


def test_an_order_pays_the_invoice_and_its_debt_cant_be_ordered_again_until_it_is_cancelled(desk):
    order = desk.order()
    [line] = order["lines"]
    purpose = (
        f"Оплата за ДП РЗ, акт № {desk.act.issued.number}, рах. № 7, у т.ч. ПДВ 30638,16 грн. RZ00001-001"
    )
    assert (line["amount"], line["iban"], line["purpose"]) == ("183828.96", desk.act.invoice.iban, purpose)
    assert b"<EndToEndId>RZ00001-001</EndToEndId>" in download(desk, order, "xml")
    row = list(openpyxl.load_workbook(BytesIO(download(desk, order, "xlsx"))).active.values)[1]
    assert (row[0], row[-2:]) == ("RZ00001-001", (183828.96, purpose))
    assert desk.flow.account.paid == 0

    assert desk.order()["error"]["code"] == "already_ordered"
    assert desk.post(f"payment-orders/{order['id']}/cancel/", reason="Rejected")["state"] == "cancelled"
    assert download(desk, order, "csv") == "order_closed"
    second = desk.order()

    # The bank pays both after all.
    shown = desk.upload(privat(desk.row_for(line), desk.row_for(second["lines"][0])))
    assert [each["certainty"] for each in shown["proposals"]] == ["doubtful", "doubtful"]
    desk.post(f"bank-statements/{shown['id']}/book/")
    assert (desk.flow.account.paid, desk.unallocated()) == (GROSS, ["-183828.96"])
    assert desk.order()["error"]["code"] == "nothing_payable"


def test_parts_are_ordered_up_to_the_debt_whether_typed_or_confirmed_and_their_vat_adds_up(desk):
    first = desk.order(funds="1000.03")
    second = desk.order(funds="1000.03")
    assert [each["code"] for each in second["warnings"]] == ["already_ordered"]
    desk.flow.pay(1000_03, "RZ00001-001")
    assert desk.states(first) + desk.states(second) == ["recorded", "waiting"]
    desk.book(desk.row_for(first["lines"][0]))
    assert desk.states(first) + desk.states(second) == ["paid", "waiting"]

    rest = desk.order()
    assert rest["total"] == "181828.90"
    purposes = [each["lines"][0]["purpose"] for each in (first, second, rest)]
    assert sum(int("".join(re.search(r"ПДВ (\d+),(\d\d)", each).groups())) for each in purposes) == 30_638_16


def test_a_debt_that_has_changed_is_neither_ordered_from_an_old_page_nor_sent(desk):
    pages = pages_as(desk.flow.settler)
    [(_debt, value, _is_ticked)] = pages.get("/billing/orders/new/").context["form"].rows()
    form = {"cases": value, "date": "2027-01-21", "funds": "180 000,00"}
    assert pages.post("/billing/orders/new/", form).status_code == 302
    assert "has changed since you opened the page" in pages.post("/billing/orders/new/", form).text

    new_price(desk.flow, 3100_00)
    assert download(desk, {"id": PaymentOrder.objects.get().pk}, "xml") == "debt_changed"


def test_orders_that_together_exceed_a_lowered_debt_arent_sent(desk):
    first, second = desk.order(funds="100000.00"), desk.order()
    new_price(desk.flow, 3100_00)
    assert [download(desk, each, "xml") for each in (first, second)] == ["debt_changed"] * 2
    desk.post(f"payment-orders/{second['id']}/cancel/", reason="Too much")
    assert b"100000.00" in download(desk, first, "xml")


def test_an_order_isnt_sent_to_the_account_of_a_replaced_invoice(desk):
    order = desk.order()
    desk.flow.provider.iban = THEIR_IBAN
    desk.flow.provider.save()
    invoicing.replace_invoice(act=Act.objects.get(), number="8", reason="New account", **desk.flow.accountant)
    assert download(desk, order, "xml") == "account_changed"


def test_an_order_of_one_line_is_known_by_its_number_alone_and_so_is_its_return(desk):
    def by_number(row):
        return camt(row, inside=lambda row: "<Btch><PmtInfId>RZ00001</PmtInfId></Btch>")

    order = desk.order()
    desk.book(desk.row(-GROSS), write=by_number)
    assert (desk.states(order), desk.flow.account.paid) == (["paid"], GROSS)
    desk.book(desk.row(GROSS, is_reversal=True), write=by_number)
    assert (desk.states(order), desk.flow.account.paid) == (["returned"], 0)


def test_a_changed_account_is_flagged_and_left_unticked(desk):
    desk.flow.provider.iban = THEIR_IBAN
    desk.flow.provider.save()
    page = pages_as(desk.flow.settler).get(f"/billing/orders/new/?case={desk.flow.settlement.pk}&case=none")
    [(debt, _value, is_ticked)] = page.context["form"].rows()
    assert ([flag.code for flag in debt.flags], is_ticked) == (["account_changed"], False)
    assert "nothing to pay there now: 1" in page.text


def test_short_funds_are_shared_and_the_banks_one_total_confirms_every_line(two):
    desk, beta = two
    order = desk.order(desk.flow, beta, funds="100000.00")
    # Alpha is owed for 105 MWh and Beta for 10, at one price.
    assert [line["amount"] for line in order["lines"]] == ["91304.35", "8695.65"]

    total = desk.row(-100_000_00)
    desk.book(
        total, write=lambda row: camt(row, inside=lambda row: "<Btch><PmtInfId>RZ00001</PmtInfId></Btch>")
    )
    desk.book(*map(desk.row_for, order["lines"]), write=privat)
    assert (desk.states(order), desk.unallocated()) == (["paid", "paid"], [])
    assert (desk.flow.account.paid, beta.account.paid) == (91_304_35, 8_695_65)


@pytest.mark.browser
def test_an_order_is_one_form_and_a_statement_an_upload_and_a_confirmation(browser_as, desk):
    page = browser_as(desk.flow.settler)
    page.goto("/billing/orders/new/")
    assert_accessible(page)
    page.get_by_role("button", name="Make the order").click()
    expect(page.get_by_role("heading", level=1)).to_contain_text("RZ00001")

    [line] = desk.get("payment-orders/")["results"][0]["lines"]
    content = camt(desk.row_for(line), Row(-25_00, "Комісія", name="Банк", day=desk.row(0).day))
    page.get_by_role("link", name="Upload a bank statement").click()
    page.get_by_label("Bank statement").set_input_files(
        {"name": "b.xml", "mimeType": "text/xml", "buffer": content}
    )
    page.get_by_role("button", name="Upload").click()
    page.get_by_label("-25.00 Банк").select_option(label="Other business: don't book")
    assert_accessible(page)
    page.get_by_role("button", name="Book the statement").click()
    expect(page.get_by_text("The statement is booked.")).to_be_visible()
    assert (desk.flow.account.stage, desk.unallocated()) == ("paid", [])
