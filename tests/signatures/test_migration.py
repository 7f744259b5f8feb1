import pytest

from tests.settlement.signing import make_key
from tests.support.cluster import Cluster

UPGRADE = """
import hashlib
from django.db import connection
from django.db.migrations.executor import MigrationExecutor
from django.utils import timezone
from core.signatures.models import TrustedAuthority
from core.signatures.trust import current_trust

first = MigrationExecutor(connection).migrate([("settlement", "0001_initial")]).apps
for name, content in {stored}.items():
    facts = dict(name=name, fingerprint=hashlib.sha256(content).hexdigest(), certificate=content, expires_at=timezone.now())
    first.get_model("settlement", "TrustedAuthority").objects.create(**facts)
MigrationExecutor(connection).migrate([("settlement", "0002_authorities_to_core")])
print(*TrustedAuthority.objects.values_list("algorithm", flat=True), len(current_trust().by_fingerprint))
"""


@pytest.mark.processes
def test_the_authorities_that_the_first_release_trusted_stay_trusted():
    stored = {kind: make_key(kind, kind=kind).der for kind in ("ecdsa", "rsa")}
    with Cluster(services=False, web_processes=1) as installation:
        done = installation.rezerv("manage", "shell", "-v0", "-c", UPGRADE.format(stored=stored))
    assert done.stdout.split() == ["ECDSA", "RSA", "2"], done.stderr
