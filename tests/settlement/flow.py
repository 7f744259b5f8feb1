"""A decade from real awards to payment, through the services.

Alpha wins 100 MW in hour 1 and 25 MW in hour 2 of 15 January at 2000.00, and meters 80 and 30 MWh. Its cost
price is 396 · 7000 / 8400 · 12 + 498.96 − 3000 = 1458.96, so 105 MWh earn 153,190.80, or 183,828.96 with VAT.
"""

from datetime import date
from decimal import Decimal

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.db import transaction
from django.utils import timezone

from auctions.results.services import publish_correction
from auctions.rules.outcome import Rulings
from billing.acts.issuing import issue_act
from billing.invoices import services as invoicing
from billing.invoices import tax
from billing.payments import services as payments
from billing.payments.account import Account
from billing.prices.services import set_day_ahead_price, set_rate
from billing.signatures.selectors import provider_signature
from billing.signatures.services import Proof
from billing.signing import services as acts
from core.deadlines.selectors import due_for
from core.deadlines.sweep import sweep
from core.installation.models import OperatorProfile
from core.notices.models import Notice
from core.rules.plant import Fuel
from core.rules.refusals import Refusal
from core.rules.trading_time import kyiv_date
from core.signatures.trust import load_certificates
from settlement.decades.models import Settlement
from settlement.fuel.services import attach_evidence, report_fuel
from settlement.inputs.loading import load_inputs
from settlement.metering.proposal import Delivery
from settlement.metering.services import send_metering, sign_metering
from settlement.rules.evidence import Topic
from settlement.rules.metering import Reading
from tests.settlement.signing import make_key, register
from tests.support import auctions
from tests.support.auctions import DAY
from tests.support.cast import kyiv

FIRST_DATE = date(2027, 1, 11)
THURSDAY = kyiv("2027-01-21 10:00")
LAST_DAY = date(2027, 1, 20)
FIRST_TERM = kyiv("2027-01-29")
NET, GROSS = 153_190_80, 183_828_96
FIGURES = {
    "quantity": "40000",
    "calorific_value": "8400",
    "specific_consumption": "396",
    "price": "12",
    "heat_quantity": "5000",
    "other_quantity": "0",
    "certified_quantity": "45000",
}
AUTHORITY = make_key("Example authority")


def upload(name, content=b"%PDF-1.7 a signed certificate"):
    return SimpleUploadedFile(name, content if isinstance(content, bytes) else content.encode())


def award(officer, provider, *steps, unit=None, fuel="gas", **details):
    auction = auctions.announced(officer, **details)
    auctions.offer(auction, provider, *(steps or [(1, 2000_00, 100), (2, 2000_00, 25)]), unit=unit, fuel=fuel)
    auctions.finalise(auction, officer)
    return auction


def correct_results(auction, officer, clock, *, forfeit=True, **exclusions):
    """Publishes a correction and lets it become final. The excluded lose their past hours too, unless told otherwise."""
    with transaction.atomic():
        auction.refresh_from_db()
        publish_correction(
            auction=auction, rulings=Rulings(exclusions=exclusions), forfeits=exclusions if forfeit else {},
            reason="Appeal", actor=officer, now=timezone.now(),
        )  # fmt: skip
    go(clock, auction.appeal_due_at)


def go(clock, instant):
    """To an instant or a Kyiv time, with the timers up to date."""
    clock.move_to(kyiv(instant) if isinstance(instant, str) else instant)
    sweep(now=timezone.now())
    return timezone.now()


class Flow:
    """Each step happens at the stopped clock's time."""

    def __init__(self, provider, settler, **which):
        self.provider, self.settler = provider, settler
        self.settlement = Settlement.objects.get(provider=provider, **which)
        self.key = make_key("Head of the provider", issuer=AUTHORITY, edrpou=provider.edrpou, national=True)
        self.operator_key = make_key(
            "Chair of the operator", issuer=AUTHORITY, edrpou=OperatorProfile.load().edrpou
        )
        self.api = f"/api/v1/settlements/{self.settlement.pk}/"
        self.url = self.settlement.get_absolute_url()
        load_certificates(certificate=upload("ca.cer", AUTHORITY.der), **self.officer)
        register("Head of the provider", provider)
        register("Chair of the operator")

    @property
    def accountant(self):
        return {"actor": self.provider.admin, "now": timezone.now()}

    @property
    def officer(self):
        return {"actor": self.settler, "now": timezone.now()}

    @property
    def account(self):
        return Account.load(self.settlement, timezone.now())

    @property
    def inputs(self):
        return load_inputs(self.settlement)

    def proof(self, document, key=None):
        return Proof(signature=upload("signature.p7s", (key or self.key).sign(document.read())))

    def prices(self, dam_price=3000_00):
        set_rate(
            kind="gas_cap",
            first_date=date(2027, 1, 1),
            value=Decimal("13.75"),
            source="Decree",
            **self.officer,
        )
        set_day_ahead_price(
            first_date=self.settlement.first_date, price=dam_price, source="Site", **self.officer
        )

    def meter(self, first=80, second=30, *, sign=True):
        readings = [Reading("A1", DAY, 1, first * 10**6), Reading("A1", DAY, 2, second * 10**6)]
        version = send_metering(
            settlement=self.settlement,
            delivery=Delivery(readings=readings),
            source="Meters",
            **self.accountant,
        )
        if sign:
            sign_metering(version=version, proof=self.proof(version.document), **self.accountant)
        return version

    def fuel(self, code="A1", **changes):
        figures = {
            name: Decimal(value) if isinstance(value, str) else value
            for name, value in (FIGURES | changes).items()
        }
        return report_fuel(settlement=self.settlement, code=code, fuel=Fuel.GAS, **figures, **self.accountant)

    def evidence(self, topics=tuple(Topic)):
        attach_evidence(
            settlement=self.settlement,
            documents=[upload("gas.pdf")],
            topics=topics,
            units=["A1"],
            fuel="gas",
            **self.accountant,
        )

    def inputs_for(self, code, readings, fuel="gas", **changes):
        """Signed metering, each reading a day, an hour and MWh, with the fuel report and its evidence."""
        delivery = Delivery(readings=[Reading(code, day, hour, mwh * 10**6) for day, hour, mwh in readings])
        step = {"settlement": self.settlement, **self.accountant}
        version = send_metering(delivery=delivery, source="Meters", confirm=True, **step)
        if not provider_signature(version.document):
            sign_metering(version=version, proof=self.proof(version.document), **self.accountant)
        figures = {name: Decimal(text) for name, text in (FIGURES | changes).items() if text is not None}
        report_fuel(code=code, fuel=Fuel(fuel), confirm=True, **figures, **step)
        attach_evidence(documents=[upload("gas.pdf")], topics=tuple(Topic), units=[code], fuel=fuel, **step)

    def complete(self):
        self.prices()
        self.meter()
        self.fuel()
        self.evidence()
        return self

    def issue(self):
        return issue_act(case=self.settlement, **self.accountant)

    def submit(self, act=None):
        act = act or self.issue()
        acts.submit_act(act=act, proof=self.proof(act.issued.pdf), **self.accountant)
        return act

    def sign(self, act=None, proof=None):
        act = act or self.submit()
        acts.sign_act(act=act, proof=proof or self.proof(act.issued.pdf, self.operator_key), **self.officer)
        return act

    def invoice(self, act):
        return invoicing.send_invoice(act=act, number="7", **self.accountant)

    def register(self, act):
        tax.register_tax_invoice(
            act=act, number="9001", registered_date=kyiv_date(timezone.now()), **self.accountant
        )

    def bill(self, act=None):
        act = act or self.sign()
        self.invoice(act)
        self.register(act)
        return act

    def pay(self, amount, reference="1"):
        today = kyiv_date(timezone.now())
        return payments.record_payment(
            case=self.settlement, amount=amount, paid_date=today, reference=reference, **self.officer
        )


def refused(step, *args, **options):
    with pytest.raises(Refusal) as caught:
        step(*args, **options)
    return caught.value


def told(user, event):
    return Notice.objects.filter(user=user, event=event).count()


def tasks_of(user):
    return {
        deadline.term_code: deadline.due_at
        for deadline in due_for(user)
        if deadline.term_code.startswith(("act", "settlement"))
    }


def new_price(flow, price):
    set_day_ahead_price(first_date=FIRST_DATE, price=price, source="Site", confirm=True, **flow.officer)
