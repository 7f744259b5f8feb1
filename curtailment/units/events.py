from django.utils.translation import gettext_lazy as _

from core.audit.event import Event

UNIT_REGISTERED = Event("green_unit.registered", _("Green unit registered"))
UNIT_AMENDED = Event("green_unit.amended", _("The unit's details changed"))
UNIT_RATED = Event("green_unit.rated", _("The unit's technical data changed"))
TARIFF_SET = Event("green_unit.tariff_set", _("The unit's tariff was entered"))
