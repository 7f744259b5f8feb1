"""The required guarantee (6.1.11) and the largest day-ahead sale (2.3.1). Only the results are rounded."""

from collections.abc import Iterator
from dataclasses import dataclass
from enum import StrEnum
from fractions import Fraction
from functools import cached_property

from balancing.rules.completeness import gaps, hours_of, wrong_units
from balancing.rules.constants import Constants, constants_on
from balancing.rules.exposure import Exposure, day_sums, exposure_of, last_days
from balancing.rules.statement import GuaranteeStatement, Hourly, Period, Position
from core.rules.amounts import WH_PER_MWH, round_half_up
from core.rules.i18n import _
from core.rules.refusals import BadInput, Fault
from core.rules.statements import refuse_faults


class Cover(StrEnum):
    """How far the guarantee reaches, which picks the branch of 2.3.1."""

    SHORT = "short"
    SHORTAGE = "shortage"
    FULL = "full"


@dataclass(frozen=True)
class Guarantee:
    """Energy is watt-hours and money kopecks."""

    position: Position
    exposure: Exposure
    mean_price: Fraction
    """Of a shortage, per MWh."""
    constants: Constants

    @cached_property
    def cost(self) -> Fraction:
        """C, for one watt-hour a day."""
        return self.constants.covered_days * self.mean_price / WH_PER_MWH

    @property
    def generation(self) -> int:
        """G."""
        return self.constants.hours_a_day * self.position.installed

    @property
    def consumption_at_risk(self) -> Fraction:
        return self.exposure.consumption * self.exposure.imbalance_factor

    @property
    def is_consumption_uncovered(self) -> bool:
        return self.exposure.consumption > self.generation - self.position.sold

    @cached_property
    def _obligations(self) -> Fraction:
        oversold = max(self.position.sold - self.generation, 0)
        energy = (self.exposure.largest_shortage + oversold) * Fraction(self.exposure.balanced_factor)
        if self.is_consumption_uncovered:
            energy += self.consumption_at_risk
        return energy * self.cost + self.position.receivable

    @property
    def obligations(self) -> int:
        """FO."""
        return round_half_up(self._obligations)

    @property
    def required(self) -> int:
        least = Fraction(self.constants.least_share) * self._obligations
        return round_half_up(max(least, self._obligations - self.position.payable))

    @property
    def shortfall(self) -> int:
        """What the party must add (6.1.4)."""
        return max(self.required - self.position.guarantee, 0)

    @property
    def thresholds(self) -> tuple[Fraction, Fraction]:
        """The guarantees up to which the first branch holds, and the second."""
        first = self.exposure.largest_shortage * self.cost + self.position.receivable
        return first, first + self.consumption_at_risk * self.cost

    @cached_property
    def cover(self) -> Cover:
        first, second = self.thresholds
        held = self.position.guarantee
        return Cover.SHORT if held <= first else Cover.SHORTAGE if held <= second else Cover.FULL

    @property
    def max_sale(self) -> int:
        """A negative one is what the party must buy."""
        unsold = self.generation - self.position.sold_bilateral
        if self.cover is Cover.SHORT:
            return unsold - self.exposure.consumption
        if self.cover is Cover.SHORTAGE:
            return unsold
        spare = (self.position.guarantee - self.thresholds[1]) / self.cost
        return round_half_up((spare + unsold) / Fraction(self.exposure.balanced_factor))

    @property
    def is_below_second_branch(self) -> bool:
        """Whether a smaller guarantee would allow a larger sale. That jump is in the text."""
        return self.cover is Cover.FULL and self.max_sale < self.generation - self.position.sold_bilateral


def mean_shortage_price(prices: Hourly, window: Period, *, party: str) -> Fraction:
    faults = gaps(prices, window, _("The payment price for a shortage is missing."), party=party)
    refuse_faults(_("The guarantee can't be calculated."), faults)
    hours = hours_of(window)
    mean = Fraction(sum(prices[hour] for hour in hours), len(hours))
    if mean <= 0:
        message = _("The mean payment price for a shortage must be above 0, since the formula divides by it.")
        raise BadInput("no_shortage_price", message, clause="2.3.1")
    return mean


def assess_guarantee(statement: GuaranteeStatement) -> Guarantee:
    constants = constants_on(statement.trading_date)
    refuse_faults(_("The guarantee can't be calculated."), _faults(statement, constants))
    window = last_days(statement.data_until, constants.history_days)
    exposure = exposure_of(
        day_sums(statement.imbalances.values()),
        statement.consumption.values(),
        until=statement.data_until,
        active_since=statement.active_since,
        constants=constants,
    )
    mean_price = mean_shortage_price(statement.shortage_prices, window, party=statement.party)
    return Guarantee(statement.position, exposure, mean_price, constants)


def _faults(statement: GuaranteeStatement, constants: Constants) -> Iterator[Fault]:
    party = statement.party
    if statement.data_until >= statement.trading_date:
        message = _("The days that count must end before the trading day.")
        yield Fault(
            code="invalid", message=message, field="data_until", party=party, date=statement.data_until
        )
    counted = last_days(statement.data_until, max(constants.balanced_factors))
    for member, imbalances in statement.imbalances.items():
        for fault in wrong_units(imbalances, party=party, unit=member):
            if fault.date and counted.holds(fault.date):
                yield fault
