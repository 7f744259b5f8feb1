"""A green producer who is a sole trader, from the act's signature to the journal."""

from types import SimpleNamespace

import pytest
from django.urls import reverse

from billing.signatures.selectors import provider_signature
from billing.signatures.services import Proof
from billing.signing.services import submit_act
from config.demo.keys import make_signer
from config.demo.signer import sign
from core.rules.signatures.hashes import Content
from core.signatures.trust import load_certificates
from tests.bank.desk import Desk
from tests.curtailment.cases import by, refused
from tests.curtailment.test_unit_tables import HEADINGS, row, send
from tests.settlement.flow import upload
from tests.settlement.signing import national_authority, rnokpp_of
from tests.support.cast import api_as, pages_as

pytestmark = pytest.mark.usefixtures("quick_pdfs")

CODE = rnokpp_of("The owner")
HOLDERS = {
    "owner": {"rnokpp": CODE},
    "seal": {"edrpou": CODE, "is_seal": True},
    "clerk": {"edrpou": CODE, "rnokpp": rnokpp_of("A clerk")},
    "employee": {"edrpou": "32855961", "rnokpp": CODE},
}


@pytest.fixture
def trader(metered):
    metered.company.edrpou = metered.company.vat_number = CODE
    metered.company.save()
    metered.accepted()
    return metered


def signed_by(trader, holders):
    authority, act = national_authority(), trader.sent(trader.month)
    load_certificates(certificate=upload("all.p7b", authority.bundle), **by(trader.staff.settler))
    keys = [make_signer(name, issuer=authority.key, **HOLDERS[name]) for name in holders.split()]
    signature = sign(Content(act.issued.pdf.read()), *keys)
    submit_act(act=act, proof=Proof(signature=upload("act.sig", signature)), **by(trader.admin))
    return act


@pytest.mark.parametrize(("holders", "is_enough"), [("owner seal", True), ("seal", False), ("clerk", False)])
def test_only_the_person_signs_without_being_a_registered_signer(trader, holders, is_enough):
    act = signed_by(trader, holders)
    assert provider_signature(act.issued.pdf).lacks_authority != is_enough
    if is_enough:
        assert f"RNOKPP {CODE}" in pages_as(trader.admin).get(act.get_absolute_url()).text


def test_the_persons_certificate_as_a_companys_employee_is_refused(trader):
    assert refused(signed_by, trader, "employee") == "other_company"


def test_the_code_goes_from_the_act_through_the_bank_to_the_journal(trader):
    act, settler = trader.signed(trader.month), trader.staff.settler
    assert act.issued.number == f"{CODE}-270501-AI/1"
    for document in (act.issued.pdf, trader.invoice(act).pdf):
        assert f"<th>РНОКПП / код ЄДРПОУ</th><td>{CODE}</td>" in document.read().decode()
    desk = Desk(SimpleNamespace(settler=settler, provider=trader.company, settlement=trader.month))
    [line] = desk.order()["lines"]
    assert line["edrpou"] == CODE
    desk.book(desk.row_for(line))
    assert trader.account(act.case).stage == "paid"
    period = {"since": "2027-05-01", "until": "2027-06-02"}
    journal = api_as(settler).get(reverse("api-journal-csv"), period).getvalue().decode()
    assert [CODE in each for each in journal.splitlines() if ",payment," in each] == [True]


def test_a_table_of_units_names_the_person_by_their_code(trader):
    table = HEADINGS.replace("ЄДРПОУ", "ЄДРПОУ/РНОКПП"), row(trader, "W1")
    assert send(trader.staff.registrar, "api-green-unit-import", *table)["units"] == ["W1"]
