from billing.signing.rechecks import recheck_file
from core.signatures.jobs import RECHECKS

RECHECKS.append(recheck_file)
