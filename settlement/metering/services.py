from datetime import datetime

from django.db import transaction
from django.utils.translation import gettext as _

from billing.signatures.models import Signature
from billing.signatures.selectors import provider_signature
from billing.signatures.services import Proof, take_signature
from core.accounts.models import User
from core.accounts.roles import Permission, require
from core.accounts.selectors import staff_with
from core.audit.services import record
from core.db.locks import locked
from core.files.services import store_document
from core.rules.refusals import OutOfOrder, required_text
from core.signatures.jobs import prepare_for_signing
from settlement.decades import events
from settlement.decades.models import Settlement
from settlement.following.services import follow_inputs
from settlement.inputs.confirmations import confirmations
from settlement.inputs.loading import load_inputs
from settlement.inputs.metering import MeteringVersion
from settlement.metering.proposal import Delivery, propose
from settlement.metering.tables import signed_document
from settlement.rules.metering import pack


@transaction.atomic
def send_metering(
    *,
    settlement: Settlement,
    delivery: Delivery,
    source: str,
    actor: User,
    now: datetime,
    confirm: bool = False,
) -> MeteringVersion:
    """Replace the readings of the units in the delivery. Sending what is in force again changes nothing."""
    require(actor, Permission.ACCOUNT, company_id=settlement.provider_id)
    source = required_text(source, field="source", message=_("Name the source."), clause="7.1")
    inputs = load_inputs(locked(settlement))
    proposal, earlier = propose(inputs, delivery, now=now), inputs.metering
    confirmed = confirmations(lambda: proposal.questions, confirm=confirm)
    units, stations = (dict(earlier.units), dict(earlier.stations)) if earlier else ({}, {})
    origin = {"source": source}
    if delivery.station:
        origin["station"] = str(delivery.station.pk)
        stations[origin["station"]] = proposal.station_record
    warnings = confirmations(lambda: proposal.warnings, confirm=True)
    for code, readings in proposal.output.items():
        sent, before = {**origin, "output": pack(readings)}, units.get(code, {})
        if sent["output"] == before.get("output") and not delivery.station:
            units[code] = before | origin  # a share of a station stays one, and a warning stays too
        elif not sent.items() <= before.items():
            own = [each for each in warnings if each["unit"] == code]
            units[code] = {**sent, "warnings": own} if own else sent
    stations = {
        key: each for key, each in stations.items() if any(u.get("station") == key for u in units.values())
    }
    if earlier and (units, stations) == (earlier.units, earlier.stations):
        return earlier
    number = earlier.number + 1 if earlier else 1
    document = store_document(
        signed_document(settlement, number, units, stations),
        name=f"metering-{settlement.provider.edrpou}-{settlement.first_date}-v{number}.xlsx",
        company_id=settlement.provider_id,
        now=now,
    )
    prepare_for_signing(document, now=now)
    still_confirmed = (
        [each for each in earlier.confirmed if each["unit"] not in proposal.output] if earlier else []
    )
    version = MeteringVersion.objects.create(
        settlement=settlement,
        number=number,
        units=units,
        stations=stations,
        confirmed=[*still_confirmed, *confirmed],
        document=document,
        created_by=actor,
        created_at=now,
    )
    details = {"version": number, "units": list(proposal.output), "confirmed": confirmed}
    details |= {"warnings": warnings} if warnings else {}
    record(events.METERING_SENT, subject=settlement, actor=actor, now=now, reason=source, details=details)
    follow_inputs(settlement, now=now)
    return version


@transaction.atomic
def sign_metering(*, version: MeteringVersion, proof: Proof, actor: User, now: datetime) -> Signature:
    settlement = version.settlement
    require(actor, Permission.ACCOUNT, company_id=settlement.provider_id)
    if locked(settlement).metering_versions.filter(number__gt=version.number).exists():
        raise OutOfOrder("metering_replaced", _("Newer metering has replaced this version. Sign that one."))
    if provider_signature(version.document):
        raise OutOfOrder("already_signed", _("This metering is already signed."), clause="7.2")
    edrpou = settlement.provider.edrpou
    signature = take_signature(
        proof, case=settlement, document=version.document, edrpou=edrpou, actor=actor, now=now
    )
    officers, details = staff_with(Permission.SETTLE), {"version": version.number}
    record(events.METERING_SIGNED, subject=settlement, actor=actor, now=now, details=details, notify=officers)
    follow_inputs(settlement, now=now)
    return signature
