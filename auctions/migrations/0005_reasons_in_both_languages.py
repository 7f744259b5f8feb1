import re
import uuid
from typing import Any

import django.db.models.deletion
from django.db import migrations, models

import core.db.models

# The causes of a paper offer's rejection, as earlier versions worded them.
CAUSES = {
    "Конверт не запечатано або на ньому не зазначено компанію й одиницю.": "The envelope is not sealed, or not marked with the company and unit.",
    "Пропозиція не є одним документом на одному аркуші.": "The offer is not one document on one sheet.",
    "Аркуш не підписано керівником або уповноваженою особою.": "The sheet is not signed by the head or an authorised person.",
    "На аркуші немає дати.": "The sheet has no date.",
    "На аркуші немає ПІБ підписанта.": "The sheet doesn't give its signer's full name.",
    "Порушено форму надання пропозиції.": "The offer is not in the required form.",
    "Обсяг або ціна перевищує встановлену межу.": "A volume or price is above its limit.",
    "Одиниця не може використовувати це паливо в періоді закупівлі.": "The unit may not burn this fuel in the delivery period.",
    "Одиницю не допущено до цього аукціону.": "The unit is not admitted to this auction.",
}


def word_earlier_rejections(apps: Any, _schema_editor: Any) -> None:
    envelopes = apps.get_model("auctions", "Envelope").objects.exclude(rejection="")
    for auction_id, text in envelopes.values_list("auction", "rejection"):
        found = re.fullmatch(r"(.+?) \(п\. ([\d.]+)\)(.*)", text, re.DOTALL)
        if found and found[1] in CAUSES:
            english = f"{CAUSES[found[1]]} (clause {found[2]}){found[3]}"
            reasons = apps.get_model("auctions", "Reason").objects
            reasons.get_or_create(auction_id=auction_id, ukrainian=text, english=english)


class Migration(migrations.Migration):
    dependencies = [
        ("auctions", "0004_market_sums"),
    ]

    operations = [
        migrations.CreateModel(
            name="Reason",
            fields=[
                (
                    "id",
                    models.UUIDField(default=uuid.uuid4, editable=False, primary_key=True, serialize=False),
                ),
                ("ukrainian", models.TextField()),
                ("english", models.TextField()),
                (
                    "auction",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="reasons",
                        to="auctions.auction",
                    ),
                ),
            ],
            options={
                "abstract": False,
            },
            bases=(core.db.models.AppendOnly, models.Model),
        ),
        migrations.RunPython(word_earlier_rejections, migrations.RunPython.noop),
    ]
