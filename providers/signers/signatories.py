"""Whether those who signed could sign for the company (7.2, 8.1)."""

from collections.abc import Sequence
from typing import NamedTuple

from django.utils.translation import gettext as _

from core.rules.codes import is_rnokpp
from core.rules.refusals import BadInput
from core.rules.signatures.holders import Holder
from core.rules.signatures.report import SignerReport
from core.rules.trading_time import kyiv_date
from providers.signers.models import RegisteredSigner
from providers.signers.selectors import signers_of


class Signatory(NamedTuple):
    signer: SignerReport
    registered: RegisteredSigner | None
    is_the_party: bool = False
    """The party is a natural person or sole trader, and this is their own signature or seal."""

    @property
    def holder(self) -> Holder:
        return self.signer.holder

    @property
    def is_flagged(self) -> bool:
        """A seal needs no proof, but it must name the company."""
        return not (self.is_the_party or (self.holder.edrpou if self.holder.is_seal else self.registered))

    @property
    def may_sign(self) -> bool:
        """People sign for themselves without any proof."""
        return bool(self.registered) or (self.is_the_party and not self.holder.is_seal)


def signatories_in(
    signers: Sequence[SignerReport], registered: Sequence[RegisteredSigner], *, party_code: str = ""
) -> list[Signatory]:
    """Authority is judged on the day of a trusted time stamp, or else of receipt."""

    def entry_of(signer: SignerReport) -> RegisteredSigner | None:
        own = (
            each for each in registered if each.rnokpp == signer.holder.rnokpp and not signer.holder.is_seal
        )
        return next((each for each in own if each.covers(kyiv_date(signer.judged_at))), None)

    return [
        Signatory(signer, entry_of(signer), is_rnokpp(party_code) and signer.holder.rnokpp == party_code)
        for signer in signers
    ]


def have_authority(signatories: Sequence[Signatory]) -> bool:
    return any(each.may_sign for each in signatories) and not any(each.is_flagged for each in signatories)


def require_operators_signer(signers: Sequence[SignerReport]) -> None:
    """Nobody reviews the operator's signature, so it is refused rather than flagged.

    An operator that has registered nobody yet can still sign with certificates that name it.
    """
    registered = list(signers_of(None))
    if have_authority(signatories_in(signers, registered)):
        return
    if registered or not all(each.holder.edrpou for each in signers):
        message = _("The file is signed by %s. The operator signs only through its registered signers, within their dates: see Settings, Signers.")  # fmt: skip
        raise BadInput("unregistered_signer", message % ", ".join(each.holder.name for each in signers))
