"""q-series from their definitions, the q-difference algebra, and the prover."""

import sage_qderiv._bootstrap  # noqa: F401
