"""Moved to `billing.rules.day_ahead`. These names stay for programs that import them."""

from billing.rules.day_ahead import Trade as Trade
from billing.rules.day_ahead import weighted_price as weighted_price
