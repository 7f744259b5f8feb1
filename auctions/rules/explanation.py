"""Why each step of an hour won what it did, in words and numbers."""

from collections import Counter
from collections.abc import Sequence
from fractions import Fraction
from itertools import groupby
from typing import NamedTuple

from auctions.rules.clearing import Share, by_provider, split
from auctions.rules.outcome import Row
from auctions.rules.winning_price import Chance, in_words
from core.rules import formats
from core.rules.amounts import round_half_up, scaled_text
from core.rules.i18n import _


class Explained(NamedTuple):
    row: Row
    text: str
    is_below_pmin: bool
    """The unit's whole award in this hour is under its Pmin. It stands all the same."""
    chances: Sequence[Chance] = ()
    """Only for the reader's own steps."""

    @property
    def advice(self) -> str:
        return in_words(self.chances, self.row)


def explain_hour(
    merit_order: Sequence[Row], need_mw: int, *, reader_id: str | None = None
) -> list[Explained]:
    """`reader_id` is the provider to whom its own steps are explained as "your"."""
    won: Counter[str] = Counter()
    for row in merit_order:
        won[row.bidder.unit] += row.accepted_mw
    explained, cheaper_mw = [], 0
    for _price, group in groupby(merit_order, lambda row: row.price):
        level = list(group)
        for row, text in zip(level, _explain_level(level, need_mw, cheaper_mw, reader_id), strict=True):
            is_below_pmin = row.accepted_mw > 0 and won[row.bidder.unit] < row.bidder.pmin_mw
            explained.append(Explained(row, text, is_below_pmin))
        cheaper_mw += sum(row.volume_mw for row in level)
    return explained


def _explain_level(level: list[Row], need_mw: int, cheaper_mw: int, reader_id: str | None) -> list[str]:
    offered, left = sum(row.volume_mw for row in level), need_mw - cheaper_mw
    volumes = {
        "need": need_mw,
        "cheaper": cheaper_mw,
        "left": left,
        "offered": offered,
        "upto": cheaper_mw + offered,
    }
    figures = {name: formats.number(volume) for name, volume in volumes.items()}
    if need_mw == 0:
        text = _("Not accepted: there is no need in this hour.")
    elif left <= 0:
        text = (
            _("Not accepted: %(cheaper)s MW were offered more cheaply, and the need is %(need)s MW.")
            % figures
        )
    elif offered <= left:
        text = (
            _("Accepted in full: offers at this price or lower make %(upto)s MW of the %(need)s needed.")
            % figures
        )
    elif len(level) == 1:
        text = (
            _(
                "Accepted in part: cheaper offers cover %(cheaper)s MW of the %(need)s needed, which leaves %(left)s."
            )
            % figures
        )
    else:
        return _explain_tie(level, left, reader_id)
    return [text] * len(level)


def _explain_tie(level: list[Row], left: int, reader_id: str | None) -> list[str]:
    offered = sum(row.volume_mw for row in level)
    opening = _("Tied at %(price)s: %(left)s MW left of %(offered)s offered")
    opening %= {
        "price": formats.uah(level[0].price),
        "left": formats.number(left),
        "offered": formats.number(offered),
    }
    groups = by_provider([row.bidder.provider_id for row in level])
    claims = [[level[position].volume_mw for position in group] for group in groups]
    texts = [""] * len(level)
    shares = split(left, [sum(own) for own in claims])
    for place, (group, own, share) in enumerate(zip(groups, claims, shares, strict=True)):
        is_readers = level[group[0]].bidder.provider_id == reader_id
        whose = _("your share %s") if is_readers else _("the provider's share %s")
        text = f"{opening}; {whose % _share_text(Fraction(left * sum(own), offered), share, place)}."
        for rank, (position, part) in enumerate(zip(group, split(share.total, own), strict=True)):
            texts[position] = text
            if len(group) > 1:
                exact = Fraction(share.total * own[rank], sum(own))
                within = _("Of those %(total)s MW, this step's share is %(share)s.")
                texts[position] += " " + within % {
                    "total": share.total,
                    "share": _share_text(exact, part, rank),
                }
    return texts


def _share_text(exact: Fraction, share: Share, place_in_time: int) -> str:
    if exact.denominator == 1:
        text = str(share.rounded_down)
    else:
        # 4.996 mustn't read "5.00, rounded down to 4".
        hundredths = min(round_half_up(exact * 100), share.rounded_down * 100 + 99)
        text = _("%(exact)s, rounded down to %(whole)s")
        text %= {"exact": formats.number(scaled_text(hundredths, 2)), "whole": share.rounded_down}
    if not share.extra:
        return text
    if place_in_time == 0:
        return _("%(share)s, plus %(extra)s as first in time") % {"share": text, "extra": share.extra}
    return _("%(share)s, plus %(extra)s that those earlier in time couldn't take") % {
        "share": text,
        "extra": share.extra,
    }
