from django.utils.translation import gettext_lazy as _

from core.audit.event import Event

ORDER_MADE = Event("payment_order.made", _("Payment order made"))
ORDER_CANCELLED = Event("payment_order.cancelled", _("Payment order cancelled"))
