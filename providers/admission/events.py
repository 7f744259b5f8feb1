from django.utils.translation import gettext_lazy as _

from core.audit.event import Event

CROSS_SECTION_SAVED = Event("cross_section.saved", _("Cross-section saved"))
CROSS_SECTION_DELETED = Event("cross_section.deleted", _("Cross-section deleted"))
PAUSE_STARTED = Event("pause.started", _("The provider pauses offering in cross-section auctions"))
PAUSE_ENDED = Event("pause.ended", _("The provider offers in cross-section auctions again"))
GAS_CONTRACT_ADDED = Event("gas_contract.added", _("Gas contract added"))
GAS_CONTRACT_REMOVED = Event("gas_contract.removed", _("Gas contract removed"))
