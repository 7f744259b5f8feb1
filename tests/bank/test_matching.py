from dataclasses import replace
from datetime import timedelta

import pytest

from billing.rules.bank.books import Booked, Books, Claim, Company, Ordered, Share, Typed
from billing.rules.bank.matching import Matcher
from billing.rules.bank.mentions import mentions
from billing.rules.bank.statement import Entry, Party
from tests.bank.files import DAY, OUR_IBAN, THEIR_CODE, THEIR_IBAN

ALPHA, STRANGER = Party(edrpou=THEIR_CODE, account=THEIR_IBAN), Party(edrpou="12345678", account="UA1")
FIRST, SECOND, SETTLED = "00990001-270101/1", "00990001-270111/1", "00990001-261221/1"
LINE = Ordered(id="RZ00001-001", case="second", amount=-50_00, order="RZ00001")


def claim(case, due, *numbers):
    return Claim(case=case, company="alpha", label=case, numbers=numbers, due=due)


def entry(amount, purpose="", party=ALPHA, **more):
    return Entry(amount=amount, date=DAY, purpose=purpose, counterparty=party, **more)


def matches(*entries, **books):
    claims = [
        claim("settled", 0, SETTLED),
        claim("first", -100_00, FIRST, "15"),
        claim("second", -200_00, SECOND),
    ]
    alpha = Company(id="alpha", name="Alpha", edrpou=THEIR_CODE, ibans=(THEIR_IBAN,))
    matcher = Matcher(Books(**{"companies": [alpha], "claims": claims, **books}))
    return [matcher.match(each, f"e{at}") for at, each in enumerate(entries)]


def outcomes(*entries, **books):
    return [
        (each.certainty, each.proposal.action, dict(each.proposal.shares))
        for each in matches(*entries, **books)
    ]


@pytest.mark.parametrize(
    ("purpose", "number", "is_named"),
    [
        (f"Оплата за актом №{FIRST}, без ПДВ", FIRST, True),
        ("акт 00990001 – 270101 / 1.", FIRST, True),
        (f"акт {FIRST}2", FIRST, False),
        (f"акт 1{FIRST}", FIRST, False),
        ("згідно з рахунком № 15 від 20.01.2027", "15", True),
        ("зг.рах.N15", "15", True),
        ("рахунок-фактура сф-15", "CФ-15", True),
        ("за договором № 15 від 15.01.2027", "15", False),
        ("рахунок № 150", "15", False),
        ("рахунок 15/2", "15", False),
    ],
)
def test_a_number_is_found_as_people_write_it_and_never_by_chance(purpose, number, is_named):
    assert mentions(purpose, number) == is_named


@pytest.mark.parametrize(
    ("given", "certainty", "shares"),
    [
        (entry(-100_00, f"акт {FIRST}"), "sure", {"first": -100_00}),
        (entry(-100_00, "рах. 15", Party(account=THEIR_IBAN)), "sure", {"first": -100_00}),
        (entry(-200_00), "sure", {"second": -200_00}),
        (entry(-300_00, f"акти {FIRST}, {SECOND}"), "sure", {"first": -100_00, "second": -200_00}),
        (entry(-300_00), "doubtful", {"first": -100_00, "second": -200_00}),
        (entry(-100_00, f"акт {SECOND}"), "doubtful", {"second": -100_00}),
        (entry(-100_01, f"акт {FIRST}"), "doubtful", {"first": -100_00}),
        (entry(-100_00, f"акт {FIRST}", STRANGER), "doubtful", {"first": -100_00}),
        (entry(-100_00, party=replace(ALPHA, account=OUR_IBAN)), "doubtful", {"first": -100_00}),
        (entry(-100_00, party=replace(ALPHA, edrpou="12345678")), "doubtful", {"first": -100_00}),
        (entry(-100_00, f"акт {SETTLED}"), "doubtful", {}),
        (entry(-77_00), "doubtful", {}),
        (entry(100_00, f"акт {FIRST}"), "doubtful", {}),
        (entry(-100_00, "рах. 15", STRANGER), "doubtful", {}),
        (entry(-77_00, "рах. 15", STRANGER), "none", {}),
    ],
)
def test_how_sure_a_match_is(given, certainty, shares):
    [match] = matches(given)
    assert (match.certainty, dict(match.proposal.shares)) == (certainty, shares)
    assert match.proposal.action == ("pay" if shares else "keep")
    assert bool(match.doubts) == (certainty == "doubtful")


def test_two_entries_never_pay_one_debt():
    twice = entry(-100_00, f"акт {FIRST}")
    assert outcomes(twice, twice) == [("sure", "pay", {"first": -100_00}), ("doubtful", "keep", {})]


def test_of_equal_debts_the_oldest_is_proposed_and_the_other_offered():
    [match] = matches(entry(-5_00), claims=[claim("first", -5_00), claim("second", -5_00)])
    assert match.certainty == "doubtful"
    assert [option.key for option in match.options] == ["pay:first", "pay:second", "keep", "ignore"]


@pytest.mark.parametrize(
    "given", [entry(-50_00, document=LINE.id), entry(-50_00, f"без ПДВ. {LINE.id}", Party()), entry(-50_00)]
)
def test_a_part_payment_is_sure_when_it_carries_out_our_order(given):
    [match] = matches(given, ordered=[LINE])
    assert (match.certainty, match.proposal.shares, match.ordered) == (
        "sure",
        (Share("second", -50_00),),
        LINE,
    )


def test_a_cancelled_order_that_the_bank_paid_is_named():
    [match] = matches(entry(-50_00, document=LINE.id), ordered=[replace(LINE, is_cancelled=True)])
    assert match.doubts == ("Order RZ00001 was cancelled, but the bank has paid it.",)


def typed(amount, *, days_ago=0, case="first", id="t"):
    return Typed(id=id, case=case, amount=amount, date=DAY - timedelta(days=days_ago), reference="88")


def test_a_typed_payment_is_linked_once_and_its_twin_pays_the_rest():
    half = entry(-100_00, f"акт {FIRST}")
    assert [each[:2] for each in outcomes(half, half, typed=[typed(-100_00)])] == [
        ("sure", "link"),
        ("sure", "pay"),
    ]


def test_one_entry_links_the_typed_payments_that_make_its_sum():
    [match] = matches(entry(-30_00), typed=[typed(-10_00), typed(-20_00, case="second", id="u")])
    assert (match.certainty, match.proposal.key) == ("sure", "link:t:u")


@pytest.mark.parametrize(
    ("payment", "action"),
    [(typed(-100_00, days_ago=2), "link"), (typed(-100_00, days_ago=20), "pay"), (typed(-10_00), "pay")],
)
def test_a_typed_payment_of_another_day_or_sum_raises_a_doubt(payment, action):
    assert outcomes(entry(-100_00, f"акт {FIRST}"), typed=[payment])[0][:2] == ("doubtful", action)


def test_a_returned_payment_opens_its_debt_for_the_next_one():
    paid = entry(-100_00, f"акт {FIRST}", document="5")
    assert outcomes(paid, entry(100_00, document="5", is_reversal=True), replace(paid, document="6")) == [
        ("sure", "pay", {"first": -100_00}),
        ("sure", "reverse", {"first": 100_00}),
        ("sure", "pay", {"first": -100_00}),
    ]


def test_a_tables_return_is_told_by_its_words_unless_a_refund_is_due():
    booked = [Booked(id="b", entry=entry(-9_00), company="alpha", shares=(Share("settled", -9_00),))]
    back = entry(9_00, "Повернення коштів")
    assert outcomes(back, booked=booked) == [("doubtful", "reverse", {"settled": 9_00})]
    assert outcomes(back, booked=booked, claims=[claim("settled", 9_00)]) == [
        ("sure", "pay", {"settled": 9_00})
    ]


def test_an_account_once_marked_as_other_business_is_proposed_so_again():
    assert outcomes(entry(-3_00, party=STRANGER), outsiders={"UA1"}) == [("doubtful", "ignore", {})]


def test_with_no_company_whatever_has_the_sum_is_offered_and_nothing_proposed():
    [match] = matches(entry(-100_00, party=Party()), typed=[typed(-100_00), typed(-1_00, id="u")])
    assert match.certainty == "doubtful"
    assert [option.key for option in match.options] == ["keep", "link:t", "pay:first", "ignore"]


@pytest.mark.parametrize(
    ("purpose", "keys"),
    [
        ("Повернення платежу", ["reverse:b", "pay:first"]),
        ("Рахунок закрито", ["pay:first", "reverse:b"]),
        (f"Повернення переплати за актом {FIRST}", ["pay:first", "reverse:b"]),
    ],
)
def test_a_return_is_offered_while_a_refund_is_due(purpose, keys):
    booked = [Booked(id="b", entry=entry(-5000_00), company="alpha", shares=(Share("second", -5000_00),))]
    claims = [claim("first", 12_600_00, FIRST), claim("second", -200_00, SECOND)]
    [match] = matches(entry(5000_00, purpose), booked=booked, claims=claims)
    assert (match.certainty, [option.key for option in match.options[:2]]) == ("doubtful", keys)
