"""An auction at every stage at one instant, NOW. Alpha's A1 and Beta's B1 offer wherever they can."""

from datetime import date, timedelta

from auctions.appeals.rulings import Changes
from auctions.appeals.services import answer_appeal, end_appeal
from auctions.appeals.upholding import preview_correction, uphold_appeal
from auctions.details.services import cancel, find_coal_short
from auctions.paper import desk, opening
from auctions.results.services import publish_results
from auctions.revisions.services import preview_revision, propose_revision
from auctions.rules.steps import HourNeed, Step
from core.accounts.roles import Role
from tests.appeals.cases import filed, scan
from tests.guards.words import words
from tests.settlement.flow import THURSDAY
from tests.support.auctions import DAY, announced, close, drafted, finalise, offer
from tests.support.cast import MONDAY, make_user

NOW, HOUR = THURSDAY, timedelta(hours=1)
# A unit can't hold awards under two editions in one decade, so each has its own day.
DELIVERY, DELIVERY_2022, BLOCKS_DAY = date(2027, 2, 5), date(2027, 2, 15), date(2027, 1, 25)
_TEXTS = ("title", "justification", "place", "offer_address", "offer_form", "access", "contacts", "notes")


class Market:
    def __init__(self, *, officer, alpha, beta):
        self.officer, self.alpha, self.beta = officer, alpha, beta
        self.second_officer = make_user(Role.AUCTION_OFFICER)
        self.auctions = {}
        self._past()
        self._this_morning()
        self._not_yet_closed()

    def details(self, *, now=NOW - HOUR, day=DELIVERY, **details):
        texts = {name: words(name) for name in _TEXTS}
        return {"now": now, "need": [HourNeed(day, 1, 100), HourNeed(day, 2, 25)], **texts, **details}

    def announce(self, **details):
        return announced(self.officer, **self.details(**details))

    def paper_auction(self, **details):
        """With a sealed envelope from each provider."""
        auction = self.announce(venue="paper", **details)
        step = {"actor": self.officer, "now": auction.gate_opens_at}
        facts = {"name": words("Agent"), "authority": words("Power"), "passport_seen": True}
        for provider in (self.alpha, self.beta):
            person = desk.register_representative(auction=auction, provider=provider, **facts, **step)
            desk.register_envelope(representative=person, unit=provider.unit, **step)
        return auction

    def _with_offers(self, **details):
        auction = self.announce(**details)
        day = auction.first_date
        offer(auction, self.alpha, (day, 1, 2000_00, 100), (day, 2, 2000_00, 25))
        offer(auction, self.beta, (day, 1, 2100_00, 60))
        return auction

    def _past(self):
        final = self._with_offers(now=MONDAY, day=DAY)
        final_2022 = self._with_offers(now=MONDAY, day=DELIVERY_2022, edition_code="2022-05")
        of_blocks = self.announce(now=MONDAY, day=BLOCKS_DAY)
        offer(of_blocks, self.alpha, (BLOCKS_DAY, 1, 1000_00, 50), unit=self.alpha.block)
        for auction in (final, final_2022, of_blocks):
            finalise(auction, self.officer)
        self.auctions |= {"final": final, "final_2022": final_2022}

    def _this_morning(self):
        early, step = {"now": NOW - 3 * HOUR}, {"actor": self.officer, "now": NOW}
        made = {stage: self._with_offers(**early) for stage in ("closed", "published")}
        made["published_2022"] = self._with_offers(day=DELIVERY_2022, edition_code="2022-05", **early)
        for stage in ("paper_opening", "paper_checked", "paper_published"):
            made[stage] = self.paper_auction(**early)
        for auction in made.values():
            close(auction)
        self._enter(made["paper_opening"].envelopes.get(unit=self.alpha.unit))
        for auction in (made["paper_checked"], made["paper_published"]):
            ours, theirs = auction.envelopes.order_by("unit__code")
            self._enter(ours)
            self._enter(theirs)
            opening.confirm_sheet(envelope=ours, entry=1, **step)
            opening.reject_envelope(envelope=theirs, cause="not_sealed", note=words("Note"), **step)
            opening.attach_recording(auction=auction, file=scan(f"{words('film')}.mp4"), **step)
        opening.finish_opening(auction=made["paper_published"], remarks=words("Remarks"), **step)
        for stage in ("published", "published_2022", "paper_published"):
            publish_results(auction=made[stage], **step)
        self._correct(made["published"])
        self._correct(made["published_2022"])
        disputed = self.appeal(made["paper_published"], "Disputed")
        answer_appeal(appeal=disputed, decision="rejected", answer=words("No"), **step)
        end_appeal(
            appeal=disputed, ending="disputed", letter=words("Letter"), actor=self.alpha.admin, now=NOW
        )
        self.appeal(made["paper_published"], "Unanswered")
        self.auctions |= made
        correction = {"auction": self.auctions["final"], **step}
        preview = preview_revision(changes=Changes(exclude=["B1"]), reason=words("Error"), **correction)
        self.revision = propose_revision(
            proposal=preview.proposal,
            ground="own_error",
            document=scan(f"{words('order')}.pdf"),
            **correction | {"actor": self.second_officer},
        )

    def _enter(self, envelope):
        step = {"envelope": envelope, "actor": self.second_officer, "now": NOW}
        opening.open_envelope(damage=words("Damage"), **step)
        marks = {"is_signed": True, "signer_name": words("Signer"), "sheet_date": NOW.date()}
        opening.enter_sheet(fuel="gas", steps=[Step(DELIVERY, 1, 2000_00, 60)], **marks, **step)

    def appeal(self, auction, grounds):
        files = [scan(f"{words('scan')}.pdf")]
        return filed(
            auction, self.alpha, now=NOW, grounds=words(grounds), attachments=files, units=["A1", "B1"]
        )

    def _correct(self, auction):
        step = {"appeal": self.appeal(auction, "Boiler leaks"), "actor": self.officer, "now": NOW}
        texts = {"reason": words("Reason"), "answer": words("Answer")}
        uphold_appeal(
            proposal=preview_correction(changes=Changes(exclude=["B1"]), **texts, **step).proposal, **step
        )

    def _not_yet_closed(self):
        later = {"gate_opens_at": NOW + HOUR, "gate_closes_at": NOW + 2 * HOUR}
        self.auctions |= {
            "draft": drafted(self.officer, **self.details(**later)),
            "announced": self.announce(**later),
            "open": self._with_offers(),
            "cancelled": self._with_offers(),
            "paper_open": self.paper_auction(),
        }
        step = {"actor": self.officer, "now": NOW}
        cancel(auction=self.auctions["cancelled"], reason=words("Cancelled"), **step)
        find_coal_short(
            auction=self.auctions["announced"], unit=self.beta.coal_units[0], grounds=words("Low"), **step
        )
