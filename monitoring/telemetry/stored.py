"""Reading what is stored. It loads pyarrow, so web processes import it only when they need it."""

import hashlib
from collections.abc import Iterable

from django.utils.translation import gettext as _

from core.rules.refusals import Refusal
from monitoring.rules.samples import Samples
from monitoring.rules.storage import from_parquet
from monitoring.telemetry.models import Recording


class DamagedRecording(Refusal):
    status = 503


def samples_of(recordings: Iterable[Recording]) -> Samples:
    return Samples.joined([_read(each) for each in sorted(recordings, key=lambda each: each.first_at)])


def _read(recording: Recording) -> Samples:
    try:
        content = recording.file.read()
    except FileNotFoundError:
        content = b""
    if hashlib.sha256(content).hexdigest() != recording.file.sha256:
        message = _("The stored file %s is missing or changed. The operator must restore it from a backup.")
        raise DamagedRecording("damaged_recording", message % recording)
    return from_parquet(content)
