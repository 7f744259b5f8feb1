from datetime import date, timedelta
from decimal import Decimal

import pytest
from django.db import DatabaseError, IntegrityError, transaction
from django.utils import timezone

from billing.acts.models import Act, IssuedAct
from billing.prices.services import set_rate
from billing.signatures.selectors import provider_signature
from billing.signatures.services import Proof
from billing.signing import information, services
from billing.signing.outside_checks import record_outside_check
from core.audit.models import AuditEntry
from core.deadlines.sweep import sweep
from settlement.metering.services import sign_metering
from tests.settlement.flow import (
    AUTHORITY,
    GROSS,
    NET,
    THURSDAY,
    Flow,
    award,
    refused,
    tasks_of,
    told,
    upload,
)
from tests.settlement.signing import make_key, register
from tests.support import auctions
from tests.support.auctions import SECOND
from tests.support.cast import declare, kyiv, make_user, pages_as

ACT_DUE = kyiv("2027-01-26 00:00")
at_the_end = pytest.mark.parametrize(("before", "is_over"), [(SECOND, False), (timedelta(), True)])


def overdue_entries(term):
    return AuditEntry.objects.filter(event=f"{term}.overdue").count()


def test_final_awards_open_a_settlement_with_each_sides_terms(flow):
    assert tasks_of(flow.provider.admin) == {"settlement.metering": ACT_DUE, "act.submission": ACT_DUE}
    assert list(tasks_of(flow.settler)) == ["settlement.prices"]
    assert told(flow.provider.admin, "settlement.opened") == 1
    flow.prices()
    assert tasks_of(flow.settler) == {}


def test_an_act_waits_for_every_input_and_names_them(flow):
    assert {fault.code for fault in refused(flow.issue).faults} == {
        "missing_metering", "unsigned_metering", "missing_fuel_report", "missing_evidence", "missing_price",
    }  # fmt: skip


def test_an_act_waits_for_the_decades_end(ready, clock):
    clock.move_to(kyiv("2027-01-21 00:00") - SECOND)
    assert [fault.code for fault in refused(ready.issue).faults] == ["decade_not_over"]
    clock.shift(1)
    assert ready.issue().issued.totals == (NET, GROSS - NET, GROSS)


def test_an_act_waits_for_the_parties_details(ready, operator):
    operator.iban = ""
    operator.save()
    assert "IBAN" in refused(ready.issue).faults[0].message


def test_awards_from_all_auctions_count_and_those_not_yet_final_do_not(clock, officer, settler, alpha):
    award(officer, alpha, (1, 1200_00, 60))
    award(officer, alpha, (1, 2000_00, 40), now=kyiv("2027-01-11 13:00"))
    pending = auctions.announced(officer, now=kyiv("2027-01-14 10:00"))
    auctions.offer(pending, alpha, (2, 1000_00, 25))
    auctions.publish(pending, officer)
    clock.move_to(THURSDAY)
    flow = Flow(alpha, settler)
    flow.prices()
    flow.fuel()
    flow.meter(100, 25)
    assert flow.inputs.calculation.totals.net == 60 * 1200_00 + 40 * 1458_96


@at_the_end
def test_metering_is_overdue_from_the_end_of_its_fifth_day(flow, clock, before, is_over):
    clock.move_to(ACT_DUE - before)
    flow.meter()
    assert overdue_entries("settlement.metering") == is_over
    assert "settlement.metering" not in tasks_of(flow.provider.admin)


def test_metering_is_still_due_until_it_is_signed(flow):
    flow.meter(sign=False)
    assert "settlement.metering" in tasks_of(flow.provider.admin)


@at_the_end
def test_a_late_act_is_taken_and_marked_late(ready, clock, before, is_over):
    clock.move_to(ACT_DUE - before)
    act = ready.submit()
    assert (act.state, act.is_late, overdue_entries("act.submission")) == ("submitted", is_over, is_over)


def test_a_paper_act_is_in_time_if_it_was_posted_in_time(ready, clock):
    act = ready.issue()
    clock.move_to(ACT_DUE + timedelta(days=2))
    posted = Proof(signer_name="The Director", signer_position="Director", signed_date=date(2027, 1, 25))
    services.submit_act(act=act, proof=posted, **ready.accountant)
    assert not act.is_late


@at_the_end
def test_the_operator_has_five_working_days_and_silence_decides_nothing(ready, before, is_over):
    act = ready.submit()
    sweep(now=kyiv("2027-01-29 00:00") - before)
    act.refresh_from_db()
    assert (act.state, told(ready.settler, "act.review.overdue")) == ("submitted", is_over)


@at_the_end
def test_information_is_due_by_the_third_working_day(ready, clock, before, is_over):
    act = ready.submit()
    information.ask_for_information(act=act, question="Which meter?", **ready.officer)
    assert told(ready.provider.admin, "act.information_asked") == 1
    clock.move_to(kyiv("2027-01-27 00:00") - before)
    sweep(now=timezone.now())
    information.give_information(act=act, answer="No. 4", documents=[upload("meter.pdf")], **ready.accountant)
    assert (act.state, act.requests.get().is_late) == ("submitted", is_over)
    assert told(ready.settler, "act.information_missing") == is_over


def test_a_refusal_lists_defects_and_the_next_act_is_not_late(ready, clock):
    first = ready.submit()
    assert (
        refused(services.refuse_act, act=first, defects=[" "], **ready.officer).faults[0].field == "defects"
    )
    clock.move_to(ACT_DUE + timedelta(days=1))
    services.refuse_act(act=first, defects=["No stamp", "Wrong month"], **ready.officer)
    assert (first.defects, ready.account.stage) == (["No stamp", "Wrong month"], "refused")
    assert (list(tasks_of(ready.provider.admin)), tasks_of(ready.settler)) == (["act.resubmission"], {})
    second = ready.sign()
    assert (second.issued.number[-2:], second.is_late, second.issued.corrects) == ("/2", False, None)
    assert list(tasks_of(ready.provider.admin)) == ["act.invoicing"]


def test_steps_out_of_order_are_refused(ready):
    act = ready.issue()
    assert refused(ready.sign, act).code == "wrong_act_state"
    assert refused(ready.issue).code == "act_open"
    ready.sign(ready.submit(act))
    assert refused(services.withdraw_act, act=act, **ready.accountant).code == "wrong_act_state"
    assert refused(ready.issue).code == "already_settled"


def test_each_side_takes_only_its_own_steps(ready, beta, officer):
    act = ready.submit()
    for actor in (ready.provider.admin, officer):
        assert refused(services.refuse_act, act=act, defects=["x"], actor=actor, now=THURSDAY).status == 403
    for actor in (beta.admin, ready.settler, make_user("trader", ready.provider)):
        assert refused(services.withdraw_act, act=act, actor=actor, now=THURSDAY).status == 403


def test_the_database_keeps_an_issued_act_unchanged_and_its_hours_out_of_another(ready):
    withdrawn = ready.issue()
    services.withdraw_act(act=withdrawn, **ready.accountant)
    ready.sign()
    with pytest.raises(DatabaseError, match="append-only"), transaction.atomic():
        IssuedAct.objects.update(gross=1)
    with pytest.raises(IntegrityError), transaction.atomic():
        Act.objects.filter(pk=withdrawn.pk).update(state="signed")


def test_an_unsigned_act_is_withdrawn_when_its_figures_go_out_of_date(ready):
    act = ready.submit()
    ready.prices(dam_price=3100_00)
    assert refused(ready.sign, act).code == "wrong_act_state"
    assert (told(ready.settler, "act.outdated"), tasks_of(ready.settler)) == (1, {})


def test_a_change_that_moves_no_volume_or_sum_leaves_an_act_standing(ready):
    act = ready.submit()
    ready.meter(80, 31)
    ready.sign(act)
    ready.meter(80, 32)
    assert ready.account.stage == "invoicing"


def test_new_metering_gives_a_correcting_act_that_shows_the_difference(ready):
    first = ready.sign()
    ready.meter(90, 30)
    assert (ready.account.stage, told(ready.provider.admin, "settlement.correction_needed")) == (
        "correction",
        1,
    )
    second = ready.sign()
    assert (second.issued.corrects, second.issued.difference.net) == (first.issued, 10 * 1458_96)
    assert not ready.account.case.needs_correction


def test_a_correction_is_no_longer_asked_for_once_the_inputs_are_put_back(ready):
    ready.sign()
    ready.meter(90, 30)
    ready.meter(80, 30)
    assert (ready.account.stage, list(tasks_of(ready.provider.admin))) == ("invoicing", ["act.invoicing"])


def test_vat_is_the_rate_in_force_on_the_decades_last_day(ready):
    for day, percent in ((20, 7), (21, 14)):
        set_rate(
            kind="vat", first_date=date(2027, 1, day), value=Decimal(percent), source="Law", **ready.officer
        )
    assert ready.issue().issued.vat == 10_723_36


def test_a_unit_is_settled_by_its_declaration_at_gate_closure(flow):
    declare(flow.provider.unit, design_fuel="coal", effective_at=kyiv("2027-01-12 10:00"))
    assert flow.inputs.units["A1"].design_fuel == "gas"


def test_the_operator_signs_over_dstu_4145_only_after_an_outside_check(ready):
    act = ready.issue()
    national = Proof(signature=upload("act.p7s", ready.key.sign_as_dstu(act.issued.pdf.read())))
    services.submit_act(act=act, proof=national, **ready.accountant)
    signature = provider_signature(act.issued.pdf)
    assert (signature.verdict, refused(ready.sign, act).code) == ("unchecked", "signature_unchecked")
    record_outside_check(signature=signature, found_valid=True, note="Checked online", **ready.officer)
    ready.sign(act)
    assert (act.state, provider_signature(act.issued.pdf).verdict) == ("signed", "accepted")


def test_a_signature_that_the_officer_rejects_blocks_signing(ready):
    act = ready.issue()
    paper = Proof(signer_name="A clerk", signer_position="Clerk", signed_date=date(2027, 1, 21))
    services.submit_act(act=act, proof=paper, **ready.accountant)
    record_outside_check(
        signature=provider_signature(act.issued.pdf), found_valid=False, note="No authority", **ready.officer
    )
    assert refused(ready.sign, act).faults[0].code == "signature_rejected"
    assert "must be withdrawn or refused" in pages_as(ready.provider.admin).get(act.get_absolute_url()).text


def test_the_acts_page_offers_the_check_of_metering_sent_after_a_rejection(flow, quick_pdfs):
    paper = Proof(signer_name="A clerk", signer_position="Clerk", signed_date=date(2027, 1, 21))
    flow.prices()
    flow.fuel()
    flow.evidence()
    first = sign_metering(version=flow.meter(sign=False), proof=paper, **flow.accountant)
    act = flow.submit()
    record_outside_check(signature=first, found_valid=False, note="Not the head", **flow.officer)
    second = sign_metering(version=flow.meter(80, 31, sign=False), proof=paper, **flow.accountant)
    assert f"/signatures/{second.pk}/check/" in pages_as(flow.settler).get(act.get_absolute_url()).text
    record_outside_check(signature=second, found_valid=True, note="It came", **flow.officer)
    assert flow.sign(act).state == "signed"


def test_a_signature_on_another_file_leaves_the_act_unsent(ready):
    act = ready.issue()
    assert (
        refused(
            services.submit_act, act=act, proof=ready.proof(act.issued.statement), **ready.accountant
        ).code
        == "other_file"
    )
    assert ready.account.stage == "issued"


def test_the_providers_signature_does_not_pass_for_the_operators(ready):
    ready.key = ready.operator_key = make_key("A person with no company", issuer=AUTHORITY)
    register("A person with no company", ready.provider)
    assert refused(ready.sign).code == "other_company"
    assert ready.account.stage == "submitted"


@pytest.mark.parametrize("is_swept", [True, False])
def test_a_missing_answer_is_recorded_at_its_term_even_if_the_answer_comes_before_the_sweep(
    ready, clock, is_swept
):
    act = ready.submit()
    information.ask_for_information(act=act, question="Which meters?", **ready.officer)
    clock.move_to(kyiv("2027-01-28 10:00"))
    if is_swept:
        sweep(now=timezone.now())
    information.give_information(act=act, answer="These", **ready.accountant)
    sweep(now=timezone.now())
    assert AuditEntry.objects.get(event="act.information_missing").at == kyiv("2027-01-27 00:00")
