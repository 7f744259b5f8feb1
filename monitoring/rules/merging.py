"""Adding delivered samples to those that a day already has."""

from typing import NamedTuple

import numpy as np

from core.rules.trading_time import KYIV, is_skipped_or_repeated
from monitoring.rules.constants import SECONDS_PER_HOUR
from monitoring.rules.samples import Samples, instant_of


class Merged(NamedTuple):
    whole: Samples
    added: Samples
    """Those for seconds that had none."""
    contested: int
    """Stored seconds that the delivery contradicts."""


def merge(stored: Samples, given: Samples, *, replaces: bool = False) -> Merged:
    """A stored second stays, unless the delivery `replaces`: in each of its hours, from its first second to its last."""
    is_known = np.isin(given.second, stored.second, assume_unique=True)
    same, added = _count_same(stored, given), given[~is_known]
    if not replaces:
        return Merged(Samples.joined([stored, added]), added, int(is_known.sum()) - same)
    is_kept = np.ones(len(stored), dtype=bool)
    for hour in np.split(given.second, np.flatnonzero(np.diff(given.second // SECONDS_PER_HOUR)) + 1):
        is_kept[slice(*np.searchsorted(stored.second, (hour[0], hour[-1] + 1)))] = False
    kept = stored[is_kept]
    return Merged(Samples.joined([kept, given]), added, len(stored) - len(kept) - same)


def _count_same(stored: Samples, given: Samples) -> int:
    _seconds, ours, theirs = np.intersect1d(
        stored.second, given.second, assume_unique=True, return_indices=True
    )
    pairs = zip(stored[ours].columns, given[theirs].columns, strict=True)
    return int(np.all([one == other for one, other in pairs], axis=0).sum())


def second_pass_start(stored: Samples, given: Samples, *, received: int) -> int | None:
    """Where the repeated autumn hour's second pass starts, if the order of deliveries puts this one there.

    `given` has no offsets and doesn't step back, so it was read as the first pass.
    """
    first = int(given.second[0])
    if not is_skipped_or_repeated(instant_of(first).astimezone(KYIV)):
        return None
    turn = (first // SECONDS_PER_HOUR + 1) * SECONDS_PER_HOUR
    before = stored.during(range(turn - SECONDS_PER_HOUR, turn + SECONDS_PER_HOUR))
    steps_back = len(before) and before.second[-1] > first
    is_sent_again = _count_same(before, given) > merge(before, given).contested
    return turn if steps_back and not is_sent_again and first + SECONDS_PER_HOUR <= received else None
