"""A balance responsible party's report, and its correction (annex 10, 2.2). Only each hour's amount is rounded."""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import chain

from balancing.rules.balance import Balance, debits
from balancing.rules.completeness import gaps, strays, wrong_units
from balancing.rules.prices import PriceList, worth
from balancing.rules.statement import CorrectionStatement, Hourly, ImbalanceStatement
from core.rules.i18n import _
from core.rules.refusals import Fault
from core.rules.statements import refuse_faults


@dataclass(frozen=True)
class Imbalance:
    statement: ImbalanceStatement
    amounts: Hourly
    """Kopecks, in the statement's order. A credit is positive."""
    balance: Balance


@dataclass(frozen=True)
class Correction(Imbalance):
    """Its `amounts` are `updated` less `previous`, and its balance includes the share."""

    statement: CorrectionStatement
    updated: Hourly
    previous: Hourly


def settle_imbalance(statement: ImbalanceStatement) -> Imbalance:
    faults = _faults(statement, statement.imbalances, statement.prices, _("The imbalance is missing."))
    refuse_faults(_("The report can't be calculated."), faults)
    amounts = _amounts(statement.imbalances, statement.prices)
    sums = [*amounts.values()]
    taxed = None if statement.pays_vat else debits(sums)
    return Imbalance(statement, amounts, Balance.of(sums, statement.vat_rate, taxed))


def settle_correction(statement: CorrectionStatement) -> Correction:
    faults = chain(
        _faults(statement, statement.imbalances, statement.prices, _("The imbalance is missing.")),
        _faults(
            statement, statement.previous, statement.previous_prices, _("The previous imbalance is missing.")
        ),
    )
    refuse_faults(_("The report can't be calculated."), _once_an_hour(faults))
    updated = _amounts(statement.imbalances, statement.prices)
    previous = _amounts(statement.previous, statement.previous_prices)
    amounts = {hour: amount - previous[hour] for hour, amount in updated.items()}
    taxed = None
    if not statement.pays_vat:  # A debit that is taken back returns its VAT.
        taxed = [min(amount, 0) - min(previous[hour], 0) for hour, amount in updated.items()]
        taxed += debits([statement.share])
    balance = Balance.of([*amounts.values(), statement.share], statement.vat_rate, taxed)
    return Correction(statement, amounts, balance, updated, previous)


def _amounts(imbalances: Hourly, prices: PriceList) -> Hourly:
    payment = prices.payment
    return {
        hour: worth(energy, payment[hour].surplus if energy > 0 else payment[hour].shortage)
        for hour, energy in imbalances.items()
    }


def _faults(
    statement: ImbalanceStatement, imbalances: Hourly, prices: PriceList, missing: str
) -> Iterator[Fault]:
    party, period = statement.party, statement.period
    yield from gaps(imbalances, period, missing, party=party)
    yield from strays(imbalances, period, party=party)
    yield from wrong_units(imbalances, party=party)
    for fault in gaps(prices.published, period, _("The hour's prices are missing."), party=party):
        # An hour that is missing altogether has been named.
        if (fault.date, fault.hour) in imbalances:
            yield fault


def _once_an_hour(faults: Iterator[Fault]) -> Iterator[Fault]:
    named = set()
    for fault in faults:
        if (key := (fault.code, fault.date, fault.hour)) not in named:
            named.add(key)
            yield fault
