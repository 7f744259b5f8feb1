from core.signatures.jobs import RECHECKS
from settlement.signatures.rechecks import recheck_file

RECHECKS.append(recheck_file)
