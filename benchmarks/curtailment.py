"""A month of 1,000 green units with 20 commands each, beside reading its rows. It runs in a process of its own."""

import json
import os
import subprocess
import sys
import tempfile
import timeit
from collections import deque
from collections.abc import Iterator
from datetime import date
from decimal import Decimal
from math import inf
from random import Random
from typing import Any
from uuid import uuid4

from benchmarks.memory import peak_megabytes
from core.rules.trading_time import DAY, HOUR, day_start

FIRST_DATE, UNITS, COMMANDS, PERIODS = date(2027, 5, 1), 1_000, 20, 31 * 96


def curtailment() -> Iterator[Any]:
    from benchmarks.clearing import Ratio  # It loads SciPy, which the measured process must not hold.
    from benchmarks.figures import at_most, times

    with tempfile.TemporaryDirectory() as folder:
        settings = {name: value for name, value in os.environ.items() if name != "DATABASE_URL"}
        settings |= {"REZERV_DATA_DIR": folder, "DJANGO_SETTINGS_MODULE": "config.settings"}
        done = subprocess.run(
            [sys.executable, "-m", __name__], env=settings, stdout=subprocess.PIPE, check=True
        )
    ours, reading, estimating, reading_more, megabytes = json.loads(done.stdout)
    work = "Curtailment, a month of 1,000 units"
    yield times(work, Ratio(ours, reading), "reading its rows", most=3)
    estimates = times(f"{work}: its estimates", Ratio(estimating, reading_more), "", most=inf)
    yield estimates._replace(target="none; against reading its rows")
    yield at_most(f"{work}: memory", megabytes, 500, "MB")


def measure() -> list[float]:
    """Seconds for the acts' totals and for loading their rows; the same for the estimates; then megabytes."""
    from curtailment.months.inputs import Inputs
    from curtailment.months.proposals import proposals

    month = _reference_month()

    def calculate() -> tuple[int, int]:
        inputs = Inputs.load(month)
        calculation = inputs.calculate(inputs.claims[-1].undelivered)
        return calculation.totals.gross, calculation.penalty

    def estimate() -> None:
        assert sum(each.estimate is not None for each in proposals(Inputs.load(month))) == UNITS * COMMANDS

    def read_with_references() -> None:
        Inputs.load(month)
        deque(month.readings.exclude(reference="").iterator(100), maxlen=0)

    assert all(calculate())
    # In turns, so that a busy spell slows each.
    works = calculate, lambda: Inputs.load(month), estimate, read_with_references
    rounds = [[timeit.timeit(work, number=1) for work in works] for _ in range(3)]
    return [*map(min, zip(*rounds, strict=True)), peak_megabytes([os.getpid()])]


def _reference_month() -> Any:
    """One producer's, metered every 15 minutes. Commands start off the periods, and one in five is ignored."""
    from core.accounts.models import User
    from core.deadlines.models import Deadline
    from curtailment.log.models import Command
    from curtailment.months.following import open_month
    from curtailment.months.inputs import Inputs
    from curtailment.months.models import Claim, Readings
    from curtailment.units.models import GreenUnit, Rating, Tariff
    from providers.register.models import Provider

    chance, first, figures = Random(1), day_start(FIRST_DATE), {}
    provider = Provider.objects.create(name="Reference", vat_number="1")
    month, entry = (
        open_month(provider.pk, FIRST_DATE),
        {"created_by": User.objects.create(), "created_at": first},
    )
    for number in range(UNITS):
        unit = GreenUnit.objects.create(provider=provider, code=f"U{number}", technology="solar")
        dated = {"unit": unit, "first_date": FIRST_DATE, "serial": 1, **entry}
        rating = {"installed": 10**7, "ramp_kw_per_min": Decimal("212.5"), "references": ["R1"]}
        Rating.objects.create(period_minutes=15, **rating, **dated)
        Tariff.objects.create(price=4321_09, **dated)
        energies, commands = [chance.randrange(10**6, 2 * 10**6) for _ in range(PERIODS)], []
        meter = {"month": month, "unit": unit, "first_at": first, "period_minutes": 15}
        Readings.objects.create(reference="R1", energies=[each // 20 for each in energies], **meter)
        for day in range(COMMANDS):
            start = first + day * DAY + 11 * HOUR + HOUR * 7 / 60
            times = {
                "starts_at": start,
                "ends_at": start + 3 * HOUR,
                "given_at": start,
                "month_date": FIRST_DATE,
            }
            commands.append(Command(unit=unit, batch_id=uuid4(), limit=2 * 10**6, **times))
            figures[str(commands[-1].pk)] = [chance.randrange(5 * 10**6), None]
            if day % 5:
                energies[day * 96 + 44 : day * 96 + 57] = [480_000] * 13
        Command.objects.bulk_create(commands)
        Readings.objects.create(energies=energies, **meter)
    term = Deadline.objects.create(subject_id=month.pk, started_at=first, event_date=FIRST_DATE, due_at=first)
    Claim.objects.create(
        month=month,
        serial=1,
        figures=figures,
        basis=Inputs.load(month).basis,
        net=0,
        review_deadline=term,
        **entry,
    )
    return month


if __name__ == "__main__":
    import django

    django.setup()

    from django.core.management import call_command
    from django.db import transaction

    call_command("migrate", verbosity=0)
    with transaction.atomic():
        print(json.dumps(measure()))
