"""An offer as a page shows it: its totals, and its hours folded into lines."""

from collections.abc import Sequence
from functools import cache
from typing import Any

from django.utils.translation import gettext as _

from auctions.offers.entry.preview import Preview
from auctions.offers.models import OfferVersion
from auctions.rules.offer_difference import Ladder, ladders, spans
from auctions.rules.steps import Step
from core.rules import formats
from core.rules.plant import Fuel


def confirmation(version: OfferVersion) -> str:
    time = formats.moment(version.received_at, seconds=True)
    facts = {"unit": version.receipt["unit"], "serial": version.serial, "time": time}
    return _("%(unit)s: version %(serial)s is in force, received on %(time)s.") % facts


def offer_summary(fuel: str, steps: Sequence[Step]) -> dict[str, Any]:
    by_hour, prices, written = ladders(steps), [step.price for step in steps], cache(_written)
    return {
        "fuel": Fuel(fuel).label,
        "hour_count": len(by_hour),
        "volume_mw": sum(step.volume_mw for step in steps),
        "lowest": min(prices),
        "highest": max(prices),
        "lines": [(span, written(ladder)) for span, ladder in spans(by_hour)],
    }


def preview_summary(preview: Preview) -> dict[str, Any]:
    before, written = preview.in_force, cache(_written)
    changes = spans(preview.changes) if before else []
    return offer_summary(preview.fuel, preview.steps) | {
        "preview": preview,
        "earlier_fuel": Fuel(before.fuel).label if before and before.fuel != preview.fuel else None,
        "changes": [(span, written(old), written(new)) for span, (old, new) in changes],
    }


def _written(ladder: Ladder) -> str:
    """One text for the hour, since a template would take seconds over a month's single steps."""
    pattern = _("%(volume)s MW at %(price)s").replace(" ", "\N{NO-BREAK SPACE}")
    return "; ".join(pattern % {"volume": volume, "price": formats.uah(price)} for price, volume in ladder)
