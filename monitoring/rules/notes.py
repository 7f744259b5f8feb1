"""What each part of monitoring rests on, and the names of warnings, for pages and documents."""

from core.rules.i18n import _
from core.rules.market_rules import Basis, Note


def fcr_notes() -> list[Note]:
    return [
        Note(Basis.TEXT, _("FCR is monitored in hours when the frequency is over 0.05 Hz from 50 Hz. It was provided if the power was in its band for 60 per cent of the hour, and enough reserve was placed (annex 6, clause 10).")),
        Note(Basis.READING, _("For FCR, 60 per cent of an hour is 2,160 seconds. An hour fails only if it would even with every missing second in band. An hour that isn't monitored counts as provided. A unit fails if one block that carries its reserve does.")),
    ]  # fmt: skip


def manual_notes() -> list[Note]:
    return [
        Note(Basis.TEXT, _("For 2 minutes after a direct bid is cancelled or added, or 15 after a scheduled one, the mean power may lie between the old plan and the new (annex 6, clause 12.5).")),
        Note(Basis.READING, _("A check of a manual reserve counts in the hour in which its command began.")),
        Note(Basis.READING, _("A manual reserve is paid for standing ready, so an hour with no check needs no telemetry. Planned power includes only bids, so the tolerance must cover any response of FCR.")),
        Note(Basis.RECONSTRUCTION, _("The operator sets when checks fall, the averaging time and the tolerance. An hour is provided if all its checks pass.")),
    ]  # fmt: skip


def pay_notes() -> list[Note]:
    return [
        Note(Basis.READING, _("An officer decides an hour without data, with a reason. The terms for the report, objections and the act are the operator's, and silence signs an act.")),
        Note(Basis.RECONSTRUCTION, _("A provided hour earns its allotted MW times its price, and a failed one nothing. We haven't seen the formula for penalties, so an officer enters them.")),
    ]  # fmt: skip


def all_notes(*, fcr: bool = True, manual: bool = True) -> list[Note]:
    """The text first, then the readings, then the reconstructions."""
    notes = [*(fcr_notes() if fcr else ()), *(manual_notes() if manual else ()), *pay_notes()]
    return sorted(notes, key=lambda note: list(Basis).index(note.basis))


def warning_label(code: str) -> str:
    return {
        "failed_reading": _("Failed frequency readings"),
        "above_nominal": _("Power far above the nominal"),
        "far_below_nominal": _("Power far below the nominal"),
        "frozen_signal": _("The signal may be frozen"),
        "undeclared_step": _("Samples come at a longer step than is declared"),
        "replaced": _("Stored telemetry was replaced"),
        "other_frequency": _("The frequency differs from the operator's"),
    }.get(code, code)
