"""Valid bodies, for the routes at which a stage or a service decides. What they name is Alpha's."""

from datetime import timedelta

from core.rules.trading_time import day_end
from tests.appeals.cases import scan
from tests.entsoe.bid_documents import bid, document
from tests.guards.market import DELIVERY, NOW
from tests.providers.steps import FIGURES, company_details

COMPANY = company_details()
HEADINGS = ["unit", "date", "hour", "price", "volume_mw"]
MARKS = {"fuel": "gas", "is_signed": True, "signer_name": "The Director", "sheet_date": str(NOW.date())}


def offer_json(day, price="2500.00", volume_mw=60):
    steps = [{"date": str(day), "hour": 1, "price": price, "volume_mw": volume_mw}]
    return {"unit": "A1", "fuel": "gas", "steps": steps}


def offer_text(day, price="2500.00"):
    return "\t".join(HEADINGS) + f"\nA1\t{day}\t1\t{price}\t60"


def offer_xml(auction, price="2500.00"):
    start, end = day_end(auction.first_date - timedelta(days=1)), day_end(auction.first_date)
    interval = f"<start>{start:%Y-%m-%dT%H:%MZ}</start><end>{end:%Y-%m-%dT%H:%MZ}</end>"
    content = document(bid(points=[(1, 60, price)], auction=auction.pk, interval=interval), interval=interval)
    # A sender's code of a kind that the Register doesn't hold, so that the unit alone decides.
    return content.replace(b'"NUA">00000017', b'"A10">00000017')


def _fields(world, auction):
    day = auction.first_date if auction else DELIVERY
    agent = auction and auction.representatives.filter(provider=world.alpha).first()
    coal_unit, unit = world.beta.coal_units[1], world.alpha.unit
    contract = {"unit": "A1", "number": "G-2", "first_date": str(day), "last_date": str(day), "volume_m3": 1}
    person = {"provider": str(world.alpha.pk), "name": "Agent", "authority": "Power", "passport_seen": True}
    declared = {"code": "A9", "name": "Ninth", "station_id": world.declared_station_id, **FIGURES}
    return {
        "api-auction api-auction-amend": {"title": "Another title", "reason": "A slip"},
        "auction-cancel api-auction-cancel": {"reason": "No need"},
        "auction-repeat api-auction-repeat": {"first_date": "2027-03-01"},
        "shortfall": {"gate_closes_at": "2027-01-22T12:00"},
        "shortfall-leave api-shortfall-leave": {"reason": "Imports"},
        "api-standing-offer": {"fuel": "gas", "bands": [{"price": "2500.00", "volume_mw": 60}]},
        "auction-coal-finding": {"unit": coal_unit.pk, "grounds": "Low"},
        "api-coal-findings": {"unit": coal_unit.code, "grounds": "Low"},
        "api-offer": offer_json(day),
        "api-offers api-offer-preview api-offer-draft": {"offers": [offer_json(day)]},
        "api-offer-table api-offer-table-preview": {
            "file": scan("a.csv", offer_text(day).encode()),
            "fuel": "gas",
        },
        "appeal-new api-auction-appeals": {"grounds": "Another ground"},
        "representative-new api-representatives": person,
        "envelope-new": {"unit": unit.pk},
        "api-envelopes": {"representative": agent and str(agent.pk), "unit": unit.code},
        "envelope api-envelope-confirm": {"entry": 1},
        "envelope-enter": {"cells": offer_text(day), **MARKS},
        "api-envelope-sheet": offer_json(day) | MARKS,
        "envelope-reject api-envelope-reject": {"cause": "not_sealed"},
        "recording-new api-recordings": {"file": scan("opening.mp4")},
        "inquiry api-inquiry-answer": {"answer": "Yes"},
        "api-gas-contracts": contract,
        "api-application-roles": {"roles": ["reserve_provider"]},
        "api-application-company": COMPANY,
        "api-application-signer api-application-stations api-application-station": {
            "name": "N",
            "position": "P",
        },
        "api-application-units api-application-unit": declared,
        "api-application-documents": {"kind": "other", "file": scan()},
    }


def body_for(world, route, auction):
    """Arguments for `Visitors.ask`. A route that isn't listed gets an empty body."""
    if route.name == "api-entsoe-bids":
        return {
            "body": offer_xml(auction),
            "content_type": "application/xml",
            "query_params": {"fuel": "gas"},
        }
    body = next((body for names, body in _fields(world, auction).items() if route.name in names.split()), {})
    if not route.is_api:
        return {"body": body | {"confirmed": "yes"}}
    return {"body": body} if "file" in body else {"body": body, "content_type": "application/json"}
