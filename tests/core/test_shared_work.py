import pytest
from django.utils import timezone

from core.jobs.models import Piece
from core.jobs.pieces import SharedWork, run_pieces, shared_work


@pytest.fixture
def declare(db, clock, monkeypatch):
    monkeypatch.setattr(SharedWork, "known", {})
    return lambda code, run, **options: shared_work(code, code, **options)(run)


def test_pieces_run_in_order_after_all_that_cannot_wait_and_show_their_progress(declare):
    seen = []
    slow = declare("slow", lambda now: seen.append("slow"), can_wait=True)
    quick = declare("quick", lambda now, number: seen.append((number, quick.progress().percent)))
    slow.order(now=timezone.now())
    quick.order([{"number": 1}, {"number": 2}], now=timezone.now())
    run_pieces()
    assert (seen, quick.progress()) == ([(1, 0), (2, 50), "slow"], None)


def test_a_piece_that_fails_holds_up_no_other_and_is_given_up_after_three_attempts(declare, clock):
    seen = []
    work = declare("work", lambda now, number: seen.append(number) or 1 / number)
    work.order([{"number": 0}, {"number": 1}], now=timezone.now())
    for _sweep in range(5):
        run_pieces()
        clock.shift(10)
    assert (seen, work.progress()) == ([0, 1, 0, 0], None)


def test_a_piece_that_a_dead_worker_left_in_its_lane_is_done_again(declare):
    seen = []
    declare("work", lambda now: seen.append(now)).order(now=timezone.now())
    Piece.objects.update(lane=0, attempts=1)
    run_pieces()
    assert seen == [timezone.now()]
