"""A balancing market of any size, for the benchmark and the fault tests. Each BRP has five members with a point each."""

from random import Random

from django.core.files import File
from django.core.files.base import ContentFile
from django.db import transaction
from django.utils import timezone

from balancing.daily.services import save_settings
from balancing.guarantees.models import Instrument
from balancing.parties.models import Member, Membership, Party, Point
from balancing.rounds.models import Round
from balancing.rules.months import month_of
from balancing.uploads.services import send_inputs
from core.accounts.models import User
from core.accounts.roles import Role
from core.rules.trading_time import DAY, kyiv_date
from core.systems.models import Switch
from providers.register.models import Provider, Standing
from tests.balancing.cases import SPECIAL
from tests.support.cast import make_user

MEMBERS_EACH = 5
COLUMNS = {
    "contracts": "member,date,hour,sold_mwh,sold_bilateral_mwh",
    "metering": "point,date,hour,output_mwh,consumption_mwh",
}


def long_months(count):
    """The latest of 31 days that have ended, the earliest first."""
    months, day = [], kyiv_date(timezone.now()).replace(day=1) - DAY
    while len(months) < count:
        months += [month_of(day)] * (day.day == 31)
        day = day.replace(day=1) - DAY
    return months[::-1]


class LargeMarket:
    def __init__(self, first_month):
        Switch.objects.update_or_create(system="balancing", defaults={"is_on": True})
        self.officer, self.size = make_user(Role.ADMINISTRATOR), 0
        save_settings(
            first_date=first_month.first_date,
            special_iban=SPECIAL,
            checks_guarantees=True,
            actor=self.officer,
            now=timezone.now(),
        )

    @transaction.atomic
    def grow(self, size, *, since):
        """Each has an accountant to tell, and an ample guarantee."""
        dated, entry = {"first_date": since}, {"created_by": self.officer, "created_at": timezone.now()}
        for number in range(self.size, size):
            details = {"eic": f"62XBRP{number:010d}", "vat_number": "1", "standing": Standing.REGISTERED}
            company = Provider.objects.create(name=f"BRP {number}", roles=["brp"], **details)
            User.objects.create(email=f"brp{number}@example.test", role=Role.ACCOUNTANT, company=company)
            party = Party.objects.create(provider=company, role="brp", **dated)
            Instrument.objects.create(party=party, form="cash", amount=10**13, **dated, **entry)
            members = Member.objects.bulk_create(
                Member(code=f"62XMEM{number:09d}{each}") for each in range(MEMBERS_EACH)
            )
            Membership.objects.bulk_create(Membership(party=party, member=each, **dated) for each in members)
            Point.objects.bulk_create(Point(code=each.code, member=each, **dated) for each in members)
        Round.objects.filter(last_date__gte=since).update(is_complete=False)  # As the register does.
        self.size = size

    def write(self, kind, month, path):
        """Figures of up to 50 MWh, to a watt-hour."""
        chance = Random(kind)
        figures = [f"{chance.uniform(0, 50):.6f},{chance.uniform(0, 50):.6f}\n" for _each in range(50_000)]
        hours = [f",{day},{hour}," for day, hour in month.hours]
        with path.open("w") as file:
            file.write(f"{COLUMNS[kind]}\n")
            for code in Member.objects.values_list("code", flat=True):
                own = chance.choices(figures, k=len(hours))
                file.write("".join(code + hour + pair for hour, pair in zip(hours, own, strict=True)))
        return path

    def send(self, kind, path):
        with path.open("rb") as file:
            return send_inputs(
                kind=kind, file=File(file), is_certified=True, actor=self.officer, now=timezone.now()
            )

    def send_prices(self, month):
        rows = "".join(
            f"\n{day},{hour},{4000 + 97 * hour}.31,{6000 - 53 * day.day}.07" for day, hour in month.hours
        )
        file = ContentFile(f"date,hour,imbalance_price,dam_price{rows}".encode(), name="prices.csv")
        return send_inputs(kind="prices", file=file, actor=self.officer, now=timezone.now())
