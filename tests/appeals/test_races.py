from concurrent.futures import ThreadPoolExecutor
from threading import Barrier

import pytest
from django.db import connection

from auctions.appeals.models import Appeal
from auctions.appeals.upholding import uphold_appeal
from core.rules.refusals import OutOfOrder
from tests.appeals.cases import AFTERNOON, filed, previewed, published

pytestmark = [pytest.mark.services, pytest.mark.django_db(transaction=True)]


def test_of_two_corrections_confirmed_together_one_is_published_and_the_other_must_be_previewed_again(
    officer, alpha, beta
):
    auction, together = published(officer, alpha, beta), Barrier(2)
    appeals = {"B1": filed(auction, alpha), "A1": filed(auction, beta)}
    proposals = {
        appeal.pk: previewed(appeal, officer, exclude=[unit]).proposal for unit, appeal in appeals.items()
    }

    def confirm(appeal_id):
        appeal = Appeal.objects.get(pk=appeal_id)
        together.wait()
        try:
            return str(
                uphold_appeal(
                    appeal=appeal, proposal=proposals[appeal_id], actor=officer, now=AFTERNOON
                ).version
            )
        except OutOfOrder as refusal:
            return refusal.code
        finally:
            connection.close()

    with ThreadPoolExecutor(2) as officers:
        assert sorted(officers.map(confirm, proposals)) == ["2", "stale_preview"]
