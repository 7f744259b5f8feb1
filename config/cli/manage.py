from argparse import REMAINDER, ArgumentParser, Namespace

from config.startup import load_django


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument("words", nargs=REMAINDER, help="the command and its arguments")


def run(arguments: Namespace) -> int:
    from django.core.management import ManagementUtility

    if not any(word.startswith("--settings") for word in arguments.words):
        load_django()

        from config.operations.opening import make_keys_if_new

        make_keys_if_new()
    ManagementUtility(["rezerv manage", *arguments.words]).execute()
    return 0
