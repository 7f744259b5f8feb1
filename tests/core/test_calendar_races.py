"""A calendar change while a service is half way through its own transaction."""

import time
from concurrent.futures import ThreadPoolExecutor
from datetime import date

import pytest
from django.db import connection, transaction

from core.db.locks import lock
from core.deadlines import services
from core.deadlines.calendar import set_day
from core.deadlines.models import Deadline
from providers.inquiries.events import ANSWER
from tests.support.cast import MONDAY, kyiv

pytestmark = [pytest.mark.services, pytest.mark.django_db(transaction=True)]

THREE_WORKING_DAYS_WITHOUT_TUESDAY = kyiv("2027-01-16 00:00")


@pytest.fixture
def give_tuesday_off(administrator):
    """Starts the change, and gives its future once it is done or is waiting for a lock."""

    def change():
        try:
            set_day(date=date(2027, 1, 12), is_working=False, note="", actor=administrator, now=MONDAY)
        finally:
            connection.close()

    def begin():
        future = pool.submit(change)
        while not (future.done() or someone_waits_for_us()):
            time.sleep(0.01)
        return future

    with ThreadPoolExecutor(1) as pool:
        yield begin


def someone_waits_for_us():
    with connection.cursor() as cursor:
        cursor.execute(
            "SELECT FROM pg_locks WHERE NOT granted AND pg_backend_pid() = ANY(pg_blocking_pids(pid))"
        )
        return cursor.rowcount > 0


def start(company):
    return services.start(ANSWER, subject=company, company_id=company.pk, now=MONDAY)


@pytest.mark.parametrize("order", [1, -1])
def test_it_deadlocks_with_no_service_in_whatever_order_that_locks_its_subjects(
    alpha, beta, give_tuesday_off, order
):
    first, second = sorted([alpha, beta], key=lambda company: company.pk)[::order]
    with transaction.atomic():
        met, running = start(first), start(second)
    with transaction.atomic():
        lock(first.pk)
        services.meet(met, now=MONDAY)
        change = give_tuesday_off()
        lock(second.pk)
    change.result()
    assert Deadline.objects.get(pk=met.pk).state == "met"
    assert Deadline.objects.get(pk=running.pk).due_at == THREE_WORKING_DAYS_WITHOUT_TUESDAY


def test_it_lengthens_a_term_that_starts_at_the_same_time(alpha, give_tuesday_off):
    with transaction.atomic():
        start(alpha)
        change = give_tuesday_off()
    change.result()
    assert Deadline.objects.get().due_at == THREE_WORKING_DAYS_WITHOUT_TUESDAY
