"""Decades as release 1.0.0 left them. The migration's own function does the upgrade."""

from datetime import date
from importlib import import_module
from types import SimpleNamespace

import pytest
from django.apps import apps
from django.db.models import F
from django.utils import timezone

from auctions.results.services import publish_results
from auctions.rules.steps import HourNeed
from billing.acts.models import Act
from billing.signing.services import refuse_act, withdraw_act
from core.deadlines.models import Deadline
from settlement.decades.models import Settlement
from settlement.following.services import reopen
from tests.appeals.cases import filed, upheld
from tests.settlement.flow import (
    FIRST_DATE,
    GROSS,
    NET,
    THURSDAY,
    Flow,
    correct_results,
    go,
    refused,
    tasks_of,
    told,
)
from tests.support import auctions
from tests.support.cast import api_as, make_unit, pages_as

WEDNESDAY, LAST_DAY = date(2027, 1, 13), date(2027, 1, 20)


class MovedModels:
    """The models under the names that they had when the migration ran."""

    @staticmethod
    def get_model(app, name):
        if name == "Act":
            return SimpleNamespace(objects=Act.objects.annotate(settlement=F("case")))
        return apps.get_model(app, name)


def upgrade(clock):
    Settlement.objects.update(pays_vat=None, whole_results_until=None, awards_digest="")
    import_module("settlement.migrations.0004_signed_decades_stay").keep_signed_decades(MovedModels, None)
    go(clock, timezone.now())


def stop_paying_vat(flow):
    """After the act was issued with VAT, as release 1.0.0 issued every one."""
    flow.provider.vat_number = ""
    flow.provider.save()


def test_a_signed_act_keeps_its_vat_until_an_officer_starts_a_correction(ready, clock):
    ready.invoice(ready.sign())
    stop_paying_vat(ready)
    upgrade(clock)
    ready.prices()
    assert (ready.account.stage, ready.account.outstanding) == ("invoicing", GROSS)
    reopen(settlement=ready.settlement, **ready.officer)
    assert (ready.account.stage, ready.account.payable) == ("correction", NET)


def test_an_unsigned_act_stays_as_it_is_but_cannot_be_signed_with_figures_that_are_now_wrong(ready, clock):
    act = ready.submit()
    stop_paying_vat(ready)
    upgrade(clock)
    assert (Act.objects.get().state, refused(ready.sign, act).code) == ("submitted", "act_outdated")
    withdraw_act(act=act, **ready.accountant)
    assert ready.issue().issued.gross == NET


def test_a_provider_that_was_already_late_gets_chased(flow, clock):
    go(clock, "2027-02-10 10:00")
    Deadline.objects.filter(term_code="settlement.chase").delete()
    upgrade(clock)
    assert Deadline.objects.filter(term_code="settlement.chase", state="running").exists()


@pytest.fixture
def paid_for_a_past_hour(clock, officer, settler, alpha, beta, quick_pdfs):
    """Beta's signed act has Wednesday's hour, which a correction of Thursday took from Alpha."""
    hours = [(WEDNESDAY, 10), (LAST_DAY, 10)]
    auction = auctions.announced(officer, need=[HourNeed(*hour, 50) for hour in hours])
    auctions.offer(auction, alpha, (*hours[0], 1000_00, 50))
    auctions.offer(auction, beta, *[(*hour, 1100_00, 50) for hour in hours])
    auctions.offer(auction, beta, (*hours[0], 1200_00, 50), unit=make_unit(beta, "B2"))
    auctions.publish(auction, officer)
    upheld(filed(auction, beta), officer, now=go(clock, "2027-01-14 15:00"), exclude=["A1"])
    go(clock, THURSDAY)
    Settlement.objects.filter(provider=beta).update(whole_results_until=THURSDAY)
    flow = Flow(beta, settler)
    flow.prices()
    flow.inputs_for("B1", [(*hour, 50) for hour in hours])
    assert flow.sign().issued.net == 110_000_00
    upgrade(clock)
    return auction, flow


def test_an_upgrade_starts_no_correction_of_a_signed_decade(paid_for_a_past_hour, settler):
    _auction, flow = paid_for_a_past_hour
    flow.prices()
    assert (flow.account.stage, told(settler, "settlement.correction_needed")) == ("invoicing", 0)
    reopen(settlement=flow.settlement, **flow.officer)
    assert flow.issue().issued.net == 55_000_00


def test_a_correction_after_the_upgrade_leaves_such_a_decades_hours_too(paid_for_a_past_hour, officer, clock):
    auction, flow = paid_for_a_past_hour
    correct_results(auction, officer, clock, forfeit=False, A1="Not admitted", B1="Not admitted")
    assert (flow.account.stage, flow.account.case.won_mwh) == ("invoicing", 100)


def test_officers_get_a_task_and_a_warning_where_an_hour_is_now_in_two_providers_decades(
    paid_for_a_past_hour, settler, alpha
):
    _auction, signed = paid_for_a_past_hour
    rival = Flow(alpha, settler)
    rival.inputs_for("A1", [(WEDNESDAY, 10, 50)])
    rival.bill()
    assert "settlement.readings" in tasks_of(settler)
    assert f"{signed.url}keep/" in pages_as(settler).get(signed.url).text

    def warnings(reference):
        body = {"amount": "1.00", "paid_date": "2027-01-21", "reference": reference}
        return [
            each["code"] for each in api_as(settler).post(f"{rival.api}payments/", body).json()["warnings"]
        ]

    assert warnings("1") == ["readings_differ"]
    api_as(settler).post(f"{signed.api}keep/", {"reason": "Agreed with both"})
    assert (warnings("2"), "settlement.readings" in tasks_of(settler)) == ([], False)


def test_a_signed_decade_that_both_readings_settle_alike_asks_nothing(ready, clock):
    ready.bill()
    upgrade(clock)
    assert list(tasks_of(ready.settler)) == ["act.payment"]


def test_an_act_whose_decade_has_no_awards_by_todays_readings_ends_with_its_refusal(
    clock, officer, settler, alpha, quick_pdfs
):
    """The results came after the hours that they were for."""
    auction = auctions.announced(officer)
    auctions.offer(auction, alpha, (1, 2000_00, 100), (2, 2000_00, 25))
    auctions.close(auction)
    publish_results(auction=auction, actor=officer, now=go(clock, "2027-01-18 10:00"))
    now = go(clock, THURSDAY)
    Settlement.objects.create(
        kind_code="reserve",
        provider=alpha,
        first_date=FIRST_DATE,
        edition_code="2023-01",
        whole_results_until=now,
    )
    flow = Flow(alpha, settler).complete()
    act = flow.submit()
    upgrade(clock)
    refuse_act(act=act, defects=["No award"], **flow.officer)
    assert (flow.account.stage, tasks_of(alpha.admin), tasks_of(settler)) == ("no_awards", {}, {})
