"""`rezerv verify` for the record that the platform itself keeps of an auction."""

from django.utils.translation import gettext as _

from auctions.awards.models import Result
from auctions.awards.selectors import outcome_of
from auctions.rules.documents import awards_to_json
from auctions.rules.verification import Report, read_record, verify
from core.keys import keyring
from core.rules import progress
from core.rules.refusals import BadInput


def check_stored(result: Result, *, on_progress: progress.Report = progress.unreported) -> Report:
    """Of a disclosed result. A record that verifies must also be of the awards that the pages show."""
    file = result.disclosure.record
    try:
        record = read_record(file.read(), name=file.name)
    except BadInput as refusal:
        return Report(str(result), [], [], [refusal.message])
    except FileNotFoundError:
        return Report(str(result), [], [], [_("The record's file is missing from the platform's storage.")])
    report = verify(record, keys=keyring().public_keys, on_progress=on_progress)
    if not report.problems:
        shown = str(result.auction_id), result.version, awards_to_json(outcome_of(result))
        if (record["auction"], record["results"]["version"], record["results"]["awards"]) == shown:
            report.confirmed.append(_("The results on this site are the record's."))
        else:
            report.problems.append(_("The results on this site differ from the record's."))
    return report
