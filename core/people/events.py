from django.utils.translation import gettext_lazy as _

from core.audit.event import Event

ACCOUNT_CREATED = Event("account.created", _("Account created"))
TOKEN_ISSUED = Event("token.issued", _("API token issued"))
TOKEN_REVOKED = Event("token.revoked", _("API token revoked"))
ACCOUNT_CHANGED = Event("account.changed", _("Name or language changed"))
EMAIL_CONFIRMED = Event("account.email_confirmed", _("Email address confirmed"))
ROLE_CHANGED = Event("account.role_changed", _("Role changed"))
ACCOUNT_REMOVED = Event("account.removed", _("Account removed"))

INVITED = Event("invitation.sent", _("Colleague invited"))
INVITATION_ACCEPTED = Event("invitation.accepted", _("Invitation accepted"))
INVITATION_WITHDRAWN = Event("invitation.withdrawn", _("Invitation withdrawn"))
RECOVERY_OFFERED = Event("recovery.offered", _("Recovery link issued"))
ACCOUNT_RECOVERED = Event("recovery.used", _("Account recovered by a link"))

SIGNED_IN = Event("sign_in.succeeded", _("Signed in"))
SIGN_IN_FAILED = Event("sign_in.failed", _("Sign-in failed"))
PASSWORD_CHANGED = Event("password.changed", _("Password changed"))
PASSWORD_RESET = Event("password.reset", _("Password reset by mail"))
FACTOR_ADDED = Event("factor.added", _("Second factor added"))
FACTOR_REMOVED = Event("factor.removed", _("Second factor removed"))
RECOVERY_CODES_REPLACED = Event("factor.codes_replaced", _("Recovery codes replaced"))
