"""A reason is worded in both languages when it is given, so it stays readable however the catalogue changes."""

from collections.abc import Callable, Mapping
from typing import TypeVar

from django.utils import translation

from auctions.details.models import Auction
from core.rules.i18n import is_ukrainian

Key = TypeVar("Key")


def state_reasons(auction: Auction, word: Callable[[], Mapping[Key, str]]) -> dict[Key, str]:
    """Call `word` in each language and keep what it says. Gives the Ukrainian, for the record."""
    with translation.override("uk"):
        reasons = dict(word())
    if reasons:
        with translation.override("en"):
            for key, english in word().items():
                auction.reasons.get_or_create(ukrainian=reasons[key], english=english)
    return reasons


def in_readers_language(auction: Auction, reasons: Mapping[Key, str]) -> dict[Key, str]:
    """An officer's own words stay as they are."""
    if is_ukrainian() or not reasons:
        return dict(reasons)
    english = dict(auction.reasons.values_list("ukrainian", "english"))
    return {key: english.get(reason, reason) for key, reason in reasons.items()}
