from django.utils.translation import gettext_lazy as _

from core.audit.event import Event

UNIT_REGISTERED = Event("monitoring.unit_registered", _("Unit registered for monitoring"))
BLOCK_RATED = Event("monitoring.block_rated", _("A block's data was entered"))
DEAD_BAND_ORDERED = Event("monitoring.dead_band_ordered", _("The operator ordered a dead band"))
