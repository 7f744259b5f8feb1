from django.utils.translation import gettext_lazy as _

from core.audit.event import Event

RECEIVED = Event("offer.received", _("Offer received"))
WITHDRAWN = Event("offer.withdrawn", _("Offer withdrawn"))
VOIDED = Event("offer.voided", _("Offer voided: it no longer fits the changed details"))
READ_BY_OWNER = Event("offer.read", _("Sealed offer read by its company"))
RECHECKED = Event("offers.rechecked", _("Sealed offers checked against the changed details"))
OPENED = Event("offers.opened", _("Offers opened"))
EXCLUDED = Event("offer.excluded", _("Offer excluded"))
