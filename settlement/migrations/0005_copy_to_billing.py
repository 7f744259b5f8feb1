"""Acts, signatures, invoices, payments and prices go to `billing` with their ids, and are booked in its ledger."""

from collections.abc import Callable, Iterator
from itertools import islice
from typing import Any

from django.db import migrations
from django.db.models import F

CASE_FIELDS = (
    "id", "provider_id", "first_date", "edition_code", "needs_correction", "supported_gross",
    "uncontested_gross", "pays_vat", "act_deadline_id",
)  # fmt: skip
UNCHANGED = (
    "Rate", "DayAhead", "Act", "InformationRequest", "Invoice", "TaxInvoice", "Payment", "Signature", "OutsideCheck",
)  # fmt: skip


def _insert(model: Any, rows: Iterator[dict[str, Any]]) -> None:
    while batch := [model(**row) for row in islice(rows, 500)]:
        model.objects.bulk_create(batch)


def copy_tables(apps: Any, _editor: Any) -> None:
    def copy(name: str, change: Callable[[dict[str, Any]], object], **added: Any) -> None:
        rows = list(apps.get_model("settlement", name).objects.annotate(**added).values())
        for row in rows:
            change(row)
        _insert(apps.get_model("billing", name), iter(rows))

    def to_case(row: dict[str, Any]) -> None:
        if "settlement_id" in row:
            row["case_id"] = row.pop("settlement_id")

    cases = (
        {name: row[name] for name in CASE_FIELDS} | {"kind_code": "reserve", "is_void": not row["won_mwh"]}
        for row in apps.get_model("settlement", "Settlement").objects.values()
    )
    _insert(apps.get_model("billing", "Case"), cases)
    copy("IssuedAct", lambda row: row.pop("metering_id"), basis_id=F("metering__document"))
    for name in UNCHANGED:
        copy(name, to_case)
    old, new = (apps.get_model(app, "InformationRequest").files.through for app in ("settlement", "billing"))
    _insert(new, iter(old.objects.values("informationrequest_id", "storedfile_id")))


def _postings(apps: Any) -> Iterator[dict[str, Any]]:
    def legs(row: Any, sums: dict[str, int], **entry: Any) -> Iterator[dict[str, Any]]:
        entry |= {"source_id": row.pk, "case_id": row.case_id, "company_id": row.case.provider_id}
        return (entry | {"book": book, "amount": amount} for book, amount in sums.items() if amount)

    acts = apps.get_model("billing", "Act").objects.filter(state="signed")
    for act in acts.select_related("case", "issued__corrects"):
        issued, earlier = act.issued, act.issued.corrects
        net, vat = issued.net - (earlier.net if earlier else 0), issued.vat - (earlier.vat if earlier else 0)
        yield from legs(
            act, {"purchases": net, "vat": vat, "company": -net - vat}, document="correction" if earlier else "act",
            reference=issued.number, date=issued.date, created_at=issued.created_at,
        )  # fmt: skip
    for payment in apps.get_model("billing", "Payment").objects.select_related("case", "reverses"):
        yield from legs(
            payment, {"company": payment.amount, "bank": -payment.amount}, document=payment.purpose,
            reference=payment.reference, date=(payment.reverses or payment).paid_date, created_at=payment.created_at,
        )  # fmt: skip


def open_ledger(apps: Any, _editor: Any) -> None:
    _insert(apps.get_model("billing", "Posting"), _postings(apps))


class Migration(migrations.Migration):
    dependencies = [("settlement", "0004_signed_decades_stay"), ("billing", "0001_initial")]
    operations = [migrations.RunPython(copy_tables), migrations.RunPython(open_ledger)]
