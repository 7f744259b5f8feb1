"""Alpha as a green producer: December's command, with its claim returned and its penalty waived."""

from datetime import date
from decimal import Decimal

from core.files.services import store_document
from core.rules.systems import System
from core.switching.services import switch_system
from curtailment.account.services import fund_account
from curtailment.claims.adjusting import waive_penalty
from curtailment.claims.metering import read_metering, send_metering
from curtailment.claims.services import decide_claims, send_claim
from curtailment.dispatch.services import give_commands
from curtailment.log.selectors import log_workbook
from curtailment.months.selectors import month_of
from curtailment.units.services import register_unit
from tests.curtailment.cases import HEADINGS, HOUR, hours
from tests.guards.market import NOW
from tests.guards.words import words
from tests.providers.steps import pdf
from tests.support.cast import kyiv


def add_curtailment(alpha, *, staff, ours):
    """Gives the ids for addresses under `curtailment/`."""
    switch_system(system=System.CURTAILMENT, is_on=True, **staff)
    alpha.refresh_from_db(fields=["roles"])
    alpha.roles = [*alpha.roles, "green_producer"]
    alpha.save(update_fields=["roles"])
    rating = {
        "installed": 10**7,
        "ramp_kw_per_min": Decimal(200),
        "period_minutes": 60,
        "references": [words("Inverter")],
    }
    named = {"code": "SUN", "name": words("Plant"), "technology": "solar"}
    unit = register_unit(
        provider=alpha, first_date=date(2026, 1, 1), price=4000_00, **named, **rating, **staff
    )
    start = kyiv("2026-12-20 11:00")
    order = {
        "starts_at": start,
        "ends_at": start + HOUR,
        "limit": 0,
        "bids_exhausted": True,
        "note": words("Note"),
    }
    [command] = give_commands(units=[unit], **order, **staff)
    month = month_of(command)
    metering = read_metering(month, HEADINGS + hours("SUN", start - HOUR, 5000, 4000), now=NOW)
    send_metering(month=month, metering=metering, **ours)
    said = {"explanation": words("Shade"), "evidence": [pdf(f"{words('meter')}.pdf")]}
    claim = send_claim(month=month, figures={str(command.pk): 10**6}, **said, **ours)
    decide_claims(claim_ids=[claim.pk], accepts=False, remarks=words("Too much"), **staff)
    waive_penalty(command=command, reason=words("No link"), **staff)
    log = store_document(log_workbook(command.entries.all()), name=f"{words('commands')}.xlsx", now=NOW)
    month.disclosures.create(
        serial=1, reason=words("Letter"), file=log, created_by=staff["actor"], created_at=NOW
    )
    fund_account(date=NOW.date(), amount=100, reference=words("Tariff"), **staff)
    return {"units": unit.pk, "commands": command.pk, "months": month.pk}
