"""Mail waits in the database until a server takes it, so neither a rollback nor an outage loses any."""

import logging
from collections.abc import Sequence
from datetime import datetime, timedelta
from smtplib import SMTPDataError, SMTPNotSupportedError, SMTPRecipientsRefused

from django.conf import settings
from django.core.mail import EmailMessage
from django.core.mail.backends import base, smtp
from django.utils import timezone

from core.db.locks import alone
from core.keys import keyring
from core.notices.models import Mail

logger = logging.getLogger(__name__)

BATCH = 50
LONGEST_WAIT = timedelta(minutes=15)
# About a day, in which a server that wrongly refuses everything can be put right.
MOST_ATTEMPTS_IF_REFUSED = 100
# Any other error is the server's, and the rest of the batch would meet it too.
_REFUSALS_OF_ONE_MAIL = (SMTPRecipientsRefused, SMTPDataError, SMTPNotSupportedError, ValueError)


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
    for mail in Mail.objects.filter(next_attempt_at__lte=now).order_by("next_attempt_at")[:BATCH]:
        row = Mail.objects.filter(pk=mail.pk)
        try:
            _send(mail)
        except (OSError, ValueError) as error:
            is_refused = isinstance(error, _REFUSALS_OF_ONE_MAIL)
            wait = min(timedelta(seconds=5 * 2 ** min(mail.attempts, 10)), LONGEST_WAIT)
            again_at = None if is_refused and mail.attempts >= MOST_ATTEMPTS_IF_REFUSED else now + wait
            row.update(attempts=mail.attempts + 1, last_error=str(error), next_attempt_at=again_at)
            logger.warning("The mail server didn't take a mail: %s", error)
            if not is_refused:
                return
        else:
            row.update(attempts=mail.attempts + 1, last_error="", next_attempt_at=None, sent_at=now)


def _send(mail: Mail) -> None:
    # The same id on a repeat lets the reader's mail program drop the copy.
    headers = {"Message-ID": f"<{mail.pk}@rezerv>", "Auto-Submitted": "auto-generated"}
    server = smtp.EmailBackend(**(settings.SMTP or {}))
    EmailMessage(mail.subject, body_of(mail), to=[mail.to], headers=headers, connection=server).send()
