"""The demo's own certification authority, and the registered signers who hold its keys. No key is stored."""

from datetime import datetime
from functools import cache

from django.core.files.base import ContentFile
from stdnum.ua import rntrc

from billing.signatures.services import Proof
from config.demo.keys import DstuKey, make_signer
from config.demo.market import Market
from config.demo.signer import Authority
from core.accounts.models import User
from core.accounts.roles import Role
from core.files.models import StoredFile
from core.installation.models import OperatorProfile
from core.rules.signatures.holders import holder_of
from core.signatures.digests import content_of, keep_digests
from core.signatures.models import TrustedAuthority
from core.signatures.trust import load_certificates
from core.tables import Sheet, to_xlsx
from providers.register.models import Provider
from providers.signers.selectors import signers_of
from providers.signers.services import register_signer


@cache
def _authority() -> Authority:
    return Authority("Вигаданий надавач довірчих послуг")


@cache
def _key(name: str, position: str, edrpou: str) -> DstuKey:
    rnokpp = f"0{edrpou}{rntrc.calc_check_digit(f'0{edrpou}')}"
    return make_signer(name, issuer=_authority().key, edrpou=edrpou, rnokpp=rnokpp, position=position)


def sign_for(market: Market, document: StoredFile, actor: User, at: datetime) -> Proof:
    """An X-Long signature by the head of the actor's company."""
    party = Provider.objects.get(pk=actor.company_id) if actor.company_id else OperatorProfile.load()
    key, since = _key(party.signer_name, party.signer_position, party.edrpou), market.founded_at
    if not TrustedAuthority.objects.exists():
        bundle = ContentFile(_authority().bundle, name="DemoCertificates.p7b")
        load_certificates(certificate=bundle, actor=market.staff[Role.SETTLEMENT_OFFICER], now=since)
    if not signers_of(actor.company_id).exists():
        order = to_xlsx(Sheet("Наказ", ["Вигадані дані для демонстрації"], [[party.signer_name]]))
        register_signer(
            provider_id=actor.company_id,
            name=party.signer_name,
            position=party.signer_position,
            rnokpp=holder_of(key.certificate).rnokpp,
            basis="Статут і наказ про призначення № 1",
            proof=ContentFile(order, name="Наказ про призначення.xlsx"),
            first_date=since.date(),
            actor=actor if actor.company_id else market.staff[Role.ADMINISTRATOR],
            now=since,
        )
    content = content_of(document)
    signature = _authority().sign_x_long(content, key, at=at)
    keep_digests(document, content)
    return Proof(signature=ContentFile(signature, name=f"{document.name}.p7s"))
