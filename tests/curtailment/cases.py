"""A green producer's May 2027, step by step through the services."""

from datetime import date, timedelta
from decimal import Decimal

import pytest
from django.utils import timezone

from billing.acts.issuing import issue_act
from billing.invoices.services import send_invoice
from billing.invoices.tax import register_tax_invoice
from billing.payments.account import Account
from billing.payments.services import record_payment
from billing.signing import services as signing
from core.accounts.roles import Role
from core.cautions import noting
from core.deadlines.models import Deadline
from core.rules.refusals import Refusal
from core.rules.trading_time import kyiv_date
from core.systems.models import Switch
from curtailment.claims.metering import read_metering, send_metering
from curtailment.claims.services import decide_claims, send_claim
from curtailment.dispatch.services import give_commands
from curtailment.months.models import Month
from curtailment.units.services import register_unit
from tests.billing.market_kind import on_paper
from tests.support.cast import kyiv, make_provider, make_user

SUNDAY, JUNE = kyiv("2027-05-09 10:30"), kyiv("2027-06-02 10:00")
ELEVEN, HOUR = kyiv("2027-05-09 11:00"), timedelta(hours=1)
HEADINGS = "unit,starts_at,energy_kwh,reference,curtailed\n"


def hours(unit, first, *energies, reference="", curtailed="", step=HOUR):
    rows = (
        f"{unit},{(first + at * step).isoformat()},{kwh},{reference},{curtailed}\n"
        for at, kwh in enumerate(energies)
    )
    return "".join(rows)


def sunday(obeyed="S1", ignored="S2"):
    """Both made 8,000 kWh before a limit of 2,000 kW, and 10 times their reference's.

    The first lost (9,000 − 3,500) + (7,000 − 2,000) = 10,500 kWh. The second went on, and made 16,000 kWh where
    2,000 · 2 + 6,000 · 0.5 h / 2 = 5,500 were allowed.
    """
    ten = ELEVEN - HOUR
    return (
        HEADINGS
        + hours(obeyed, ten, 8000, 3500, 2000)
        + hours(obeyed, ten, 800, 900, 700, reference="INV-1")
        + hours(ignored, ten, 8000, 8000, 8000)
        + hours(ignored, ten, 800, 800, 800, reference="INV-1")
    )


def by(user):
    return {"actor": user, "now": timezone.now()}


def refused(step, *arguments, **options):
    with pytest.raises(Refusal) as caught:
        step(*arguments, **options)
    return [(each.code, each.unit) for each in caught.value.faults] or caught.value.code


def cautions(step, *arguments, **options):
    with noting() as noted:
        step(*arguments, **options)
    return [each.code for each in noted]


def running_terms():
    rows = Deadline.objects.filter(state="running")
    return {each.term_code.removeprefix("curtailment."): each.due_at for each in rows}


class Staff:
    def __init__(self):
        Switch.objects.update_or_create(system="curtailment", defaults={"is_on": True})
        self.dispatcher, self.registrar, self.settler = map(
            make_user, (Role.DISPATCHER, Role.REGISTRAR, Role.SETTLEMENT_OFFICER)
        )


class Producer:
    """Its units have 10,000 kW, ramp at 200 kW a minute, and are paid 4,000 UAH per MWh."""

    since = date.min

    def __init__(self, staff, name="Sunny", codes=("S1", "S2"), **data):
        self.staff, self.company = staff, make_provider(name)
        self.company.roles = ["green_producer"]
        self.company.save()
        self.admin = self.company.admin
        self.units = [self.register(code, **data) for code in codes]

    def register(self, code, **data):
        usual = {
            "technology": "solar",
            "installed": 10_000_000,
            "ramp_kw_per_min": Decimal(200),
            "period_minutes": 60,
        }
        usual |= {"references": ["INV-1"], "first_date": date(2026, 1, 1), "price": 4000_00}
        return register_unit(
            provider=self.company, code=code, name=f"Plant {code}", **usual | data, **by(self.staff.registrar)
        )

    def order(self, start=ELEVEN, length=2 * HOUR, **more):
        usual = {"units": self.units, "limit": 2_000_000, "bids_exhausted": True}
        return give_commands(
            starts_at=start, ends_at=start + length, **usual | more, **by(self.staff.dispatcher)
        )

    @property
    def month(self):
        return Month.objects.filter(provider=self.company, first_date__gte=self.since).earliest("first_date")

    def meter(self, table=None, actor=None):
        read = read_metering(self.month, table or sunday(), now=timezone.now())
        send_metering(month=self.month, metering=read, **by(actor or self.admin))

    def claim(self, **said):
        return send_claim(month=self.month, **said, **by(self.admin))

    def accepted(self, **said):
        decide_claims(claim_ids=[self.claim(**said).pk], accepts=True, **by(self.staff.settler))

    def sent(self, case):
        act = issue_act(case=case, **by(self.staff.settler))
        signing.sign_act(act=act, proof=on_paper(), **by(self.staff.settler))
        return act

    def signed(self, case):
        act = self.sent(case)
        signing.submit_act(act=act, proof=on_paper(), **by(self.admin))
        return act

    def invoice(self, act):
        invoice = send_invoice(act=act, number="1", **by(self.admin))
        if act.case.needs_tax_invoice:
            register_tax_invoice(
                act=act, number="1", registered_date=kyiv_date(timezone.now()), **by(self.admin)
            )
        return invoice

    def pay(self, case, amount):
        today = kyiv_date(timezone.now())
        record_payment(
            case=case, amount=amount, paid_date=today, reference=str(amount), **by(self.staff.settler)
        )

    def account(self, case):
        return Account.load(case, timezone.now())
