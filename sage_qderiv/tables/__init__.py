"""The tables of the paper, and its families as integer sequences."""

import sage_qderiv._bootstrap  # noqa: F401
