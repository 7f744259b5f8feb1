"""Makes the demo market on first start, and writes its sign-ins into the data folder."""

import json
from pathlib import Path
from typing import Any

from django.conf import settings
from django.db import transaction
from django.utils import timezone, translation

from config.demo.appeals import add_appeals
from config.demo.auctions import add_live_auctions
from config.demo.balancing import add_balancing
from config.demo.curtailment import add_curtailment
from config.demo.history import add_history
from config.demo.market import Market
from config.demo.monitoring import add_monitoring
from config.demo.paper import add_paper_auction
from config.demo.providers import add_providers
from config.demo.series import add_series
from core.accounts.models import User
from core.accounts.roles import STAFF_ROLES, Role
from core.deadlines.sweep import sweep
from core.installation.models import OperatorProfile
from core.notices.models import Notice
from core.people.tokens import issue_token
from providers.register.selectors import declarations_at

STAGES = [
    add_providers,
    add_history,
    add_live_auctions,
    add_appeals,
    add_paper_auction,
    add_series,
    add_balancing,
    add_curtailment,
    add_monitoring,
]


def accounts_path() -> Path:
    return settings.DATA_DIR / "demo-accounts.json"


@transaction.atomic
def build_market() -> Market:
    """In one transaction, so a start that is interrupted leaves nothing half-made."""
    market = Market(now=timezone.now().replace(second=0, microsecond=0))
    with translation.override("uk"):
        _add_operator(market)
        for stage in STAGES:
            stage(market)
    sweep(now=market.now)
    Notice.objects.filter(created_at__lt=market.at(-1)).update(read_at=market.now)
    accounts_path().write_text(json.dumps(_accounts(market), ensure_ascii=False, indent=2), encoding="utf-8")
    return market


def _add_operator(market: Market) -> None:
    OperatorProfile.objects.create(
        name="ПрАТ «Вигадана енергосистема»",
        edrpou="99000005",
        vat_number="990000026654",
        eic="62X-DEMO-TSO---I",
        iban="UA213223130000026007233566001",
        address="м. Вигадане, вул. Прикладна, 1",
        bank_name="АТ «Вигаданий банк»",
        place="м. Вигадане",
        signer_authority="Статуту",
        signer_name="Підписант ОСП",
        signer_position="Голова правління",
        auction_contacts="Відділ аукціонів, +380 00 000 00 00, auctions@demo.example",
    )
    for role in STAFF_ROLES:
        market.staff[role] = market.account(role.replace("_", "-"), name=str(Role(role).label), role=role)


def _accounts(market: Market) -> dict[str, Any]:
    declared = declarations_at(market.now).values()
    return {
        "format": "rezerv-demo-accounts/1",
        "operator": _sign_in(market, market.staff[Role.ADMINISTRATOR]),
        "providers": [
            {
                "name": provider.name,
                **_sign_in(market, admin),
                "units": [
                    {"code": each.unit.code, "design_fuel": each.design_fuel, "pmax_mw": each.pmax_mw}
                    for each in declared
                    if each.unit.provider == provider
                ],
            }
            for provider, admin in market.admins.items()
        ],
        "others": [
            {"role": user.role, **_sign_in(market, user)}
            for user in market.passwords
            if user.role != Role.ADMINISTRATOR and user not in market.admins.values()
        ],
    }


def _sign_in(market: Market, user: User) -> dict[str, str]:
    _token, secret = issue_token(user=user, name="demo", expires_at=market.at(365), now=market.now)
    return {"email": user.email, "password": market.passwords[user], "token": secret}
