from django.core.management import call_command

from core.db.append_only import install_triggers


def finish_schema(**_signal: object) -> None:
    """All that the database needs and no migration makes. Running it again changes nothing."""
    install_triggers()
    call_command("createcachetable", verbosity=0)
