from argparse import ArgumentParser, Namespace

from config.startup import open_installation


def add_arguments(parser: ArgumentParser) -> None:
    parser.epilog = (
        "The old keys stay in the keyring, so earlier offers still open and receipts still verify."
    )


def run(arguments: Namespace) -> int:
    open_installation()

    from django.conf import settings
    from django.utils import timezone

    from core.installation.services import rotate_keys

    public_key = rotate_keys(now=timezone.now())
    print(f"New offers are sealed with a new key, and receipts are signed by\n    {public_key}")
    print(f"Back up {settings.KEYRING_PATH} now: an older copy can't open what is sealed from here on.")
    return 0
