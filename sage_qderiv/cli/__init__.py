"""The command ``sage-qderiv``: argument parsing and printing only."""

import os
import sys
from collections.abc import Sequence

from sage_qderiv.cli._grammar import PROGRAM, parse

__all__ = ["main"]


def main(arguments: Sequence[str] | None = None) -> int:
    r"""
    Run the command, and return its exit status.

    That is 0 for success, 1 for an identity that fails or a search without a match, and 2 for an
    error.

    EXAMPLES::

        sage: from sage_qderiv.cli import main
        sage: main(['derivative', 'tan', '1'])
        1 + tan_q(u)*tan_q(q*u)
        0
    """
    options = parse(arguments)
    try:
        from sage_qderiv.cli._commands import run  # loads Sage

        output, status = run(options)
        encoding = getattr(sys.stdout, "encoding", None) or "utf-8"
        print(output.rstrip("\n").encode(encoding, "backslashreplace").decode(encoding), flush=True)
    except BrokenPipeError:
        # Python flushes once more at exit, and would complain again.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 141
    except KeyboardInterrupt:
        return 130
    except (ArithmeticError, ImportError, MemoryError, OSError, TypeError, ValueError) as error:
        message = (str(error) or "out of memory").replace("sage_qderiv.limits.", "--limit ")
        print(f"{PROGRAM}: error: {message}", file=sys.stderr)
        return 2
    return status
