import json
import os
from argparse import ArgumentParser, Namespace

from config.cli import server
from config.startup import prepare_server

LOOPBACK = "127.0.0.1"


def add_arguments(parser: ArgumentParser) -> None:
    server.add_port(parser)


def run(arguments: Namespace) -> int:
    os.environ["REZERV_DEMO"] = "1"
    server.claim_address(LOOPBACK, arguments.port)
    prepare_server()

    from django.conf import settings
    from django.db import connection

    from config.demo.build import accounts_path, build_market
    from core.accounts.models import User

    if not User.objects.exists():
        print("Making the fictional market…", flush=True)
        build_market()
    print(f"\nThe Rezerv demo is at {settings.SITE_URL}/\n")
    if accounts_path().exists():
        accounts = json.loads(accounts_path().read_bytes())
        people = [("operator", accounts["operator"]), *(("provider", each) for each in accounts["providers"])]
        for role, account in [*people, *((each["role"], each) for each in accounts["others"])]:
            print(f"  {role:20}{account['email']:36}{account['password']}")
        print(f"\nAPI tokens are in {accounts_path()}.")
    if connection.vendor == "sqlite":
        print(f"For a new market dated from today, stop the demo and delete {settings.DATA_DIR}.")
    server.serve(LOOPBACK, arguments.port, processes=2)
    return 0
