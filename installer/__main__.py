"""Build the Windows installer, into dist/."""

import argparse
from pathlib import Path

from installer.building import build

parser = argparse.ArgumentParser(prog="python3 start.py installer", description=__doc__)
parser.add_argument(
    "--python",
    type=Path,
    metavar="ZIP",
    help="the Python Software Foundation's embeddable 3.11 for amd64; a release needs it",
)
build(parser.parse_args().python)
