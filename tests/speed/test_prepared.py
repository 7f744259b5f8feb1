"""A prepared query gives what the same query gives through Django's usual way."""

from concurrent.futures import ThreadPoolExecutor
from datetime import timedelta

import pytest
from django.db import connection

from core.db.prepared import LONGEST_LIST, insert, prepared
from core.notices.models import Mail, Notice
from core.notices.outbox import body_of, compose
from providers.register.models import Declaration
from tests.support.auctions import announced
from tests.support.cast import LONG_AGO, MONDAY, api_as, declare


def declared(instant, codes, provider_id):
    rows = Declaration.objects.filter(effective_at__lte=instant, unit__code__in=codes)
    return (
        rows.exclude(unit__provider=provider_id).select_related("unit").order_by("unit__code", "effective_at")
    )


def facts(rows):
    return [
        (row.pk, row.effective_at, row.gas_m3_per_mwh, row.is_retired, row.unit.provider_id) for row in rows
    ]


def test_each_call_has_its_own_arguments_whatever_their_shape(alpha, beta, gamma):
    declare(alpha.unit, effective_at=MONDAY)
    quick, many = prepared(declared), ["B1", *map(str, range(LONGEST_LIST))]
    cases = [
        ((MONDAY, ["A1"], gamma.pk), 2),
        ((MONDAY - timedelta(microseconds=1), ["A1"], gamma.pk), 1),
        ((MONDAY, ["A1"], alpha.pk), 0),
        ((LONG_AGO, ["G1", "B1", "' OR %s"], alpha.pk), 2),
        ((LONG_AGO, ["A1", "B1"], None), 2),
        ((LONG_AGO, [], alpha.pk), 0),
        ((LONG_AGO, many, alpha.pk), 1),
    ]
    for arguments, count in cases:
        assert facts(quick(*arguments)) == facts(declared(*arguments))
        assert len(quick(*arguments)) == count


def test_it_is_built_once_and_still_sees_each_change(alpha, beta):
    built = []
    quick = prepared(lambda *arguments: built.append(1) or declared(*arguments))
    assert len(quick(MONDAY, ["A1"], beta.pk)) == 1
    declare(alpha.unit, effective_at=MONDAY)
    assert (len(quick(MONDAY, ["A1"], beta.pk)), len(built)) == (2, 1)


@pytest.mark.django_db(transaction=True)
def test_threads_share_it_without_mixing_their_arguments_or_connections(alpha, beta, gamma):
    quick = prepared(declared)

    def codes_found(code):
        found = {row.unit.code for _ in range(50) for row in quick(MONDAY, [code], gamma.pk)}
        connection.close()
        return found

    with ThreadPoolExecutor(4) as threads:
        assert list(threads.map(codes_found, ["A1", "B1"] * 2)) == [{"A1"}, {"B1"}] * 2


@pytest.mark.parametrize("letters", [0, 1, LONGEST_LIST])
def test_rows_inserted_together_read_back_as_they_were_given(alpha, letters):
    text = "'); -- %s ґ"
    notice = Notice(user=alpha.admin, event="offer.received", subject_label=text, created_at=MONDAY)
    mails = [compose(f"{number}@example.com", text, text, now=MONDAY) for number in range(letters)]
    insert(notice, *mails)
    stored = Notice.objects.get(pk=notice.pk)
    assert (stored.user, stored.subject_label, stored.created_at, stored.due_at) == (
        alpha.admin,
        text,
        MONDAY,
        None,
    )
    assert [body_of(mail) for mail in Mail.objects.filter(subject=text)] == [text] * letters
    notice.read_at = MONDAY
    notice.save()
    assert Notice.objects.get(subject_label=text).read_at == MONDAY


def test_an_offer_takes_no_more_than_its_budget_of_queries(
    clock, officer, alpha, django_assert_max_num_queries
):
    url, api = f"/api/v1/auctions/{announced(officer).pk}/offers/A1/", api_as(alpha.admin)
    steps = [{"date": "2027-01-15", "hour": 1, "price": "2500.00", "volume_mw": 10}]
    # Seven reads and the transaction's two ends; then the locks and one insert on PostgreSQL, or four on SQLite.
    with django_assert_max_num_queries(13):
        assert api.put(url, {"fuel": "gas", "steps": steps}).status_code == 200
