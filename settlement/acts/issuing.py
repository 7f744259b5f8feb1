"""Makes an act from the inputs in force."""

from datetime import datetime
from typing import Any, NamedTuple
from uuid import UUID

from django.db import transaction
from django.utils.translation import gettext as _

from auctions.details.models import Auction
from core.accounts.models import User
from core.accounts.roles import Permission, require
from core.audit.services import record
from core.db.locks import locked
from core.files.services import store_document
from core.installation.models import OperatorProfile
from core.rules.editions import DEFAULT_EDITION
from core.rules.refusals import OutOfOrder
from core.rules.trading_time import kyiv_date
from core.signatures.jobs import prepare_for_signing
from core.tables.limits import MAX_FAULTS
from providers.register.selectors import contract_numbers_at
from settlement import events
from settlement.acts.documents import render_act
from settlement.acts.models import Act, IssuedAct
from settlement.decades.checklist import PARTY_DETAILS, checklist
from settlement.decades.inputs import Inputs, load_inputs
from settlement.decades.models import Settlement
from settlement.rules.act_flow import State
from settlement.rules.calculation import calculate
from settlement.rules.digests import inputs_digest, outcome_digest


class Draft(NamedTuple):
    """The act that would be issued now, unsaved."""

    act: Act
    issued: IssuedAct
    inputs: Inputs

    @property
    def identity(self) -> str:
        """Equal for two drafts that would make the same act."""
        issued = self.issued
        return f"{issued.number} {issued.inputs_digest} {issued.corrects_id} {issued.metering_id}"


def issue_act(
    *,
    settlement: Settlement,
    actor: User,
    now: datetime,
    signer_name: str = "",
    signer_position: str = "",
    seen: str | None = None,
    act_id: UUID | None = None,
) -> Act:
    """A first act, one in place of a refused one, or a correcting one.

    The signer defaults to the Register's. `seen` is the identity of the draft that the actor agreed to.
    """
    require_issuer(settlement, actor)
    act, issued, inputs = draft = draft_act(settlement, now=now)
    require_same(draft, seen)
    signer = {"signer_name": signer_name.strip(), "signer_position": signer_position.strip()}
    issued.parties["provider"] |= {key: text for key, text in signer.items() if text}
    # Rendering takes seconds, and on SQLite a transaction would keep offers waiting that long.
    files = render_act(issued, inputs)
    with transaction.atomic():
        require_same(draft_act(locked(settlement), now=now), draft.identity)
        stem = f"act-{issued.number.replace('/', '-')}"
        issued.pdf, issued.statement, issued.workbook = (
            store_document(content, name=f"{stem}.{extension}", company_id=settlement.provider_id, now=now)
            for content, extension in zip(files, ("pdf", "json", "xlsx"), strict=True)
        )
        prepare_for_signing(issued.pdf, now=now)
        issued.created_by = actor
        issued.save()
        act.pk, act.issued = act_id or act.pk, issued
        act.save()
        readers, details = settlement.accountants if actor.is_operator else (), {"sha256": issued.pdf.sha256}
        record(events.ACT_ISSUED, subject=act, actor=actor, now=now, details=details, notify=readers)
    return act


def require_issuer(settlement: Settlement, actor: User) -> None:
    """A first act is the provider's (8.1). Either party may start a correction."""
    if not actor.is_operator:
        require(actor, Permission.ACCOUNT, company_id=settlement.provider_id)
        return
    require(actor, Permission.SETTLE)
    if not settlement.acts.filter(state=State.SIGNED).exists():
        raise OutOfOrder("no_signed_act", _("No act of this decade is signed by both parties."), clause="8.1")


def require_same(draft: Draft, seen: str | None) -> None:
    if seen is not None and seen != draft.identity:
        message = _("The inputs have changed, so no act was issued. Check the figures again.")
        raise OutOfOrder("inputs_changed", message)


def draft_act(settlement: Settlement, *, now: datetime) -> Draft:
    acts = list(settlement.acts.select_related("issued"))
    if waiting := [act for act in acts if act.is_open]:
        message = _("Act %s is still open. Withdraw it to issue another.") % waiting[0].issued.number
        raise OutOfOrder("act_open", message)
    inputs = load_inputs(settlement)
    signed = [act.issued for act in acts if act.state == State.SIGNED]
    if not (inputs.units or signed):
        raise OutOfOrder("no_awards", _("There are no final awards to settle in this decade."))
    if faults := [fault for task in checklist(inputs, now=now) for fault in task.faults]:
        raise OutOfOrder("inputs_missing", _("The act can't be issued yet."), faults=faults[:MAX_FAULTS])
    calculation = inputs.calculation or calculate(inputs.statement)
    outcome = outcome_digest(calculation)
    if signed and signed[-1].outcome_digest == outcome:
        message = _("Act %s already covers these hours, and there is nothing to correct.") % signed[-1].number
        raise OutOfOrder("already_settled", message)
    issued = IssuedAct(
        number=_number(settlement, len(acts) + 1),
        date=kyiv_date(now),
        corrects=signed[-1] if signed else None,
        parties=_parties(inputs),
        lines=[
            {
                "unit": line.unit.code,
                "name": inputs.declarations[line.unit.code].unit.name,
                "fuel": line.fuel.value,
                "delivered": line.sums.delivered,
                "amount": line.amount,
            }
            for line in calculation.lines
        ],
        inputs_digest=inputs_digest(calculation),
        outcome_digest=outcome,
        metering=inputs.metering if inputs.units else None,
        created_at=now,
        **calculation.totals._asdict(),
    )
    act = Act(settlement=settlement, serial=len(acts) + 1, correction=len(signed))
    return Draft(act, issued, inputs)


def _number(settlement: Settlement, serial: int) -> str:
    """The provider's code, the decade's first day and a serial: 99000012-270111/1."""
    edition = "" if settlement.edition is DEFAULT_EDITION else f"-{settlement.edition_code.replace('-', '')}"
    return f"{settlement.provider.edrpou}-{settlement.first_date:%y%m%d}{edition}/{serial}"


def _parties(inputs: Inputs) -> dict[str, dict[str, Any]]:
    names, provider, operator = (
        (*PARTY_DETAILS, "vat_number"),
        inputs.settlement.provider,
        OperatorProfile.load(),
    )
    return {
        "provider": {name: getattr(provider, name) for name in names}
        | {"contract_number": _contracts(inputs)},
        "operator": {name: getattr(operator, name) for name in names},
    }


def _contracts(inputs: Inputs) -> str:
    """Those under which the hours were sold. A provider that was removed and joined again has a new one."""
    sold_in = Auction.objects.filter(number__in={each.sale.number for each in inputs.holdings})
    closures = sold_in.order_by("gate_closes_at").values_list("gate_closes_at", flat=True)
    numbers = contract_numbers_at(inputs.settlement.provider, filter(None, closures))
    return ", № ".join(filter(None, dict.fromkeys(numbers)))
