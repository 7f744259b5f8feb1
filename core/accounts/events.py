from django.utils.translation import gettext_lazy as _

from core.audit.event import Event

ACCOUNT_CREATED = Event("account.created", _("Account created"))
TOKEN_ISSUED = Event("token.issued", _("API token issued"))
