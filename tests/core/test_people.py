from concurrent.futures import ThreadPoolExecutor
from datetime import timedelta
from io import StringIO

import pytest
from django.core.management import CommandError, call_command
from django.db import connection
from django.test import Client

from core.accounts.models import User
from core.accounts.roles import Role
from core.accounts.selectors import administrators_of
from core.audit.models import AuditEntry
from core.deadlines.feed import address_for
from core.notices.models import Mail
from core.notices.outbox import body_of
from core.people.members import remove_person
from core.rules.refusals import Refusal
from tests.core.signing_in import (
    NEW_PASSWORD,
    NEW_PASSWORDS,
    give_authenticator,
    is_in,
    mailed_path,
    path_in,
    sign_in,
)
from tests.support.cast import MONDAY, api_as, make_user, pages_as

pytestmark = pytest.mark.usefixtures("db")
NEWCOMER = "newcomer@example.test"


@pytest.fixture
def trader(alpha):
    return make_user(Role.TRADER, alpha)


def invite(actor, role="trader", email=NEWCOMER):
    return api_as(actor).post("/api/v1/invitations/", {"email": email, "role": role})


def link_of(response):
    return path_in(response.json()["link"])


def accept(link, client=None):
    return (client or Client()).post(link, {"name": "The Newcomer", **NEW_PASSWORDS})


def code_of(response):
    return response.status_code, response.json()["error"]["code"]


def test_an_invited_colleague_joins_once_by_a_link_that_only_the_mailbox_gets(alpha, mail_server_set):
    assert invite(alpha.admin, email="other@example.test").json()["link"] is None
    shown = pages_as(alpha.admin).post(
        "/people/invite/", {"email": "Newcomer@Example.test", "role": "trader"}, follow=True
    )
    link = mailed_path(NEWCOMER, "invited")
    assert f"on its way to {NEWCOMER}" in shown.text
    assert link not in shown.text
    accept(link)
    user = User.objects.get(email=NEWCOMER)
    assert (user.role, user.company_id, user.name) == (Role.TRADER, alpha.pk, "The Newcomer")
    assert is_in(sign_in(NEWCOMER, NEW_PASSWORD))
    assert accept(link).status_code == 409


def test_with_no_mail_server_a_shown_link_opens_nothing_until_the_operator_confirms_the_address(
    alpha, administrator
):
    accept(link_of(invite(alpha.admin)))
    assert not is_in(sign_in(NEWCOMER, NEW_PASSWORD))
    assert "Address not confirmed" in pages_as(alpha.admin).get("/colleagues/").text
    assert NEWCOMER in pages_as(administrator).get("/").text
    kept = pages_as(administrator).get("/settings/mail/", {"to": NEWCOMER})
    Client().post(path_in(kept.text))
    assert is_in(sign_in(NEWCOMER, NEW_PASSWORD))


def test_a_shown_link_proves_no_address_once_a_mail_server_is_set_either(alpha, request):
    link = link_of(invite(alpha.admin))
    request.getfixturevalue("mail_server_set")
    accept(link)
    assert not is_in(sign_in(NEWCOMER, NEW_PASSWORD))


def test_a_company_cannot_hold_a_strangers_address_against_its_owner(alpha, beta):
    accept(link_of(invite(beta.admin)))
    accept(link_of(invite(alpha.admin)))
    assert User.objects.get(email=NEWCOMER).company_id == alpha.pk


def test_an_administrator_who_cannot_sign_in_yet_does_not_let_the_last_one_go(alpha):
    accept(link_of(invite(alpha.admin, "provider_admin")))
    leaving = api_as(alpha.admin).delete(f"/api/v1/people/{alpha.admin.pk}/")
    assert code_of(leaving) == (409, "last_administrator")


def test_the_operators_administrator_invites_staff_and_vouches_for_the_address(administrator):
    accept(link_of(invite(administrator, "auditor")))
    staff = api_as(administrator).get("/api/v1/people/").json()["results"]
    assert {person["role"]: person["is_confirmed"] for person in staff} == {
        "administrator": True,
        "auditor": True,
    }


def test_a_weak_password_leaves_the_invitation_usable(alpha):
    link = link_of(invite(alpha.admin))
    assert "too short" in Client().post(link, {"name": "A", "password1": "x", "password2": "x"}).text
    assert accept(link).status_code == 302


def test_nobody_gives_a_role_of_the_other_side(administrator, alpha, trader):
    assert code_of(invite(administrator, "trader")) == (400, "wrong_role")
    assert code_of(invite(alpha.admin, "auditor")) == (400, "wrong_role")
    promotion = api_as(alpha.admin).put(f"/api/v1/people/{trader.pk}/", {"role": "administrator"})
    assert code_of(promotion) == (400, "wrong_role")


def test_someone_who_works_elsewhere_cannot_be_invited(alpha, beta, officer):
    for taken in (beta.admin, officer):
        assert code_of(invite(alpha.admin, email=taken.email)) == (400, "email_taken")


@pytest.mark.parametrize("action", ["role", "remove", "recovery"])
def test_only_ones_own_administrator_has_a_say(administrator, beta, alpha, trader, action):
    viewer = make_user(Role.VIEWER, alpha)
    method, suffix = {"role": ("put", ""), "remove": ("delete", ""), "recovery": ("post", "recovery/")}[
        action
    ]
    for actor, status in [(administrator, 404), (beta.admin, 404), (viewer, 403)]:
        assert (
            pages_as(actor).post(f"/people/{trader.pk}/{action}/", {"role": "viewer"}).status_code == status
        )
        send = getattr(api_as(actor), method)
        assert send(f"/api/v1/people/{trader.pk}/{suffix}", {"role": "viewer"}).status_code == status


def test_an_invitation_lasts_seven_days(alpha, clock):
    link = link_of(invite(alpha.admin))
    clock.shift(timedelta(days=7, seconds=-1))
    assert Client().get(link).status_code == 200
    clock.shift(1)
    assert accept(link).status_code == 409


def test_a_withdrawn_or_repeated_invitation_ends_the_earlier_link(alpha, beta):
    first, second = invite(alpha.admin), invite(alpha.admin)
    route = f"/api/v1/invitations/{second.json()['id']}/"
    assert [api_as(actor).delete(route).status_code for actor in (beta.admin, alpha.admin)] == [404, 204]
    assert [accept(link_of(sent)).status_code for sent in (first, second)] == [409, 409]


@pytest.mark.parametrize("method", ["put", "delete"])
def test_a_demoted_or_removed_administrator_cannot_return_by_a_link_of_their_own(alpha, method):
    leaver = make_user(Role.PROVIDER_ADMIN, alpha)
    link = link_of(invite(leaver, "provider_admin"))
    getattr(api_as(alpha.admin), method)(f"/api/v1/people/{leaver.pk}/", {"role": "viewer"})
    assert accept(link).status_code == 409


def test_an_unconfirmed_sign_up_does_not_keep_the_invited_person_out(alpha, mail_server_set):
    passwords = {"password1": "somebody else's own", "password2": "somebody else's own"}
    Client().post("/accounts/signup/", {"name": "Somebody", "email": NEWCOMER, **passwords})
    invite(alpha.admin)
    accept(mailed_path(NEWCOMER, "invited"))
    assert is_in(sign_in(NEWCOMER, NEW_PASSWORD))
    assert not is_in(sign_in(NEWCOMER, passwords["password1"]))


def test_a_confirmed_candidate_joins_only_when_signed_in_as_themselves(alpha):
    candidate = make_user(Role.CANDIDATE, email=NEWCOMER)
    link = link_of(invite(alpha.admin))
    assert accept(link).url.startswith("/accounts/login/")
    assert accept(link, pages_as(alpha.admin)).status_code == 403
    pages_as(candidate).post(link)
    candidate.refresh_from_db()
    assert (candidate.role, candidate.company_id) == (Role.TRADER, alpha.pk)


def test_a_new_role_holds_at_once_for_tokens_too(alpha, trader):
    program = api_as(trader)
    pages_as(alpha.admin).post(f"/people/{trader.pk}/role/", {"role": "viewer"})
    assert program.get("/api/v1/me/").json()["permissions"] == ["see_cases", "see_company"]
    assert AuditEntry.objects.get(event="account.role_changed").details == {"from": "trader", "to": "viewer"}


def test_removal_ends_sign_ins_tokens_and_the_feed_at_once(alpha, trader):
    browser, program, feed = sign_in(trader.email), api_as(trader), address_for(trader)
    pages_as(alpha.admin).post(f"/people/{trader.pk}/remove/", {"reason": "Left the company"})
    assert not is_in(browser)
    assert not is_in(sign_in(trader.email))
    assert (program.get("/api/v1/me/").status_code, Client().get(feed).status_code) == (401, 404)
    entry = AuditEntry.objects.get(event="account.removed")
    assert (entry.subject_label, entry.reason) == (trader.email, "Left the company")


def test_a_removed_person_may_join_elsewhere_and_brings_nothing_along(alpha, beta, trader):
    api_as(alpha.admin).delete(f"/api/v1/people/{trader.pk}/")
    accept(link_of(invite(beta.admin, email=trader.email)))
    returned = User.objects.get(email=trader.email)
    assert returned.company_id == beta.pk
    assert returned.pk != trader.pk


def test_the_last_administrator_stays(administrator, officer, alpha, trader):
    for last, lesser_role in [(administrator, "auditor"), (alpha.admin, "viewer")]:
        client, route = api_as(last), f"/api/v1/people/{last.pk}/"
        assert code_of(client.delete(route)) == (409, "last_administrator")
        assert code_of(client.put(route, {"role": lesser_role})) == (409, "last_administrator")


def test_two_administrators_cannot_remove_each_other_at_once(transactional_db, alpha):
    ids = [alpha.admin.pk, make_user(Role.PROVIDER_ADMIN, alpha).pk]
    pairs = [[User.objects.get(pk=pk) for pk in order] for order in (ids, ids[::-1])]

    def remove(pair):
        try:
            remove_person(actor=pair[0], person=pair[1], now=MONDAY)
        except Refusal as refusal:
            return refusal.code
        finally:
            connection.close()

    with ThreadPoolExecutor() as pool:
        assert set(pool.map(remove, pairs)) == {None, "forbidden"}
    assert administrators_of(alpha.pk).count() == 1


def test_a_recovery_link_replaces_every_way_in_and_is_not_mailed(alpha, trader):
    give_authenticator(trader)
    browser, program = pages_as(trader), api_as(trader)
    link = path_in(pages_as(alpha.admin).post(f"/people/{trader.pk}/recovery/").text)
    assert not any(link in body_of(mail) for mail in Mail.objects.all())
    Client().post(link, NEW_PASSWORDS)
    assert is_in(sign_in(trader.email, NEW_PASSWORD))
    assert (is_in(browser), program.get("/api/v1/me/").status_code) == (False, 401)
    assert sorted(notice.event for notice in trader.notices.all()) == ["recovery.offered", "recovery.used"]


def test_an_administrator_cannot_shed_their_own_factor_by_a_recovery_link(alpha):
    assert code_of(api_as(alpha.admin).post(f"/api/v1/people/{alpha.admin.pk}/recovery/")) == (
        403,
        "own_recovery",
    )


def test_a_sole_administrator_is_recovered_at_the_servers_console(alpha):
    give_authenticator(alpha.admin)
    call_command("recovery_link", alpha.admin.email, stdout=(printed := StringIO()))
    Client().post(path_in(printed.getvalue()), NEW_PASSWORDS)
    assert is_in(sign_in(alpha.admin.email, NEW_PASSWORD))
    with pytest.raises(CommandError, match="No account"):
        call_command("recovery_link", NEWCOMER)
