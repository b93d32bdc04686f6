"""``python -m sage_qderiv`` runs the command."""

import sys

from sage_qderiv.cli import main

if __name__ == "__main__":
    sys.exit(main())
