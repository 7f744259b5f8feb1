"""Moved to `billing.rules.debts`. These names stay for programs that import them."""

from billing.rules.debts import NOTHING as NOTHING
from billing.rules.debts import bases as bases
from billing.rules.debts import debts as debts
from billing.rules.debts import invoice_date as invoice_date
from billing.rules.debts import payment_event_date as payment_event_date
from billing.rules.debts import unpaid as unpaid
