from hypothesis import given
from hypothesis import strategies as st
from lxml import etree

from billing.rules.bank.mentions import mentions
from billing.rules.bank.orders import Order, Transfer, purpose_of, to_pain
from billing.rules.bank.sharing import pro_rata, vat_in
from billing.rules.bank.statement import Party
from core.rules.totals import Totals
from tests.bank.files import DAY, OUR_CODE, OUR_IBAN, THEIR_CODE, THEIR_IBAN
from tests.support.cast import MONDAY
from tests.support.data import realdata


def test_short_funds_are_shared_by_the_debts_with_odd_kopecks_to_the_largest_remainders():
    assert pro_rata([100_00, 200_00, 400_00], 100_00) == [14_29, 28_57, 57_14]
    assert pro_rata([5_00, 5_00, 5_00], 1_00) == [34, 33, 33]
    assert pro_rata([5_00, 7_00], 99_00) == [5_00, 7_00]


@given(st.lists(st.integers(1, 10**12), min_size=1, max_size=20), st.integers(0, 10**13))
def test_shares_use_up_the_funds_and_each_is_within_a_kopeck_of_exact(debts, funds):
    shares, total = pro_rata(debts, funds), sum(debts)
    assert sum(shares) == min(funds, total)
    for debt, share in zip(debts, shares, strict=True):
        assert share <= debt
        assert abs(share * total - debt * min(funds, total)) < total


def test_the_vat_of_a_debts_parts_adds_up_to_its_own():
    owed = Totals(83, 17, 100)
    assert [vat_in(50, owed=owed, paid_before=paid) for paid in (0, 50)] == [9, 8]


def test_a_purpose_names_the_act_the_invoice_and_the_vat():
    assert (
        purpose_of(
            "RZ00001-001", acts=["00990001-270111/1"], invoices=["15"], vat=200_50, what="Оплата за ДП РЗ"
        )
        == "Оплата за ДП РЗ, акт № 00990001-270111/1, рах. № 15, у т.ч. ПДВ 200,50 грн. RZ00001-001"
    )


def test_a_long_purpose_keeps_an_act_its_vat_and_its_id():
    acts = [f"00990001-270111/{serial}" for serial in range(1, 9)]
    purpose = purpose_of("RZ00001-001", acts=acts, invoices=["7" * 50], vat=0, what="Часткова оплата")
    assert purpose == "Часткова оплата, акт № 00990001-270111/1 та ін., без ПДВ. RZ00001-001"
    assert mentions(purpose, acts[0])


def test_a_person_is_paid_under_a_private_id():
    payee = Party(name="Особа", edrpou="1759013776", account=THEIR_IBAN)
    payer = Party(name="Оператор", edrpou=OUR_CODE, account=OUR_IBAN)
    transfers = [Transfer(id="RZ00001-001", payee=payee, amount=100, purpose="Оплата")]
    document = etree.fromstring(
        to_pain(Order(id="RZ00001", created_at=MONDAY, date=DAY, payer=payer, transfers=transfers))
    )
    assert document.findtext(".//{*}Cdtr/{*}Id/{*}PrvtId/{*}Othr/{*}Id") == "1759013776"
    assert document.findtext(".//{*}Dbtr/{*}Id/{*}OrgId/{*}Othr/{*}Id") == OUR_CODE
    etree.XMLSchema(file=realdata("bank/pain.001.001.09.xsd")).assertValid(document)


def test_an_order_is_valid_against_isos_schema_whatever_the_names():
    schema = etree.XMLSchema(file=realdata("bank/pain.001.001.09.xsd"))
    payee = Party(name='ТОВ "А&Б"\x0b\x01 <' + "я" * 190, edrpou=THEIR_CODE, account=THEIR_IBAN)
    transfers = [
        Transfer(id=f"RZ00001-00{n}", payee=payee, amount=n * 100_01, purpose="Оплата") for n in (1, 2)
    ]
    payer = Party(name="Оператор", edrpou=OUR_CODE, account=OUR_IBAN)
    document = etree.fromstring(
        to_pain(Order(id="RZ00001", created_at=MONDAY, date=DAY, payer=payer, transfers=transfers))
    )
    schema.assertValid(document)
    assert [each.text for each in document.iter("{*}CtrlSum", "{*}InstdAmt")] == [
        "300.03",
        "300.03",
        "100.01",
        "200.02",
    ]
    assert [each.text for each in document.iter("{*}MmbId")] == ["322313", "305299", "305299"]
