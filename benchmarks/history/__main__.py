"""Prints the figures as JSON, and each page that comes near its limit on standard error."""

import json
import logging
import os
import sys

import django

if __name__ == "__main__":
    if os.environ.get("DJANGO_SETTINGS_MODULE") != "tests.settings":
        sys.exit("This fills a throwaway database. Run it as `python -m benchmarks history`.")
    django.setup()
    logging.disable()

    from benchmarks.history.comparing import compare

    print(json.dumps(compare(*map(int, sys.argv[1:]))))
