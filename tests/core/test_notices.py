import asyncio
import json
import socket
import subprocess
import sys
from datetime import timedelta
from email import message_from_bytes, policy

import pytest
from aiosmtpd.controller import Controller
from django.db import transaction

from core.accounts.roles import Role
from core.audit.services import record
from core.notices.models import Mail, Notice
from core.notices.outbox import send_pending
from core.people.events import ROLE_CHANGED
from tests.support.cast import MONDAY, api_as, make_user, pages_as
from tests.support.processes import clean_environment

MINUTE, DAY = timedelta(minutes=1), timedelta(days=1)


class MailServer:
    """A real SMTP server on loopback, which is down until it is started."""

    def __init__(self):
        self.letters, self.is_up, self.replies, self.delay, self.goodbye = [], False, {}, 0, "221 Bye"
        # Bound but not listening: the port refuses connections, and stays ours.
        self.reserved = socket.socket()
        self.reserved.bind(("127.0.0.1", 0))
        self.port = self.reserved.getsockname()[1]
        self.controller = Controller(self, hostname="127.0.0.1", port=self.port, ready_timeout=30)

    def start(self):
        self.reserved.close()
        self.controller.start()
        self.is_up = True

    async def handle_DATA(self, server, session, envelope):  # noqa: N802 - aiosmtpd's name
        if envelope.rcpt_tos == ["gone@example.test"]:
            return "550 No such mailbox"
        if reply := self.replies.get(("DATA", *envelope.rcpt_tos)):
            return reply
        self.letters.append((envelope.rcpt_tos, message_from_bytes(envelope.content, policy=policy.default)))
        await asyncio.sleep(self.delay)
        return "250 OK"

    async def handle_RCPT(self, server, session, envelope, address, options):  # noqa: N802
        envelope.rcpt_tos.append(address)
        return self.replies.get(("RCPT", address), "250 OK")

    async def handle_QUIT(self, server, session, envelope):  # noqa: N802
        return self.goodbye


@pytest.fixture
def server(settings):
    server = MailServer()
    settings.SMTP = {"host": "127.0.0.1", "port": server.port, "timeout": 10}
    yield server
    server.reserved.close()
    if server.is_up:
        server.controller.stop()


def tell(*readers, subject=None, now=MONDAY):
    record(ROLE_CHANGED, subject=subject or readers[0], actor=None, now=now, notify=readers, reason="Because")


def test_mail_waits_while_the_server_is_down_and_then_goes_out_once(alpha, server):
    tell(alpha.admin)
    send_pending(now=MONDAY)
    assert "refused" in Mail.objects.get(sent_at=None).last_error
    server.start()
    send_pending(now=MONDAY + MINUTE)
    send_pending(now=MONDAY + 60 * MINUTE)
    [(recipients, letter)] = server.letters
    assert recipients == [alpha.admin.email]
    assert "Because" in letter.get_content()


def test_a_refused_address_holds_up_no_other_mail(alpha, server):
    server.start()
    tell(make_user(Role.TRADER, alpha, email="gone@example.test"), now=MONDAY - MINUTE)
    tell(alpha.admin)
    send_pending(now=MONDAY)
    assert [recipients for recipients, _ in server.letters] == [[alpha.admin.email]]


def last_try(*, within):
    """Tries whenever the one mail is due. Gives the time from the first try to the last."""
    tried_at = MONDAY
    while (due_at := Mail.objects.get().next_attempt_at) and due_at < MONDAY + within:
        # Some tries are skipped, as if the workers were often down.
        tried_at = max(due_at, tried_at + 6 * 60 * MINUTE)
        send_pending(now=tried_at)
    return tried_at - MONDAY


@pytest.mark.parametrize("step", ["RCPT", "DATA"])
@pytest.mark.parametrize("reply", ["550 No such mailbox", "452 Mailbox full"])
def test_a_refused_mail_is_given_up_after_five_days(alpha, server, step, reply):
    server.start()
    server.replies[step, alpha.admin.email] = reply
    tell(alpha.admin)
    assert last_try(within=7 * DAY) == 5 * DAY
    mail = Mail.objects.get()
    assert (mail.next_attempt_at, mail.sent_at, reply[4:] in mail.last_error) == (None, None, True)


@pytest.mark.parametrize("step", ["RCPT", "DATA"])
@pytest.mark.parametrize("reply", ["421 Shutting down", "451 Local error"])
def test_a_servers_own_trouble_is_no_refusal_however_long_it_lasts(alpha, server, step, reply):
    server.start()
    server.replies[step, alpha.admin.email] = reply
    tell(alpha.admin)
    assert last_try(within=6 * DAY) >= 6 * DAY
    server.replies.clear()
    send_pending(now=MONDAY + 7 * DAY)
    assert len(server.letters) == 1


def test_no_mail_is_given_up_while_the_server_is_down_nor_at_a_first_try_that_comes_late(alpha, server):
    tell(alpha.admin)
    last_try(within=6 * DAY)
    assert Mail.objects.get().next_attempt_at
    Mail.objects.update(attempts=0)
    server.start()
    server.replies["RCPT", alpha.admin.email] = "450 Greylisted"
    send_pending(now=MONDAY + 7 * DAY)
    assert Mail.objects.filter(next_attempt_at__gt=MONDAY + 7 * DAY, last_error__contains="Grey").exists()


@pytest.mark.parametrize(("reply", "tried"), [("421 Shutting down", 1), ("451 Greylisted", 2)])
def test_a_server_that_is_shutting_down_is_left_alone_until_the_next_round(alpha, beta, server, reply, tried):
    server.start()
    server.replies["RCPT", alpha.admin.email] = reply
    tell(alpha.admin, now=MONDAY - MINUTE)
    tell(beta.admin)
    send_pending(now=MONDAY)
    assert Mail.objects.filter(attempts=1).count() == tried


def test_a_server_has_ten_minutes_to_accept(tmp_path):
    script = "import json, config.settings as ours; print(json.dumps(ours.SMTP))"
    environment = clean_environment(REZERV_DATA_DIR=tmp_path, REZERV_SMTP_URL="smtp://127.0.0.1")
    assert (
        json.loads(subprocess.check_output([sys.executable, "-c", script], env=environment))["timeout"] == 600
    )


def test_a_mail_that_is_accepted_slowly_and_with_a_rude_goodbye_goes_once(alpha, server):
    server.start()
    server.delay, server.goodbye = 1, "421 Go away"
    tell(alpha.admin)
    send_pending(now=MONDAY)
    send_pending(now=MONDAY + DAY)
    assert len(server.letters) == 1
    assert Mail.objects.get().sent_at > MONDAY


def test_each_reader_gets_their_language_and_users_text_adds_no_header(alpha, server):
    server.start()
    alpha.name = "Альфа\r\nBcc: rival@example.test"
    tell(alpha.admin, make_user(Role.TRADER, alpha, language="uk"), subject=alpha)
    send_pending(now=MONDAY)
    assert sorted((letter["Subject"].strip(), letter["Bcc"], len(to)) for to, letter in server.letters) == [
        ("Role changed: Альфа Bcc: rival@example.test", None, 1),
        ("Роль змінено: Альфа Bcc: rival@example.test", None, 1),
    ]


def test_a_change_that_is_rolled_back_tells_nobody(alpha):
    with transaction.atomic():
        tell(alpha.admin)
        transaction.set_rollback(True)
    assert (Mail.objects.count(), Notice.objects.count()) == (0, 0)


def test_with_no_mail_server_only_the_administrator_reads_what_is_kept(administrator, auditor, alpha):
    tell(alpha.admin)
    send_pending(now=MONDAY)
    assert b"Because" not in bytes(Mail.objects.get(sent_at=None).sealed_body)
    assert "Because" in pages_as(administrator).get("/settings/mail/", {"to": alpha.admin.email}).text
    assert "Because" not in pages_as(administrator).get("/settings/mail/", {"to": "nobody"}).text
    assert pages_as(auditor).get("/settings/mail/").status_code == 403


def test_opening_a_notice_reads_it_and_leads_to_its_subject(alpha, beta):
    tell(alpha.admin)
    route = f"/notices/{Notice.objects.get().pk}/"
    assert pages_as(beta.admin).get(route).status_code == 404
    client = pages_as(alpha.admin)
    assert route in client.get("/notices/?unread=1").text
    assert client.get(route).url == "/account/"
    assert route not in client.get("/notices/?unread=1").text


def test_the_api_marks_some_or_all_of_ones_own_notices_as_read(alpha, beta):
    for _ in range(3):
        tell(alpha.admin, beta.admin)
    client = api_as(alpha.admin)

    def unread():
        return [notice["id"] for notice in client.get("/api/v1/notices/?unread=true").json()["results"]]

    first, *others = unread()
    client.post("/api/v1/notices/read/", {"ids": [first]})
    assert unread() == others
    client.post("/api/v1/notices/read/", {})
    assert (unread(), beta.admin.notices.filter(read_at=None).count()) == ([], 3)
    assert client.get("/api/v1/notices/").json()["count"] == 3
