"""What an envelope's sheet says: kept only sealed, and checked like any offer."""

from collections.abc import Sequence
from typing import NamedTuple

import orjson
from django.utils.translation import gettext as _

from auctions.offers.admission import admissions
from auctions.offers.sealing import BLOCK_BYTES
from auctions.paper.models import Cause, Envelope
from auctions.rules.offer_checks import offer_faults
from auctions.rules.outcome_json import written_steps
from auctions.rules.step_json import steps_from_json, steps_to_json
from auctions.rules.steps import Step
from core.keys import keyring
from core.rules.plant import Fuel
from core.rules.refusals import BadInput, Fault

FORMAT = "rezerv-sheet/1"


class Sheet(NamedTuple):
    fuel: str
    steps: Sequence[Step]


# Every offer in the record names a fuel, and gas is the one that any unit may burn.
NOT_ENTERED = Sheet(Fuel.GAS.value, ())


def seal_sheet(envelope: Envelope, sheet: Sheet) -> bytes:
    content = orjson.dumps({"format": FORMAT, "fuel": sheet.fuel, "steps": steps_to_json(sheet.steps)})
    return keyring().seal(content + b" " * (-len(content) % BLOCK_BYTES), context=f"sheet {envelope.pk}")


def unseal_sheet(envelope: Envelope) -> Sheet:
    """The caller answers for who sees it, and for the audit entry."""
    if not envelope.sealed:
        return NOT_ENTERED
    content = orjson.loads(keyring().unseal(envelope.sealed, context=f"sheet {envelope.pk}"))
    return Sheet(content["fuel"], written_steps(content["steps"]))


def readable_steps(rows: object) -> list[Step]:
    """Steps as the API has them."""
    steps, faults = steps_from_json(rows)
    if faults:
        raise BadInput("invalid", _("Some steps can't be read."), faults=faults)
    return steps


def sheet_faults(envelope: Envelope, sheet: Sheet) -> list[Fault]:
    """Grounds for rejecting it: the marks that clause 4.2 asks for, then those of any offer.

    Clashes with other auctions wait for the finish, or entering each fuel in turn would probe a sealed offer.
    """
    auction, unit = envelope.auction, envelope.unit
    marks = {
        Cause.NOT_SIGNED: envelope.is_signed,
        Cause.NOT_DATED: envelope.sheet_date,
        Cause.NO_SIGNER: envelope.signer_name,
    }
    missing = [
        Fault(code=cause.value, message=str(cause.label), clause=auction.edition.clauses.offer_limits)
        for cause, mark in marks.items()
        if not mark
    ]
    admission = admissions(auction, at=auction.gate[1], unit_ids=[unit.pk], heed_pauses=False)[unit.code]
    return missing + admission.obstacles + offer_faults(*sheet, admission.limits)
