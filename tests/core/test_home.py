"""What the first page tells each person to do next."""

from datetime import timedelta

from allauth.account.models import EmailAddress
from django.utils import timezone

from balancing.parties.models import Party
from config.newcomers import newcomers_for
from core.accounts.roles import Role
from core.deadlines.sweep import sweep
from core.notices.models import Mail
from providers.admission.services import start_pause
from providers.publications.services import publish_document
from providers.register.standing import change_standing
from tests.core.signing_in import NEW_PASSWORDS
from tests.providers.steps import Applicant, joined_as, pdf, switch
from tests.support.auctions import announced, offer
from tests.support.cast import MONDAY, kyiv, make_user, pages_as


def left_to_set_up(user):
    return {step.title: step.why for step in pages_as(user).get("/").context["setup"] if not step.is_done}


def test_the_first_administrator_sees_what_is_still_to_set_up(db):
    assert list(left_to_set_up(make_user(Role.ADMINISTRATOR))) == [
        "Fill in the operator's details",
        "Invite a second administrator",
        "Publish the contract and forms",
    ]


def test_each_step_names_what_it_lacks_and_the_list_goes_once_all_are_done(operator, administrator, officer):
    def publish(kind):
        publish_document(actor=administrator, kind=kind, title=kind, file=pdf(), now=MONDAY)

    publish("contract")
    type(operator).objects.update(iban="")
    make_user(Role.ADMINISTRATOR)
    assert [why.split("Missing: ")[1] for why in left_to_set_up(administrator).values()] == [
        "IBAN.",
        "application form, declaration form.",
    ]
    assert "Set up the platform" not in pages_as(officer).get("/").text

    operator.save()
    publish("application_form")
    publish("declaration_form")
    assert "Set up the platform" not in pages_as(administrator).get("/").text


def test_with_no_mail_server_the_administrator_is_told_who_waits_for_a_link(clock, administrator, officer):
    email = "candidate@example.test"
    pages_as().post("/accounts/signup/", {"name": "The Candidate", "email": email, **NEW_PASSWORDS})
    assert email in pages_as(administrator).get("/").text
    assert email not in pages_as(officer).get("/").text

    clock.shift(timedelta(days=4))
    assert email not in pages_as(administrator).get("/").text
    clock.move_to(MONDAY)
    EmailAddress.objects.update(verified=True)
    assert email not in pages_as(administrator).get("/").text


def test_only_its_own_company_sees_that_a_unit_has_an_offer_in_force(clock, officer, alpha, beta):
    offer(announced(officer), alpha, (1, 1000_00, 10))
    readers = [alpha.admin, beta.admin, officer, None]
    assert ["A1: offer in force" in pages_as(user).get("/").text for user in readers] == [
        True,
        False,
        False,
        False,
    ]


def test_a_trader_is_told_of_a_pause_and_of_a_suspension(clock, registrar, alpha, beta):
    trader = pages_as(make_user(Role.TRADER, alpha))
    assert "alert-warning" not in trader.get("/").text
    start_pause(provider=alpha, actor=alpha.admin, now=MONDAY)
    assert "has paused offering" in trader.get("/").text
    change_standing(provider=alpha, standing="suspended", actor=registrar, reason="A fine", now=MONDAY)
    assert "Your units can't offer." in trader.get("/").text
    assert "alert-warning" not in pages_as(beta.admin).get("/").text


def test_a_suspended_company_is_not_told_to_send_offers(clock, officer, registrar, alpha):
    announced(officer)
    trader, task = pages_as(alpha.admin), "Send offers before the gate closes"
    for standing, is_told in [("suspended", False), ("registered", True)]:
        clock.shift(1)
        change_standing(
            provider=alpha, standing=standing, actor=registrar, reason="A fine", now=timezone.now()
        )
        assert (task in trader.get("/").text) == is_told


def test_a_suspended_company_is_not_reminded_of_the_gate(clock, officer, registrar, alpha, beta):
    auction = announced(officer)
    clock.shift(1)
    change_standing(
        provider=alpha, standing="suspended", actor=registrar, reason="A fine", now=timezone.now()
    )
    sweep(now=auction.gate_closes_at - timedelta(minutes=30))
    reminded = Mail.objects.filter(event="auction.send_offers.reminder")
    assert [mail.to for mail in reminded] == [beta.admin.email]


def test_a_term_is_marked_from_its_reminder_and_a_watcher_is_told_whose_it_is(clock, registrar, auditor):
    Applicant().fill("D-1").send()
    clock.move_to(kyiv("2027-01-14 09:59:59"))
    assert "Due soon" not in pages_as(registrar).get("/").text
    clock.shift(1)
    own, watched = (pages_as(user).get("/").text for user in (registrar, auditor))
    assert "Due soon" in own
    assert ["your colleagues' tasks" in page for page in (own, watched)] == [False, True]


def test_only_a_registered_company_is_shown_the_button_to_offer(clock, officer, alpha):
    button = f'btn-primary" href="/auctions/{announced(officer).pk}/offers/"'
    candidate = Applicant().step["actor"]
    assert [button in pages_as(user).get("/").text for user in (alpha.admin, candidate)] == [True, False]


def test_a_system_that_is_switched_on_adds_its_own_steps_and_is_named_to_visitors(operator, administrator):
    before = left_to_set_up(administrator).keys()
    assert "Balance responsible party" not in pages_as().get("/").text
    switch(administrator, "balancing", "monitoring", "curtailment")
    assert left_to_set_up(administrator).keys() - before == {
        "Save the balancing market's settings",
        "Set the checks of manual reserves",
    }
    assert "Balance responsible party" in pages_as().get("/").text


def test_staff_see_for_a_month_which_new_companies_they_must_enter(
    clock, operator, administrator, registrar, settler
):
    def waiting(user, now=MONDAY):
        return {str(each.title): each.companies for each in newcomers_for(user, now=now)}

    switch(administrator, "balancing", "curtailment")
    company = joined_as(registrar, "brp", "bsp", "green_producer")
    assert waiting(registrar) == {"Register their green units": [company]}
    assert "Register their green units" in pages_as(registrar).get("/").text
    assert waiting(company.admin) == {}

    Party.objects.create(provider=company, role="brp", first_date=MONDAY.date())
    assert waiting(settler) == {"Enter as BSPs, with their balancing units": [company]}
    assert waiting(settler, now=MONDAY + timedelta(days=31)) == {}
