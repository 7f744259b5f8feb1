from django.utils.translation import gettext_lazy as _

from core.audit.event import Event

REPRESENTATIVE_REGISTERED = Event("paper.representative_registered", _("Representative registered"))
HANDED_IN = Event("envelope.handed_in", _("Envelope handed in"))
TAKEN_BACK = Event("envelope.taken_back", _("Envelope taken back"))
OPENED = Event("envelope.opened", _("Envelope shown and opened"))
ENTERED = Event("envelope.entered", _("Envelope's content entered"))
READ = Event("envelope.read", _("Envelope's content read by an officer"))
CONFIRMED = Event("envelope.confirmed", _("Envelope's content confirmed"))
REJECTED = Event("envelope.rejected", _("Envelope rejected"))
RECORDING_ATTACHED = Event("paper.recording_attached", _("Recording of the opening attached"))
