"""The usual appealed auction: Alpha 60 MW at 1000, Beta 60 at 2000 and Gamma 30 at 3000, for a need of 100."""

from datetime import date, timedelta

from django.core.files.uploadedfile import SimpleUploadedFile

from auctions.appeals.rulings import Changes
from auctions.appeals.services import answer_appeal, file_appeal
from auctions.appeals.upholding import preview_correction, uphold_appeal
from auctions.revisions.services import preview_revision, propose_revision
from auctions.rules.steps import HourNeed
from config.cli import main
from providers.admission.models import GasContract
from tests.support.auctions import DAY, announced, offer, publish
from tests.support.cast import LONG_AGO, MONDAY, api_as, kyiv

AFTERNOON = kyiv("2027-01-11 15:00")


def published(officer, *providers, now=MONDAY, day=DAY, **details):
    auction = announced(officer, now=now, need=[HourNeed(day, 1, 100)], **details)
    for provider, (price, volume) in zip(
        providers, [(1000_00, 60), (2000_00, 60), (3000_00, 30)], strict=False
    ):
        give_gas(provider)
        offer(auction, provider, (day, 1, price, volume))
    publish(auction, officer)
    return auction


def published_on(officer, provider, day):
    """Its results come out just after noon."""
    now = kyiv(f"{day} 10:00")
    return published(officer, provider, now=now, day=now.date() + timedelta(days=20))


def give_gas(provider):
    """The 2022 editions admit a unit only with a gas contract."""
    period = {"first_date": date(2022, 1, 1), "last_date": date(2030, 1, 1)}
    GasContract.objects.create(unit=provider.unit, number="1", volume_m3=10**9, created_at=LONG_AGO, **period)


def filed(auction, provider, *, now=AFTERNOON, grounds="Their boiler is under repair", **options):
    return file_appeal(auction=auction, grounds=grounds, actor=provider.admin, now=now, **options)


def rejected(appeal, officer, *, now=AFTERNOON):
    answer_appeal(appeal=appeal, decision="rejected", answer="It works", actor=officer, now=now)
    return appeal


def previewed(appeal, officer, *, now=AFTERNOON, **changes):
    words = {"reason": "A repair was confirmed", "answer": "You are right"}
    return preview_correction(appeal=appeal, changes=Changes(**changes), actor=officer, now=now, **words)


def upheld(appeal, officer, *, now=AFTERNOON, **changes):
    proposal = previewed(appeal, officer, now=now, **changes).proposal
    return uphold_appeal(appeal=appeal, proposal=proposal, actor=officer, now=now)


def awards(auction, query=""):
    """Accepted MW by unit, from the public CSV."""
    table = api_as().get(f"/api/v1/auctions/{auction.pk}/results.csv{query}").getvalue().decode()
    won = {}
    for _provider, unit, *_step, accepted in (line.split(",") for line in table.splitlines()[1:]):
        won[unit] = won.get(unit, 0) + int(accepted)
    return won


def verifies(auction, folder):
    path = folder / "record.json"
    path.write_bytes(api_as().get(f"/api/v1/auctions/{auction.pk}/record/").getvalue())
    return main(["verify", str(path)]) == 0


def scan(name="scan.pdf", content=b"%PDF-1.7 a repair schedule"):
    return SimpleUploadedFile(name, content)


def proposed(auction, officer, *, now, ground="own_error", **changes):
    step = {"auction": auction, "actor": officer, "now": now}
    preview = preview_revision(changes=Changes(**changes), reason="A court's order", **step)
    return propose_revision(proposal=preview.proposal, ground=ground, document=scan("order.pdf"), **step)
