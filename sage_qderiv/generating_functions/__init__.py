"""Statistics summed over sets."""

import sage_qderiv._bootstrap  # noqa: F401
