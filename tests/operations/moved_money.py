"""Run inside an upgraded installation: release 1.0.0's acts, invoices and payments, cell by cell."""

import json
import zipfile

from django.apps import apps
from django.db.models import Sum
from django.utils import timezone

from billing.ledger.models import Posting
from billing.ledger.selectors import not_square_by
from billing.payments.account import Account
from config.operations.archive import load_value
from settlement.decades.models import Settlement

MOVED = (
    "issuedact",
    "act",
    "invoice",
    "taxinvoice",
    "payment",
    "signature",
    "outsidecheck",
    "rate",
    "dayahead",
)


def differences(backup):
    with zipfile.ZipFile(backup) as archive:
        tables = json.loads(archive.read("manifest.json"))["tables"]

        def stored(name):
            lines = archive.read(f"tables/settlement_{name}.jsonl").splitlines()
            return [
                dict(zip(tables[f"settlement_{name}"]["columns"], json.loads(line), strict=True))
                for line in lines
            ]

        documents = {row["id"]: row["document_id"] for row in stored("meteringversion")}
        for name, model in [
            ("settlement", Settlement),
            *((name, apps.get_model("billing", name)) for name in MOVED),
        ]:
            rows = stored(name)
            if not 0 < len(rows) == model.objects.count():
                yield f"{name}: rows"
            for row in rows:
                if "settlement_id" in row:
                    row["case_id"] = row.pop("settlement_id")
                if "metering_id" in row:
                    row["basis_id"] = documents.get(row.pop("metering_id"))
                now = model.objects.get(pk=row["id"])
                for column, cell in row.items():
                    if getattr(now, column) != load_value(model._meta.get_field(column), cell):
                        yield f"{name}.{column}"
    if Posting.objects.aggregate(sum=Sum("amount"))["sum"] != 0:
        yield "the ledger doesn't balance"
    owing = {row["case"] for row in not_square_by(None)}
    for settlement in Settlement.objects.all():
        account = Account.load(settlement, timezone.now())
        if (settlement.pk in owing) != (account.paid != account.owed.gross):
            yield f"the bookmark of {settlement}"
        if (
            sum(each.amount for each in settlement.postings.filter(book="company"))
            != account.paid - account.owed.gross
        ):
            yield f"the ledger differs from {settlement}"
