import sys

from . import main

main(*map(int, sys.argv[1:]))
