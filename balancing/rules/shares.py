"""Subaccount UA-4, shared among the parties by their metered consumption (5.30.4)."""

from collections.abc import Mapping

from core.rules.i18n import _
from core.rules.refusals import BadInput


def shares(corrections: Mapping[str, int], consumption: Mapping[str, int]) -> dict[str, int]:
    """What each party is credited, in kopecks, so that the month's corrections and shares sum to 0.

    Reading: the odd kopecks go to the largest remainders, and among equal ones in the order of the codes.
    """
    net, consumed = -sum(corrections.values()), sum(consumption.values())
    if not net:
        return dict.fromkeys(consumption, 0)
    if not consumed or min(consumption.values()) < 0:
        message = _("The corrections' net is shared by consumption, which must not be negative or all zero.")
        raise BadInput("no_consumption", message, clause="5.30.4")
    parts = {party: divmod(abs(net) * energy, consumed) for party, energy in consumption.items()}
    odd = abs(net) - sum(whole for whole, _remainder in parts.values())
    rounded_up = set(sorted(parts, key=lambda party: (-parts[party][1], party))[:odd])
    sign = 1 if net > 0 else -1
    return {party: sign * (whole + (party in rounded_up)) for party, (whole, _remainder) in parts.items()}
