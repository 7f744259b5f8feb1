from django.utils.translation import gettext_lazy as _

from core.audit.event import Event

AUTHORITY_TRUSTED = Event("authority.trusted", _("Certification authority trusted"))
AUTHORITY_REMOVED = Event("authority.removed", _("Certification authority no longer trusted"))
BUNDLE_LOADED = Event("authority.bundle_loaded", _("Bundle of trusted certificates loaded"))
LIST_LOADED = Event("authority.list_loaded", _("Revocation list loaded"))
ONLINE_POLICY_SET = Event("authority.online_policy_set", _("Online revocation checks switched on or off"))
