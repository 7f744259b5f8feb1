"""Why a statement that could be read can't be booked."""

from collections.abc import Collection, Iterator
from datetime import date

from billing.rules.bank.statement import HRYVNIA, Statement, same_account
from core.rules import formats
from core.rules.i18n import _
from core.rules.refusals import Fault


def own_faults(statement: Statement) -> Iterator[Fault]:
    """Those that it has for any reader."""
    if statement.currencies != (HRYVNIA,):
        message = _("It is in %s, and only hryvnias can be booked.")
        yield Fault(code="not_in_hryvnias", message=message % (", ".join(statement.currencies) or "?"))
    if statement.opening is not None and statement.closing is not None and not statement.adds_up:
        message = _(
            "It doesn't add up: %(opening)s at the start, %(credits)s in and %(debits)s out make %(sum)s, but it closes with %(closing)s."
        )
        sums = {
            "opening": statement.opening,
            "credits": statement.credits,
            "debits": statement.debits,
            "sum": statement.opening + statement.credits - statement.debits,
            "closing": statement.closing,
        }
        shown = {name: formats.uah(kopecks) for name, kopecks in sums.items()}
        yield Fault(code="does_not_add_up", message=message % shown)


def booking_faults(
    statement: Statement, *, accounts: Collection[str], edrpou: str, today: date
) -> list[Fault]:
    """An account is the operator's if it is among `accounts`, or the statement gives `edrpou` as its owner's."""
    faults, owner = list(own_faults(statement)), statement.owner
    is_known = any(same_account(owner.account, account) for account in accounts)
    if not (is_known or (owner.account and edrpou and owner.edrpou == edrpou)):
        message = _(
            "Account %s isn't the operator's: it has neither the IBAN nor the EDRPOU code of the operator's details."
        )
        faults.append(Fault(code="foreign_account", message=message % (owner.account or "?")))
    if late := [entry.date for entry in statement.entries if entry.date > today]:
        message = _("It has an entry of %s, a day that hasn't come.")
        faults.append(Fault(code="future_entry", message=message % formats.day(max(late))))
    return faults
