"""A paper auction whose gate is open on MONDAY from 10:00 to 12:00, and buys 100 and 25 MW on DAY."""

from auctions.paper import desk, opening
from auctions.rules.steps import Step
from tests.appeals.cases import scan
from tests.support.auctions import DAY, announced
from tests.support.cast import MONDAY, kyiv

NOON = kyiv("2027-01-11 12:00")
MARKS = {"is_signed": True, "signer_name": "The Director", "sheet_date": MONDAY.date()}


def on_paper(officer, **details):
    return announced(officer, venue="paper", place="The hall", offer_address="The hall", **details)


def representative(auction, provider, officer):
    facts = {"name": "The Agent", "authority": "Power of attorney 7", "passport_seen": True}
    known = auction.representatives.filter(provider=provider).first()
    return known or desk.register_representative(
        auction=auction, provider=provider, actor=officer, now=MONDAY, **facts
    )


def handed_in(auction, provider, officer, *, now=MONDAY, at=None, unit=None):
    person = representative(auction, provider, officer)
    return desk.register_envelope(
        representative=person, unit=unit or provider.unit, handed_in_at=at, actor=officer, now=now
    )


def entered(envelope, officer, *steps, fuel="gas", **marks):
    """Each step is (hour, kopecks, MW) on DAY."""
    if not envelope.opened_at:
        opening.open_envelope(envelope=envelope, actor=officer, now=NOON)
    steps = [Step(DAY, *step) for step in steps]
    opening.enter_sheet(envelope=envelope, fuel=fuel, steps=steps, actor=officer, now=NOON, **MARKS | marks)
    return envelope


def confirmed(envelope, officer):
    opening.confirm_sheet(envelope=envelope, entry=envelope.entry, actor=officer, now=NOON)


def finished(auction, officer, *, now=NOON):
    opening.attach_recording(auction=auction, file=scan("opening.mp4"), actor=officer, now=now)
    opening.finish_opening(auction=auction, actor=officer, now=now)
