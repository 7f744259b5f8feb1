from django.utils.translation import gettext_lazy as _

from core.audit.event import Event

PROFILE_CHANGED = Event("operator.profile_changed", _("Operator's details changed"))
KEYS_ROTATED = Event("keys.rotated", _("Keys rotated"))
RESTORED = Event("installation.restored", _("Restored from a backup"))
