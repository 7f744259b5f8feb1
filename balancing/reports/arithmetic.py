"""From what a report stores to its statement, and to each hour's amount."""

import numpy as np

from balancing.inputs.prices import price_list
from balancing.reports.models import Report
from balancing.rules.energy import BalancingEnergy, settle_energy
from balancing.rules.imbalance import Imbalance, settle_correction, settle_imbalance
from balancing.rules.months import Figures, unpack
from balancing.rules.prices import PriceList
from balancing.rules.statement import (
    Activation,
    BalancingStatement,
    CorrectionStatement,
    Hourly,
    ImbalanceStatement,
)
from core.rules.trading_time import TradingHour

Settled = Imbalance | BalancingEnergy


def hours_of(report: Report) -> list[TradingHour]:
    return report.month.hours[report.month.hour_span(report.period)]


def figures_of(report: Report) -> Figures:
    return unpack(report.figures)


def settle(report: Report) -> Settled:
    head = {
        "party": report.code,
        "period": report.period,
        "vat_rate": report.vat_rate,
        "pays_vat": report.pays_vat,
    }
    previous = report.previous
    if not report.is_brp:
        earlier = _activations(previous) if previous else None
        return settle_energy(BalancingStatement(**head, activations=_activations(report), previous=earlier))
    head |= {"prices": _prices(report), "imbalances": _imbalances(report)}
    if previous is None:
        return settle_imbalance(ImbalanceStatement(**head))
    head |= {"previous": _imbalances(previous), "previous_prices": _prices(previous)}
    return settle_correction(CorrectionStatement(**head, share=report.share))


def _prices(report: Report) -> PriceList:
    prices = price_list(report.prices_id)
    return prices if prices.k_im == report.k_im else PriceList(prices.published, report.k_im)


def _imbalances(report: Report) -> Hourly:
    return dict(zip(hours_of(report), figures_of(report).sum(axis=0).tolist(), strict=True))


def _activations(report: Report) -> dict[tuple[str, TradingHour], Activation]:
    hours = hours_of(report)
    by_unit = figures_of(report).reshape(len(report.lines), 4, len(hours))
    return {
        (code, hours[at]): Activation(*rows[:, at].tolist())
        for (code, _name), rows in zip(report.lines, by_unit, strict=True)
        for at in np.flatnonzero(rows[0] | rows[2]).tolist()
    }


def volumes(settled: Settled) -> tuple[int, int]:
    """Upwards and downwards; for a correction, of the hours' changes."""
    if isinstance(settled, BalancingEnergy):
        changes = [change for row in settled.hours for change in row.changes]
    else:
        earlier = getattr(settled.statement, "previous", {})
        changes = [energy - earlier.get(hour, 0) for hour, energy in settled.statement.imbalances.items()]
    up = sum(each for each in changes if each > 0)
    return up, up - sum(changes)
