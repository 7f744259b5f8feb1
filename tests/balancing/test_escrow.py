from datetime import date, timedelta

import pytest
from django.utils import timezone
from lxml import etree

from balancing.bank.services import book_statements
from balancing.escrow.models import Movement, Transfer
from balancing.orders.due import due_transfers
from balancing.orders.files import download_order
from balancing.orders.services import cancel_transfers, make_order, request_refund
from balancing.rounds.services import replace_decade_report
from billing.bank.services import upload_statement
from billing.orders.debts import payables
from billing.payments.services import record_payment, reverse_payment
from core.rules.refusals import BadInput, OutOfOrder
from tests.balancing.cases import (
    DECADE_DEBT,
    MONTH_CREDIT,
    MONTH_DEBT,
    SPECIAL,
    account_number,
    by,
    day,
    metering,
    terms,
    told,
)
from tests.support.cast import kyiv, pages_as
from tests.support.data import realdata

pytestmark = pytest.mark.usefixtures("plain_pdfs")
JUST, WEDNESDAY = timedelta(seconds=1), "2027-04-14 10:00"


def due():
    return [
        (each.party.provider.name, each.purpose, each.amount)
        for each in due_transfers(timezone.now())
        if not each.obstacle
    ]


def test_the_officer_lists_the_parties_with_a_debt_as_of_any_day(market, clock):
    def listed(**chosen):
        rows = pages_as(market.settler).get("/balancing/parties/", chosen).context["rows"]
        return [each.party.provider.name for each in rows]

    market.send_days(1, 10)
    market.go(clock, "2027-03-16 00:00")
    assert (listed(debt="overdue"), listed(debt="current")) == (["Alpha"], [])
    assert (listed(debt="overdue", day=day(15)), listed(debt="current", day=day(15))) == ([], ["Alpha"])


def test_a_debt_is_current_until_its_term_ends_and_any_day_can_be_asked_for(market, clock):
    market.send_days(1, 10)
    market.go(clock, "2027-03-12 10:00")
    market.deposit(market.alpha, 1_000_000_00)
    market.go(clock, kyiv("2027-03-16 00:00") - JUST)
    assert market.sums(market.alpha) == {"current": 512_000_00, "held": 1_000_000_00}
    market.go(clock, "2027-03-16 00:00")
    assert market.sums(market.alpha) == {"overdue": 512_000_00, "held": 1_000_000_00}
    market.go(clock, "2027-03-17 10:00")
    market.deposit(market.alpha, 600_000_00)
    assert [market.sums(market.alpha, day(each)) for each in (10, 11, 15, 16, 17)] == [
        {},
        {"current": DECADE_DEBT},
        {"current": 512_000_00, "held": 1_000_000_00},
        {"overdue": 512_000_00, "held": 1_000_000_00},
        {"held": DECADE_DEBT, "free": 88_000_00},
    ]


@pytest.mark.parametrize(
    ("consumed", "expected"),
    [
        ("0,10", {"held": 1_000_000_00, "overdue": 512_000_00, "current": MONTH_DEBT - DECADE_DEBT}),
        ("0,9.25", {"held": 1_000_000_00, "overdue": 170_225_00}),
        ("0,9.1", {"held": 468_090_00, "free": 531_910_00}),
        ("0,8", {"free": 1_000_000_00}),
    ],
)
def test_overdue_debt_stays_overdue_under_the_monthly_report_up_to_its_sum(market, clock, consumed, expected):
    market.send_days(1, 10)
    market.deposit(market.alpha, 1_000_000_00)
    market.go(clock, "2027-04-09 10:00")
    market.send_days(1, 31, is_certified=True, alpha=consumed)
    assert market.sums(market.alpha) == expected


def test_money_moves_on_the_third_working_day_for_an_act_that_is_sent(march, clock):
    march.deposit(march.alpha, MONTH_DEBT + 1_00)
    assert "fund" not in terms()
    acts = [march.send_act(march.report(each)) for each in (march.alpha, march.beta)]
    march.go(clock, kyiv("2027-04-14 00:00") - JUST)
    assert due() == []
    march.go(clock, "2027-04-14 00:00")
    assert (due(), payables(timezone.now())) == (
        [("Alpha", "collection", MONTH_DEBT), ("Beta", "credit", MONTH_CREDIT)],
        [],
    )
    collection, credit = march.order()
    assert (due(), credit.payee["account"]) == ([], march.beta.provider.iban)
    assert (
        collection.wording
        == f"Оплата за небаланси, акт № {acts[0].issued.number}, у т.ч. ПДВ 780150,00 грн. RZE00001-0001"
    )

    schema = etree.XMLSchema(file=str(next(realdata("bank").rglob("pain.001.001.09.xsd"))))
    order = etree.fromstring(download_order(credit.order, "xml", timezone.now()).getvalue())
    schema.assertValid(order)
    assert order.xpath("//*[local-name()='DbtrAcct']//*[local-name()='IBAN']/text()") == [
        march.alpha.escrow_iban,
        SPECIAL,
    ]

    for transfer in (collection, credit):
        march.execute(transfer)
    assert (march.sums(march.alpha), due()) == ({"free": 1_00}, [])
    assert [march.account(march.report(each)).stage for each in (march.alpha, march.beta)] == ["paid", "paid"]
    with pytest.raises(OutOfOrder, match="would pay twice"):
        download_order(credit.order, "xml", timezone.now())


def test_the_officers_task_is_overdue_after_the_day_of_the_transfers(march, clock):
    march.go(clock, kyiv("2027-04-15 00:00") - JUST)
    assert ("transfers.overdue" in told(march.settler), "acts.overdue" in told(march.settler)) == (
        False,
        True,
    )
    march.go(clock, "2027-04-15 00:00")
    assert "transfers.overdue" in told(march.settler)


@pytest.mark.parametrize("first", ["escrow", "special"])
def test_a_transfer_counts_once_whichever_statement_shows_it_first_even_before_the_act_binds(
    march, clock, first
):
    march.deposit(march.alpha, MONTH_DEBT)
    march.go(clock, WEDNESDAY)
    act, report = march.send_act(march.report(march.alpha)), march.report(march.alpha)
    [transfer] = march.order()
    for account in [march.alpha.escrow_iban, SPECIAL][:: 1 if first == "escrow" else -1]:
        march.execute(transfer, account)
        assert (march.escrow(march.alpha).balance, march.sums(march.alpha), march.account(report).paid) == (
            0,
            {},
            0,
        )
    march.sign(march.alpha, act)
    assert (march.account(report).paid, march.sums(march.alpha), "payment" in terms()) == (
        MONTH_DEBT,
        {},
        False,
    )
    with pytest.raises(OutOfOrder, match="Only the bank's return"):
        reverse_payment(payment=march.account(report).payments[0], reason="A slip", **by(march.settler))


def test_a_transfer_takes_what_is_held_and_later_deposits_follow_it(march, clock):
    march.deposit(march.alpha, 4_000_000_00)
    march.sign(march.alpha, march.send_act(march.report(march.alpha)))
    march.go(clock, WEDNESDAY)
    march.execute(*march.order())
    assert (march.sums(march.alpha), due()) == ({"overdue": 680_900_00}, [])
    march.go(clock, "2027-04-16 10:00")
    march.deposit(march.alpha, 700_000_00)
    assert due() == [("Alpha", "collection", 680_900_00)]


def test_a_transfer_leaves_what_is_held_for_an_older_report(market, clock):
    market.go(clock, "2027-04-12 10:00")
    market.send_prices(32, 41)
    market.send_days(32, 41)
    market.go(clock, "2027-04-12 11:00")
    market.send_days(1, 31, is_certified=True)
    market.deposit(market.alpha, DECADE_DEBT + 5_00)
    market.send_act(market.report(market.alpha))
    market.go(clock, "2027-04-15 10:00")
    assert due() == [("Alpha", "collection", 5_00)]


def test_a_transfer_that_the_bank_returns_is_owed_and_held_again(march, clock):
    march.deposit(march.alpha, MONTH_DEBT)
    march.sign(march.alpha, march.send_act(report := march.report(march.alpha)))
    march.go(clock, WEDNESDAY)
    [transfer] = march.order()
    march.execute(transfer, march.alpha.escrow_iban)
    march.go(clock, "2027-04-15 10:00")
    march.book(march.alpha.escrow_iban, march.row(MONTH_DEBT, f"Повернення {transfer}", iban=SPECIAL))
    assert (march.sums(march.alpha), march.account(report).paid, due()) == (
        {"held": MONTH_DEBT},
        0,
        [("Alpha", "collection", MONTH_DEBT)],
    )
    assert march.sums(march.alpha, date(2027, 4, 14)) == {}


def test_a_cancelled_line_that_is_paid_all_the_same_and_its_twin_are_both_counted_and_one_goes_back(
    march, clock
):
    march.deposit(march.alpha, 2 * MONTH_DEBT)
    march.sign(march.alpha, march.send_act(report := march.report(march.alpha)))
    march.go(clock, WEDNESDAY)
    [first] = march.order()
    cancel_transfers(transfers=[first], reason="The bank refused it", **by(march.settler))
    [second] = march.order()
    march.execute(first)
    with pytest.raises(OutOfOrder, match="has changed"):
        download_order(second.order, "xml", timezone.now())
    march.execute(second)
    assert due() == [("Alpha", "credit", MONTH_DEBT)]
    march.execute(*march.order())
    assert (march.account(report).paid, march.account(report).stage, due()) == (MONTH_DEBT, "paid", [])


def test_a_transfer_made_at_the_bank_with_no_order_is_not_collected_again(march, clock):
    march.deposit(march.alpha, MONTH_DEBT)
    march.send_act(march.report(march.alpha))
    march.go(clock, WEDNESDAY)
    march.book(march.alpha.escrow_iban, march.row(-MONTH_DEBT, "За небаланси", iban=SPECIAL))
    march.book(SPECIAL, march.row(MONTH_DEBT, "За небаланси", iban=march.alpha.escrow_iban))
    assert (Transfer.objects.count(), march.sums(march.alpha), due()) == (1, {}, [])


def test_an_act_that_is_paid_directly_frees_its_escrow(march, clock):
    march.deposit(march.alpha, MONTH_DEBT)
    march.sign(march.alpha, march.send_act(report := march.report(march.alpha)))
    march.go(clock, WEDNESDAY)
    paid = record_payment(
        case=report.bill.case,
        amount=MONTH_DEBT,
        paid_date=date(2027, 4, 14),
        reference="7",
        **by(march.settler),
    )
    assert (march.sums(march.alpha), due()) == ({"free": MONTH_DEBT}, [])
    reverse_payment(payment=paid, reason="A slip", **by(march.settler))
    assert march.sums(march.alpha) == {"held": MONTH_DEBT}


def test_free_funds_go_back_within_two_working_days_as_far_as_they_are_still_free(market, clock):
    market.deposit(market.alpha, 2_000_000_00)
    with pytest.raises(BadInput, match="at most the 2,000,000"):
        request_refund(party=market.alpha, amount=2_000_000_01, **by(market.alpha.admin))
    request_refund(party=market.alpha, amount=2_000_000_00, **by(market.alpha.admin))
    market.send_days(1, 10)
    market.go(clock, kyiv("2027-03-16 00:00") - JUST)
    assert "refund.overdue" not in told(market.settler)
    market.go(clock, "2027-03-16 00:00")
    assert "refund.overdue" in told(market.settler)
    with pytest.raises(OutOfOrder, match="sums have changed"):
        make_order(keys=[f"refund:{market.alpha.refunds.get().pk}:200000000"], **by(market.settler))
    [refund] = market.order()
    assert (refund.amount, market.sums(market.alpha), "refund" in terms()) == (
        488_000_00,
        {"held": DECADE_DEBT},
        False,
    )
    market.execute(refund)
    assert (market.escrow(market.alpha).balance, market.sums(market.alpha)) == (
        DECADE_DEBT,
        {"held": DECADE_DEBT},
    )


def test_no_entry_is_booked_twice_and_an_account_with_a_gap_is_named_while_others_are_booked(market, clock):
    alpha, beta, first = market.alpha.escrow_iban, market.beta.escrow_iban, market.row(5_00, on=day(9))
    book_statements(files=[market.statement(alpha, first, opening=100_00)], **by(market.settler))
    files = [
        market.statement(alpha, first, market.row(7_00, on=day(10)), opening=100_00),
        market.statement(beta, market.row(1_00)),
    ]
    booking = book_statements(files=files, **by(market.settler))
    assert (booking.new, booking.known, market.escrow(market.alpha).balance) == (2, 1, 112_00)

    files = [
        market.statement(alpha, market.row(1_00), opening=200_00),
        market.statement(beta, market.row(2_00)),
    ]
    files.append(market.statement(account_number(77), market.row(1_00)))
    booking = book_statements(files=files, through_date=day(10), **by(market.settler))
    assert [each["code"] for each in booking.refused] == ["statement_missing", "foreign_account"]
    assert (Movement.objects.filter(party=market.alpha).count(), market.escrow(market.beta).balance) == (
        3,
        3_00,
    )
    assert market.settings.booked_until is None


def test_the_ordinary_bank_page_refuses_the_special_accounts_statement(market):
    with pytest.raises(BadInput) as refused:
        upload_statement(file=market.statement(SPECIAL, market.row(1_00)), **by(market.settler))
    assert "other_account" in [each.code for each in refused.value.faults]


def test_a_statement_from_before_the_opening_balance_adds_nothing_and_an_empty_one_hides_no_gap(market):
    account = market.alpha.escrow_iban
    for rows, opening in (([market.row(5_00, on=day(10))], 100_00), ([market.row(100_00, on=day(5))], 0)):
        book_statements(files=[market.statement(account, *rows, opening=opening)], **by(market.settler))
    assert market.escrow(market.alpha).balance == 105_00
    with pytest.raises(BadInput, match="closes with 900"):
        book_statements(files=[market.statement(account, opening=900_00)], **by(market.settler))


def test_a_fee_pays_no_act_though_it_quotes_the_line_and_its_gap_has_a_term_of_its_own(march, clock):
    march.deposit(march.alpha, MONTH_DEBT)
    march.send_act(march.report(march.alpha))
    march.go(clock, WEDNESDAY)
    [transfer] = march.order()
    fee = march.row(-5_00, f"Комісія за {transfer}", iban=account_number(500))
    march.book(march.alpha.escrow_iban, fee, through=date(2027, 4, 13))
    assert (march.sums(march.alpha), march.status(march.alpha)) == (
        {"held": MONTH_DEBT - 5_00, "current": 5_00},
        None,
    )
    march.go(clock, kyiv("2027-04-17 00:00") - JUST)
    assert ("top_up" in terms(), march.escrow(march.alpha).overdue) == (True, 0)
    march.go(clock, "2027-04-17 00:00")
    assert march.escrow(march.alpha).overdue == 5_00


def test_a_decade_report_on_wrong_data_can_be_replaced(market, clock):
    market.send_days(1, 10, alpha="0,10000")
    market.go(clock, "2027-03-12 10:00")
    market.send("metering", metering(1, 10))
    replace_decade_report(
        report=market.report(market.alpha, "decade"), reason="It was in kWh", **by(market.settler)
    )
    assert (market.sums(market.alpha), terms(market.alpha)) == (
        {"current": DECADE_DEBT},
        {"fund": kyiv("2027-03-17 00:00")},
    )
