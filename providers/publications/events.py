from django.utils.translation import gettext_lazy as _

from core.audit.event import Event

PUBLISHED = Event("publication.published", _("Document published beside the Register"))
WITHDRAWN = Event("publication.withdrawn", _("Published document withdrawn"))
