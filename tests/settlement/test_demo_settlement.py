from django.utils import timezone

from benchmarks.settlement import reference_settlement
from billing.payments.account import Account
from config.demo.build import build_market
from core.audit.selectors import timeline
from settlement.decades.models import Settlement
from settlement.inputs.loading import load_inputs


def test_the_demo_has_an_act_paid_in_time_and_a_decade_that_waits_for_inputs(db, quick_pdfs):
    build_market()
    accounts = [Account.load(each, timezone.now()) for each in Settlement.objects.all()]
    by_stage = {account.stage: account for account in accounts}
    assert {"paid", "submitted", "inputs"} <= by_stage.keys()
    paid = by_stage["paid"]
    assert not [entry for entry in timeline(paid.case, *paid.acts) if entry.event.endswith("overdue")]


def test_the_benchmark_settles_a_decade_in_which_every_deduction_occurs(db):
    calculation = load_inputs(reference_settlement(3)).calculation
    assert (len(calculation.lines), min(calculation.deductions) > 0) == (3, True)
