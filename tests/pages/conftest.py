import pytest

from config.demo.build import build_market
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
    return build_market()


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
