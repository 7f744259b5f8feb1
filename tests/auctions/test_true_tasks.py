from datetime import timedelta

import pytest
from django.db import transaction
from django.utils import timezone

from auctions.offers.services import withdraw_offer
from auctions.rules.steps import HourNeed
from auctions.standing.fit import recheck
from core.accounts.roles import Role
from core.deadlines.selectors import due_for
from core.deadlines.sweep import sweep
from core.notices.models import Notice
from tests.appeals.cases import proposed, published
from tests.paper.cases import handed_in, on_paper
from tests.series.cases import at, standing, started
from tests.settlement.flow import go
from tests.support.auctions import DAY, announced, close, offer, publish
from tests.support.cast import MONDAY, declare, make_unit, make_user, pages_as

pytestmark = pytest.mark.usefixtures("clock")

OFFER, PUBLISH = "auction.send_offers", "auction.publish_results"


def tasks(user):
    return [deadline.term_code for deadline in due_for(user, now=timezone.now())]


def told_of(event):
    return [notice.user for notice in Notice.objects.filter(event=event)]


def test_the_task_to_offer_lasts_while_an_admitted_unit_has_no_offer(officer, alpha, beta):
    second, auction = make_unit(alpha, "A2"), announced(officer)
    make_unit(alpha, "COAL", design_fuel="coal")
    offer(auction, alpha, (1, 1000_00, 10))
    assert tasks(alpha.admin) == [OFFER]
    offer(auction, alpha, (1, 1000_00, 10), unit=second)
    assert (tasks(alpha.admin), tasks(beta.admin), tasks(officer)) == ([], [OFFER], [PUBLISH])
    sweep(now=MONDAY + timedelta(hours=1))
    assert told_of(f"{OFFER}.reminder") == [beta.admin]
    withdraw_offer(auction_id=auction.pk, unit_code="A2", actor=alpha.admin, clock=lambda: MONDAY)
    assert tasks(alpha.admin) == [OFFER]


def test_a_standing_offer_that_fits_spares_the_task_before_the_gate_opens(clock, officer, alpha, beta):
    series = started(officer)
    standing(series, alpha)
    standing(series, beta, volume_mw=150)
    clock.move_to(at("12 09:00"))
    assert (tasks(alpha.admin), tasks(beta.admin)) == ([], [])
    declare(beta.unit, pmax_mw=100, effective_at=MONDAY)
    with transaction.atomic():
        recheck(series, now=timezone.now())
    assert (tasks(alpha.admin), tasks(beta.admin)) == ([], [OFFER])
    clock.move_to(at("12 10:00"))
    assert (tasks(alpha.admin), tasks(beta.admin)) == ([], [OFFER])


def test_an_envelope_is_an_offer_too(officer, alpha, beta):
    handed_in(on_paper(officer), alpha, officer)
    assert (tasks(alpha.admin), tasks(beta.admin)) == ([], [OFFER])


@pytest.mark.parametrize(("sold_mw", "is_asked"), [(199, True), (200, False)])
def test_a_unit_that_is_sold_out_is_not_asked_to_offer(officer, alpha, sold_mw, is_asked):
    first = announced(officer, need=[HourNeed(DAY, 1, 300)])
    offer(first, alpha, (1, 1000_00, sold_mw))
    publish(first, officer)
    announced(officer, need=[HourNeed(DAY, 1, 100)])
    assert (OFFER in tasks(alpha.admin)) == is_asked


def test_a_closed_gate_is_not_overdue_while_the_sweep_is_late(clock, officer, alpha):
    clock.move_to(announced(officer).gate_closes_at)
    assert tasks(alpha.admin) == []
    assert "Overdue" not in pages_as(alpha.admin).get("/").text


def test_results_that_publish_themselves_are_a_task_only_if_the_timer_fails(clock, officer):
    auction = announced(officer, publishes_itself=True)
    assert tasks(officer) == []
    sweep(now=auction.results_at - timedelta(seconds=1))
    assert (tasks(officer), list(officer.notices.all())) == ([], [])
    clock.move_to(auction.results_at + timedelta(minutes=5))
    assert tasks(officer) == [PUBLISH]


def test_results_that_a_clash_will_hold_back_are_a_task_at_once(clock, officer, alpha):
    first, second = (
        announced(officer, need=[HourNeed(DAY, 1, 150)], publishes_itself=each) for each in (False, True)
    )
    for auction in (first, second):
        offer(auction, alpha, (1, 1000_00, 150))
    close(second)
    assert [each.subject_id for each in due_for(officer)] == [first.pk]
    publish(first, officer)
    go(clock, "2027-01-11 12:02")
    assert [each.subject_id for each in due_for(officer)] == [second.pk]


def test_a_correction_is_not_its_proposers_to_confirm(clock, officer, alpha, beta):
    colleague, auction = make_user(Role.AUCTION_OFFICER), published(officer, alpha, beta)
    proposed(auction, officer, now=go(clock, "2027-01-14 10:00"), exclude=["A1"])
    assert (tasks(officer), tasks(colleague)) == ([], ["revision.decide"])
