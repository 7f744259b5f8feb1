"""The operator switches systems on and off, and each person sees only their own."""

import re
from datetime import timedelta

import pytest
from django.urls import get_resolver

from core.audit.models import AuditEntry
from core.deadlines.selectors import due_for
from core.deadlines.sweep import sweep
from core.rules.systems import System
from core.systems import selectors
from core.systems.models import Switch
from core.systems.packages import system_of
from tests.providers.steps import joined_as, refusal_of, switch
from tests.support.auctions import announced, drafted, finalise, offer
from tests.support.cast import MONDAY, api_as, consent_in, pages_as

pytestmark = pytest.mark.usefixtures("clock")

RESERVE = "/api/v1/systems/reserve/"
SHARED_PAGES = ["/", "/help/", "/register/", "/company/", "/providers/", "/settings/", "/applications/"]


def links_into_the_reserve(user):
    """On the pages that all systems share."""
    browser, found = pages_as(user), set()
    for address in SHARED_PAGES:
        for link in re.findall(r'href="(/(?!static)[^"?#]*)', browser.get(address, follow=True).text):
            if system_of(get_resolver().resolve(link).func) == System.RESERVE:
                found.add(link)
    return found


def test_an_installation_has_only_the_reserve_and_speaks_of_no_roles_until_another_is_on(
    administrator, alpha
):
    states = api_as(administrator).get("/api/v1/systems/").json()["results"]
    assert [(each["code"], each["is_on"], each["roles"]) for each in states] == [
        ("reserve", True, ["reserve_provider"]),
        ("balancing", False, ["bsp", "brp"]),
        ("monitoring", False, ["bsp"]),
        ("curtailment", False, ["green_producer"]),
    ]
    seen = [
        (None, "/register/"),
        (None, "/help/"),
        (alpha.admin, "/company/"),
        (administrator, "/providers/"),
    ]

    def speak_of_roles():
        return ["Market role" in pages_as(user).get(address).text for user, address in seen]

    assert speak_of_roles() == [False] * 4
    assert pages_as(administrator).post("/settings/systems/balancing/on/").status_code == 302
    assert speak_of_roles() == [True, True, True, True]
    assert AuditEntry.objects.get(event="system.switched_on").subject_label == "balancing"


def test_a_system_that_is_off_answers_404_shows_nowhere_and_comes_back_whole(administrator, officer, alpha):
    draft = drafted(officer)
    addresses = ["/auctions/", "/auctions/feed.atom", f"/auctions/{draft.pk}/", "/cross-sections/"]
    routes = [
        "/api/v1/auctions/",
        "/api/v1/settlements/",
        "/api/v1/register/",
        f"/api/v1/auctions/{draft.pk}/",
    ]

    def statuses():
        pages, api = pages_as(administrator), api_as(administrator)
        return {
            *(pages.get(each).status_code for each in addresses),
            *(api.get(each).status_code for each in routes),
        }

    switch(administrator, "curtailment")
    assert api_as(administrator).put(RESERVE, {"is_on": False}).json()["is_on"] is False
    assert statuses() == {404}
    assert api_as().get("/api/v1/auctions/").json()["error"]["code"] == "not_found"
    for user in (None, administrator, alpha.admin):
        assert links_into_the_reserve(user) == set()
    switch(administrator, "reserve")
    assert statuses() == {200}
    assert "/auctions/" in links_into_the_reserve(alpha.admin)


def test_a_company_without_the_role_sees_no_link_and_only_what_any_visitor_may(administrator, officer):
    switch(administrator, "balancing")
    party = joined_as(administrator, "brp")
    auction = announced(officer)
    assert links_into_the_reserve(party.admin) == set()
    pages, api = pages_as(party.admin), api_as(party.admin)
    announcement = pages.get(f"/auctions/{auction.pk}/")
    assert (announcement.status_code, "Our offers" in announcement.text) == (200, False)
    assert pages.get("/company/pause/").status_code == 404
    assert api.get("/api/v1/settlements/").status_code == 404
    assert api.post(f"/api/v1/auctions/{auction.pk}/appeals/", {"grounds": "None"}).status_code == 404
    assert not party.deadlines.filter(subject_id=auction.pk)
    assert not party.admin.notices.filter(event__startswith="auction.")


def test_the_last_system_stays_on(administrator):
    answer = api_as(administrator).put(RESERVE, {"is_on": False})
    assert (answer.status_code, answer.json()["error"]["code"]) == (409, "last_system")
    assert api_as(administrator).put("/api/v1/systems/other/", {"is_on": True}).status_code == 404


def test_a_system_stays_on_while_terms_run_and_asks_about_overdue_ones(clock, administrator, officer, alpha):
    def refusal():
        return api_as(administrator).put(RESERVE, {"is_on": False}).json()["error"]

    switch(administrator, "balancing")
    auction = announced(officer)
    before = refusal()
    assert (before["code"], len(before["faults"])) == ("system_in_use", 1)
    assert str(auction) in before["faults"][0]["message"]
    offer(auction, alpha, (1, 2500_00, 60))
    assert refusal() == before
    finalise(auction, officer)
    assert refusal()["code"] == "system_in_use", "the award is still to be settled"

    clock.move_to(later := MONDAY + timedelta(days=60))
    sweep(now=later)
    overdue = list(due_for(alpha.admin))
    pages, address = pages_as(administrator), "/settings/systems/reserve/off/"
    question = pages.post(address)
    assert overdue
    assert "is overdue since" in question.text
    assert System.RESERVE in selectors.systems_on()
    assert pages.post(address, consent_in(question)).status_code == 302
    assert list(due_for(alpha.admin)) == []
    switch(administrator, "reserve")
    assert list(due_for(alpha.admin)) == overdue


def test_a_step_that_slips_past_the_switch_starts_no_term(administrator, officer):
    switch(administrator, "balancing")
    switch(administrator, "reserve", is_on=False)
    assert refusal_of(announced, officer=officer).code == "system_off"


def test_a_process_goes_by_the_switches_that_it_read_for_a_moment_only(db, settings, monkeypatch):
    settings.SHARED_PAGE_SECONDS, seconds = 1, iter([0.0, 0.9, 1.0])
    monkeypatch.setattr(selectors, "_recent", [])
    monkeypatch.setattr(selectors, "monotonic", lambda: next(seconds))
    assert selectors.systems_on() == {"reserve"}
    Switch.objects.create(system="balancing", is_on=True)
    assert [selectors.systems_on(), selectors.systems_on()] == [{"reserve"}, {"reserve", "balancing"}]
