"""Who charges VAT, and what a change of that does to a signed act."""

import pytest

from billing.acts.issuing import issue_act
from settlement.following.services import reopen
from tests.settlement.flow import (
    FIRST_TERM,
    GROSS,
    NET,
    new_price,
    refused,
    tasks_of,
)
from tests.support.cast import pages_as


@pytest.fixture
def not_registered_for_vat(alpha):
    alpha.vat_number = ""
    alpha.save()


def test_a_provider_that_is_not_registered_for_vat_charges_none_and_needs_no_tax_invoice(
    not_registered_for_vat, ready
):
    act = ready.sign()
    assert (act.issued.totals, "не є платником ПДВ" in act.issued.pdf.read().decode()) == (
        (NET, 0, NET),
        True,
    )
    assert refused(ready.register, act).code == "no_vat"
    assert list(tasks_of(ready.provider.admin)) == ["act.invoice_alone"]
    assert "Усього до сплати без ПДВ" in ready.invoice(act).pdf.read().decode()
    assert tasks_of(ready.settler) == {"act.payment": FIRST_TERM}
    ready.pay(NET)
    assert ready.account.stage == "paid"


def test_a_later_vat_registration_changes_a_signed_decade_only_if_an_officer_says_so(
    not_registered_for_vat, ready
):
    ready.sign()
    ready.provider.vat_number = "990000000001"
    ready.provider.save()
    new_price(ready, 3000_00)
    assert not ready.account.case.needs_correction
    reopen(settlement=ready.settlement, **ready.officer)
    assert issue_act(case=ready.settlement, **ready.officer).issued.totals == (NET, GROSS - NET, GROSS)


def test_the_invoicing_task_follows_a_reopened_decades_vat_status(ready):
    ready.sign()
    ready.provider.vat_number = ""
    ready.provider.save()
    reopen(settlement=ready.settlement, **ready.officer)
    assert tasks_of(ready.provider.admin).keys() & {"act.invoicing", "act.invoice_alone"} == {
        "act.invoice_alone"
    }


def test_an_act_with_the_wrong_vat_status_cannot_be_signed(ready):
    act = ready.submit()
    ready.provider.vat_number = ""
    ready.provider.save()
    assert refused(ready.sign, act).code == "act_outdated"
    assert "other figures than this act states" in pages_as(ready.settler).get(act.get_absolute_url()).text
