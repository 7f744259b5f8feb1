import socket
from datetime import timedelta
from email import message_from_bytes, policy

import pytest
from aiosmtpd.controller import Controller
from django.db import transaction

from core.accounts.events import ROLE_CHANGED
from core.accounts.roles import Role
from core.audit.services import record
from core.notices.models import Mail, Notice
from core.notices.outbox import send_pending
from tests.support.cast import MONDAY, api_as, make_user, pages_as

MINUTE = timedelta(minutes=1)


class MailServer:
    """A real SMTP server on loopback, which is down until it is started."""

    def __init__(self):
        self.letters, self.is_up = [], False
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
        self.letters.append((envelope.rcpt_tos, message_from_bytes(envelope.content, policy=policy.default)))
        return "250 OK"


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


def test_a_refused_mail_is_given_up_after_a_day_but_none_is_while_the_server_is_down(alpha, server):
    tell(make_user(Role.TRADER, alpha, email="gone@example.test"))
    Mail.objects.update(attempts=100)
    send_pending(now=MONDAY)
    assert Mail.objects.get().next_attempt_at == MONDAY + 15 * MINUTE
    server.start()
    send_pending(now=MONDAY + 15 * MINUTE)
    mail = Mail.objects.get()
    assert (mail.next_attempt_at, mail.sent_at, "550" in mail.last_error) == (None, None, True)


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
