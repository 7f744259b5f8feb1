"""Checks a public record, trusting nothing in it that can be worked out again."""

import json
from collections import Counter
from collections.abc import Callable, Collection, Iterator, Sequence
from contextlib import suppress
from datetime import datetime
from functools import partial
from itertools import islice, pairwise
from typing import NamedTuple

import orjson

from auctions.rules import documents
from auctions.rules.documents import Document, ReceiptKind
from auctions.rules.lots import lot, opened_at
from auctions.rules.outcome import clear_offers
from auctions.rules.outcome_json import rulings_from_json
from auctions.rules.step_json import need_from_json
from core.rules import progress, signing
from core.rules.embedded import embedded_file, is_pdf
from core.rules.i18n import _
from core.rules.refusals import BadInput

MOST_AWARDS_NAMED = 20
MOST_PROBLEMS_A_CHECK = 100
LONGEST_LINE = 10_000
_DAMAGE = (ArithmeticError, AttributeError, LookupError, TypeError, ValueError)


class Report(NamedTuple):
    subject: str
    """Which auction the record says that it is of."""
    confirmed: list[str]
    notes: list[str]
    """What the checks can't judge, and a person should read."""
    problems: list[str]


def read_record(content: bytes, *, name: str) -> Document:
    return _read(content, name, documents.RECORD)


def read_receipt(content: bytes, *, name: str) -> Document:
    """As JSON, as a PDF, or as the API answers a submission, with the unsigned `warnings` beside it."""
    if is_pdf(content):
        content = embedded_file(content, "*.json", missing_code="no_receipt")
    receipt = _read(content, name, documents.RECEIPT)
    receipt.pop("warnings", None)
    return receipt


def read_keys(content: bytes, *, name: str) -> list[str]:
    keys = _read(content, name, documents.KEYS).get("public_keys")
    return [str(key) for key in keys] if isinstance(keys, list) else []


def _read(content: bytes, name: str, wanted_format: str) -> Document:
    try:
        # Windows PowerShell saves a download as UTF-16, and Notepad may add a byte-order mark.
        document = orjson.loads(content.decode(json.detect_encoding(content)))
    except ValueError as error:
        message = _("%(name)s is not JSON in UTF-8: %(cause)s.") % {"name": name, "cause": error}
        raise BadInput("malformed_json", message) from None
    if not isinstance(document, dict) or document.get("format") != wanted_format:
        message = _("%(name)s is not in the format %(format)s.") % {"name": name, "format": wanted_format}
        raise BadInput("wrong_format", message)
    return document


def verify(
    record: Document,
    *,
    receipts: Sequence[Document] = (),
    keys: Collection[str] | None = None,
    on_progress: progress.Report = progress.unreported,
) -> Report:
    """Every check runs, whatever the others find, so that the report says what was changed."""
    subject, confirmed, notes = "", [], []
    problems: list[str] = []
    with suppress(*_DAMAGE):  # the checks below name what is missing
        facts = {**record["details"][-1], "version": record["results"]["version"]}
        subject = _("Auction %(number)s “%(title)s”, version %(version)s of the results") % facts
    checks = list(_checks(record, receipts, keys))
    for done, (findings, success) in enumerate(checks):
        on_progress(done, len(checks))
        before = len(problems)
        try:
            problems.extend(islice(findings, MOST_PROBLEMS_A_CHECK))
            if len(problems) == before:
                confirmed.append(success() if callable(success) else success)
        except _DAMAGE as error:
            problems.append(_("A part is missing or malformed: %s") % repr(error))
    if keys is None:
        message = _("No key was given, so check for yourself that this key is the operator's: %s")
        notes.append(message % str(record.get("public_key")))
    if not problems:
        notes += _rulings(record)
    return Report(_plain(subject), *(list(map(_plain, lines)) for lines in (confirmed, notes, problems)))


def _checks(
    record: Document, receipts: Sequence[Document], keys: Collection[str] | None
) -> Iterator[tuple[Iterator[str], str | Callable[[], str]]]:
    """Each check's problems, not yet looked for, and what to say if it finds none."""
    yield (
        _signatures(record),
        _("The record, the closing list and every receipt have valid signatures of one signer."),
    )
    yield _details(record), _("The details are those that stood when the gate closed.")
    yield _times(record), _("Every receipt was given while the gate was open, and none is missing.")
    if _has_standing_offers(record):
        yield _lots(record), _("Standing offers came as the gate opened, in the order of their lots.")
    yield _offers(record), _("The opened offers are exactly those that stood, unchanged.")
    yield _awards(record), _("Clearing again gives the published awards.")
    if keys is not None:
        yield _owner(record, keys), _("The record is signed by the operator's published key.")
    for receipt in receipts:
        yield _listed(record, receipt), partial(_fate, record, receipt)


def _plain(line: str) -> str:
    """A record is a stranger's file, and its text mustn't steer a terminal or fill the database."""
    return "".join(character if character.isprintable() else " " for character in line[:LONGEST_LINE])


def _name(receipt: Document) -> str:
    return f"{receipt['unit']} #{receipt['serial']}"


def _signatures(record: Document) -> Iterator[str]:
    if not signing.is_signed(record):
        yield _("The record's signature doesn't hold: it was changed after signing.")
    # An earlier key counts only if it has itself named the way to the record's key.
    keys = [record["public_key"]]
    for succession in reversed(record["key_successions"]):
        is_link = succession["format"] == signing.KEY_SUCCESSION and succession["next_key"] == keys[-1]
        if is_link and signing.is_signed(succession):
            keys.append(succession["public_key"])
    parts = [(_("The closing list"), record["closing"], documents.CLOSING)]
    parts += [(_("Receipt %s") % _name(r), r, documents.RECEIPT) for r in record["closing"]["receipts"]]
    for name, part, wanted_format in parts:
        if not signing.is_signed(part) or part["format"] != wanted_format:
            yield _("%s: its signature doesn't hold, so it was changed or forged.") % name
        elif part["public_key"] not in keys:
            yield _("%s: it is signed by another key than the record.") % name
        if part["auction"] != record["auction"]:
            yield _("%s: it belongs to another auction.") % name


def _owner(record: Document, keys: Collection[str]) -> Iterator[str]:
    if record["public_key"] not in keys:
        yield _("The record is signed by another key than the operator's: %s") % record["public_key"]


def _gate(record: Document) -> tuple[datetime, datetime]:
    details = record["details"][-1]
    return datetime.fromisoformat(details["gate_opens_at"]), datetime.fromisoformat(details["gate_closes_at"])


def _details(record: Document) -> Iterator[str]:
    if signing.digest(record["details"]) != record["closing"]["details_digest"]:
        yield _("The details or their history differ from those signed when the gate closed.")
    closes_at = _gate(record)[1]
    if datetime.fromisoformat(record["closing"]["closed_at"]) != closes_at:
        yield _("The closing list is for another time than the announced closure of the gate.")
    if datetime.fromisoformat(record["details"][-1]["published_at"]) >= closes_at:
        yield _("The details were changed after the gate had closed.")


def _times(record: Document) -> Iterator[str]:
    opens_at, closes_at = _gate(record)
    receipts = record["closing"]["receipts"]
    times = [datetime.fromisoformat(receipt["received_at"]) for receipt in receipts]
    seen: Counter[str] = Counter()
    for receipt, time in zip(receipts, times, strict=True):
        if not opens_at <= time < closes_at:
            yield _("Receipt %s is dated outside the gate.") % _name(receipt)
        if receipt["serial"] != seen[receipt["unit"]] + 1:
            yield _("The serial numbers before receipt %s have a gap or a repeat.") % _name(receipt)
        seen[receipt["unit"]] = receipt["serial"]
    for receipt, (earlier, later) in zip(receipts[1:], pairwise(times), strict=True):
        if later < earlier:
            yield _("Receipt %s is dated before the one listed ahead of it.") % _name(receipt)


def _has_standing_offers(record: Document) -> bool:
    with suppress(*_DAMAGE):  # the other checks name what is missing
        return any("from_standing_offer" in receipt for receipt in record["closing"]["receipts"])
    return False


def _lots(record: Document) -> Iterator[str]:
    receipts = record["closing"]["receipts"]
    drawn = sorted(
        (receipt for receipt in receipts if "from_standing_offer" in receipt),
        key=lambda receipt: lot(record["auction"], receipt["provider_id"], receipt["unit"]),
    )
    for receipt, listed in zip(drawn, receipts, strict=False):
        if datetime.fromisoformat(receipt["received_at"]) != opened_at(record["details"]):
            yield _("Receipt %s is from a standing offer, and isn't dated when the gate opened.") % _name(
                receipt
            )
        if receipt != listed:
            yield _("Receipt %s is not in the place that its lot gives it.") % _name(receipt)


def _standing(record: Document) -> dict[str, Document]:
    return {
        receipt["unit"]: receipt for receipt in documents.standing_receipts(record["closing"]["receipts"])
    }


def _offers(record: Document) -> Iterator[str]:
    unopened = _standing(record)
    for offer in record["offers"]:
        receipt = unopened.pop(offer["unit"], None)
        if receipt is None:
            yield _("An offer of %s was added: no standing receipt is for it.") % offer["unit"]
        elif signing.digest(offer) != receipt["digest"]:
            yield (
                _(
                    "The offer of %s was changed: its prices and volumes don't match the digest in its receipt."
                )
                % offer["unit"]
            )
    for receipt in unopened.values():
        yield _("An offer was dropped: receipt %s stood at closure, and its offer is missing.") % _name(
            receipt
        )


def _awards(record: Document) -> Iterator[str]:
    details, results, standing = record["details"][-1], record["results"], _standing(record)
    need, faults = need_from_json(details["need"])
    yield from map(str, faults)
    rulings = rulings_from_json(results)
    if rulings.corrections and details["venue"] != "paper":
        yield _("An offer was corrected, which only a paper auction allows.")
    for unit, reason in [
        *rulings.exclusions.items(),
        *((u, c.reason) for u, c in rulings.corrections.items()),
    ]:
        if unit not in standing or not reason.strip():
            yield _("The ruling on %s has no reason, or no offer to apply to.") % unit
    opened = {offer["unit"]: offer for offer in record["offers"]}
    offers = [
        documents.offer_from(receipt, opened[unit]) for unit, receipt in standing.items() if unit in opened
    ]
    due = _by_step(documents.awards_to_json(clear_offers(need, offers, rulings)))
    published = _by_step(results["awards"])
    wrong = [step for step in due | published if due.get(step) != published.get(step)]
    message = _(
        "The award of %(unit)s for %(date)s, hour %(hour)s, at %(price)s is %(published)s MW, and clearing gives %(due)s MW."
    )
    for step in wrong[:MOST_AWARDS_NAMED]:
        place = dict(zip(("unit", "date", "hour", "price"), step, strict=True))
        yield message % (place | {"published": published.get(step, 0), "due": due.get(step, 0)})
    if wrong[MOST_AWARDS_NAMED:]:
        yield _("More awards that differ: %s.") % (len(wrong) - MOST_AWARDS_NAMED)


def _by_step(awards: Sequence[Document]) -> dict[tuple[str, str, int, str], int]:
    totals: dict[tuple[str, str, int, str], int] = {}
    for award in awards:
        step = award["unit"], award["date"], award["hour"], award["price"]
        totals[step] = totals.get(step, 0) + award["accepted_mw"]
    return totals


def _listed(record: Document, receipt: Document) -> Iterator[str]:
    if not signing.is_signed(receipt):
        yield _("Your receipt %s was changed: its signature doesn't hold.") % _name(receipt)
    elif receipt["auction"] != record["auction"]:
        yield _("Your receipt %s is for another auction.") % _name(receipt)
    elif receipt not in record["closing"]["receipts"]:
        yield _("Your receipt %s is not in the closing list: that submission was not counted.") % _name(
            receipt
        )


def _fate(record: Document, receipt: Document) -> str:
    last = [other for other in record["closing"]["receipts"] if other["unit"] == receipt["unit"]][-1]
    facts = {"name": _name(receipt), "last": _name(last), "time": last["received_at"]}
    if last != receipt:
        return {
            ReceiptKind.OFFER: _(
                "Your receipt %(name)s is listed, and was replaced by %(last)s at %(time)s."
            ),
            ReceiptKind.WITHDRAWAL: _(
                "Your receipt %(name)s is listed, and was withdrawn by %(last)s at %(time)s."
            ),
            ReceiptKind.VOIDING: _(
                "Your receipt %(name)s is listed, and was voided by an amendment at %(time)s."
            ),
        }[last["kind"]] % facts
    if receipt["kind"] != ReceiptKind.OFFER:
        return _("Your receipt %(name)s is listed, and the unit had no offer at closure.") % facts
    if receipt["unit"] in rulings_from_json(record["results"]).exclusions:
        return _("Your receipt %(name)s is listed, and the operator excluded that offer.") % facts
    return _("Your receipt %(name)s is listed, and that offer was counted.") % facts


def _rulings(record: Document) -> Iterator[str]:
    for exclusion in record["results"]["exclusions"]:
        yield _("The operator excluded the offer of %(unit)s: %(reason)s") % exclusion
    for correction in record["results"]["corrections"]:
        yield _("The operator corrected the paper offer of %(unit)s: %(reason)s") % correction
