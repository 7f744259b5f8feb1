import re

import pytest
from allauth.mfa.models import Authenticator
from django.conf import settings as live_settings
from django.contrib.sessions.models import Session
from django.db import connection
from django.test import Client

from core.accounts.models import User
from core.accounts.roles import Role
from core.audit.models import AuditEntry
from core.notices.models import Mail
from core.notices.outbox import body_of
from tests.core.signing_in import (
    NEW_PASSWORD,
    NEW_PASSWORDS,
    SECRET,
    code_now,
    give_authenticator,
    is_in,
    mailed_path,
    path_in,
    sign_in,
)
from tests.support.cast import PASSWORD, api_as, make_user, pages_as

pytestmark = pytest.mark.usefixtures("db")
CANDIDATE = "candidate@example.test"


def sign_up(email=CANDIDATE, language="en"):
    data = {"name": "The Candidate", "email": email, **NEW_PASSWORDS}
    return Client().post("/accounts/signup/", data, headers={"Accept-Language": language})


def logged(user, prefix):
    entries = AuditEntry.objects.filter(subject_id=user.pk, event__startswith=prefix).order_by("id")
    return [(entry.event, entry.details) for entry in entries]


def test_a_candidate_gets_in_only_after_confirming_and_keeps_the_language_of_the_sign_up():
    sign_up("Candidate@Example.test", language="uk")
    user = User.objects.get(email=CANDIDATE)
    assert (user.role, user.name, user.language) == (Role.CANDIDATE, "The Candidate", "uk")
    assert not is_in(sign_in(CANDIDATE, NEW_PASSWORD))
    Client().post(mailed_path(CANDIDATE, "Підтвердьте адресу"))
    assert is_in(sign_in(CANDIDATE, NEW_PASSWORD))


def test_the_administrator_can_pass_on_a_confirmation_link_which_signs_nobody_in(administrator):
    sign_up()
    holder = Client()
    holder.post(path_in(pages_as(administrator).get("/settings/mail/").text))
    assert not is_in(holder)
    assert is_in(sign_in(CANDIDATE, NEW_PASSWORD))


def test_signing_up_with_a_taken_address_looks_the_same_and_changes_nothing(alpha):
    assert sign_up(alpha.admin.email).url == sign_up().url
    assert is_in(sign_in(alpha.admin.email))
    assert Mail.objects.get(to=alpha.admin.email).subject == "You already have a Rezerv account"


def test_an_address_too_long_to_store_is_refused():
    assert "is not an email address" in sign_up("a" * 260 + "@example.test").text


def test_a_reset_link_works_once_and_ends_other_sign_ins(alpha, mail_server_set):
    elsewhere, browser = sign_in(alpha.admin.email), Client()
    browser.post("/accounts/password/reset/", {"email": alpha.admin.email})
    link = mailed_path(alpha.admin.email, "Reset your")
    browser.post(browser.get(link).url, NEW_PASSWORDS)
    assert not is_in(elsewhere)
    assert is_in(sign_in(alpha.admin.email, NEW_PASSWORD))
    assert "was used already" in Client().get(link, follow=True).text
    assert logged(alpha.admin, "password") == [("password.reset", {"address": "127.0.0.1"})]


def test_a_reset_link_names_our_own_address_whatever_host_was_asked(alpha, settings):
    settings.SITE_URL = "https://rezerv.example"
    Client().post("/accounts/password/reset/", {"email": alpha.admin.email}, headers={"Host": "localhost"})
    assert "https://rezerv.example/accounts/password/reset/key/" in body_of(Mail.objects.get())


def test_a_reset_takes_a_candidates_account_back_from_whoever_made_it():
    candidate, browser = make_user(Role.CANDIDATE), Client()
    earlier_holder = api_as(candidate)
    browser.post("/accounts/password/reset/", {"email": candidate.email})
    browser.post(browser.get(mailed_path(candidate.email, "Reset your")).url, NEW_PASSWORDS)
    assert earlier_holder.get("/api/v1/me/").status_code == 401


def test_kept_mail_shows_no_link_that_opens_an_account(administrator, auditor, alpha):
    for user in (alpha.admin, make_user(Role.CANDIDATE), auditor):
        Client().post("/accounts/password/reset/", {"email": user.email})
    api_as(alpha.admin).post("/api/v1/invitations/", {"email": "new@example.test", "role": "trader"})
    kept = api_as(administrator).get("/api/v1/mail/").json()["results"]
    assert [mail["body"] for mail in kept] == [None] * 4
    page = pages_as(administrator).get("/settings/mail/").text
    assert page.count("only the addressee may read it") == 4
    assert not re.search("/reset/key/|/invitations/", page)


def test_with_a_mail_server_the_administrator_reads_no_body_at_all(administrator, mail_server_set):
    sign_up()
    assert [mail["body"] for mail in api_as(administrator).get("/api/v1/mail/").json()["results"]] == [None]


def test_wrong_passwords_lock_out_only_the_address_that_sent_them(alpha, clock):
    email = alpha.admin.email
    for _ in range(5):
        sign_in(email, "wrong", REMOTE_ADDR="192.0.2.1")
    assert "Too many failed" in sign_in(email, REMOTE_ADDR="192.0.2.1").answer.text
    assert is_in(sign_in(email, REMOTE_ADDR="192.0.2.2"))
    clock.shift(301)
    assert is_in(sign_in(email, REMOTE_ADDR="192.0.2.1"))


def test_attempts_are_counted_in_the_database_which_every_process_shares(alpha):
    sign_in(alpha.admin.email, "wrong")
    with connection.cursor() as cursor:
        cursor.execute("SELECT count(*) FROM sign_in_counts WHERE cache_key LIKE '%login_failed%'")
        assert cursor.fetchone() == (2,)  # one for the address, one for the account at that address


@pytest.mark.parametrize(("proxies", "address"), [(1, "192.0.2.7"), (0, "127.0.0.1")])
def test_only_our_own_proxy_is_believed_about_the_clients_address(alpha, settings, proxies, address):
    settings.ALLAUTH_TRUSTED_PROXY_COUNT = proxies
    sign_in(alpha.admin.email, "wrong", headers={"X-Forwarded-For": "198.51.100.1, 192.0.2.7"})
    assert logged(alpha.admin, "sign_in") == [("sign_in.failed", {"address": address, "step": "password"})]


def test_a_code_is_needed_after_the_password_and_works_once(alpha, clock):
    give_authenticator(alpha.admin)
    first, second = sign_in(alpha.admin.email), sign_in(alpha.admin.email)
    for client in (first, second):
        client.post("/accounts/2fa/authenticate/", {"code": code_now()})
    assert (is_in(first), is_in(second), is_in(sign_in(alpha.admin.email))) == (True, False, False)
    assert logged(alpha.admin, "sign_in") == [
        ("sign_in.succeeded", {"address": "127.0.0.1", "methods": ["password", "totp"]}),
        ("sign_in.failed", {"address": "127.0.0.1", "step": "second_factor"}),
    ]


def test_guessing_codes_is_limited_across_addresses(alpha, clock):
    give_authenticator(alpha.admin)
    for number, code in enumerate(["000000"] * 5 + [code_now()]):
        client = sign_in(alpha.admin.email, REMOTE_ADDR=f"192.0.2.{number + 1}")
        client.post("/accounts/2fa/authenticate/", {"code": code})
    assert not is_in(client)


def test_staff_must_add_a_factor_first_and_a_recovery_code_then_replaces_it_once(
    transactional_db, officer, settings
):
    settings.STAFF_NEED_SECOND_FACTOR = True
    client = sign_in(officer.email)
    assert client.post("/account/tokens/new/", {"name": "x", "days": 1}).url == "/accounts/2fa/"
    client.post("/accounts/reauthenticate/", {"password": PASSWORD})
    secret = client.get("/accounts/2fa/totp/activate/").context["form"].secret
    codes = client.post("/accounts/2fa/totp/activate/", {"code": code_now(secret)}, follow=True)
    assert is_in(client)
    assert [details["factor"] for _, details in logged(officer, "factor.added")] == ["totp", "recovery_codes"]
    assert [notice.event for notice in officer.notices.all()] == ["factor.added"]
    for is_admitted in (True, False):
        again = sign_in(officer.email)
        again.post("/accounts/2fa/authenticate/", {"code": codes.context["unused_codes"][0]})
        assert is_in(again) == is_admitted


def test_a_providers_people_may_do_without_a_factor(alpha, settings):
    settings.STAFF_NEED_SECOND_FACTOR = True
    assert is_in(sign_in(alpha.admin.email))


def test_a_copy_of_the_database_holds_no_factor_and_no_usable_session(alpha):
    cookie = sign_in(alpha.admin.email).cookies[live_settings.SESSION_COOKIE_NAME].value
    give_authenticator(alpha.admin)
    assert SECRET not in str(Authenticator.objects.get().data)
    stored, holder = Session.objects.get(), Client()
    holder.cookies[live_settings.SESSION_COOKIE_NAME] = stored.session_key
    assert not is_in(holder)
    holder.cookies[live_settings.SESSION_COOKIE_NAME] = cookie
    assert is_in(holder)


def test_signing_out_ends_the_session_on_the_server(alpha):
    sign_in(alpha.admin.email).post("/accounts/logout/")
    assert not Session.objects.exists()


def test_a_person_changes_their_own_name_and_language(alpha):
    page = pages_as(alpha.admin).post("/account/", {"name": "The Head", "language": "uk"}, follow=True)
    assert "Ваш обліковий запис" in page.text
    me = api_as(alpha.admin).patch("/api/v1/me/", {"language": "en", "role": "administrator"}).json()
    assert (me["name"], me["language"], me["role"]) == ("The Head", "en", "provider_admin")
