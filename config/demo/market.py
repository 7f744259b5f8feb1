"""The demo's cast, which its stages share."""

import secrets
from copy import copy
from dataclasses import dataclass, field
from datetime import UTC, date, datetime, time, timedelta

from django.contrib.auth.hashers import get_hasher, make_password

from auctions.details.models import Auction
from core.accounts.models import Company, User
from core.people.services import create_account
from core.rules.trading_time import KYIV, kyiv_date
from providers.register.models import Provider

DOMAIN = "demo.example"


@dataclass
class Market:
    now: datetime
    staff: dict[str, User] = field(default_factory=dict)
    """By role."""
    admins: dict[Provider, User] = field(default_factory=dict)
    """Each registered provider's administrator, who may also trade and settle."""
    auctions: dict[str, Auction] = field(default_factory=dict)
    """By the short name that their stage gives them."""
    passwords: dict[User, str] = field(default_factory=dict)

    @property
    def founded_at(self) -> datetime:
        return self.at(-240)

    def day(self, days_ahead: int) -> date:
        return kyiv_date(self.now) + timedelta(days=days_ahead)

    def at(self, day: int | date, hour: int = 10) -> datetime:
        return datetime.combine(self.day(day) if isinstance(day, int) else day, time(hour), KYIV).astimezone(
            UTC
        )

    def account(self, login: str, *, name: str, role: str, company: Company | None = None) -> User:
        password = secrets.token_urlsafe(12)
        user = create_account(
            email=f"{login}@{DOMAIN}",
            name=name,
            role=role,
            company=company,
            password=None,
            now=self.founded_at,
        )
        user.password = _quick_hash(password)
        user.save(update_fields=["password"])
        self.passwords[user] = password
        return user


def _quick_hash(password: str) -> str:
    """96 random bits need no slow hash, and a dozen would cost seconds. The first sign-in hashes it in full."""
    hasher = copy(get_hasher())
    vars(hasher).update(time_cost=1, memory_cost=1024, parallelism=1)
    return make_password(password, hasher=hasher)
