"""Where allauth is fitted to the platform: its mail, its limits, its secrets and its words."""

from base64 import b64decode, b64encode
from typing import Any
from urllib.parse import urlsplit

from allauth.account.adapter import DefaultAccountAdapter
from allauth.mfa.adapter import DefaultMFAAdapter
from django.conf import settings
from django.core.exceptions import ValidationError
from django.http import HttpRequest
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext_lazy, gettext_noop

from core.accounts.addresses import client_network
from core.accounts.models import User
from core.keys import keyring
from core.notices.services import send_letter
from core.people import events
from core.people.second_factor import needs_second_factor
from core.people.services import clean_email, request_language
from core.people.sign_in_log import log
from core.rules.refusals import BadInput

# allauth's own phrases whose Ukrainian our catalogue replaces.
RETRANSLATED = [
    gettext_noop("You must type the same password each time."),
    gettext_noop("Authenticator code"),
    gettext_noop("Use your password"),
    gettext_noop("Use authenticator app or code"),
    gettext_noop("Use a security key"),
    gettext_noop("Authenticator app activated."),
    gettext_noop("Authenticator app deactivated."),
    gettext_noop("A new set of recovery codes has been generated."),
    gettext_noop("Be patient, you are sending too many requests."),
]
# The page that follows says as much.
_UNSAID = {f"account/messages/{name}.txt" for name in ("logged_in", "logged_out", "email_confirmation_sent")}


def sign_in_context(request: HttpRequest) -> dict[str, Any]:
    return {
        "mail_is_kept": not settings.SMTP,
        "needs_second_factor": lambda: needs_second_factor(request.user),
    }


class AccountAdapter(DefaultAccountAdapter):
    error_messages = DefaultAccountAdapter.error_messages | {
        "email_password_mismatch": gettext_lazy("The email address or the password is wrong."),
        "enter_current_password": gettext_lazy("This isn't your current password."),
    }

    def clean_email(self, email: str) -> str:
        try:
            return clean_email(email)
        except BadInput as refusal:
            raise ValidationError(refusal.message) from refusal

    def send_confirmation_mail(self, request: HttpRequest, emailconfirmation: Any, signup: bool) -> None:
        """Kept mail may show this link: it confirms the address, and opens nothing without the password."""
        link = reverse("account_confirm_email", args=[emailconfirmation.key])
        _send("confirmation", link, to=emailconfirmation.email_address.email, is_confidential=False)

    def send_account_already_exists_mail(self, email: str) -> None:
        _send("account_exists", reverse("account_reset_password"), to=email, is_confidential=False)

    def send_password_reset_mail(self, user: User, email: str, context: dict[str, Any]) -> None:
        """Confidential for a candidate too, whose account will be its company's."""
        _send("password_reset", urlsplit(context["password_reset_url"]).path, to=email, is_confidential=True)

    def add_message(
        self, request: HttpRequest, level: int, message_template: Any = None, *args: Any, **kwargs: Any
    ) -> None:
        if message_template not in _UNSAID:
            super().add_message(request, level, message_template, *args, **kwargs)

    def set_password(self, user: User, password: str) -> None:
        """Saves that alone: the whole row could undo a removal or a change of role made meanwhile."""
        user.set_password(password)
        user.save(update_fields=["password"])

    def get_password_change_redirect_url(self, request: HttpRequest) -> str:
        return reverse("account")

    def authentication_failed(self, request: HttpRequest, **credentials: Any) -> None:
        if user := User.objects.filter(email=credentials.get("email", "").lower()).first():
            log(events.SIGN_IN_FAILED, request, user, step="password")

    def _get_login_attempts_cache_key(self, request: HttpRequest, **credentials: Any) -> str:
        return f"{client_network(request)} {credentials.get('email', '').lower()}"


def _send(letter: str, path: str, *, to: str, is_confidential: bool) -> None:
    """The link starts with our own address, whatever host the request named."""
    known = User.objects.filter(email=to).values_list("language", flat=True).first()
    send_letter(
        f"accounts/mail/{letter}.txt",
        {"link": settings.SITE_URL + path},
        to=to,
        language=known or request_language(),
        is_confidential=is_confidential,
        now=timezone.now(),
    )


class FactorAdapter(DefaultMFAAdapter):
    def encrypt(self, text: str) -> str:
        return b64encode(keyring().seal(text.encode(), context="second factor")).decode()

    def decrypt(self, encrypted_text: str) -> str:
        return keyring().unseal(b64decode(encrypted_text), context="second factor").decode()
