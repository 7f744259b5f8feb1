"""The figures of `telling` in the reader's language. Notices keep them for good, so their names must stay."""

from collections.abc import Mapping
from typing import Any

from django.utils.translation import gettext as _

from core.rules import formats


def outcome_in_words(figures: Mapping[str, Any]) -> str:
    if not figures.get("cut_mwh"):
        return _outcome(figures)
    cut = _("%s MW·h of accepted offers don't count: the plant had already sold that capacity.")
    return f"{_outcome(figures)} {cut % formats.number(figures['cut_mwh'])}"


def _outcome(figures: Mapping[str, Any]) -> str:
    volumes = {name: formats.number(value) for name, value in figures.items() if name.endswith("_mwh")}
    if "won_mwh" not in figures:
        return _("The operator bought %(bought_mwh)s MW·h of the %(need_mwh)s needed.") % volumes
    own = volumes | {"value": formats.round_sum(figures["value"])}
    if not figures["is_correction"]:
        if not figures["won_mwh"]:
            return _("You won nothing.")
        return _("You won %(won_mwh)s MW·h for %(value)s at your offered prices, without VAT.") % own
    sentences, change = [_change(figures) % own], figures["value"] - figures["earlier_value"]
    if change:
        text = (
            _("The value of your awards rises by %s without VAT.")
            if change > 0
            else _("The value of your awards falls by %s without VAT.")
        )
        sentences.append(text % formats.round_sum(abs(change)))
    if figures["won_mwh"]:
        sentences.append(
            _("You hold %(won_mwh)s MW·h for %(value)s at your offered prices, without VAT.") % own
        )
    else:
        sentences.append(_("You hold no award in this auction."))
    if figures["is_pending"] and (change or figures["taken_mwh"] or figures["given_mwh"]):
        sentences.append(_("Until the correction is final, the earlier results stand."))
    return " ".join(sentences)


def _change(figures: Mapping[str, Any]) -> str:
    if figures["taken_mwh"] and figures["given_mwh"]:
        return _("The correction takes away %(taken_mwh)s MW·h and gives you %(given_mwh)s MW·h.")
    if figures["taken_mwh"]:
        return _("The correction takes away %(taken_mwh)s MW·h.")
    if figures["given_mwh"]:
        return _("The correction gives you %(given_mwh)s MW·h more.")
    return _("The correction leaves your volumes as they were.")
