import pytest
from django.urls import reverse

from config.navigation import MAIN, WORK
from tests.providers.steps import switch
from tests.support.cast import make_user, pages_as


@pytest.mark.parametrize(
    ("role", "title"),
    [
        ("trader", "Offering and appealing"),
        ("accountant", "From metering to payment"),
        ("viewer", "Reading and checking results"),
    ],
)
def test_each_role_finds_its_own_help_on_the_home_page_and_first_on_the_help_page(alpha, role, title):
    member = pages_as(make_user(role, alpha))
    assert [topic.title for topic in member.get("/").context["topics"]] == [title]
    assert member.get("/help/").context["topics"][0].title == title


def test_every_link_in_the_menu_opens_for_those_who_are_shown_it(administrator, alpha):
    for system in ("balancing", "curtailment", "monitoring"):
        switch(administrator, system)
    alpha.roles += ["brp", "bsp", "green_producer"]
    alpha.save()
    for user in (administrator, alpha.admin):
        links = [*MAIN, *(link for link in WORK if user.can(link.access))]
        assert {pages_as(user).get(reverse(link.route), follow=True).status_code for link in links} == {200}
