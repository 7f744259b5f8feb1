"""Fills a cluster with accounts and prints their tokens: `python -m tests.support.seed PROVIDERS UNITS_EACH`."""

import json
import sys
from datetime import timedelta

from config.startup import open_installation


def seed(providers, units_each):
    from django.conf import settings
    from django.db import transaction
    from django.utils import timezone

    from core.accounts.roles import Role
    from core.installation.models import OperatorProfile
    from core.people.tokens import issue_token
    from tests.support.cast import make_provider, make_unit, make_user

    def token_of(user):
        now = timezone.now()
        return issue_token(user=user, name="cluster", expires_at=now + timedelta(days=1), now=now)[1]

    settings.PASSWORD_HASHERS = ["django.contrib.auth.hashers.MD5PasswordHasher"]
    with transaction.atomic():
        OperatorProfile.objects.create(name="Example Grid Operator", auction_contacts="The auction desk")
        units = []
        for number in range(providers):
            provider = make_provider(f"Provider {number}")
            token = token_of(provider.admin)
            units += [
                {"code": make_unit(provider, f"P{number}-{place}").code, "token": token}
                for place in range(units_each)
            ]
        return {"officers": [token_of(make_user(Role.AUCTION_OFFICER)) for _ in range(2)], "units": units}


if __name__ == "__main__":
    open_installation()
    print(json.dumps(seed(*map(int, sys.argv[1:]))))
