"""What a later change does to a claim, an act or a payment."""

import pytest
from django.urls import reverse
from django.utils import timezone

from core.rules.systems import System
from core.switching.services import switch_system
from curtailment.account.selectors import account_on
from curtailment.dispatch.importing import import_log, read_log
from curtailment.dispatch.services import cancel_command, change_command
from curtailment.overview.selectors import curtailed_by_month
from providers.register.models import Contract
from tests.curtailment.cases import ELEVEN, HEADINGS, HOUR, JUNE, by, cautions, hours, refused, running_terms
from tests.support.cast import api_as, kyiv, make_user, pages_as
from tests.support.kept import kept

pytestmark = pytest.mark.usefixtures("quick_pdfs")


@pytest.fixture
@kept
def accepted(metered):
    """Both units obeyed, so each is owed 42,000 UAH, and the two 100,800 with VAT."""
    ten = ELEVEN - HOUR
    metered.meter(
        HEADINGS + hours("S2", ten, 8000, 3500, 2000) + hours("S2", ten, 800, 900, 700, reference="INV-1")
    )
    metered.accepted()
    return metered


def change(producer, step=change_command, **changes):
    return cautions(
        step, command=producer.commands[0], reason="A slip", **changes, **by(producer.staff.dispatcher)
    )


def test_a_cancelled_command_is_corrected_without_a_new_claim(accepted):
    accepted.invoice(accepted.signed(accepted.month))
    accepted.pay(accepted.month, 100_800_00)
    assert change(accepted, cancel_command) == ["needs_correction"]
    assert running_terms().keys() == {"new_act", "settlement.refund"}
    assert accepted.signed(accepted.month).issued.difference.gross == -50_400_00
    assert [row[2:] for row in curtailed_by_month()] == [(10_500_000, 42_000_00)]


def test_a_shortened_command_is_not_paid_until_it_is_claimed_anew_and_the_other_is(accepted):
    accepted.invoice(accepted.signed(accepted.month))
    assert change(accepted, ends_at=ELEVEN + 110 * HOUR / 60) == ["needs_correction", "needs_claim"]
    account = accepted.account(accepted.month)
    assert (account.payable, account.withheld, account.overpaid) == (50_400_00, 50_400_00, 0)
    change(accepted, ends_at=ELEVEN + 2 * HOUR)
    assert (accepted.account(accepted.month).payable, running_terms().keys()) == (
        100_800_00,
        {"compensation"},
    )


def test_a_producer_that_was_paid_too_much_cant_stop_the_correction_by_silence(accepted, clock):
    accepted.invoice(accepted.signed(accepted.month))
    accepted.pay(accepted.month, 100_800_00)
    change(accepted, ends_at=ELEVEN + HOUR)
    api, address = api_as(accepted.staff.settler), reverse("api-green-unclaimed", args=[accepted.month.pk])
    assert api.post(address, {"reason": "No answer"}).json()["error"]["code"] == "claim_not_overdue"
    clock.move_to(running_terms()["new_claim"])
    assert api.post(address, {"reason": "No answer"}).json()["claimed_mwh"] == "16.000000"  # 5.5 + 10.5
    assert accepted.signed(accepted.month).issued.difference.gross == -24_000_00  # 5 MWh, with VAT
    standing = account_on(timezone.now().date() + 24 * HOUR)
    assert (standing.payable, standing.receivable) == (0, 24_000_00)


def test_a_figure_accepted_under_force_majeure_is_claimed_anew_once_it_would_be_paid(metered):
    change(metered, force_majeure=True)
    metered.accepted()
    act = metered.sent(metered.month)
    assert (act.issued.gross, change(metered, force_majeure=False)) == (0, ["withdraws_act", "needs_claim"])
    assert (refused(metered.sent, metered.month), "new_claim" in running_terms()) == (
        "claim_not_accepted",
        True,
    )


def test_a_company_that_gave_up_its_role_is_settled_for_its_time_under_its_contract_of_then(metered):
    company, dispatcher = metered.company, by(metered.staff.dispatcher)
    for number, joined_at in (("OLD", kyiv("2026-01-01 10:00")), ("NEW", JUNE)):
        Contract.objects.create(provider=company, role="green_producer", number=number, joined_at=joined_at)
    company.roles, company.former_roles = ["reserve_provider"], ["green_producer"]
    company.save()
    log = read_log("unit,starts_at,ends_at,limit_kw\nS1,2027-06-01 11:00,2027-06-01 12:00,0", now=JUNE)
    assert cautions(import_log, log=log, bids_exhausted=True, **dispatcher) == ["no_producer"]
    assert refused(metered.order, JUNE, units=metered.units[:1]) == [("no_producer", "S1")]
    assert pages_as(metered.admin).post(reverse("green-claim", args=[metered.month.pk])).status_code == 302
    assert metered.sent(metered.month.penalty_case).issued.parties["provider"]["contract_number"] == "OLD"


def test_the_system_goes_off_only_when_all_is_paid_and_comes_back_with_everything(accepted):
    switch = {"system": System.CURTAILMENT, **by(make_user("administrator"))}
    accepted.invoice(accepted.signed(accepted.month))
    assert refused(switch_system, is_on=False, **switch) == [("term_running", None)]
    accepted.pay(accepted.month, 100_800_00)
    client, address = pages_as(accepted.admin), accepted.month.get_absolute_url()
    switch_system(is_on=False, **switch)
    assert client.get(address).status_code == 404
    switch_system(is_on=True, **switch)
    assert "Paid in full" in client.get(address).text
