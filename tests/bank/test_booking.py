from dataclasses import replace
from datetime import date
from threading import Event

import pytest
from django.db import transaction

from billing.bank.models import BankEntry, Booking, StatementFile
from billing.bank.services import book_statement
from billing.cases.models import Case
from billing.payments.services import reverse_payment
from core.files.models import StoredFile
from tests.bank.desk import Desk, balances
from tests.bank.files import THEIR_IBAN, Row, camt, privat, pumb
from tests.settlement.flow import GROSS, go, new_price, upload
from tests.settlement.test_payments import at_once
from tests.support.cast import api_as, consent_in, pages_as
from tests.support.data import realdata

FEE = Row(-25_00, "Комісія банку", edrpou="14360570", iban=THEIR_IBAN, name="Банк", day=date(2027, 1, 21))


def test_reading_gives_signed_entries_and_stores_nothing(settler):
    file = upload("any name", realdata("bank/v02-handelsbanken-uk.xml").read_bytes())
    answer = api_as(settler).post("/api/v1/bank-statements/read/", {"file": file}, format="multipart")
    [statement] = answer.json()["statements"]
    assert (statement["opening"], statement["closing"]) == ("6.87", "6.77")
    assert sorted(entry["amount"] for entry in statement["entries"]) == ["-1.60", "1.50"]
    assert [fault["code"] for fault in statement["faults"]] == ["not_in_hryvnias"]
    assert not StoredFile.objects.exists()


def test_a_statement_that_cant_be_booked_is_named_and_its_good_neighbour_is_booked(clock, settler):
    fee = Row(-25_00, day=date(2027, 1, 11))
    pages = pages_as(settler)
    for content, cause in (
        (camt(fee, off_by=1), "S-1: It doesn&#x27;t add up"),
        (camt(fee, currency="EUR"), "It is in EUR"),
        (camt(fee, account=THEIR_IBAN), f"Account {THEIR_IBAN} isn&#x27;t the operator"),
    ):
        answer = pages.post("/billing/bank-statements/new/", {"file": upload("bank.xml", content)})
        assert (answer.status_code, cause in answer.text) == (400, True)
    assert not StatementFile.objects.exists()

    two_accounts = pumb(fee) + pumb(Row(9_00, day=fee.day)).replace(b";980;", b";840;")
    review = pages.post("/billing/bank-statements/new/", {"file": upload("b.csv", two_accounts)}, follow=True)
    assert "It is in USD" in review.text
    pages.post(review.request["PATH_INFO"], {"seal": review.context["form"].current_seal})
    assert [entry.amount for entry in BankEntry.objects.all()] == [-25_00]


def test_no_entry_is_booked_twice_and_an_equal_second_payment_is(desk):
    part = desk.row(-1000_00, desk.purpose)
    rival_tab = desk.upload(privat(part))
    first = desk.book(part, FEE, choices={"2": "ignore"})
    assert desk.post(f"bank-statements/{first['id']}/book/")["error"]["code"] == "already_booked"
    stale = desk.post(f"bank-statements/{rival_tab['id']}/book/", seal=rival_tab["seal"])
    assert stale["error"]["code"] == "proposals_changed"

    assert desk.book(part, FEE)["entries"] == []
    assert len(desk.book(FEE, part, part, write=pumb)["entries"]) == 1
    assert (desk.flow.account.paid, balances()) == (2000_00, {"bank": -2000_00})


def test_a_typed_payment_is_linked_and_typing_a_booked_one_is_questioned(desk):
    typed = desk.flow.pay(700_00, "41")
    booked = desk.book(desk.row(-700_00, document="41"), desk.row(-300_00, desk.purpose, document="42"))
    assert booked["entries"][0]["payments"][0]["id"] == str(typed.pk)
    assert (desk.flow.account.paid, balances()) == (1000_00, {"bank": -1000_00})

    again = {"amount": "300", "paid_date": "2027-01-21", "reference": "п/д 42", "confirmed": "1"}
    question = pages_as(desk.flow.settler).post(f"{desk.flow.url}payments/", again)
    assert "A bank statement has already booked this sum" in question.text
    assert consent_in(question)["consent"]
    assert desk.flow.account.paid == 1000_00


@pytest.mark.django_db(transaction=True)
def test_a_statement_and_a_typed_payment_at_once_book_the_money_once(desk):
    """A part of the debt, so that nothing but their seeing each other stops the second."""
    upload = StatementFile.objects.get(
        pk=desk.upload(camt(desk.row(-700_00, desk.purpose, document="41")))["id"]
    )

    typed, booked = Event(), Event()

    @transaction.atomic
    def type_in():
        desk.flow.pay(700_00, "41")
        typed.set()
        booked.wait(1)  # The booking starts before this commits, and must wait for it.

    def book():
        typed.wait(30)
        book_statement(upload=upload, **desk.flow.officer)
        booked.set()

    assert at_once(type_in, book) == ["done", "done"]
    assert (desk.flow.account.paid, balances(), Booking.objects.count()) == (700_00, {"bank": -700_00}, 1)


def test_the_refund_route_warns_of_a_sum_that_a_statement_has_booked(desk):
    desk.book(desk.row(-GROSS))
    new_price(desk.flow, 3100_00)
    desk.book(desk.row(600_00, f"Повернення переплати за актом № {desk.act.issued.number}"))
    refund = {"amount": "600.00", "paid_date": "2027-01-21", "reference": "17"}
    answer = desk.api.post(f"/api/v1/settlements/{desk.flow.settlement.pk}/refunds/", refund)
    assert (answer.status_code, answer["Rezerv-Warnings"]) == (201, "already_in_statement")
    assert answer.json()["warnings"][0]["message"].startswith("A bank statement has already booked this sum")


def test_early_money_waits_and_is_proposed_once_its_act_is_payable(ready, clock):
    desk = Desk(ready)
    desk.book(desk.row(-GROSS - 50_00, "Аванс"))
    assert (desk.unallocated(), ready.account.paid) == (["-183878.96"], 0)

    go(clock, "2027-01-22 10:00")
    ready.bill()
    assert [flag["code"] for flag in desk.get("payment-orders/payable/")["results"][0]["flags"]] == [
        "paid_ahead"
    ]
    desk.allocate(f"pay:{ready.settlement.pk}")
    assert (ready.account.stage, ready.account.payments[0].paid_date) == ("paid", date(2027, 1, 22))
    assert balances() == {"bank": -GROSS - 50_00, "unallocated": 50_00}

    desk.allocate("ignore")
    assert (desk.unallocated(), balances()) == ([], {"bank": -GROSS - 50_00, "other": 50_00})
    desk.post(f"bank-entries/{BankEntry.objects.get().pk}/reclaim/")
    assert desk.unallocated() == ["-50.00"]


def test_money_that_moved_before_its_acts_date_is_unallocated_until_then(desk):
    desk.book(desk.row(-GROSS, day=date(2027, 1, 19)))
    assert (desk.flow.account.stage, balances()) == ("paid", {"bank": -GROSS})
    assert balances(date__lte=date(2027, 1, 19)) == {"bank": -GROSS, "unallocated": GROSS}


def test_a_return_opens_the_debt_and_the_books_are_right_on_each_day(desk, clock):
    order = desk.order()
    [line] = order["lines"]
    desk.book(desk.row_for(line))
    go(clock, "2027-01-22 10:00")
    desk.book(desk.row(GROSS, document=line["number"], is_reversal=True))
    assert (desk.flow.account.payable, desk.states(order), desk.unallocated()) == (GROSS, ["returned"], [])
    assert (balances(date__lte=date(2027, 1, 21))["bank"], balances()) == (-GROSS, {})

    sent = desk.row_for(desk.order()["lines"][0])
    back = desk.row(GROSS, document=sent.document, is_reversal=True)
    desk.book(sent, back, desk.row(-GROSS, desk.purpose, document="77"))
    assert (desk.flow.account.stage, balances()) == ("paid", {"bank": -GROSS})


def test_a_payment_reversed_by_hand_leaves_its_money_unallocated_and_a_retyped_one_takes_it(desk):
    desk.book(desk.row(-GROSS, document="5"))
    reverse_payment(payment=desk.flow.account.payments[0], reason="Wrong act", **desk.flow.officer)
    [proposal] = desk.get("unallocated/")["proposals"]
    assert (proposal["certainty"], balances()) == ("doubtful", {"bank": -GROSS, "unallocated": GROSS})

    desk.flow.pay(GROSS, "5")
    desk.allocate()
    assert (desk.flow.account.paid, desk.unallocated(), balances()) == (GROSS, [], {"bank": -GROSS})


def test_a_refund_comes_in_and_one_impossible_choice_books_nothing(desk):
    twice = desk.upload(camt(desk.row(-GROSS, "Оренда", edrpou="1", iban=THEIR_IBAN), desk.row(-GROSS)))
    route = f"bank-statements/{twice['id']}/book/"
    assert desk.post(route, choices={"1": "pay:other"})["error"]["code"] == "no_such_option"
    refusal = desk.post(route, choices={"1": f"pay:{desk.flow.settlement.pk}"})
    assert (refusal["error"]["message"][:18], BankEntry.objects.count()) == ("Nothing was booked", 0)

    desk.book(desk.row(-GROSS))
    new_price(desk.flow, 3100_00)  # 100 UAH less on each of 105 MWh, with VAT
    desk.book(desk.row(12_600_00, "Повернення переплати"))
    assert (desk.flow.account.paid, desk.flow.account.overpaid) == (GROSS - 12_600_00, 0)


def test_a_page_whose_proposals_have_changed_books_nothing_and_shows_the_new_ones(desk):
    pages, shown = pages_as(desk.flow.settler), desk.upload(camt(desk.row(-GROSS, document="9")))
    desk.flow.pay(GROSS, "9")
    form = {"seal": shown["seal"], "choices.1": shown["proposals"][0]["options"][0]["key"]}
    page = pages.post(f"/billing/bank-statements/{shown['id']}/", form)
    assert (page.status_code, BankEntry.objects.count()) == (409, 0)
    assert "selected>Already recorded: Alpha" in page.text


def test_where_the_company_pays_its_money_comes_in_and_an_overpayment_is_ordered_back(desk):
    Case.objects.update(operator_pays=False)
    assert desk.order()["error"]["code"] == "nothing_payable"
    desk.book(desk.row(GROSS, desk.purpose))
    assert (desk.flow.account.paid, balances()) == (GROSS, {"bank": GROSS})

    Case.objects.update(supported_gross=GROSS - 120_00)
    [line] = desk.order()["lines"]
    assert (line["amount"], line["purpose"][:20], "ПДВ 20,00" in line["purpose"]) == (
        "120.00",
        "Повернення переплати",
        True,
    )
    desk.book(desk.row_for(line))
    assert balances() == {"bank": GROSS - 120_00}
    assert desk.flow.account.payments[-1].purpose == "refund"


def test_a_document_that_the_bank_returns_and_executes_again_stays_paid(desk, clock):
    order = desk.order()
    sent = desk.row_for(order["lines"][0])
    desk.book(sent, write=pumb)
    go(clock, "2027-01-22 10:00")
    again = replace(sent, day=date(2027, 1, 22), document_day=sent.day)
    back = desk.row(GROSS, "Повернення платежу", document=sent.document)
    desk.book(back, again, write=pumb)
    assert (desk.flow.account.stage, desk.states(order), balances()) == ("paid", ["paid"], {"bank": -GROSS})
    assert desk.book(sent, back, again)["entries"] == []

    go(clock, "2027-01-25 10:00")
    desk.book(replace(back, day=date(2027, 1, 25)), write=pumb)
    second = desk.order()
    desk.book(desk.row_for(second["lines"][0]), write=pumb)
    assert (desk.states(order), desk.states(second)) == (["returned"], ["paid"])


def test_a_document_booked_on_a_second_day_is_doubtful_and_is_asked_about_once(desk, clock):
    sent = desk.row(-GROSS, document="5")
    desk.book(sent, write=pumb)
    go(clock, "2027-01-22 10:00")
    again = replace(sent, day=date(2027, 1, 22), document_day=sent.day)
    [proposal] = desk.upload(pumb(again))["proposals"]
    assert proposal["certainty"] == "doubtful"
    assert proposal["doubts"][0].startswith("An entry like it is booked for 2027-01-21")

    desk.book(again, write=pumb, choices={"1": "ignore"})
    assert (desk.upload(pumb(again))["proposals"], balances()) == ([], {"bank": -GROSS})
    desk.book(desk.row(GROSS, document="5", is_reversal=True))
    assert (desk.flow.account.payable, balances()) == (GROSS, {})


@pytest.mark.parametrize("is_typed", [False, True])
def test_money_of_no_known_company_can_go_to_a_debt_or_a_typed_payment_of_its_sum(desk, is_typed):
    order = desk.order()
    key = f"link:{desk.flow.pay(GROSS).pk}" if is_typed else f"pay:{desk.flow.settlement.pk}"
    desk.book(desk.row(-GROSS), write=lambda row: camt(row, inside=lambda row: ""))
    assert desk.unallocated() == ["-183828.96"]
    assert "error" not in desk.allocate(key)
    assert (desk.flow.account.paid, desk.states(order), balances()) == (GROSS, ["paid"], {"bank": -GROSS})


def test_a_return_that_doesnt_say_so_can_reverse_its_payment_but_only_once(desk):
    desk.book(desk.row(-5000_00, desk.purpose))
    key, back = f"reverse:{BankEntry.objects.get().pk}", desk.row(5000_00, "Рахунок закрито")
    twice = desk.upload(privat(back, back))
    refusal = desk.post(f"bank-statements/{twice['id']}/book/", choices={"1": key, "2": key})
    assert refusal["error"]["code"] == "already_reversed"
    desk.book(back, write=privat, choices={"1": key})
    assert (desk.flow.account.payable, balances()) == (GROSS, {})


def test_a_surplus_that_came_back_is_no_payment_and_the_two_sums_cancel_out(ready, clock):
    desk = Desk(ready)
    desk.book(desk.row(-50_00))
    go(clock, "2027-01-22 10:00")
    desk.book(desk.row(20_00, "Повернення"), desk.row(30_00, "Повернення"))
    ready.bill()
    assert desk.get("payment-orders/payable/")["results"][0]["flags"] == []

    out, first, _second = (each["id"] for each in desk.get("unallocated/")["proposals"])
    clash = desk.post("unallocated/", choices={out: f"cancel:{first}", first: "ignore"})
    assert clash["error"]["code"] == "nothing_to_cancel"
    left = desk.post("unallocated/", choices={out: f"cancel:{first}"})["proposals"]
    assert [(each["entry"]["amount"], each["options"][0]["action"]) for each in left] == [
        ("-30.00", "cancel"),
        ("30.00", "cancel"),
    ]
    desk.post("unallocated/", choices={each["id"]: each["options"][0]["key"] for each in left})
    assert (desk.unallocated(), balances(), ready.account.paid) == ([], {}, 0)

    first_day = {"bank": -50_00, "unallocated": 50_00}
    assert balances(date__lte=date(2027, 1, 21)) == first_day
    desk.post(f"bank-entries/{BankEntry.objects.get(amount=-50_00).pk}/reclaim/")
    assert (desk.unallocated(), balances(date__lte=date(2027, 1, 21))) == (["-50.00"], first_day)
