from django.utils.translation import gettext_lazy as _

from core.audit.event import Event

COMMAND_GIVEN = Event("command.given", _("The dispatcher orders output down"))
COMMAND_CHANGED = Event("command.changed", _("Command changed"))
COMMAND_CANCELLED = Event("command.cancelled", _("Command cancelled"))
COMMAND_ACKNOWLEDGED = Event("command.acknowledged", _("Command acknowledged"))
COMMAND_NOT_FOLLOWED = Event("command.not_followed", _("Command not followed"))
