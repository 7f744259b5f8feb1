from django.utils.translation import gettext_lazy as _

from core.audit.event import Event

RATE_SET = Event("price.rate_set", _("Gas price cap or VAT rate set"))
RATE_REMOVED = Event("price.rate_removed", _("Gas price cap or VAT rate removed"))
TRADES_IMPORTED = Event("price.trades_imported", _("Hourly day-ahead prices imported"))
DAY_AHEAD_SET = Event("price.day_ahead_set", _("Day-ahead price set"))
