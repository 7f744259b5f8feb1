"""Mail waits in the database until a server takes it, so neither a rollback nor an outage loses any."""

import logging
import time
from collections.abc import Sequence
from contextlib import suppress
from datetime import datetime, timedelta
from smtplib import SMTPDataError, SMTPNotSupportedError, SMTPRecipientsRefused

from django.conf import settings
from django.core.mail import EmailMessage
from django.core.mail.backends import base, smtp
from django.utils import timezone

from core.db.locks import alone
from core.keys import keyring
from core.notices.models import Mail
from core.rules.printable import one_line, printable

logger = logging.getLogger(__name__)

BATCH = 50
LONGEST_WAIT = timedelta(minutes=15)
# RFC 5321, 4.5.4.1. In that time a server that wrongly refuses everything can be put right too.
GIVE_UP_AFTER = timedelta(days=5)
# For mail that has waited those days for a server to be named, and is then greylisted.
FEWEST_ATTEMPTS = 10
# Any other error is the server's, and the rest of the batch would meet it too.
_ABOUT_ONE_MAIL = (SMTPRecipientsRefused, SMTPDataError, SMTPNotSupportedError, ValueError)
# Replies by which a server speaks of itself, though in answer to one mail.
_SHUTTING_DOWN, _LOCAL_ERROR = 421, 451


def compose(
    to: str, subject: str, body: str, *, now: datetime, event: str = "", is_confidential: bool = False
) -> Mail:
    """Unsaved. The subject is put on one line, so that a user's text can't add a header."""
    mail = Mail(to=to, subject=" ".join(subject.split()), created_at=now, next_attempt_at=now)
    mail.event, mail.is_confidential = event, is_confidential
    mail.sealed_body = keyring().seal(body.encode(), context=f"mail {mail.pk}")
    return mail


def body_of(mail: Mail) -> str:
    return keyring().unseal(mail.sealed_body, context=f"mail {mail.pk}").decode()


class OutboxBackend(base.BaseEmailBackend):
    """Puts mail from libraries in the same outbox. Its links are unknown to us, so it is confidential."""

    def send_messages(self, email_messages: Sequence[EmailMessage]) -> int:
        now = timezone.now()
        Mail.objects.bulk_create(
            compose(to, str(message.subject), str(message.body), now=now, is_confidential=True)
            for message in email_messages
            for to in message.recipients()
        )
        return len(email_messages)


def send_pending(*, now: datetime) -> None:
    """Send at least once: a worker killed between sending and noting it sends that mail again."""
    if not settings.SMTP:
        return
    # One sender at a time, so that a slow mail server can't take up every worker.
    with alone("mail") as is_ours:
        if is_ours:
            _send_batch(now)


def _send_batch(now: datetime) -> None:
    started = time.monotonic()
    for mail in Mail.objects.filter(next_attempt_at__lte=now).order_by("next_attempt_at")[:BATCH]:
        error = _try_sending(mail)
        # A server may have taken minutes over it.
        ended_at = now + timedelta(seconds=int(time.monotonic() - started))
        row = Mail.objects.filter(pk=mail.pk)
        if error is None:
            row.update(attempts=mail.attempts + 1, last_error="", next_attempt_at=None, sent_at=ended_at)
            continue
        again_at = _next_attempt(mail, error, now=ended_at)
        row.update(attempts=mail.attempts + 1, last_error=printable(str(error)), next_attempt_at=again_at)
        logger.warning("The mail server didn't take a mail: %s", error)
        if not isinstance(error, _ABOUT_ONE_MAIL) or _reply_code(error) == _SHUTTING_DOWN:
            return


def _next_attempt(mail: Mail, error: Exception, *, now: datetime) -> datetime | None:
    is_refused = isinstance(error, _ABOUT_ONE_MAIL) and _reply_code(error) not in (
        _SHUTTING_DOWN,
        _LOCAL_ERROR,
    )
    if is_refused and now - mail.created_at >= GIVE_UP_AFTER and mail.attempts >= FEWEST_ATTEMPTS:
        return None
    return now + min(timedelta(seconds=5 * 2 ** min(mail.attempts, 10)), LONGEST_WAIT)


def _reply_code(error: Exception) -> int | None:
    if isinstance(error, SMTPRecipientsRefused):
        return next((code for code, _text in error.recipients.values()), None)
    return getattr(error, "smtp_code", None)


def _try_sending(mail: Mail) -> Exception | None:
    # The same id on a repeat lets the reader's mail program drop the copy.
    headers = {"Message-ID": f"<{mail.pk}@rezerv>", "Auto-Submitted": "auto-generated"}
    server = smtp.EmailBackend(**(settings.SMTP or {}))
    try:
        subject, body = one_line(mail.subject), printable(body_of(mail))
        server.open()
        EmailMessage(subject, body, to=[mail.to], headers=headers, connection=server).send()
    except (OSError, ValueError) as error:
        return error
    finally:
        # A mail that the server has accepted is sent, however the goodbye goes.
        with suppress(OSError):
            server.close()
    return None
