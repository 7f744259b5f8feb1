import json

import pytest
from django.test import override_settings

from config.demo.build import accounts_path, build_market
from config.settings import PASSWORD_HASHERS
from core.accounts.roles import STAFF_ROLES, Role
from tests.support.cast import make_user
from tests.support.kept import kept


@pytest.fixture
def data_dir(settings, tmp_path):
    settings.DATA_DIR = tmp_path
    return tmp_path


@pytest.fixture
@kept
def market(db, clock, data_dir):
    """The demo, with its file of sign-ins as `accounts`. Tests that ask for it first share one build."""
    with override_settings(PASSWORD_HASHERS=PASSWORD_HASHERS):
        market = build_market()
    market.accounts = json.loads(accounts_path().read_bytes())
    return market


@pytest.fixture
def people(market):
    """Someone of the demo in each role, and a visitor."""
    provider, admin = next(iter(market.admins.items()))
    applicant = next(
        user for user in market.passwords if user.company_id and user not in market.admins.values()
    )
    colleagues = {role: make_user(role, provider) for role in (Role.TRADER, Role.ACCOUNTANT, Role.VIEWER)}
    staff = {role: market.staff[role] for role in STAFF_ROLES}
    return {"visitor": None, "applicant": applicant, Role.PROVIDER_ADMIN: admin, **colleagues, **staff}
