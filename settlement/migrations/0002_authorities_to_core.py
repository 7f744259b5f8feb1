from typing import Any

from django.db import migrations

_EC_KEY = bytes.fromhex("06072a8648ce3d0201")


def move_authorities(apps: Any, _editor: Any) -> None:
    """Release 1.0.0 trusted only authorities, with ECDSA or RSA keys."""
    moved = apps.get_model("core", "TrustedAuthority")
    for row in apps.get_model("settlement", "TrustedAuthority").objects.values():
        moved.objects.create(**row, algorithm="ECDSA" if _EC_KEY in bytes(row["certificate"]) else "RSA")


class Migration(migrations.Migration):
    dependencies = [("settlement", "0001_initial"), ("core", "0003_signatures")]

    operations = [migrations.RunPython(move_authorities), migrations.DeleteModel(name="TrustedAuthority")]
