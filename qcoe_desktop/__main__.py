"""`python -m qcoe_desktop` is the same as `qcoe`."""

import sys

from qcoe_desktop.cli import main

if __name__ == "__main__":
    sys.exit(main())
