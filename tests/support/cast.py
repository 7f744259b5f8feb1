"""The fixed cast: the operator's staff, and three providers with one gas unit each."""

import re
from datetime import UTC, datetime, timedelta
from itertools import count

import pytest
import time_machine
from django.test import Client
from rest_framework.test import APIClient
from stdnum.ua import edrpou

from core.accounts.roles import Role
from core.installation.models import OperatorProfile
from core.people.services import create_account
from core.people.tokens import issue_token
from core.rules.trading_time import KYIV
from providers.register.models import Declaration, Provider, Standing, StandingChange, Station, Unit
from tests.support.kept import kept

PASSWORD = "correct horse battery"
LONG_AGO = datetime(2022, 1, 1, tzinfo=UTC)
_numbers = count(1)


def kyiv(text):
    """ "2027-01-11 10:00" in Kyiv, as an instant."""
    return datetime.fromisoformat(text).replace(tzinfo=KYIV).astimezone(UTC)


MONDAY = kyiv("2027-01-11 10:00")


def make_user(role, company=None, *, email=None, language="en"):
    email = email or f"{role}{next(_numbers)}@example.test"
    user = create_account(email=email, name="", role=role, company=company, password=PASSWORD, now=LONG_AGO)
    user.language = language
    user.save()
    return user


def make_provider(name):
    """A registered provider with no units yet. `provider.admin` is its administrator, who may do everything."""
    digits = f"{9900000 + next(_numbers)}"
    provider = Provider.objects.create(
        name=name,
        standing=Standing.REGISTERED,
        edrpou=digits + edrpou.calc_check_digit(digits),
        vat_number=f"{digits}00000",
        iban="UA213223130000026007233566001",
        address="1 Example Street",
        signer_name="The Director",
        signer_position="Director",
        contract_number=f"C-{digits}",
        registered_at=LONG_AGO,
    )
    StandingChange.objects.create(provider=provider, standing=Standing.REGISTERED, effective_at=LONG_AGO)
    provider.admin = make_user(Role.PROVIDER_ADMIN, provider)
    return provider


def make_unit(provider, code, *, station=None, is_block=False, **declared):
    station = station or Station.objects.create(provider=provider, name=f"Station {code}")
    unit = Unit.objects.create(provider=provider, station=station, code=code, name=code, is_block=is_block)
    declare(unit, **declared)
    return unit


def declare(unit, **declared):
    usual = {
        "pmax_mw": 200,
        "pmin_mw": 10,
        "design_fuel": "gas",
        "plant_type": "block",
        "gas_m3_per_mwh": "350",
    }
    return Declaration.objects.create(unit=unit, **{"effective_at": LONG_AGO, **usual, **declared})


def api_as(user=None, **token_options):
    client = APIClient()
    client.default_format = "json"
    if user:
        far_off = LONG_AGO + timedelta(days=365 * 50)
        _, secret = issue_token(user=user, name="test", expires_at=far_off, now=LONG_AGO, **token_options)
        client.credentials(HTTP_AUTHORIZATION=f"Bearer {secret}")
    return client


def pages_as(user=None):
    client = Client()
    if user:
        client.force_login(user)
    return client


def consent_in(question_page):
    """What "Yes, go ahead" adds to the form."""
    return {"consent": re.findall(r'name="consent" value="(\w+)"', question_page.text)}


@pytest.fixture
def clock():
    """Stopped at MONDAY. Move it with `clock.move_to(instant)` or `clock.shift(seconds)`."""
    with time_machine.travel(MONDAY, tick=False) as traveller:
        yield traveller


@pytest.fixture
@kept
def operator(db):
    return OperatorProfile.objects.create(
        name="Example Grid Operator",
        edrpou="99000005",
        eic="10X1001C--00001X",
        iban="UA213223130000026007233566001",
        address="2 Example Street",
        signer_name="The Chair",
        signer_position="Chair of the board",
        auction_contacts="The auction desk, auctions@example.test",
    )


def _staff(role):
    return pytest.fixture(kept(lambda operator: make_user(role)))


administrator = _staff(Role.ADMINISTRATOR)
registrar = _staff(Role.REGISTRAR)
officer = _staff(Role.AUCTION_OFFICER)
settler = _staff(Role.SETTLEMENT_OFFICER)
auditor = _staff(Role.AUDITOR)


def _provider(name):
    def make(db):
        provider = make_provider(name)
        provider.unit = make_unit(provider, f"{name[0]}1")
        return provider

    return pytest.fixture(kept(make))


alpha, beta, gamma = _provider("Alpha"), _provider("Beta"), _provider("Gamma")
