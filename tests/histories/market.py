"""A small market that a seeded player takes through the real services: three plants of 100 MW, and one decade."""

from datetime import date, timedelta
from decimal import Decimal
from itertools import count

from django.utils import timezone

from auctions.appeals.models import Appeal
from auctions.awards.selectors import outcome_of, published_results
from auctions.details.models import Auction
from auctions.results.services import publish_results
from auctions.revisions.services import confirm_revision
from auctions.rules.steps import HourNeed
from billing.prices.models import Rate
from billing.prices.services import remove_rate, set_day_ahead_price, set_rate
from billing.signatures.models import Signature
from billing.signing.outside_checks import record_outside_check
from core.accounts.roles import Role
from core.installation.models import Outage
from core.rules.trading_time import TradingHour, day_end
from providers.applications import drafting
from providers.register.models import Unit
from providers.register.standing import change_standing
from settlement.decades.models import Settlement
from tests.appeals.cases import filed, proposed, upheld
from tests.histories.decades import Books
from tests.providers.steps import Applicant, joined, new_eic
from tests.settlement.flow import FIRST_DATE, go
from tests.support import auctions
from tests.support.cast import make_user

PMAX_MW = 100
HOURS = [TradingHour(date(2027, 1, day), hour) for day in (12, 13, 14, 15, 18, 20) for hour in (9, 21)]
DECADE_ENDS = day_end(date(2027, 1, 20))


class Market:
    """Each move takes one step, or none if it has nothing to work on. The platform may refuse any."""

    def __init__(self, chance, clock, *, officer, registrar, settler):
        self.chance, self.clock, self.serials = chance, clock, count(1)
        self.officer, self.registrar, self.settler = officer, registrar, settler
        self.colleague = make_user(Role.AUCTION_OFFICER)
        self.owners, self.plant_of, self.forfeited, self.all_books = {}, {}, set(), {}
        # A meter may read above Pmax.
        self.output_mwh = {(plant, hour): chance.choice((60, 100, 150)) for plant in "PQR" for hour in HOURS}
        for plant in "PQR":
            self._join(plant, eic=new_eic())
        self.enter_prices()

    @property
    def now(self):
        return timezone.now()

    def moves(self):
        """Each with its weight: first mostly auctions, then mostly money."""
        always = {
            self.wait: 6,
            self.publish: 4,
            self.appeal: 3,
            self.uphold: 2,
            self.revise: 1,
            self.outage: 1,
        }
        if self.now < DECADE_ENDS:
            return always | {self.auction: 7, self.suspend: 1, self.redeclare: 1, self.sell: 1}
        money = {
            self.settle: 24,
            self.pay_part: 2,
            self.enter_prices: 2,
            self.remove_cap: 1,
            self.change_fuel: 2,
        }
        return always | money | {self.wait: 4, self.reject_signature: 1}

    def any(self, rows):
        rows = list(rows)
        return [self.chance.choice(rows)] if rows else []

    def books(self):
        for settlement in Settlement.objects.order_by("provider__contract_number"):
            if settlement.pk not in self.all_books:
                self.all_books[settlement.pk] = Books(self, settlement)
            yield self.all_books[settlement.pk]

    def _join(self, plant, *, eic):
        code, company = f"{plant}{next(self.serials)}", self.chance.choice([{}, {}, {"vat_number": ""}])
        self.owners[plant] = joined(
            self.registrar, code, now=self.now, company=company, eic=eic, pmax_mw=PMAX_MW
        )
        self.owners[plant].eic_of_plant, self.plant_of[code] = eic, plant

    def wait(self):
        go(self.clock, self.now + timedelta(hours=self.chance.choice((3, 9, 20, 40))))

    def outage(self):
        ended_at = self.now + timedelta(hours=self.chance.choice((15, 30)))
        Outage.objects.create(started_at=self.now, ended_at=ended_at)
        go(self.clock, ended_at)

    def auction(self):
        """Mostly for the next hours, so that auctions overlap and corrections come too late for some."""
        closes_at = self.now + timedelta(hours=self.chance.choice((1, 8)))
        ahead = [hour for hour in HOURS if hour.starts_at > closes_at][: self.chance.choice((2, 4, 12))]
        if not ahead:
            return
        auction = auctions.announced(
            self.officer, now=self.now, gate_closes_at=closes_at, publishes_itself=self.chance.random() < 0.6,
            need=[HourNeed(*hour, self.chance.choice((60, 120))) for hour in ahead],
        )  # fmt: skip
        for owner in self.owners.values():
            price, volume_mw = (
                self.chance.choice((900_00, 1200_00, 2000_00)),
                self.chance.choice((30, 70, 100)),
            )
            steps = [(*hour, price, volume_mw) for hour in ahead]
            Books.attempt(auctions.offer, auction, owner, *steps)

    def publish(self):
        for auction in self.any(
            Auction.objects.filter(opened_at__isnull=False, appeal_deadline=None).order_by("number")
        ):
            publish_results(auction=auction, actor=self.officer, now=self.now)

    def appeal(self):
        for auction in self.any(
            Auction.objects.filter(appeal_deadline__due_at__gt=self.now).order_by("number")
        ):
            [owner] = self.any(self.owners.values())
            filed(auction, owner, now=self.now, grounds=f"Ground {next(self.serials)}")

    def _changes(self, auction):
        outcome = outcome_of(published_results(auction).last())
        for unit in self.any([*outcome.rulings.exclusions, *(bidder.unit for bidder in outcome.bidders)]):
            if unit in outcome.rulings.exclusions:
                yield {"reinstate": [unit]}
            elif self.chance.random() < 0.5:
                yield {"exclude": [unit]}
            else:
                self.forfeited.add((auction.number, unit))
                yield {"exclude": [unit], "forfeit": [unit], "forfeit_ground": "No gas"}

    def uphold(self):
        for appeal in self.any(Appeal.objects.filter(answered_at=None).order_by("number")):
            for changes in self._changes(appeal.auction):
                upheld(appeal, self.officer, now=self.now, **changes)

    def revise(self):
        for auction in self.any(Auction.objects.exclude(appeal_deadline=None).order_by("number")):
            for changes in self._changes(auction):
                revision = proposed(auction, self.officer, now=self.now, **changes)
                confirm_revision(revision=revision, actor=self.colleague, now=self.now)

    def suspend(self):
        [owner] = self.any(self.owners.values())
        owner.refresh_from_db()
        standing = "registered" if owner.standing == "suspended" else "suspended"
        change_standing(
            provider=owner, standing=standing, actor=self.registrar, reason="A check", now=self.now
        )

    def redeclare(self):
        """The station becomes its one block."""
        for plant in self.any(plant for plant, owner in self.owners.items() if not owner.unit.is_block):
            owner, code = self.owners[plant], f"{plant}{next(self.serials)}"
            change = Applicant(owner.admin, now=self.now)
            drafting.remove_unit(code=owner.unit.code, **change.step)
            drafting.save_unit(unit=change.unit(code, is_block=True, pmax_mw=PMAX_MW), **change.step)
            change.send().approved(self.registrar)
            owner.unit, self.plant_of[code] = Unit.objects.get(code=code), plant

    def sell(self):
        [plant] = self.any(self.owners)
        seller = self.owners[plant]
        change_standing(
            provider=seller, standing="removed", actor=self.registrar, reason="Sold", now=self.now
        )
        self._join(plant, eic=seller.eic_of_plant)

    def enter_prices(self):
        step = {"first_date": FIRST_DATE, "source": "The site", "actor": self.settler, "now": self.now}
        set_rate(kind="gas_cap", value=Decimal("13.75"), **step)
        set_day_ahead_price(price=self.chance.choice((3000_00, 3000_00, 3400_00, 4500_00)), **step)

    def remove_cap(self):
        for rate in Rate.objects.all():
            remove_rate(rate=rate, actor=self.settler, now=self.now)

    def settle(self):
        for books in self.any(each for each in self.books() if not each.is_at_rest):
            books.take_next_step()

    def pay_part(self):
        for books in self.any(each for each in self.books() if each.account.payable > 1):
            books.pay(books.account.payable // 2, reference=f"P{next(self.serials)}")

    def change_fuel(self):
        for books in self.any(each for each in self.books() if each.inputs.units):
            books.send_inputs(price=self.chance.choice(("11", "12")))

    def reject_signature(self):
        unchecked = Signature.objects.filter(is_paper=True, outside_check=None)
        for signature in self.any(unchecked.order_by("created_at", "case__provider__contract_number")):
            record_outside_check(
                signature=signature, found_valid=False, note="Not sent", actor=self.settler, now=self.now
            )
