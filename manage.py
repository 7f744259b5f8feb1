#!/usr/bin/env python
"""Django's commands, and rezerv's own."""

import sys

from config.cli import COMMANDS, main

if __name__ == "__main__":
    words = sys.argv[1:]
    sys.exit(main(words if words and words[0] in COMMANDS else ["manage", *words]))
