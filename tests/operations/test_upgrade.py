"""What earlier versions stored must load, migrate and verify in this one."""

from pathlib import Path

import pytest

from tests.operations.stored_copy import STORED, VERSIONS, assert_records_and_acts_verify, restore

pytestmark = pytest.mark.processes

ADVICE = "Only for a version that isn't released yet: python -m tests.operations.stored_copy"
SIGN_IN = """
from django.test import Client
from core.accounts.models import User
user, browser = User.objects.filter(role="administrator").first(), Client(headers={"host": "localhost"})
user.set_password("a new password")
user.save()
print(browser.post("/accounts/login/", {"login": user.email, "password": "a new password"}).status_code)
print(*(browser.get(page).status_code for page in ("/settlements/", "/providers/", "/audit/")))
"""
ROLES = """
from providers.models import applications, register
entered = register.Provider.objects.exclude(registered_at=None)
drafts = [each.draft for each in applications.Application.objects.all()]
print(*{role for each in [*entered, *drafts] for role in each.roles})
print(*{(p.contract_number, p.registered_at) == p.contracts.values_list("number", "joined_at").last() for p in entered})
"""
MARKET = """
from auctions.awards.binding import latest_published_results
stated = {str(each.auction_id): each.disclosure.value for each in latest_published_results()}
summed = dict.fromkeys(stated, 0)
for line in browser.get("/api/v1/market/hours.csv").getvalue().decode().splitlines()[1:]:
    summed[line[:36]] += int(line.split(",")[-4].replace(".", ""))
print(len(stated) > 2, summed == stated)
"""
REVIEW = """
from django.utils import timezone
from auctions.details.models import Auction
from core.deadlines.models import Deadline
from core.deadlines.sweep import sweep
from billing.acts.models import Act
from billing.signing.obstacles import staleness
from settlement.inputs.loading import load_inputs
from settlement.decades.models import Settlement

def acts():
    return list(Act.objects.order_by("pk").values_list("state", "issued__gross"))

before, reviews = acts(), Deadline.objects.filter(term_code__startswith="settlement.upgrade")
Deadline.objects.exclude(pk__in=reviews).update(fire_at=None)
sweep(now=timezone.now())
print(reviews.exists(), reviews.filter(state="running").exists(), acts() == before)
print(Settlement.objects.filter(needs_correction=True).exists(), any(map(staleness, Act.objects.all())))
print({act.issued.totals == load_inputs(act.case.settlement).calculation.totals for act in Act.objects.all()})
print(set(Auction.objects.exclude(published_at=None).values_list("outage_extends_appeals", flat=True)))
"""
MOVED_MONEY = Path(__file__).with_name("moved_money.py").read_text()
OPEN_WORK = Path(__file__).with_name("open_work.py").read_text()


@pytest.mark.parametrize("services", [False, pytest.param(True, marks=pytest.mark.services)])
@pytest.mark.parametrize("stored_by", VERSIONS)
def test_a_stored_data_set_is_restored_migrated_verified_and_lets_people_in(
    stored_by, services, new_installation
):
    installation = new_installation(services=services)
    done = restore(installation, STORED / stored_by)
    assert done.returncode == 0, f"{done.stderr}{ADVICE}"
    assert_records_and_acts_verify(installation)
    signed_in = installation.rezerv("manage", "shell", "-v0", "-c", SIGN_IN + ROLES + MARKET, REZERV_DEMO="1")
    assert signed_in.stdout.split() == ["302", "200", "200", "200", "reserve_provider", *["True"] * 3], (
        signed_in.stderr
    )
    if stored_by == "1.0.0":
        script = f"{MOVED_MONEY}print(list(differences({str(STORED / stored_by / 'backup.zip')!r})))"
        compared = installation.rezerv("manage", "shell", "-v0", "-c", script, REZERV_DEMO="1")
        assert compared.stdout.strip() == "[]", compared.stderr
        finished = installation.rezerv("manage", "shell", "-v0", "-c", OPEN_WORK, REZERV_DEMO="1")
        assert finished.returncode == 0, finished.stderr
        assert finished.stdout.count("The record verifies.") > 2
        # The timers' review then changes no act, starts no correction, and keeps announced terms.
        reviewed = installation.rezerv("manage", "shell", "-v0", "-c", REVIEW, REZERV_DEMO="1")
        assert reviewed.stdout.splitlines() == ["True False True", "False False", "{True}", "{False}"], (
            reviewed.stderr
        )
